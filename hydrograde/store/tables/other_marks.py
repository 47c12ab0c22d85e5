"""Marks that were given elsewhere, by their column's title. A later row replaces an earlier one."""

from hydrograde.store.record.course import Course, stamp


def other_marks(course: Course, title: str) -> dict[int, float]:
    last = dict(course.db.execute("SELECT student, score FROM other_marks WHERE title = ? ORDER BY id", [title]))
    return {student: score for student, score in last.items() if score is not None}


def add_other_mark(course: Course, student: int, title: str, score: float | None) -> None:
    query = "INSERT INTO other_marks (student, title, score, made) VALUES (?, ?, ?, ?)"
    course.db.execute(query, [student, title, score, stamp()])
