"""Brings the gradebook and the feedback up to date. Every action that changes a mark ends by asking for it."""

import statistics
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

from hydrograde.actions.check_file import workbook_language
from hydrograde.printing.listing import Listed, Listing, course_listing, listing_of
from hydrograde.printing.results_folder import (
    GRADEBOOK,
    feedback_names,
    remove_other_feedback,
    write_feedback,
    write_gradebook,
)
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.course import Course
from hydrograde.store.deadlines import shows_solutions
from hydrograde.store.students import people
from hydrograde.store.submissions import count_submissions, who_handed_in
from hydrograde.store.unpublished import note_published, note_unpublished, unpublished
from solutions.records.results import Result
from templates.language import Language, system_language
from variants.messages import InputError, Text, _

RESULTS = "results"
DEFAULT_OUT = Path("hydrograde-results")
Stale = Callable[[Listed], bool]
"""Whether a file's feedback must be written again."""


class Publish(Protocol):
    def __call__(self, course: Course, stale: Stale, unstored: Sequence[Result] = (), /) -> None:
        """Now, or in the background. The `unstored` files are listed too, though the course could not take them."""


def works_of(assignment: str | None, students: Collection[int] | None = None) -> Stale:
    return lambda each: assignment in (None, each.row.assignment) and (students is None or each.student in students)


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
    With `as_issued`, each work's feedback is in its workbook's language.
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

    def __call__(self, course: Course, stale: Stale, unstored: Sequence[Result] = (), /) -> None:
        self.out = self.folder(course)
        listing, is_own = course_listing(course, self.say, unstored), self.out == course.folder / RESULTS
        self._write(listing, stale, lambda result: self.solutions or shows_solutions(course, result), tidy=is_own)
        if course.is_writable and is_own and any(self.outcomes.values()):
            self._leave_for_later(course, [each for each in listing.files if stale(each)] or listing.files[:1])

    def without_a_course(self, results: Sequence[Result]) -> None:
        """With `as_issued`, the gradebook is in the commonest of the workbooks' languages."""
        if self.as_issued and (spoken := [self.say_for(each) for each in results if each.identity]):
            self.say = statistics.mode(spoken)
        self.out = self.folder(None)
        self._write(listing_of(results, self.say), lambda _each: True, lambda _result: self.solutions, tidy=False)

    def _write(self, listing: Listing, stale: Stale, shown: Callable[[Result], bool], *, tidy: bool) -> None:
        usual = self.folder(None) / GRADEBOOK
        try:
            elsewhere: list[Text] = []
            self.gradebook = write_gradebook(listing, usual.parent, self.say, elsewhere)
            self.outcomes[usual] = next(iter(elsewhere), None)
        except InputError as error:
            self.outcomes[usual] = error.text
        if self.feedback:
            names = feedback_names(each.stem for each in listing.files)
            named = zip(names, listing.files, strict=True)
            due = {name: listing.result(each.row.number) for name, each in named if name and stale(each)}
            self.outcomes |= write_feedback(due, shown, self.feedback_folder, self.say_for, self.progress)
            self.outcomes |= remove_other_feedback(self.feedback_folder, names) if tidy else {}

    def _leave_for_later(self, course: Course, files: Sequence[Listed]) -> None:
        failed = [path.stem for path, cause in self.outcomes.items() if cause]
        works = [each for each in files if each.row.assignment]
        behind = [each for each in works if each.stem and any(name.startswith(each.stem) for name in failed)]
        with course.transaction():
            for each in behind or works[:1]:
                note_unpublished(course, each.student, each.row.assignment)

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
    publisher(course, lambda each: (each.student, each.row.assignment) in works)
    note_published(course, max(pending))
    return publisher.outcomes


def has_pending(course: Course) -> bool:
    return bool(unpublished(course))


def count_files(course: Course) -> int:
    return count_submissions(course)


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
