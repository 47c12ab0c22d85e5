"""The secret links, and the invited assistants. One who is revoked stays on record, since the history names them."""

import json
import secrets
import sqlite3
from contextlib import closing
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from hydrograde.course.actors import Actor
from hydrograde.store.record.course import Course, stamp
from hydrograde.store.tables.students import WITH_MERGED, present_id, removed_ids


def token(course: Course, person: int) -> str:
    """A student's secret, or the instructor's for 0. It is made when first asked for."""
    query = "SELECT token FROM links WHERE person = ?"
    if not (row := course.db.execute(query, [person]).fetchone()):
        course.db.execute(
            "INSERT OR IGNORE INTO links (person, token) VALUES (?, ?)", [person, secrets.token_urlsafe(24)]
        )
        row = course.db.execute(query, [person]).fetchone()
    return str(row[0])


def known_token(course: Course, person: int) -> str:
    return str((course.db.execute("SELECT token FROM links WHERE person = ?", [person]).fetchone() or [""])[0])


def instructors_token_in(record: Path) -> str:
    """The instructor's token of a course that another process serves. Opening it here would run its own assignments."""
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


def end_sign_in(course: Course, signature: str) -> None:
    course.db.execute("INSERT OR IGNORE INTO ended_sign_ins (signature) VALUES (?)", [signature])


def has_ended(course: Course, signature: str) -> bool:
    return bool(course.db.execute("SELECT 1 FROM ended_sign_ins WHERE signature = ?", [signature]).fetchone())


def student_link(course: Course, student: int, address: str = "") -> str:
    """Empty while the course does not know its address."""
    address = course.settings.address or address
    return f"{address.rstrip('/')}/s/{token(course, student)}" if address else ""


@dataclass(frozen=True)
class Colleague:
    id: int
    name: str
    groups: tuple[str, ...]
    token: str | None
    expires: datetime

    @property
    def active(self) -> bool:
        return self.token is not None and datetime.now(UTC) < self.expires

    @property
    def actor(self) -> Actor:
        return Actor(0, self.id, self.groups)


def colleagues(course: Course) -> dict[int, Colleague]:
    rows = course.db.execute("SELECT id, name, study_groups, token, expires FROM colleagues ORDER BY id")
    return {
        number: Colleague(number, name, tuple(json.loads(groups)), token, datetime.fromisoformat(expires))
        for number, name, groups, token, expires in rows
    }


def assistants_name(course: Course, actor: Actor) -> str:
    """Empty for anyone else."""
    return colleagues(course)[actor.colleague].name if actor.colleague else ""


def save_colleague(course: Course, number: int | None, name: str, groups: tuple[str, ...], expires: datetime) -> int:
    """The assistant gets a new link, so that any earlier one stops working."""
    cursor = course.db.execute(
        "REPLACE INTO colleagues (id, name, study_groups, token, expires) VALUES (?, ?, ?, ?, ?)",
        [number, name, json.dumps(groups), secrets.token_urlsafe(24), stamp(expires)],
    )
    return cursor.lastrowid or 0


def revoke_colleague(course: Course, number: int) -> None:
    course.db.execute("UPDATE colleagues SET token = NULL WHERE id = ?", [number])
