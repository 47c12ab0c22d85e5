"""What all the functions share: their language, their use of a course, and who hears what they have to say."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from hydrograde.api import forms
from hydrograde.api.serializer import serialized
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.runtime.progress import Progress, silently
from templates.language import LANGUAGES, Language, system_language
from variants.messages import InputError, Text, _

if TYPE_CHECKING:  # `check` and `solve` need no course, and start sooner without its code.
    from hydrograde.results.publish import Publisher
    from hydrograde.setup.opening import Course

AnyPath = str | PathLike[str]
Form = TypeVar("Form")


class MarksMoved(UserWarning):
    """Its text names each mark, and `changes` has them as `regrade` gives them."""

    def __init__(self, text: str, changes: Sequence[forms.MarkChange] = ()) -> None:
        super().__init__(text)
        self.changes = list(changes)


class Audience:
    """A program, which gets values and warnings. The command line puts its terminal in this one's place."""

    language: Language | None = None
    has_chosen_a_language = False

    def progress(self, given: Progress, *, only_if_long: bool = False) -> Progress:
        return given

    def tell(self, lines: Sequence[str], *, aside: bool = False) -> None:
        """What was done. A program has the value for that."""

    def show(self, say: Language, *details: Any) -> None:
        """What a command lays out for a person."""

    def warn(self, lines: Sequence[str], *, aside: bool) -> None:
        _warn_the_caller(UserWarning("\n".join(lines)))

    def announce(self, lines: Sequence[str], changes: Sequence[forms.MarkChange]) -> None:
        _warn_the_caller(MarksMoved("\n".join(lines), changes))

    def answer(self, value: Any) -> Any:
        return list(value) if isinstance(value, Iterator) else value

    def ask_secret(self, question: str) -> str:
        return ""

    def ask(self, question: str) -> str | None:
        """None where no person is there to answer."""
        return None

    def ask_anyone(self, question: str) -> str:
        """A script may answer too."""
        return ""


AUDIENCE: ContextVar[Audience] = ContextVar("audience")


class Call:
    """One call of a function. Texts go to its audience in its language."""

    course: Course
    """While it is open."""

    def __init__(self, course: AnyPath | None = None, lang: str | None = None, progress: Progress = silently) -> None:
        if lang is not None and lang not in LANGUAGES:
            raise InputError(_("--lang takes one of {values}.", values=LANGUAGES))
        self.audience, self.folder = AUDIENCE.get(Audience()), Path(course or "")
        self.say = self.audience.language or Language(lang or language_in(optional_path(course)))
        self.has_a_course = bool(course)
        self.has_a_language = bool(lang or course or self.audience.has_chosen_a_language)
        self.progress, self._quiet_progress = (
            self.audience.progress(progress, only_if_long=each) for each in (False, True)
        )

    @contextmanager
    def open(
        self, *, creating: bool = False, dry_run: bool = False, publisher: Publisher | None = None
    ) -> Iterator[Course]:
        """Afterwards the marks that moved are announced, and the owed files are written, even if the act was refused.

        A `dry_run` does neither.
        """
        from hydrograde.setup.opening import open_course

        with open_course(self.folder, create_in=self.say if creating else None, as_it_is=dry_run) as self.course:
            finish = partial(self._finish, publisher, self.course.writes) if not dry_run else lambda: None
            try:
                yield self.course
            except InputError:
                finish()
                raise
            finish()

    def student(self, typed: str, *, removed: bool = False) -> int:
        from hydrograde.setup.opening import find_student

        return find_student(self.course, INSTRUCTOR, typed, removed=removed)

    @property
    def happened(self) -> list[Text]:
        """What this call has put in the course's history."""
        return [what for _student, what in self.course.happened]

    def tell(self, *texts: Text | str, aside: bool = False) -> None:
        """For a person alone. What is said `aside` goes to standard error."""
        if texts:
            self.audience.tell(list(map(self.say, texts)), aside=aside)

    def warn(self, *texts: Text, aside: bool = True) -> None:
        """For a program too."""
        if texts:
            self.audience.warn(list(map(self.say, texts)), aside=aside)

    def report(self, *texts: Text) -> None:
        """Tell what an act did, or warn that it changed nothing."""
        from hydrograde.setup.opening import NOTHING_CHANGED

        if self.course.happened:
            self.tell(*texts)
        else:
            self.warn(NOTHING_CHANGED, aside=False)

    def score_as_meant(self, score: float | None, step: str = "") -> float | None:
        """A person is asked about a score that may be on the five-point scale, and a program is warned."""
        from hydrograde.course.numbers import parse_number
        from hydrograde.review.override import five_point_meaning

        if not (doubt := five_point_meaning(self.course, INSTRUCTOR, score, step)):
            return score
        request = _("{doubt} Type the score to save, out of 100, or nothing to leave it", doubt=doubt[0])
        if (typed := self.audience.ask(self.say(request))) is None:
            self.warn(doubt[0])
            return score
        if not typed.strip():
            raise InputError(_("Nothing was saved."))
        return parse_number(typed)

    def show(self, *details: Any) -> None:
        self.audience.show(self.say, *details)

    def answer(self, form: type[Form], source: object, *, for_student: bool = False) -> Form:
        return self.audience.answer(serialized(form, source, self.say, for_student=for_student))

    def answer_each(self, form: type[Form], sources: Iterable[object]) -> list[Form]:
        return self.audience.answer(serialized(form, each, self.say) for each in sources)

    def _finish(self, publisher: Publisher | None, writes_before: int) -> None:
        from hydrograde.setup.opening import is_behind, moved_marks

        try:
            if publisher or is_behind(self.course):
                from hydrograde.results.publish import Publisher  # Most commands need none of its libraries.

                publisher = publisher or Publisher(self.say, self._quiet_progress)
                if self.course.writes == writes_before:  # What others have left behind is in the course's language.
                    publisher.say = self.course.language
                publisher.write_owed(self.course)
        finally:
            if moved := moved_marks(self.course):
                changes = [serialized(forms.MarkChange, each, self.say) for each in moved]
                self.audience.announce([self.say(each.told) for each in moved], changes)
        self.warn(*publisher.warnings if publisher else ())


def language_in(course: Path | None) -> str:
    """The course's, or else the system's."""
    if not course:
        return system_language()
    from hydrograde.setup.opening import language_of

    return language_of(course) or system_language()


def optional_path(path: AnyPath | None) -> Path | None:
    return Path(path) if path else None


def _warn_the_caller(warning: Warning) -> None:
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(("hydrograde.", "contextlib")):
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
