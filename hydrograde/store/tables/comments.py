"""The instructor's comments on works. One that is taken back is kept, and not shown."""

from datetime import datetime

from hydrograde.course.actors import Actor
from hydrograde.marks.facts import NEVER, Comment, Part
from hydrograde.store.record.course import Course, stamp


def comments(course: Course, student: int, assignment: str) -> list[Comment]:
    """Oldest first."""
    rows = course.db.execute(
        "SELECT comments.id, step, place, text, made, asks, until, last_check, coalesce(name, '') FROM comments"
        " LEFT JOIN colleagues ON colleagues.id = colleague"
        " WHERE assignment = ? AND student = ? AND NOT taken_back ORDER BY comments.id",
        [assignment, student],
    )
    moment = datetime.fromisoformat
    return [
        Comment(number, step, place, text, moment(made), asks and Part(asks), moment(until) if asks else NEVER, *rest)
        for number, step, place, text, made, asks, until, *rest in rows
    ]


def add_comment(course: Course, actor: Actor, student: int, assignment: str, comment: Comment) -> int:
    """Gives its number."""
    cursor = course.db.execute(
        "INSERT INTO comments (student, assignment, step, place, text, made, sends_back, asks, until, colleague,"
        " last_check) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, (SELECT coalesce(max(id), 0) FROM checks))",
        [
            student,
            assignment,
            comment.step,
            comment.place,
            comment.text,
            stamp(comment.made),
            bool(comment.asks),
            comment.asks,
            comment.asks and stamp(comment.until),
            actor.colleague,
        ],
    )
    return cursor.lastrowid or 0


def take_back(course: Course, number: int) -> None:
    course.db.execute("UPDATE comments SET taken_back = 1 WHERE id = ?", [number])
