"""The secret links by which students and the instructor reach a course in the browser."""

import secrets

from hydrograde.store.course import Course


def token(course: Course, person: int) -> str:
    """A student's secret, or the instructor's for 0. It is made when first asked for."""
    query = "SELECT token FROM links WHERE person = ?"
    if not (row := course.db.execute(query, [person]).fetchone()):
        course.db.execute(
            "INSERT OR IGNORE INTO links (person, token) VALUES (?, ?)", [person, secrets.token_urlsafe(24)]
        )
        row = course.db.execute(query, [person]).fetchone()
    return str(row[0])


def revoke(course: Course, person: int) -> None:
    """The old link stops working, and the next one asked for is new."""
    course.db.execute("DELETE FROM links WHERE person = ?", [person])


def holder(course: Course, secret: str) -> int | None:
    row = course.db.execute("SELECT person FROM links WHERE token = ?", [secret]).fetchone()
    return int(row[0]) if row else None


def student_link(course: Course, student: int, address: str = "") -> str:
    """Empty while the course does not know its address."""
    address = course.settings.address or address
    return f"{address.rstrip('/')}/s/{token(course, student)}" if address else ""
