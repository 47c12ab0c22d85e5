"""A student's extension or override in Moodle becomes their own deadline here."""

from datetime import UTC, datetime

from hydrograde.course.actors import Actor
from hydrograde.course.times import written
from hydrograde.marks.facts import Scope
from hydrograde.store.record.course import Course
from hydrograde.store.tables.channels import moodle
from hydrograde.store.tables.deadlines import Deadlines, add_deadline
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.students import details_of
from variants.messages import Text, _

SWITCHED_OFF = -1
"""An override that leaves a student with no due date."""


def take_own_deadline(course: Course, actor: Actor, key: str, student: int, extension: int, override: int) -> Text:
    """Within an act, once either has changed. A deadline that the instructor set here is never cleared or shortened."""
    before = moodle.own_deadlines(course, key).get(student, (0, 0))
    moodle.save_own_deadlines(course, key, student, extension, override)
    details, seconds = details_of(course, student), max(extension, override)
    whose = details.name if details else ""
    had = Deadlines(course, key).in_force(student)
    set_here = had.moment.timestamp() if had and had.scope is Scope.OWN and had.moment else 0
    if override == SWITCHED_OFF:
        add_deadline(course, key, Scope.OWN, None, student=student)
        add_deadline(course, key, Scope.KEPT, None, student=student)
        done = _("{whose} has no deadline.", whose=whose)
    elif set_here > seconds and set_here != max(before):
        done = _("The deadline that you set here for {whose} stays.", whose=whose)
    elif seconds:
        moment = datetime.fromtimestamp(seconds, UTC)
        add_deadline(course, key, Scope.OWN, moment, student=student)
        done = _("The deadline for {whose} is {time}.", whose=whose, time=written(moment, course.settings.zone))
    else:
        add_deadline(course, key, Scope.OWN, None, student=student)
        done = _("The deadline for {whose} was cleared.", whose=whose)
    if before[1] == SWITCHED_OFF != override:
        add_deadline(course, key, Scope.ISSUE, None, student=student)
    add_event(course, actor, student, told := _("From Moodle. {change}", change=done), key)
    return told
