"""One request of a known visitor: its form, its actions on the course, and its page."""

import hashlib
import hmac
import json
import secrets
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from functools import partial
from typing import Concatenate, ParamSpec, TypeVar

from fastapi import Request
from starlette.datastructures import FormData, UploadFile
from starlette.responses import Response

from hydrograde.course.actors import Actor
from hydrograde.marks.history import Change, net_changes
from hydrograde.setup.opening import NOTHING_CHANGED, Course, WouldMove, is_behind, moved_marks
from hydrograde.web.parts import pages
from hydrograde.web.parts.refilling import Refused, refilled
from hydrograde.web.parts.retelling import names_a_place, retold
from hydrograde.web.server.site import Site
from hydrograde.works.history import account_of
from solutions.assignments import Assignments
from templates.language import Language
from variants.messages import InputError, Text, _

T = TypeVar("T")
P = ParamSpec("P")
INSTRUCTOR_HOME = "/course"
PASSING_PAGES = ("job", "defences/board", "agree")
"""News would be lost on these, or shown to the class."""
SERVER_FAULT = _(
    "The server cannot use its disk just now, so this was not done and nothing was handed in. Tell your instructor, "
    "and try again later."
)
LAST_GOOD_IN_USE = _("Until that is mended, the course goes on with its last good settings, and takes students' work.")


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
        return (
            [*faults, *self.due, *self.site.unwritten, *self.site.mailbox_watch.troubles]
            if self.is_instructor
            else self.due
        )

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
        return value.strip().replace("\r\n", "\n") if isinstance(value, str) else default

    def files(self, name: str) -> list[UploadFile]:
        return [each for each in self.form.getlist(name) if isinstance(each, UploadFile) and each.filename]

    def table(self, name: str) -> dict[str, str]:
        """A field that holds texts by name, as JSON."""
        with suppress(ValueError, AttributeError, RecursionError):
            return {key: str(text) for key, text in json.loads(self.field(name)).items()}
        return {}

    @property
    def was(self) -> dict[str, str]:
        """What the form's fields held when it was shown."""
        return self.table("was")

    def edited(self, present: Mapping[str, str]) -> dict[str, str]:
        """Those of these fields that were changed in this form. So an old tab undoes nothing that is newer."""
        was = self.was
        changed = {
            name: self.field(name) for name in present if name in self.form and self.field(name) != was.get(name)
        }
        if any(present[name] not in (was.get(name, present[name]), text) for name, text in changed.items()):
            raise InputError(_("That was changed elsewhere meanwhile, so nothing was saved. Save again to replace it."))
        return changed

    def page(self, name: str, problem: InputError | None = None, **values: object) -> Response:
        """A form that was refused is shown as it was sent."""
        refused = self._refused(problem) if problem else self._left("refused")
        refused = refused if isinstance(refused, Refused) else None
        problem = refused.problem if refused else None
        if self.has_news and name not in PASSING_PAGES:
            values["news"] = self.do(lambda course, _actor: moved_marks(course))
        if self.is_instructor and name not in PASSING_PAGES:
            self.due += [self.site.faults_met.pop()] if self.site.faults_met else []
        values |= {
            "visit": self,
            "when": partial(pages.when, say=self.say, zone=self.zone),
            "retell": partial(retold, assignments=self.assignments, with_folders=self.is_instructor),
            "problem": problem and self._cause(problem),
            "course_name": self.course_name,
            "once": secrets.token_hex(8),
            "milliseconds": time.time_ns() // 10**6,
        }
        status = pages.status_of(problem) if problem else 200
        fill = partial(refilled, refused=refused) if refused else None
        return pages.page(self.request, name, self.say, status, fill, **values)

    def file_title(self, name: str) -> str:
        """The name of a file of ours, with an assignment's title in place of its key."""
        key = max((key for key in self.assignments.keys if key in name), key=len, default="")
        return name.replace(key, self.say(self.assignments.title(key)), 1) if key else name

    @property
    def form_page(self) -> str:
        """The address of the page that a form is on."""
        if self.request.method == "POST":
            return page if (page := self.field("page")).startswith(self.home) and page.isprintable() else ""
        url = self.request.url.remove_query_params(("told", "refused", "done"))
        return f"{url.path}?{url.query}" if url.query else url.path

    def back_to_the_form(self, problem: InputError) -> str:
        """The address at which the form is shown with its problem. It is empty for a form that names no page."""
        if self.request.method != "POST" or not self.is_staff or not self.form_page:
            return ""
        return self._with(self.form_page, "refused", self._refused(problem))

    def _refused(self, problem: InputError) -> Refused:
        fields = [
            (name, each if isinstance(each, str) else each.filename or "") for name, each in self.form.multi_items()
        ]
        return Refused(problem, self.request.url.path, FormData(fields), self.was)  # type: ignore[arg-type]

    def _cause(self, problem: InputError) -> Text:
        """The server's folders are the instructor's business alone."""
        if self.is_instructor or not names_a_place(problem.text, self.site.folder):
            return problem.text
        self.site.faults_met.append(
            _(
                "At {time}, a student or an assistant met this: {cause}",
                time=datetime.now(self.zone),
                cause=problem.text,
            )
        )
        return SERVER_FAULT

    def _with(self, path: str, name: str, left: object) -> str:
        return f"{path}{'&' if '?' in path else '?'}{name}={self.site.notices.add(left)}"

    def _left(self, name: str) -> object:
        """What the last request has left for this page."""
        number = pages.whole_number(self.request.query_params.get(name, ""))
        return self.site.notices.find(number) if self.is_staff and self.request.method == "GET" else None

    def done(self, path: str, *notes: Text) -> Response:
        """Go to a page, and say there what this visit has put in the history."""
        return self.tell(path, [*self.do(account_of, self.happened), *notes])

    def tell(self, path: str, notes: Sequence[Text]) -> Response:
        """Go to a page, and say there what was done, and to whose marks."""
        told = [*(notes or [NOTHING_CHANGED]), *self.moved_told]
        return pages.go_to(self._with(path, "told", told))

    @property
    def moved_told(self) -> list[Text]:
        told = [each.told for each in net_changes(self.moved)]
        return [_("Marks changed: {count}.", count=len(told)), *told] if len(told) > 1 else told

    def ask(self, question: WouldMove) -> Response:
        """The same form again, for the visitor to send once they have seen what it would do."""
        url = self.request.url
        fields = [(name, value) for name, value in self.form.multi_items() if isinstance(value, str)]
        return self.page(
            "agree",
            changes=question.changes,
            token=question.token,
            fields=[each for each in fields if each[0] != "agreed"],
            address=f"{url.path}?{url.query}" if url.query else url.path,
            back=self.form_page or INSTRUCTOR_HOME,
        )

    @property
    def told(self) -> list[Text]:
        return notes if isinstance(notes := self._left("told"), list) else []
