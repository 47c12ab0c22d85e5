"""A student's extension or override in Moodle becomes their own deadline here."""

from datetime import UTC, datetime

from hydrograde.course.actors import Actor
from hydrograde.course.times import written
from hydrograde.store import moodle
from hydrograde.store.course import Course
from hydrograde.store.deadlines import deadlines, set_own_deadline
from hydrograde.store.events import add_event
from hydrograde.store.students import details_of
from hydrograde.store.upkeep import NEW_DEADLINE, reassess
from variants.messages import Text, _


def take_own_deadline(course: Course, actor: Actor, key: str, student: int, extension: int, override: int) -> Text:
    """Within a transaction, once either has changed. A deadline that the instructor set here is never cleared."""
    before = max(moodle.own_deadlines(course, key).get(student, (0, 0)))
    moodle.save_own_deadlines(course, key, student, extension, override)
    details, seconds = details_of(course, student), max(extension, override)
    whose = details.name if details else ""
    if seconds:
        moment = datetime.fromtimestamp(seconds, UTC)
        set_own_deadline(course, key, student, "", moment)
        done = _("The deadline for {whose} is {time}.", whose=whose, time=written(moment, course.settings.zone))
    elif any(each.student == student and each.moment.timestamp() != before for each in deadlines(course, key)):
        done = _("The deadline that you set here for {whose} stays.", whose=whose)
    else:
        set_own_deadline(course, key, student, "", None)
        done = _("The deadline for {whose} was cleared.", whose=whose)
    add_event(course, actor, student, told := _("From Moodle. {change}", change=done), key)
    reassess(course, actor, student, key, NEW_DEADLINE)
    return told
