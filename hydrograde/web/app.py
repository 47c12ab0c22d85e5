"""Puts the application together: its routes, its guards and its error pages."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.responses import Response
from starlette.staticfiles import StaticFiles

from hydrograde.web import entrance, guards, pages, student
from hydrograde.web.authentication import strangers_view
from hydrograde.web.guards import Refusal
from hydrograde.web.instructor import ROUTERS
from hydrograde.web.jobs import FAULT
from hydrograde.web.site import Site
from templates.markup import STATIC
from variants.messages import InputError, _


def create_app(folder: Path) -> FastAPI:
    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        site = app.state.site = Site(folder)
        try:
            await site.upload_queue.ready()
            site.resume_watching()
            yield
        finally:
            await site.close()

    app = FastAPI(lifespan=lifespan, openapi_url=None)
    app.add_middleware(guards.ProtectiveHeaders)
    app.mount("/static", StaticFiles(directory=STATIC))
    for router in (entrance.router, student.router, *ROUTERS):
        app.include_router(router)
    for kind in (InputError, HTTPException, RequestValidationError, OverflowError, ClientDisconnect, Exception):
        app.add_exception_handler(kind, _error_page)
    return app


def _error_page(request: Request, error: Exception) -> Response:
    problem, (say, name) = _as_problem(error), strangers_view(request)
    status, visit = pages.status_of(problem), getattr(request.state, "visit", None)
    values = {"visit": visit, "problem": None, "course_name": name, "cause": problem.text, "code": status}
    response = pages.page(request, "error", say, status, **values)
    # The page for a fault is sent from outside the middleware.
    response.headers.update(guards.HEADERS | ({"Retry-After": "60"} if status == 429 else {}))
    return response


def _as_problem(error: Exception) -> InputError:
    if isinstance(error, InputError):
        return error
    if isinstance(error, ClientDisconnect) or (isinstance(error, HTTPException) and error.status_code == 400):
        return InputError(_("The form did not arrive whole. Send it again."))
    if isinstance(error, HTTPException):
        return Refusal(error.status_code)
    # A number in an address may be too large for the record.
    return Refusal(404) if isinstance(error, RequestValidationError | OverflowError) else Refusal(500, FAULT)
