"""Every marked file as the gradebook lists it. A course's list is kept, and only the works that changed are redone."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import PurePosixPath
from typing import NamedTuple

from generator.gradebook_rows import Row, row_of
from hydrograde.course.submission import Submission
from hydrograde.runtime.files import legal_name
from hydrograde.store.cache import remembered, work_revisions
from hydrograde.store.course import Course
from hydrograde.store.signs import signs_of_copying
from hydrograde.store.standings import as_it_stands
from hydrograde.store.submissions import nobodys_files, of_the_class, stored_submission, submissions
from hydrograde.store.tasks import present_works
from hydrograde.store.upkeep import settings_digest
from solutions.assignments import KEYS, method_of
from solutions.records.results import Result
from templates.language import Language
from variants.messages import Text


class Listed(NamedTuple):
    """`stem` names its feedback, and is empty if it has no score."""

    student: int
    stem: str
    row: Row

    @classmethod
    def of(cls, number: int, result: Result, say: Language, *, void: bool = False) -> "Listed":
        identity = result.identity
        row = row_of(number, result, method_of(identity) if identity and result.marks else None, say, void=void)
        return cls(identity.student_id if identity else 0, feedback_stem(result), row)


@dataclass(frozen=True)
class Listing:
    """`signs` and `result` go by a row's number, which for a stored file is its submission's."""

    files: Sequence[Listed]
    signs: Mapping[int, Sequence[Text]]
    result: Callable[[int], Result]


def listing_of(results: Sequence[Result], say: Language) -> Listing:
    """Of files that no course keeps."""
    files = [Listed.of(number, result, say) for number, result in enumerate(results)]
    return Listing(files, {number: each.evidence for number, each in enumerate(results)}, results.__getitem__)


def course_listing(course: Course, say: Language, unstored: Sequence[Result] = ()) -> Listing:
    """Of the present class, and then the `unstored` files, which could not be read."""
    files = _listed(course, of_the_class(course, nobodys_files(course)), say)
    is_present = present_works(course)
    for key, tokens in work_revisions(course).items():
        settings = settings_digest(course, key)
        revisions = {student: token + settings for student, token in tokens.items() if is_present(student, key)}
        if key not in KEYS:  # An instructor's own file may change at any moment, and its rows with it.
            files += [each for student in revisions for each in _work(course, key, say, student)]
            continue
        kept = remembered(course, key, f"rows {say.code}", revisions, partial(_work, course, key, say))
        files += [Listed(student, stem, Row(*row)) for work in kept.values() for student, stem, row in work]
    files.sort(key=lambda each: each.row.number)
    files += [Listed.of(0, result, say) for result in unstored]
    return Listing(
        files, signs_of_copying(course), lambda number: as_it_stands(course, stored_submission(course, number))
    )


def feedback_stem(result: Result) -> str:
    if result.identity is None or result.score is None:
        return ""
    student = result.identity.student
    who = f"{student.group} {student.name}" if student.name else PurePosixPath(result.file).stem
    return f"{legal_name(who)} - {result.identity.assignment}"


def _work(course: Course, key: str, say: Language, student: int) -> list[Listed]:
    return _listed(course, submissions(course, student=student, assignment=key), say)


def _listed(course: Course, stored: Sequence[Submission], say: Language) -> list[Listed]:
    return [
        Listed.of(each.number, as_it_stands(course, each), say, void=each.voided is not None)
        for each in stored
        if each.result
    ]
