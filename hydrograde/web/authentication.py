"""Who is asking. A route gets a Visit only once the visitor's secret is known, and only then is a form read."""

import hashlib
import hmac
import logging
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from datetime import tzinfo
from functools import partial
from typing import Annotated, Concatenate, ParamSpec, TypeVar

from fastapi import Depends, Request
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import FormData, UploadFile
from starlette.responses import Response

from hydrograde.actions.opening import Actor, Course, conflict_notes, course_heading
from hydrograde.actions.publish import has_pending, language_of
from hydrograde.actions.signing_in import Visitor, by_link, by_sign_in
from hydrograde.actions.view_class import due_notes
from hydrograde.actions.view_history import account_of
from hydrograde.web import guards, pages
from hydrograde.web.guards import Refusal
from hydrograde.web.site import Site
from templates.language import Language
from variants.messages import InputError, Text, _

T = TypeVar("T")
P = ParamSpec("P")
INSTRUCTOR_HOME = "/course"
NOT_SIGNED_IN = _(
    "You are not signed in, or your sign-in has expired. Open your link again: the one that the command serve printed, "
    "or the one that the instructor gave you."
)
LAST_GOOD_IN_USE = _("Until that is mended, the course goes on with its last good settings, and takes students' work.")
UNKNOWN_LINK = _("This link does not work. Check that all of it was copied, or ask your instructor for a new one.")


@dataclass
class Visit:
    request: Request
    site: Site
    actor: Actor
    secret: str
    name: str
    """An assistant's."""
    course_name: str
    say: Language
    course_language: Language
    cookie: str
    address: str
    scale: str
    zone: tzinfo
    faults: list[Text]
    """What is wrong with the course's settings or own assignments, for which the last good ones stand in."""
    due: list[Text]
    """Whether a regrade is due."""
    form: FormData = field(default_factory=FormData)
    happened: list[tuple[int | None, Text]] = field(default_factory=list)

    @property
    def is_staff(self) -> bool:
        return self.actor.is_staff

    @property
    def is_instructor(self) -> bool:
        return self.actor.is_instructor

    @property
    def home(self) -> str:
        return INSTRUCTOR_HOME if self.is_staff else f"/s/{self.secret}"

    @property
    def form_key(self) -> str:
        """Another site can make a browser send its cookie, but cannot know this."""
        return hmac.new(self.secret.encode(), b"form", hashlib.sha256).hexdigest()

    @property
    def warnings(self) -> list[Text]:
        """For the top of the instructor's pages."""
        faults = [*self.faults, LAST_GOOD_IN_USE] if self.faults else []
        return [*faults, *self.due, *self.site.unwritten] if self.is_instructor else self.due

    def do(self, action: Callable[Concatenate[Course, Actor, P], T], /, *arguments: P.args, **options: P.kwargs) -> T:
        """Call an action on the course, as this visitor. It may wait for the record, so not in the event loop."""
        with self.site.course() as course:
            course.happened = self.happened
            return action(course, self.actor, *arguments, **options)

    def field(self, name: str, default: str = "") -> str:
        value = self.form.get(name, default)
        return value.strip() if isinstance(value, str) else default

    def files(self, name: str) -> list[UploadFile]:
        return [each for each in self.form.getlist(name) if isinstance(each, UploadFile) and each.filename]

    def page(self, name: str, problem: InputError | None = None, **values: object) -> Response:
        status = pages.status_of(problem) if problem else 200
        when, cause = partial(pages.when, say=self.say, zone=self.zone), problem and problem.text
        values |= {"visit": self, "when": when, "problem": cause, "course_name": self.course_name}
        return pages.page(self.request, name, self.say, status, **values)

    def done(self, path: str, *notes: Text) -> Response:
        """Go to a page, and say there what this visit has put in the history."""
        return self.tell(path, [*self.do(account_of, self.happened), *notes])

    def tell(self, path: str, notes: Sequence[Text]) -> Response:
        """Go to a page, and say there what was done."""
        return pages.go_to(f"{path}{'&' if '?' in path else '?'}told={self.site.notices.add(list(notes))}")

    @property
    def told(self) -> list[Text]:
        if not self.is_staff or self.request.method != "GET":
            return []
        notes = self.site.notices.find(pages.whole_number(self.request.query_params.get("told", "")))
        return notes if isinstance(notes, list) else []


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
            if visitor and visitor.actor.is_staff and has_pending(course):
                site.catching_up.ask(postponing=False)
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
        course_language=language_of(course),
        cookie=cookie_name(course),
        address=settings.address,
        scale=settings.export.scale,
        zone=settings.zone,
        faults=course.faults,
        due=due,
    )
    request.state.visit = visit
    return visit


async def _student(request: Request, token: str) -> AsyncIterator[Visit]:
    visit = await run_in_threadpool(identify, request, lambda course: by_link(course, token), staff=False)
    if request.method == "POST":
        guards.require_own_site(request, visit.address)
        visit.site.uploads.admit(visit.actor.person)
        visit.form = await guards.read_form(request, guards.STUDENT_BYTES)
    try:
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
            if not hmac.compare_digest(visit.field("form_key").encode(errors="replace"), visit.form_key.encode()):
                raise Refusal(403, guards.FOREIGN_FORM)
        yield visit
    finally:
        await visit.form.close()


Student = Annotated[Visit, Depends(_student)]
Staff = Annotated[Visit, Depends(_staff)]
Instructor = Annotated[Visit, Depends(_instructor)]
