"""The instructor sets or clears a deadline: an assignment's, a group's or one student's. It takes effect at once."""

from datetime import datetime

from grader.parsing.folding import fold
from hydrograde.actions.edit_settings import edit_text
from hydrograde.actions.find_student import person
from hydrograde.actions.publish import Publish, works_of
from hydrograde.course.actors import Actor
from hydrograde.course.marks_in_force import Change
from hydrograde.course.settings_text import with_value
from hydrograde.course.times import END_OF_DAY, in_zone, parse_moment, written
from hydrograde.store.course import Course
from hydrograde.store.deadlines import deadlines, set_own_deadline
from hydrograde.store.events import add_event
from hydrograde.store.students import people
from hydrograde.store.submissions import who_handed_in
from hydrograde.store.upkeep import NEW_DEADLINE, apply_to, reassess
from solutions.assignments import find_assignment
from variants.messages import InputError, Text, _


def set_deadline(
    course: Course,
    actor: Actor,
    key: str,
    time: str | datetime | None,
    publish: Publish,
    *,
    group: str = "",
    student: int | None = None,
) -> list[Text]:
    """None clears it. A bare date lasts to its end. Gives what was done, and the marks that it changed."""
    actor.require_instructor()
    find_assignment(key)
    if group and student:
        raise InputError(_("A deadline is for a group or for a student, not for both."))
    typed, zone, known = (
        parse_moment(time, END_OF_DAY) if isinstance(time, str) else time,
        course.settings.zone,
        people(course),
    )
    moment = typed and in_zone(typed, zone)
    if student:
        whose: Text | str = person(course, actor, student).details.name
        affected = {student}
    elif group:
        affected = {number for number, each in known.items() if fold(each.details.group) == fold(group)}
        groups = [
            *(known[number].details.group for number in affected),
            *(each.group for each in deadlines(course, key)),
        ]
        if not (group := next((each for each in groups if fold(each) == fold(group)), "")):
            valid = tuple(sorted({each.details.group for each in known.values()} - {""})) or "–"
            raise InputError(_("The course has no such group. Its groups: {valid}.", valid=valid))
        whose = group
    else:
        whose, affected = _("everyone"), set(known)
        literal = _literal(typed) if typed else None
        edit_text(course, actor, lambda text: with_value(text, f"assignments.{key}", "deadline", literal))
    done = _("The deadline for {whose} was cleared.", whose=whose)
    if moment:
        done = _("The deadline for {whose} is {time}.", whose=whose, time=written(moment, zone))
    with course.transaction():
        add_event(course, actor, student, done, key)
        changes: list[Change | None] = [*apply_to(course, actor, key)]
        if student or group:
            set_own_deadline(course, key, student, group, moment)
            worked = [number for number, each in who_handed_in(course) if each == key and number in affected]
            changes += [reassess(course, actor, number, key, NEW_DEADLINE) for number in sorted(worked)]
    if any(each == key for _student, each in who_handed_in(course)):
        publish(course, works_of(key, affected))
    told = (
        _(
            "{student}: {before} → {after}.",
            student=known[each.student].details.name,
            before=each.before,
            after=each.after,
        )
        for each in changes
        if each
    )
    others = () if student or group else deadlines(course, key)
    apart = tuple(
        known[each.student].details.name if each.student and each.student in known else each.group for each in others
    )
    return [done, *told, *([_("These keep their own deadlines: {whose}.", whose=apart)] if apart else [])]


def _literal(moment: datetime) -> str:
    if moment.microsecond and not moment.tzinfo:
        return moment.date().isoformat() if moment.time().isoformat("milliseconds") == END_OF_DAY else str(moment)
    return moment.isoformat(sep=" ")
