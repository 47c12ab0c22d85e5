"""Puts the application together: its routes, its guards and its error pages."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

from fastapi import FastAPI

from hydrograde.setup.opening import WouldMove
from hydrograde.web.instructor import ROUTERS
from hydrograde.web.manual import help_router
from hydrograde.web.parts.pages import go_to
from hydrograde.web.server import double_clicks, entrance, guards
from hydrograde.web.server.authentication import strangers_view
from hydrograde.web.server.errors import add_error_pages
from hydrograde.web.server.site import Site
from hydrograde.web.server.static_files import OurStaticFiles
from hydrograde.web.student import defences, drafts, drawing, handing_in


def create_app(folder: Path, start_page: str = "") -> FastAPI:
    """`start_page` is the address of the one that this course was opened from."""

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        site = app.state.site = Site(folder, start_page)
        try:
            await site.upload_queue.ready()
            site.resume_watching()
            yield
        finally:
            await site.close()

    app = FastAPI(lifespan=lifespan, openapi_url=None)
    app.add_middleware(double_clicks.NoteOutcomes)
    app.add_middleware(guards.ProtectiveHeaders)
    app.mount("/static", OurStaticFiles())
    for router in (entrance.router, handing_in.router, drafts.router, drawing.router, defences.router, *ROUTERS):
        app.include_router(router)
    app.include_router(help_router(strangers_view))
    add_error_pages(app, strangers_view)
    app.add_exception_handler(WouldMove, lambda request, question: request.state.visit.ask(question))
    app.add_exception_handler(double_clicks.SentAgain, lambda _request, again: go_to(again.location))
    return app
