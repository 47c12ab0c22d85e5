"""A student's unsent typing, which follows them from one device to another. It never bears on a mark."""

from collections.abc import Mapping

from hydrograde.course.actors import Actor
from hydrograde.store.record.course import Course
from hydrograde.store.tables.drafts import Typed, count_fields, draft, save_fields
from hydrograde.works.own_work import own_task

__all__ = ["Typed"]
# Far more than the forms of one assignment hold, so that only a program reaches them.
MOST_FIELDS, LONGEST_NAME, LONGEST_TEXT = 2000, 100, 5000


def own_draft(course: Course, actor: Actor, key: str, form: str) -> dict[str, Typed]:
    own_task(course, actor, key)
    return draft(course, actor.person, key, form)


def keep_draft(course: Course, actor: Actor, key: str, form: str, fields: Mapping[str, Typed]) -> None:
    known = own_draft(course, actor, key, form := form[:LONGEST_NAME])
    has_room = count_fields(course, actor.person, key) + len(fields.keys() - known.keys()) <= MOST_FIELDS
    kept = {
        name: Typed(text[:LONGEST_TEXT], time)
        for name, (text, time) in fields.items()
        if len(name) <= LONGEST_NAME and (has_room or name in known)
    }
    if kept:
        save_fields(course, actor.person, key, form, kept)
