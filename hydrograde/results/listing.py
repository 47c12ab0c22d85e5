"""Every marked file as the gradebook lists it. A course's list is kept, and only the works that changed are redone."""

import hashlib
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import PurePosixPath
from typing import NamedTuple

from generator.gradebook.rows import Row, row_of
from generator.gradebook.workbook import Chapter, chapter
from hydrograde.course.submission import Submission
from hydrograde.marks.reasons import result_of
from hydrograde.runtime.files import legal_name
from hydrograde.store.copying import signs_of_copying
from hydrograde.store.record.cache import WHOLE_CLASS, class_revisions, remembered
from hydrograde.store.record.course import Course
from hydrograde.store.tables.submissions import nobodys_files, of_present_students, stored_submission
from hydrograde.store.tables.tasks import present_revisions
from hydrograde.store.works import Results, Works
from solutions.assignments import method_of
from solutions.model.method import Method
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
    """`result` goes by a row's number, which for a stored file is its submission's."""

    files: Sequence[Listed]
    chapters: Sequence[Chapter]
    result: Callable[[int], Result]


def listing_of(results: Sequence[Result], say: Language) -> Listing:
    """The listing of files that no course keeps."""
    files = [Listed.of(number, result, say) for number, result in enumerate(results)]
    signs = {number: each.evidence for number, each in enumerate(results)}
    keys = {each.row.assignment for each in files}
    return Listing(files, [_chapter(key, files, signs, results.__getitem__, say) for key in keys], results.__getitem__)


def course_listing(
    course: Course, say: Language, unstored: Sequence[Result] = (), only: Collection[str] | None = None
) -> Listing:
    """The files of the present class, and then the `unstored` files, which could not be read.

    The chapters are of them all, and the `files` are of `only` these assignments, and of nobody's.
    """
    nobodys = _listed(of_present_students(course, nobodys_files(course)), lambda file: file.result, say)
    nobodys += [Listed.of(0, result, say) for result in unstored]
    revisions, of_the_class, results = present_revisions(course), class_revisions(course), Results(course)
    tokens = {key: revisions.get(key, {}) for key in sorted({*revisions, *(each.row.assignment for each in nobodys)})}

    def result(number: int) -> Result:
        return results.of(stored_submission(course, number))

    @cache
    def listed(key: str) -> list[Listed]:
        kept = remembered(course, key, f"rows {say.code}", tokens[key], partial(_work, Works(course, key), say))
        files = [Listed(student, stem, Row(*row)) for work in kept.values() for student, stem, row in work]
        return sorted([*files, *(it for it in nobodys if it.row.assignment == key)], key=lambda each: each.row.number)

    def kept_chapter(key: str) -> Chapter:
        def made(_whole_class: int) -> Chapter:
            return _chapter(key, listed(key), signs_of_copying(course, key) if key else {}, result, say)

        parts = repr((tokens[key], of_the_class.get(key), [each for each in nobodys if each.row.assignment == key]))
        token = {WHOLE_CLASS: hashlib.sha256(parts.encode()).hexdigest()}
        return Chapter(*remembered(course, key, f"chapter {say.code}", token, made)[WHOLE_CLASS])

    wanted = [key for key in tokens if only is None or key in only or any(it.row.assignment == key for it in nobodys)]
    return Listing([each for key in wanted for each in listed(key)], list(map(kept_chapter, tokens)), result)


def _chapter(
    key: str,
    files: Sequence[Listed],
    signs: Mapping[int, Sequence[Text]],
    result: Callable[[int], Result],
    say: Language,
) -> Chapter:
    def method(row: Row) -> Method:
        identity = result(row.number).identity
        assert identity is not None
        return method_of(identity)

    return chapter(key, [each.row for each in files if each.row.assignment == key], signs, method, say)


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
