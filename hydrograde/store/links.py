"""The secret links by which students and the instructor reach a course in the browser."""

import secrets
import sqlite3
from contextlib import closing
from pathlib import Path

from hydrograde.store.course import Course
from hydrograde.store.students import WITH_MERGED, present_id, removed_ids


def token(course: Course, person: int) -> str:
    """A student's secret, or the instructor's for 0. It is made when first asked for."""
    query = "SELECT token FROM links WHERE person = ?"
    if not (row := course.db.execute(query, [person]).fetchone()):
        course.db.execute(
            "INSERT OR IGNORE INTO links (person, token) VALUES (?, ?)", [person, secrets.token_urlsafe(24)]
        )
        row = course.db.execute(query, [person]).fetchone()
    return str(row[0])


def instructors_token_in(record: Path) -> str:
    """Of a course that another process serves. Opening it here would run its own assignments."""
    with closing(sqlite3.connect(record, timeout=120)) as db:
        return str((db.execute("SELECT token FROM links WHERE person = 0").fetchone() or [""])[0])


def revoke(course: Course, person: int) -> None:
    """The old link stops working, and the next one asked for is new."""
    course.db.execute(f"DELETE FROM links WHERE person IN ({WITH_MERGED})", [person])


def holder(course: Course, secret: str) -> int | None:
    """The link of a merged entry leads to the student who was kept. That of a removed student leads nowhere."""
    row = course.db.execute("SELECT person FROM links WHERE token = ?", [secret]).fetchone()
    person = present_id(course, row[0]) if row else None
    return None if person in removed_ids(course) else person


def student_link(course: Course, student: int, address: str = "") -> str:
    """Empty while the course does not know its address."""
    address = course.settings.address or address
    return f"{address.rstrip('/')}/s/{token(course, student)}" if address else ""
