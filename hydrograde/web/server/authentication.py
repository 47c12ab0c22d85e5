"""Who is asking. A route gets a Visit only once the visitor's secret is known, and only then is a form read."""

import logging
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from typing import Annotated

from fastapi import Depends, Request
from starlette.concurrency import run_in_threadpool

from hydrograde.access.links import Visitor, by_link, by_sign_in
from hydrograde.runtime.keychain import is_the_secret
from hydrograde.setup.opening import Course, conflict_notes, course_heading, has_unannounced, is_behind
from hydrograde.web.parts import pages
from hydrograde.web.parts.pages import Refusal
from hydrograde.web.server import guards
from hydrograde.web.server.site import Site
from hydrograde.web.server.visit import Visit
from hydrograde.works.whole_class import due_notes
from templates.language import Language
from variants.messages import InputError, Text, _

NOT_SIGNED_IN = _(
    "You are not signed in, or your sign-in has expired. Open the course again from My courses, or by your link."
)
UNKNOWN_LINK = _("This link does not work. Check that all of it was copied, or ask your instructor for a new one.")


def cookie_name(course: Course) -> str:
    """Browsers share cookies between ports, and two courses may be served side by side."""
    return f"hydrograde-{course.id}"


def strangers_view(request: Request) -> tuple[Language, str]:
    """The language and the course's name, for a page that must be shown even if the course cannot be opened."""
    try:
        code, name = course_heading(request.app.state.site.folder)
    except (InputError, OSError):
        code, name = None, ""
    return pages.language(request, code), name


def identify(
    request: Request, find: Callable[[Course], Visitor | None], *, staff: bool, refusal: Text = NOT_SIGNED_IN
) -> Visit:
    site: Site = request.app.state.site
    try:
        with site.course() as course:
            visitor, settings = find(course), course.settings
            due = due_notes(course, visitor.actor) if visitor and visitor.actor.is_staff else []
            due += conflict_notes(course.folder) if visitor and visitor.actor.is_instructor else []
            if visitor and visitor.actor.is_staff and is_behind(course):
                site.catching_up.ask(postponing=False)
            has_news = bool(visitor and visitor.actor.is_instructor) and has_unannounced(course)
    except InputError as error:
        logging.getLogger("hydrograde").error("%s", strangers_view(request)[0](error.text))
        raise Refusal(503, _("The course cannot be opened just now. The server's window says why.")) from error
    if visitor is None or visitor.actor.is_staff != staff:
        raise Refusal(403, refusal) if staff else Refusal(404, UNKNOWN_LINK)
    visit = Visit(
        request,
        site,
        visitor.actor,
        visitor.secret,
        visitor.name,
        course.title,
        say=pages.language(request, settings.language),
        course_language=course.language,
        cookie=cookie_name(course),
        address=settings.address,
        scale=settings.export.scale,
        zone=settings.zone,
        assignments=course.assignments,
        faults=course.faults,
        due=due,
        has_news=has_news,
    )
    request.state.visit = visit
    return visit


async def _student(request: Request, token: str) -> AsyncIterator[Visit]:
    visit = await run_in_threadpool(identify, request, lambda course: by_link(course, token), staff=False)
    if request.method == "POST":
        guards.require_own_site(request, visit.address)
        is_a_draft = request.url.path.endswith("/draft")
        (visit.site.draft_saves if is_a_draft else visit.site.uploads).admit(visit.actor.person)
        visit.form = await guards.read_form(request, guards.DRAFT_BYTES if is_a_draft else guards.STUDENT_BYTES)
    try:
        await visit.site.sent_forms.admit(request, visit.actor.signature, visit.form)
        yield visit
    finally:
        await visit.form.close()


async def _signed_in(request: Request) -> Visit:
    return await run_in_threadpool(
        identify, request, lambda course: by_sign_in(course, request.cookies.get(cookie_name(course), "")), staff=True
    )


async def _staff(request: Request) -> AsyncIterator[Visit]:
    async with _with_form(await _signed_in(request), guards.STUDENT_BYTES) as visit:
        yield visit


async def _instructor(request: Request) -> AsyncIterator[Visit]:
    (visit := await _signed_in(request)).actor.require_instructor()
    async with _with_form(visit, guards.INSTRUCTOR_BYTES):
        yield visit


@asynccontextmanager
async def _with_form(visit: Visit, limit: int) -> AsyncIterator[Visit]:
    request = visit.request
    try:
        if request.method == "POST":
            guards.require_own_site(request, visit.address)
            visit.form = await guards.read_form(request, limit)
            if not is_the_secret(visit.field("form_key"), visit.form_key):
                raise Refusal(403, guards.FOREIGN_FORM)
            visit.asks_first, visit.agreed = visit.field("ask_first") == "yes", {visit.field("agreed")}
            await visit.site.sent_forms.admit(request, visit.actor.signature, visit.form)
        yield visit
    finally:
        await visit.form.close()


Student = Annotated[Visit, Depends(_student)]
Staff = Annotated[Visit, Depends(_staff)]
Instructor = Annotated[Visit, Depends(_instructor)]
