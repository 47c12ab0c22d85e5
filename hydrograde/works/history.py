"""The instructor reads the history of the course, or of one student."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from hydrograde.course.actors import INSTRUCTOR, Actor
from hydrograde.setup.opening import NOTHING_CHANGED
from hydrograde.store.record.course import Course
from hydrograde.store.tables.access import colleagues
from hydrograde.store.tables.history import Event, events
from hydrograde.store.tables.students import details_of, present_id
from hydrograde.store.visible_students import VisibleStudents, find_student
from variants.messages import InputError, Text, _

MOST_TOLD = 20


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
    """The history of a student, even a removed one, found by name. With no name, the whole course's."""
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
    visible = VisibleStudents(course, actor)
    return _entries(course, visible, [each for each in events(course, student) if visible.has(each.student)])


def history_page(course: Course, actor: Actor, number: int, size: int) -> tuple[list[Entry], int]:
    """Newest first, with pages counted from 0. Also gives the number of the page of older ones, or 0 on the last."""
    visible = VisibleStudents(course, actor)
    needed = -1 if actor.groups else min(max(number, 0) + 1, 10**6) * size + 1
    found = [each for each in reversed(events(course, latest=needed)) if visible.has(each.student)]
    last = max(len(found) - 1, 0) // size
    number = min(max(number, 0), last)
    return _entries(course, visible, found[number * size : (number + 1) * size]), number + 1 if number < last else 0


def _entries(course: Course, visible: VisibleStudents, found: Sequence[Event]) -> list[Entry]:
    own = course.settings.about.lecturer
    senders = {each.actor: int(each.actor.split()[1]) for each in found if each.actor.startswith("student ")}
    ids = {
        number: present_id(course, number)
        for number in {each.student for each in found if each.student} | {*senders.values()}
    }
    names = {number: details.name for number, present in ids.items() if (details := details_of(course, present))}
    authors: dict[str, Text | str] = {INSTRUCTOR.signature: own or _("instructor")}
    authors |= {each.actor.signature: each.name for each in colleagues(course).values()}
    authors |= {signature: names.get(number, "") for signature, number in senders.items()}
    return [
        Entry(
            each.made.astimezone(course.settings.zone),
            authors.get(each.actor, ""),
            ids.get(each.student or 0),
            names.get(each.student or 0),
            each.assignment,
            visible.text(each.what),
        )
        for each in found
    ]


def account_of(course: Course, actor: Actor, happened: Sequence[tuple[int | None, Text]]) -> list[Text]:
    """What an action did, from what it put in the history."""
    visible = VisibleStudents(course, actor)
    told = [
        _("{subject}: {cause}", subject=details.name, cause=visible.text(what))
        if student and (details := details_of(course, student))
        else visible.text(what)
        for student, what in happened[:MOST_TOLD]
    ]
    rest = [_("And more, which the history shows: {count}.", count=len(happened) - MOST_TOLD)] * (
        len(happened) > MOST_TOLD
    )
    return [*told, *rest] or [NOTHING_CHANGED]
