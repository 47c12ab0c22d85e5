"""The checks that students have made in the browser."""

from datetime import datetime

from hydrograde.course.submission import as_it_can_be_shown
from hydrograde.course.withholding import Check, fingerprint
from hydrograde.store.course import Course, stamp
from hydrograde.store.deadlines import is_released_for
from hydrograde.store.result_codec import result_from_json, result_to_json
from solutions.records.results import Result


def checks(course: Course, student: int, assignment: str) -> list[Check]:
    """Oldest first, and numbered from 1."""
    query = "SELECT answers, result, made FROM checks WHERE assignment = ? AND student = ? ORDER BY id"
    return [
        Check(number, answers, as_it_can_be_shown(result_from_json(result)), datetime.fromisoformat(made))
        for number, (answers, result, made) in enumerate(course.db.execute(query, [assignment, student]), 1)
    ]


def checks_left(course: Course, student: int, assignment: str) -> int:
    """Sending a work back, or voiding an attempt, gives a fresh allowance."""
    work = "assignment = :key AND student = :student"
    query = f"""SELECT count(*) FROM checks WHERE {work} AND id > (SELECT coalesce(max(last_check), 0) FROM (
        SELECT last_check FROM comments WHERE {work} AND sends_back AND NOT taken_back
        UNION ALL SELECT last_check FROM submissions WHERE {work} AND voided IS NOT NULL))"""
    used = course.db.execute(query, {"key": assignment, "student": student}).fetchone()[0]
    return max(0, int(course.settings.rules(assignment).checks) - int(used))


def may_check(course: Course, student: int, assignment: str) -> bool:
    return bool(checks_left(course, student, assignment)) or is_released_for(course, student, assignment)


def spend_check(course: Course, student: int, assignment: str, result: Result) -> int | None:
    """The check's number, or None if none is left. Answers that were checked before cost nothing."""
    answers = fingerprint(result)
    with course.transaction():
        query = "SELECT answers FROM checks WHERE assignment = ? AND student = ? ORDER BY id"
        earlier = [each for (each,) in course.db.execute(query, [assignment, student])]
        if answers not in earlier:
            if not may_check(course, student, assignment):
                return None
            earlier.append(answers)
        course.db.execute(
            "INSERT INTO checks (student, assignment, answers, result, made) VALUES (?, ?, ?, ?, ?)"
            " ON CONFLICT (assignment, student, answers) DO UPDATE SET result = excluded.result, made = excluded.made",
            [student, assignment, answers, result_to_json(result), stamp()],
        )
    return earlier.index(answers) + 1
