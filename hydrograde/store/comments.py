"""The instructor's comments on works. One that is taken back is kept, and not shown."""

from datetime import datetime

from hydrograde.course.life import Comment
from hydrograde.store.course import Course, stamp


def comments(course: Course, student: int, assignment: str) -> list[Comment]:
    """Oldest first."""
    rows = course.db.execute(
        "SELECT id, step, place, text, sends_back, made FROM comments"
        " WHERE assignment = ? AND student = ? AND NOT taken_back ORDER BY id",
        [assignment, student],
    )
    return [
        Comment(number, step, place, text, bool(back), datetime.fromisoformat(made))
        for number, step, place, text, back, made in rows
    ]


def add_comment(
    course: Course, student: int, assignment: str, step: str, place: str, text: str, *, sends_back: bool
) -> None:
    course.db.execute(
        "INSERT INTO comments (student, assignment, step, place, text, sends_back, made, last_check)"
        " VALUES (?, ?, ?, ?, ?, ?, ?, (SELECT coalesce(max(id), 0) FROM checks))",
        [student, assignment, step, place, text, sends_back, stamp()],
    )


def take_back(course: Course, number: int) -> None:
    course.db.execute("UPDATE comments SET taken_back = 1 WHERE id = ?", [number])
