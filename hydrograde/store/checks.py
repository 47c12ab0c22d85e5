"""The limit on checks. A check is one set of answers whose verdicts a student has been shown."""

import hashlib
from dataclasses import dataclass
from datetime import datetime

from hydrograde.store.course import Course, stamp
from hydrograde.store.result_codec import result_from_json, result_to_json
from solutions.records.results import Result


@dataclass(frozen=True)
class Check:
    number: int
    answers: str
    result: Result
    made: datetime


def fingerprint(result: Result) -> str:
    """The same for the same answers to the same task, however often the file was saved."""
    assert result.identity is not None
    answers = [(key, mark.entry.value, mark.entry.other_value) for key, mark in sorted(result.marks.items())]
    return hashlib.sha256(repr((sorted(result.identity.given.items()), answers)).encode()).hexdigest()


def answered(result: Result) -> int:
    return sum(mark.entry.value is not None for mark in result.marks.values())


def checks(course: Course, student: int, assignment: str) -> list[Check]:
    """Oldest first, and numbered from 1."""
    query = "SELECT answers, result, made FROM checks WHERE assignment = ? AND student = ? ORDER BY id"
    return [
        Check(number, answers, result_from_json(result), datetime.fromisoformat(made))
        for number, (answers, result, made) in enumerate(course.db.execute(query, [assignment, student]), 1)
    ]


def checks_left(course: Course, student: int, assignment: str) -> int:
    query = "SELECT count(*) FROM checks WHERE assignment = ? AND student = ?"
    used = course.db.execute(query, [assignment, student]).fetchone()[0]
    return max(0, int(course.settings.rules(assignment).checks) - int(used))


def spend(course: Course, student: int, assignment: str, result: Result) -> int | None:
    """The check's number, or None if none is left. Answers that were checked before cost nothing."""
    answers = fingerprint(result)
    with course.transaction():
        query = "SELECT answers FROM checks WHERE assignment = ? AND student = ? ORDER BY id"
        earlier = [each for (each,) in course.db.execute(query, [assignment, student])]
        if answers not in earlier:
            if not checks_left(course, student, assignment) and assignment not in course.released():
                return None
            earlier.append(answers)
        course.db.execute(
            "INSERT INTO checks VALUES (NULL, ?, ?, ?, ?, ?) ON CONFLICT (assignment, student, answers)"
            " DO UPDATE SET result = excluded.result, made = excluded.made",
            [student, assignment, answers, result_to_json(result), stamp()],
        )
    return earlier.index(answers) + 1
