"""The letters that have gone to each student."""

from dataclasses import dataclass
from datetime import datetime

from hydrograde.marks.facts import LONG_AGO
from hydrograde.store.record.course import Course, stamp
from hydrograde.store.tables.students import WITH_MERGED

RESEND = "resend"
"""In place of a content: the letter is to go again, and has not gone yet."""


@dataclass(frozen=True)
class LastLetter:
    """`content` is a fingerprint, and is empty if there was no letter."""

    content: str = ""
    confirmed: bool = True
    made: datetime = LONG_AGO


def last_letter(course: Course, student: int, topic: str) -> LastLetter:
    query = f"SELECT content, confirmed, made FROM letters WHERE student IN ({WITH_MERGED}) AND topic = ?"
    row = course.db.execute(f"{query} ORDER BY id DESC", [student, topic]).fetchone()
    return LastLetter(row[0], bool(row[1]), datetime.fromisoformat(row[2])) if row else LastLetter()


def drop_resend(course: Course, student: int, topic: str) -> None:
    course.db.execute("DELETE FROM letters WHERE student = ? AND topic = ? AND content = ?", [student, topic, RESEND])


def begin_letter(course: Course, student: int, topic: str, content: str) -> int:
    query = "INSERT INTO letters (student, topic, content, confirmed, made) VALUES (?, ?, ?, 0, ?)"
    return course.db.execute(query, [student, topic, content, stamp()]).lastrowid or 0


def confirm_letter(course: Course, number: int) -> None:
    course.db.execute("UPDATE letters SET confirmed = 1 WHERE id = ?", [number])


def cancel_letter(course: Course, number: int) -> None:
    """The server has said that it did not take it."""
    course.db.execute("DELETE FROM letters WHERE id = ?", [number])
