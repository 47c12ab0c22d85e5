"""The instructor reads the history of the course, or of one student."""

from dataclasses import dataclass
from datetime import datetime

from hydrograde.actions.find_student import find_student
from hydrograde.course.actors import INSTRUCTOR, Actor
from hydrograde.store.course import Course
from hydrograde.store.events import events
from hydrograde.store.students import details_of, present_id
from variants.messages import InputError, Text, _


@dataclass(frozen=True)
class Entry:
    """`time` is in the course's zone. `author` is empty where the first release did not record it."""

    time: datetime
    author: Text | str
    student_id: int | None
    student: str | None
    assignment: str | None
    what: Text


def history_of(course: Course, actor: Actor, wish: str) -> list[Entry]:
    """By a student's name, who may have been removed. With no name, the whole course's."""
    actor.require_instructor()
    try:
        student = find_student(course, actor, wish) if wish else None
    except InputError as error:
        try:
            student = find_student(course, actor, wish, removed=True)
        except InputError:
            raise error from None
    return history(course, actor, student)


def history(course: Course, actor: Actor, student: int | None = None) -> list[Entry]:
    """Oldest first."""
    actor.require_instructor()
    found = events(course, student)
    authors = {each.actor: int(each.actor.split()[1]) for each in found if " " in each.actor}
    ids = {
        number: present_id(course, number)
        for number in {each.student for each in found if each.student} | {*authors.values()}
    }
    names = {number: details.name for number, present in ids.items() if (details := details_of(course, present))}
    return [
        Entry(
            each.made.astimezone(course.settings.zone),
            _("instructor") if each.actor == INSTRUCTOR.signature else names.get(authors.get(each.actor, 0), ""),
            ids.get(each.student or 0),
            names.get(each.student or 0),
            each.assignment,
            each.what,
        )
        for each in found
    ]
