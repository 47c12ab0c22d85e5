"""Brings the gradebook and the feedback up to date. Every action that changes a mark ends by asking for it."""

import statistics
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

from hydrograde.actions.check_file import workbook_language
from hydrograde.printing.results_folder import GRADEBOOK, feedback_stem, write_feedback, write_gradebook
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.course import Course
from hydrograde.store.deadlines import shows_solutions
from hydrograde.store.standings import course_results
from hydrograde.store.students import people
from hydrograde.store.submissions import who_handed_in
from hydrograde.store.upkeep import note_published, note_unpublished, unpublished
from solutions.assignments import known_keys
from solutions.records.results import Result
from templates.language import Language, system_language
from variants.messages import InputError, Text, _

RESULTS = "results"
DEFAULT_OUT = Path("hydrograde-results")
Stale = Callable[[Result], bool]
"""Whether a work's feedback must be written again."""


class Publish(Protocol):
    def __call__(self, course: Course, stale: Stale, results: Sequence[Result] | None = None, /) -> None:
        """Now, or in the background. `results` are all the course's, where the action has them at hand."""


def works_of(assignment: str | None, students: Collection[int] | None = None) -> Stale:
    return lambda result: bool(
        result.identity
        and assignment in (None, result.identity.assignment)
        and (students is None or result.identity.student_id in students)
    )


def publish_students(course: Course, numbers: Collection[int], publish: Publish) -> None:
    """After a change of who they are. Namesakes' feedback is numbered, so theirs is written again too."""
    if numbers and {student for student, _assignment in who_handed_in(course)} & set(numbers):
        known = people(course)
        had = [
            each
            for number in numbers
            for each in (known[number].details, *(old for old, _ended in known[number].former))
        ]
        names = {each.name.casefold() for each in had}
        publish(
            course, works_of(None, {number for number, each in known.items() if each.details.name.casefold() in names})
        )


@dataclass
class Publisher:
    """Publishes at once. The marks are on record by then, so a file that cannot be written fails nothing.

    `out` is the folder, if not the usual one, and `solutions` puts the expected values in all the feedback.
    With `as_issued`, each work's feedback is in its workbook's language, and the gradebook in the commonest of them.
    """

    say: Language
    progress: Progress = silently
    out: Path | None = None
    feedback: bool = True
    solutions: bool = False
    as_issued: bool = False
    gradebook: Path | None = field(default=None, init=False)
    outcomes: dict[Path, Text | None] = field(default_factory=dict, init=False)
    """Each file that was due, with the cause if it was not written."""

    def __call__(self, course: Course | None, stale: Stale, results: Sequence[Result] | None = None, /) -> None:
        if results is None:
            results = list(course_results(course).values()) if course else []
        self.out = self.folder(course)
        if self.as_issued and (spoken := [self.say_for(each) for each in results if each.identity]):
            self.say = statistics.mode(spoken)
        usual = self.out / GRADEBOOK
        try:
            elsewhere: list[Text] = []
            self.gradebook = write_gradebook(results, self.out, self.say, elsewhere)
            self.outcomes[usual] = next(iter(elsewhere), None)
        except InputError as error:
            self.outcomes[usual] = error.text
        if self.feedback:

            def shown(result: Result) -> bool:
                return self.solutions or (course is not None and shows_solutions(course, result))

            tidy = known_keys() if course and self.out == course.folder / RESULTS else ()
            self.outcomes |= write_feedback(
                results, stale, shown, self.feedback_folder, self.say_for, self.progress, tidy
            )
        if course and course.is_writable and self.out == course.folder / RESULTS and any(self.outcomes.values()):
            self._leave_for_later(course, [each for each in results if stale(each)] or results[:1])

    def _leave_for_later(self, course: Course, results: Sequence[Result]) -> None:
        failed = [path.stem for path, cause in self.outcomes.items() if cause]
        works = [(each.identity, feedback_stem(each)) for each in results if each.identity]
        behind = [identity for identity, stem in works if any(name.startswith(stem) for name in failed)]
        with course.transaction():
            for identity in behind or [identity for identity, _stem in works[:1]]:
                note_unpublished(course, identity.student_id, identity.assignment)

    def say_for(self, result: Result) -> Language:
        return workbook_language(result, self.say) if self.as_issued else self.say

    def folder(self, course: Course | None) -> Path:
        return self.out or (course.folder / RESULTS if course else DEFAULT_OUT)

    @property
    def feedback_folder(self) -> Path:
        return self.folder(None) / "feedback"

    @property
    def warnings(self) -> list[Text]:
        return unwritten_notes(self.outcomes.values())

    def require_gradebook(self) -> Path:
        """For an action whose purpose it is."""
        if self.gradebook is None:
            raise InputError(next(filter(None, self.outcomes.values())))
        return self.gradebook


def publish_pending(course: Course) -> dict[Path, Text | None]:
    """Write what hand-ins in the browser, or an edit of course.toml, have left behind. Gives each file's outcome."""
    if not course.is_writable or not (pending := unpublished(course)):
        return {}
    works, publisher = set(pending.values()), Publisher(language_of(course))
    publisher(
        course, lambda each: bool(each.identity and (each.identity.student_id, each.identity.assignment) in works)
    )
    note_published(course, max(pending))
    return publisher.outcomes


def has_pending(course: Course) -> bool:
    return bool(unpublished(course))


def language_of(course: Course) -> Language:
    """That of the course's files, whatever language a visitor reads its pages in."""
    return Language(course.settings.language or system_language())


def unwritten_notes(outcomes: Collection[Text | None]) -> list[Text]:
    causes = list(filter(None, outcomes))
    return (
        [*causes, _("The marks are saved. Close these files: they are written again when the course is next used.")]
        if causes
        else []
    )
