"""Writes the files that a course owes. The ways in do that after an action; no action does."""

import statistics
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from hydrograde.course.actors import Actor
from hydrograde.course.folders import FEEDBACK, GRADEBOOK, RESULTS, RESULTS_WITHOUT_A_COURSE, TICKETS
from hydrograde.handing_in.check_file import workbook_language
from hydrograde.handing_in.grade import Batch, Graded, grade, grade_without_a_course
from hydrograde.issuing.printouts import print_what_is_owed
from hydrograde.results.files import (
    feedback_names,
    feedback_on_disk,
    remove_other_feedback,
    write_feedback,
    write_gradebook,
)
from hydrograde.results.listing import Listed, Listing, course_listing, listing_of
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store import owed_files
from hydrograde.store.owed_files import Work
from hydrograde.store.record.course import Course
from hydrograde.store.tables.submissions import has_graded_files
from hydrograde.store.works import Results
from solutions.records.results import Result
from templates.language import Language
from variants.messages import InputError, Text, _


@dataclass
class Publisher:
    """The marks are on record by then, so a file that cannot be written fails nothing, and stays owed.

    `out` is a folder to write to besides the course's own, and `solutions` puts the expected values in the feedback
    of the works just marked. With `as_issued`, each work's feedback is in its workbook's language.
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

    def write_owed(self, course: Course) -> None:
        if owed_files.is_behind(course):
            with owed_files.writing_files(course):
                self._write_own(course, (), ())

    def write_graded(self, course: Course, works: Collection[Work], unstored: Sequence[Result]) -> None:
        """Write the results after a batch of these works.

        The `unstored` files are listed too, though the course could not take them.
        """
        elsewhere = self.out is not None and self.out.resolve() != (course.folder / RESULTS).resolve()
        with owed_files.writing_files(course):
            self._write_own(course, () if elsewhere else works, unstored, is_a_batch=True)
            if elsewhere:
                self.gradebook, listing = None, course_listing(course, self.say, unstored)
                due = (lambda _name, each: each.work in works) if self.feedback else None
                self._write(self.folder(course), listing, due, self._shown(course, works))

    def without_a_course(self, results: Sequence[Result]) -> None:
        """With `as_issued`, the gradebook is in the commonest of the workbooks' languages."""
        if self.as_issued and (spoken := [self.say_for(each) for each in results if each.identity]):
            self.say = statistics.mode(spoken)
        due = (lambda _name, _each: True) if self.feedback else None
        self._write(self.folder(None), listing_of(results, self.say), due, lambda _result: self.solutions)

    def _write_own(
        self, course: Course, marked: Collection[Work], unstored: Sequence[Result], *, is_a_batch: bool = False
    ) -> None:
        self.outcomes |= print_what_is_owed(course, course.language, self.progress)
        (owed, last), folder = owed_files.owed_results(course), course.folder / RESULTS
        files: Sequence[Listed] = []
        if is_a_batch or owed_files.results_are_lost(course) or (owed and has_graded_files(course)):
            files = self._write_results(course, {*owed, *marked}, marked, unstored).files
        if (course.folder / TICKETS).is_dir():
            from hydrograde.defences.tickets import print_tickets_again

            self.outcomes |= print_tickets_again(course, {key for _student, key in owed}, course.language)
        failed = {path for path, cause in self.outcomes.items() if cause}
        names = zip(feedback_names(each.stem for each in files), files, strict=True)
        behind = {each.work for name, each in names if folder / FEEDBACK / f"{name}.pdf" in failed} if failed else ()
        if course.is_writable and (owed or failed):
            owed_files.note_written(
                course, last, {*behind, *((0, key) for _student, key in owed or [(0, "")] if failed)}
            )

    def _write_results(
        self, course: Course, stale: set[Work], marked: Collection[Work], unstored: Sequence[Result]
    ) -> Listing:
        """Feedback that is there is never left stale. What has gone is written again with its assignment's next."""
        keys = {key for _student, key in stale} if stale and not owed_files.results_are_lost(course) else None
        listing, folder = course_listing(course, self.say, unstored, keys), course.folder / RESULTS
        keys = keys and keys | {each.row.assignment for each in listing.files if each.stem}
        there, unwanted = feedback_on_disk(folder / FEEDBACK, keys), owed_files.without_feedback(course)
        names = feedback_names(each.stem for each in listing.files)
        if course.is_writable and self.feedback:
            owed_files.note_feedback(course, stale & unwanted, wanted=True)
        elif course.is_writable:
            had = {each.work for name, each in zip(names, listing.files, strict=True) if name.casefold() in there}
            owed_files.note_feedback(course, stale - had - unwanted, wanted=False)
        # Namesakes' files are numbered, so a file may have come to be another student's.
        stems = {each.stem.casefold() for each in listing.files if each.work in stale}
        stems |= {name.rpartition(" (")[0] for name in there - {name.casefold() for name in names}}

        def is_due(name: str, each: Listed) -> bool:
            if name.casefold() in there:
                return each.stem.casefold() in stems
            return self.feedback and (each.work in stale or each.work not in unwanted)

        self._write(folder, listing, is_due, self._shown(course, marked))
        self.outcomes |= remove_other_feedback(folder / FEEDBACK, names, keys or course.assignments.keys)
        return listing

    def _write(
        self, folder: Path, listing: Listing, due: Callable[[str, Listed], bool] | None, shown: Callable[[Result], bool]
    ) -> None:
        try:
            elsewhere: list[Text] = []
            self.gradebook = write_gradebook(listing, folder, self.say, elsewhere)
            self.outcomes[folder / GRADEBOOK] = next(iter(elsewhere), None)
        except InputError as error:
            self.outcomes[folder / GRADEBOOK] = error.text
        if due:
            named = zip(feedback_names(each.stem for each in listing.files), listing.files, strict=True)
            results = {name: listing.result(each.row.number) for name, each in named if name and due(name, each)}
            if results:
                self.outcomes |= write_feedback(results, shown, folder / FEEDBACK, self.say_for, self.progress)

    def _shown(self, course: Course, marked: Collection[Work]) -> Callable[[Result], bool]:
        results = Results(course)

        def shown(result: Result) -> bool:
            work = result.identity and (result.identity.student_id, result.identity.assignment)
            return (self.solutions and work in marked) or results.shows_solutions(result)

        return shown

    def say_for(self, result: Result) -> Language:
        return workbook_language(result, self.say) if self.as_issued else self.say

    def folder(self, course: Course | None) -> Path:
        return self.out or (course.folder / RESULTS if course else RESULTS_WITHOUT_A_COURSE)

    @property
    def warnings(self) -> list[Text]:
        return unwritten_notes(self.outcomes.values())

    def require_gradebook(self) -> Path:
        """The gradebook's path. Raises the cause if it was not written."""
        if self.gradebook is None:
            raise InputError(next(filter(None, reversed(self.outcomes.values()))))
        return self.gradebook


def grade_and_write(course: Course | None, actor: Actor, batch: Batch, publisher: Publisher) -> Graded:
    """The gradebook is what the instructor has asked for here, so it is written before this returns."""
    batch = replace(batch, skip=[publisher.folder(course)])
    if course:
        graded = grade(course, actor, batch, publisher.progress)
        publisher.write_graded(course, graded.works, graded.unstored)
    else:
        graded = grade_without_a_course(batch, publisher.progress)
        publisher.without_a_course(graded.results)
    publisher.require_gradebook()
    return graded


def feedback_folder(course: Course) -> Path:
    return course.folder / RESULTS / FEEDBACK


def unwritten_notes(outcomes: Collection[Text | None]) -> list[Text]:
    causes = list(filter(None, outcomes))
    return (
        [*causes, _("The marks are saved. Close these files: they are written again when the course is next used.")]
        if causes
        else []
    )
