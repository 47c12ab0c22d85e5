"""Manual marks, and every mark that a student has had."""

from collections.abc import Sequence
from datetime import datetime
from functools import partial

from hydrograde.course.actors import Actor
from hydrograde.course.marks_in_force import Change, Mark, Override, mark_in_force
from hydrograde.store.course import Course, stamp
from hydrograde.store.result_codec import text_from_json, text_to_json
from hydrograde.store.shares import shares_for
from hydrograde.store.submissions import submissions
from variants.messages import Text


def overrides(course: Course, student: int, assignment: str) -> list[Override]:
    query = "SELECT step, score, reason, made FROM overrides WHERE assignment = ? AND student = ? ORDER BY rowid"
    return [Override(*row) for row in course.db.execute(query, [assignment, student])]


def remove_override(course: Course, student: int, assignment: str, step: str) -> None:
    query = "DELETE FROM overrides WHERE assignment = ? AND student = ? AND step = ?"
    course.db.execute(query, [assignment, student, step])


def add_override(course: Course, actor: Actor, student: int, assignment: str, override: Override) -> None:
    course.db.execute(
        "INSERT INTO overrides (student, assignment, step, score, reason, made, actor) VALUES (?, ?, ?, ?, ?, ?, ?)",
        [student, assignment, override.step, override.score, override.reason, stamp(), actor.signature],
    )


def history(course: Course, student: int, assignment: str) -> list[Mark]:
    """Oldest first."""
    return _marks(course, "assignment = ? AND student = ?", [assignment, student])


def current_mark(course: Course, student: int, assignment: str) -> Mark | None:
    latest = "id = (SELECT max(id) FROM marks WHERE assignment = ? AND student = ?)"
    return next(iter(_marks(course, latest, [assignment, student])), None)


def current_score(course: Course, student: int, assignment: str) -> float | None:
    mark = current_mark(course, student, assignment)
    return mark.score if mark else None


def current_marks(course: Course, assignment: str | None = None) -> dict[tuple[int, str], Mark]:
    """By student and assignment."""
    which, values = ("WHERE assignment = ?", [assignment]) if assignment else ("", [])
    latest = _marks(course, f"id IN (SELECT max(id) FROM marks {which} GROUP BY assignment, student)", values)
    return {(mark.student, mark.assignment): mark for mark in latest}


def current_scores(course: Course) -> dict[tuple[int, str], float]:
    """Of the works that have one, by student and assignment."""
    query = "SELECT student, assignment, score, max(id) FROM marks GROUP BY assignment, student"
    return {(student, key): score for student, key, score, _last in course.db.execute(query) if score is not None}


def recount(course: Course, actor: Actor, student: int, assignment: str, reason: Text) -> Change | None:
    """Work the mark out again, within a transaction. It is a change if the score is another."""
    number, points = mark_in_force(
        submissions(course, student=student, assignment=assignment),
        overrides(course, student, assignment),
        course.settings.rules(assignment),
        partial(shares_for, course),
    )
    last = current_mark(course, student, assignment)
    before = (last.submission, last.score) if last else (None, None)
    if before != (number, points):
        course.db.execute(
            "INSERT INTO marks (student, assignment, score, submission, reason, made, actor)"
            " VALUES (?, ?, ?, ?, ?, ?, ?)",
            [student, assignment, points, number, text_to_json(reason), stamp(), actor.signature],
        )
    return Change(student, assignment, before[1], points) if before[1] != points else None


def _marks(course: Course, condition: str, values: Sequence[object]) -> list[Mark]:
    query = f"SELECT student, assignment, score, submission, reason, made FROM marks WHERE {condition} ORDER BY id"
    return [
        Mark(student, assignment, points, submission, text_from_json(reason), datetime.fromisoformat(made))
        for student, assignment, points, submission, reason, made in course.db.execute(query, values)
    ]
