"""A student's unsent typing, which follows them from one device to another. Only a class test's is ever marked."""

from collections.abc import Mapping

from hydrograde.course.actors import Actor
from hydrograde.store.record.course import Course
from hydrograde.store.tables.drafts import Typed, answers_form, count_fields, draft, save_fields
from hydrograde.store.works import assessment
from hydrograde.works.own_work import own_task

__all__ = ["Typed", "answers_form"]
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
    # A field's time is the browser's word, so after a test nothing can be taken as typed within it.
    if kept and not (course.settings.rules(key).closes and not assessment(course, actor.person, key).can_hand_in):
        save_fields(course, actor.person, key, form, kept)
