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
from urllib.parse import urlsplit

from fastapi import Depends, Request
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import FormData, UploadFile
from starlette.responses import Response

from hydrograde.access.links import Visitor, by_link, by_sign_in
from hydrograde.course.actors import Actor
from hydrograde.marks.history import Change, net_changes
from hydrograde.setup.opening import (
    NOTHING_CHANGED,
    Course,
    WouldMove,
    conflict_notes,
    course_heading,
    has_unannounced,
    is_behind,
    moved_marks,
)
from hydrograde.web.parts import pages
from hydrograde.web.parts.pages import Refusal
from hydrograde.web.server import guards
from hydrograde.web.server.site import Site
from hydrograde.works.history import account_of
from hydrograde.works.whole_class import due_notes
from solutions.assignments import Assignments
from templates.language import Language
from variants.messages import InputError, Text, _

T = TypeVar("T")
P = ParamSpec("P")
INSTRUCTOR_HOME = "/course"
PASSING_PAGES = ("job", "defences/board", "agree")
"""News would be lost on these, or shown to the class."""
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
    assignments: Assignments
    faults: list[Text]
    """What is wrong with the course's settings or own assignments, for which the last good ones stand in."""
    due: list[Text]
    """Whether a regrade is due."""
    has_news: bool
    """Marks have moved while nobody was looking."""
    form: FormData = field(default_factory=FormData)
    happened: list[tuple[int | None, Text]] = field(default_factory=list)
    moved: list[Change] = field(default_factory=list)
    asks_first: bool = False
    """Our forms say so. A program that sends one of its own is not asked."""
    agreed: set[str] = field(default_factory=set)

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
        """The warnings at the top of the instructor's pages."""
        faults = [*self.faults, LAST_GOOD_IN_USE] if self.faults else []
        return [*faults, *self.due, *self.site.unwritten] if self.is_instructor else self.due

    def do(self, action: Callable[Concatenate[Course, Actor, P], T], /, *arguments: P.args, **options: P.kwargs) -> T:
        """Call an action on the course, as this visitor. It may wait for the record, so not in the event loop."""
        with self.site.course() as course:
            course.happened, course.moved = self.happened, self.moved
            course.asks_first, course.agreed = self.asks_first, self.agreed
            try:
                return action(course, self.actor, *arguments, **options)
            finally:
                if self.request.method == "POST" and is_behind(course):
                    self.site.catching_up.ask()

    def field(self, name: str, default: str = "") -> str:
        value = self.form.get(name, default)
        return value.strip() if isinstance(value, str) else default

    def files(self, name: str) -> list[UploadFile]:
        return [each for each in self.form.getlist(name) if isinstance(each, UploadFile) and each.filename]

    def page(self, name: str, problem: InputError | None = None, **values: object) -> Response:
        status = pages.status_of(problem) if problem else 200
        when, cause = partial(pages.when, say=self.say, zone=self.zone), problem and problem.text
        if self.has_news and name not in PASSING_PAGES:
            values["news"] = self.do(lambda course, _actor: moved_marks(course))
        values |= {"visit": self, "when": when, "problem": cause, "course_name": self.course_name}
        return pages.page(self.request, name, self.say, status, **values)

    def done(self, path: str, *notes: Text) -> Response:
        """Go to a page, and say there what this visit has put in the history."""
        return self.tell(path, [*self.do(account_of, self.happened), *notes])

    def tell(self, path: str, notes: Sequence[Text]) -> Response:
        """Go to a page, and say there what was done, and to whose marks."""
        told = [*(notes or [NOTHING_CHANGED]), *self.moved_told]
        return pages.go_to(f"{path}{'&' if '?' in path else '?'}told={self.site.notices.add(told)}")

    @property
    def moved_told(self) -> list[Text]:
        told = [each.told for each in net_changes(self.moved)]
        return [_("Marks changed: {count}.", count=len(told)), *told] if len(told) > 1 else told

    def ask(self, question: WouldMove) -> Response:
        """The same form again, for the visitor to send once they have seen what it would do."""
        url, fields = (
            self.request.url,
            [(name, value) for name, value in self.form.multi_items() if isinstance(value, str)],
        )
        came_from = urlsplit(self.request.headers.get("referer", "")).path
        return self.page(
            "agree",
            changes=question.changes,
            token=question.token,
            fields=[each for each in fields if each[0] != "agreed"],
            address=f"{url.path}?{url.query}" if url.query else url.path,
            back=came_from if came_from.startswith(f"{INSTRUCTOR_HOME}/") else INSTRUCTOR_HOME,
        )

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
            visit.asks_first, visit.agreed = visit.field("ask_first") == "yes", {visit.field("agreed")}
        yield visit
    finally:
        await visit.form.close()


Student = Annotated[Visit, Depends(_student)]
Staff = Annotated[Visit, Depends(_staff)]
Instructor = Annotated[Visit, Depends(_instructor)]
