"""What follows in the record from a defence's result, whoever gave it."""

from hydrograde.course.actors import Actor
from hydrograde.store.course import Course
from hydrograde.store.events import add_event
from hydrograde.store.mark_history import recount
from hydrograde.store.upkeep import note_unpublished
from variants.messages import Text


def note_result(course: Course, actor: Actor, student: int, key: str, what: Text, *, published: bool = False) -> None:
    """Within a transaction."""
    add_event(course, actor, student, what, key)
    recount(course, actor, student, key, what)
    if not published:
        note_unpublished(course, student, key)
