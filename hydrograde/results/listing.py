"""Every marked file as the gradebook lists it. A course's list is kept, and only the works that changed are redone."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import PurePosixPath
from typing import NamedTuple

from generator.gradebook.rows import Row, row_of
from hydrograde.course.submission import Submission
from hydrograde.marks.reasons import result_of
from hydrograde.runtime.files import legal_name
from hydrograde.store.copying import signs_of_copying
from hydrograde.store.record.cache import remembered, work_revisions
from hydrograde.store.record.course import Course
from hydrograde.store.tables.submissions import nobodys_files, of_present_students, stored_submission
from hydrograde.store.tables.tasks import present_works
from hydrograde.store.works import Results, Works
from solutions.assignments import KEYS, method_of
from solutions.records.results import Result
from templates.language import Language
from variants.messages import Text


class Listed(NamedTuple):
    """`stem` names its feedback, and is empty if it has no score."""

    student: int
    stem: str
    row: Row

    @property
    def work(self) -> tuple[int, str]:
        return self.student, self.row.assignment

    @classmethod
    def of(cls, number: int, result: Result, say: Language, *, void: bool = False) -> "Listed":
        identity = result.identity
        row = row_of(number, result, method_of(identity) if identity and result.step_results else None, say, void=void)
        return cls(identity.student_id if identity else 0, feedback_stem(result), row)


@dataclass(frozen=True)
class Listing:
    """`signs` and `result` go by a row's number, which for a stored file is its submission's."""

    files: Sequence[Listed]
    signs: Mapping[int, Sequence[Text]]
    result: Callable[[int], Result]


def listing_of(results: Sequence[Result], say: Language) -> Listing:
    """The listing of files that no course keeps."""
    files = [Listed.of(number, result, say) for number, result in enumerate(results)]
    return Listing(files, {number: each.evidence for number, each in enumerate(results)}, results.__getitem__)


def course_listing(course: Course, say: Language, unstored: Sequence[Result] = ()) -> Listing:
    """The files of the present class, and then the `unstored` files, which could not be read."""
    files = _listed(of_present_students(course, nobodys_files(course)), lambda file: file.result, say)
    is_present = present_works(course)
    for key, tokens in work_revisions(course).items():
        revisions = {student: token for student, token in tokens.items() if is_present(student, key)}
        rows = partial(_work, Works(course, key), say)
        if key not in KEYS:  # An instructor's own file may change at any moment, and its rows with it.
            files += [each for student in revisions for each in rows(student)]
            continue
        kept = remembered(course, key, f"rows {say.code}", revisions, rows)
        files += [Listed(student, stem, Row(*row)) for work in kept.values() for student, stem, row in work]
    files.sort(key=lambda each: each.row.number)
    files += [Listed.of(0, result, say) for result in unstored]
    results = Results(course)
    return Listing(files, signs_of_copying(course), lambda number: results.of(stored_submission(course, number)))


def feedback_stem(result: Result) -> str:
    if result.identity is None or result.score is None:
        return ""
    student = result.identity.student
    who = f"{student.group} {student.name}" if student.name else PurePosixPath(result.file).stem
    return f"{legal_name(who)} - {result.identity.assignment}"


def _work(works: Works, say: Language, student: int) -> list[Listed]:
    if not (work := works.assessment(student)):
        return []
    return _listed([each for each in work.facts.files if each.student], lambda file: result_of(work, file.number), say)


def _listed(stored: Sequence[Submission], result: Callable[[Submission], Result | None], say: Language) -> list[Listed]:
    return [
        Listed.of(each.number, found, say, void=each.is_void)
        for each in stored
        if each.result and (found := result(each))
    ]
