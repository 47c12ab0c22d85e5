"""The letters that have gone to each student."""

from hydrograde.store.record.course import Course, stamp
from hydrograde.store.tables.students import WITH_MERGED


def last_letter(course: Course, student: int, topic: str) -> tuple[str, bool]:
    """The fingerprint of the last letter's content, and whether the server confirmed it. Empty if there was none."""
    query = f"SELECT content, confirmed FROM letters WHERE student IN ({WITH_MERGED}) AND topic = ? ORDER BY id DESC"
    content, confirmed = course.db.execute(query, [student, topic]).fetchone() or ("", True)
    return content, bool(confirmed)


def begin_letter(course: Course, student: int, topic: str, content: str) -> int:
    query = "INSERT INTO letters (student, topic, content, confirmed, made) VALUES (?, ?, ?, 0, ?)"
    return course.db.execute(query, [student, topic, content, stamp()]).lastrowid or 0


def confirm_letter(course: Course, number: int) -> None:
    course.db.execute("UPDATE letters SET confirmed = 1 WHERE id = ?", [number])


def cancel_letter(course: Course, number: int) -> None:
    """The server has said that it did not take it."""
    course.db.execute("DELETE FROM letters WHERE id = ?", [number])
