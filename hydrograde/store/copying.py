"""The signs of copying in a course's works."""

import threading
from array import array
from base64 import b64decode, b64encode
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from grader.copying.evidence import Classwork
from grader.copying.traces import Trace, trace_of
from hydrograde.store.record.cache import WHOLE_CLASS, class_revisions, recalled, remembered
from hydrograde.store.record.course import Course
from hydrograde.store.record.result_codec import text_from_json, text_to_json
from hydrograde.store.tables.students import student_names
from hydrograde.store.tables.submissions import of_present_students, strangers_works, submissions
from hydrograde.store.tables.tasks import present_identities, present_revisions
from solutions.records.results import Habit
from variants.messages import Text

Signs = dict[int, tuple[Text, ...]]
"""By the numbers of the submissions that have any."""
ASSIGNMENTS_IN_MEMORY = 3


def signs_of_copying(course: Course, assignment: str = "") -> Signs:
    found: Signs = {}
    for key, revision in (each for each in class_revisions(course).items() if assignment in ("", each[0])):
        kept = remembered(course, key, "signs", {WHOLE_CLASS: revision}, partial(_stored_signs, course, key))
        found |= _signs_from(kept[WHOLE_CLASS])
    return found


def signs_in_work(course: Course, student: int, key: str) -> Signs:
    """The signs in one work, and perhaps in others too.

    It reads only the works that have changed since this process last looked.
    """
    if kept := recalled(course, key, "signs", {WHOLE_CLASS: class_revisions(course).get(key, "")}):
        return _signs_from(kept[WHOLE_CLASS])
    return _comparison(course.folder, key).signs(course, key, student)


def read_new_works(course: Course, key: str) -> None:
    """Ahead of `signs_in_work`, so that a page need not wait for it."""
    _comparison(course.folder, key).catch_up(course, key)


def _signs_from(stored: list[tuple[int, list[str]]]) -> Signs:
    return {number: tuple(map(text_from_json, texts)) for number, texts in stored}


def _stored_signs(course: Course, key: str, _whole_class: int) -> list[tuple[int, list[str]]]:
    found = _comparison(course.folder, key).signs(course, key)
    return [(number, list(map(text_to_json, texts))) for number, texts in found.items()]


class _Comparison:
    """An assignment's works, as the record had them at their students' revisions."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._works = Classwork()
        self._revisions: dict[int, str] = {}
        self._numbers: dict[int, list[int]] = {}

    def signs(self, course: Course, key: str, student: int | None = None) -> Signs:
        with self._lock:
            self._replace_changed(course, key)
            numbers = sorted(self._works.traces) if student is None else self._numbers.get(student, [])
            found = self._works.signs(numbers, student_names(course), present_identities(course, key))
        return {number: texts for number, texts in found.items() if texts}

    def catch_up(self, course: Course, key: str) -> None:
        with self._lock:
            self._replace_changed(course, key)

    def _replace_changed(self, course: Course, key: str) -> None:
        """Works that are of no student of the course go by the class's revision."""
        now = present_revisions(course, key).get(key, {})
        now[WHOLE_CLASS] = class_revisions(course).get(key, "")
        changed = {student: token for student, token in now.items() if token != self._revisions.get(student)}
        fresh = remembered(course, key, "traces", changed, partial(_stored_traces, course, key))
        for student in (self._revisions.keys() - now.keys()) | changed.keys():
            for number in self._numbers.pop(student, ()):
                self._works.remove(number)
        for student, traces in fresh.items():
            self._numbers[student] = []
            for number, fields in traces:
                # A file that changes hands meanwhile may be read twice. Both revisions have moved on by the next look.
                if number not in self._works.traces:
                    self._numbers[student].append(number)
                    self._works.add(number, _trace_from(fields))
        self._revisions = now


@lru_cache(maxsize=ASSIGNMENTS_IN_MEMORY)
def _comparison(_folder: Path, _key: str) -> _Comparison:
    return _Comparison()


def _stored_traces(course: Course, key: str, student: int) -> list[tuple[int, Any]]:
    """The traces of the stored results, which hold whatever becomes of an instructor's own assignment."""
    if student == WHOLE_CLASS:
        stored = of_present_students(course, strangers_works(course, key))
    else:
        stored = submissions(course, student=student, assignment=key)
    traces = ((each.number, trace_of(each.stored_result)) for each in stored if each.stored_result)
    return [(number, [*trace[:-1], b64encode(trace.right).decode()]) for number, trace in traces]


def _trace_from(fields: list[Any]) -> Trace:
    """The cache serves one version of the program, so the fields can go by their order."""
    *plain, wrong, odd, habits, right = fields
    pairs = (tuple(map(tuple, wrong)), tuple(map(tuple, odd))) if wrong else ((), ())
    return Trace._make((*plain, *pairs, tuple(map(Habit._make, habits)), array("I", b64decode(right))))
