"""What has been done to each student's entry, when, and by whom."""

from dataclasses import dataclass
from datetime import datetime

from hydrograde.course.actors import Actor
from hydrograde.store.course import Course, stamp
from hydrograde.store.result_codec import text_from_json, text_to_json
from hydrograde.store.students import WITH_MERGED
from variants.messages import Text


@dataclass(frozen=True)
class Event:
    made: datetime
    actor: str
    what: Text


def add_event(course: Course, actor: Actor, student: int, what: Text) -> None:
    course.db.execute(
        "INSERT INTO events (made, actor, student, what) VALUES (?, ?, ?, ?)",
        [stamp(), actor.signature, student, text_to_json(what)],
    )


def events(course: Course, student: int) -> list[Event]:
    """Oldest first."""
    rows = course.db.execute(
        f"SELECT made, actor, what FROM events WHERE student IN ({WITH_MERGED}) ORDER BY id", [student]
    )
    return [Event(datetime.fromisoformat(made), actor, text_from_json(what)) for made, actor, what in rows]
