"""The assistants whom the instructor has invited. One who is revoked stays, since the history names them."""

import json
import secrets
from dataclasses import dataclass
from datetime import UTC, datetime

from hydrograde.course.actors import Actor
from hydrograde.store.course import Course, stamp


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


def save_colleague(course: Course, number: int | None, name: str, groups: tuple[str, ...], expires: datetime) -> int:
    """With a new link, so that any earlier one stops working."""
    cursor = course.db.execute(
        "REPLACE INTO colleagues (id, name, study_groups, token, expires) VALUES (?, ?, ?, ?, ?)",
        [number, name, json.dumps(groups), secrets.token_urlsafe(24), stamp(expires)],
    )
    return cursor.lastrowid or 0


def revoke_colleague(course: Course, number: int) -> None:
    course.db.execute("UPDATE colleagues SET token = NULL WHERE id = ?", [number])
