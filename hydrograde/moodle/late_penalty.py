"""Leaves lateness to a Moodle that deducts for it, so that no work is charged twice."""

from hydrograde.course.actors import Actor
from hydrograde.course.settings.editing import with_value
from hydrograde.moodle.activity import Activity
from hydrograde.setup.edit_settings import edit_text
from hydrograde.store.record.course import Course
from hydrograde.store.tables.channels import moodle
from hydrograde.store.tables.history import add_event
from hydrograde.store.transaction import act
from variants.messages import Text, _


def take_penalty(course: Course, actor: Actor, link: moodle.Link, activity: Activity) -> list[Text]:
    """Ours is 0 while Moodle has its own, and comes back afterwards."""
    actor.require_instructor()
    key, before = link.assignment, moodle.penalty_before(course, link.assignment)
    ours = course.settings.rules(key).late_penalty
    if not (ours if activity.deducts_for_lateness else before is not None):
        return []
    with act(course, actor) as this:
        if activity.deducts_for_lateness:
            moodle.set_penalty_before(course, key, str(course.settings.part(key, "rules").get("late_penalty", "")))
            literal, told = "0", _("Moodle deducts for lateness itself, so we do not.")
        else:
            moodle.set_penalty_before(course, key, None)
            literal, told = str(ours or before), _("Moodle no longer deducts for lateness, so we do.")
        edit_text(course, this, lambda text: with_value(text, f"assignments.{key}", "late_penalty", literal or None))
        add_event(course, actor, None, told, key)
    return [told]
