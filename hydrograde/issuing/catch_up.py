"""Gives late joiners the assignments that their groups already have."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cache
from types import MappingProxyType

from grader.reading.parsing.folding import fold
from hydrograde.authoring.course_tables import with_own_table
from hydrograde.course.actors import INSTRUCTOR, Actor
from hydrograde.issuing.issue import Issue, issue
from hydrograde.issuing.orders import Order
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.record.course import Course
from hydrograde.store.tables.students import students
from hydrograde.store.tables.tasks import (
    current_tasks,
    ever_given,
    group_when_issued,
    issued_assignments,
    require_issued,
    withdrawn_works,
)
from solutions.model.assignment import Assignment
from solutions.model.fresh import PREFIX
from solutions.records.identity import Identity
from templates.language import Language
from variants.messages import InputError, Text, _, first_few
from variants.students import Student

MOST_NAMED = 8


@dataclass(frozen=True)
class Offer:
    assignment: Assignment
    students: dict[int, Student]

    @property
    def text(self) -> Text:
        names = [each.name for each in self.students.values()]
        return _(
            "Without “{assignment}”, which their group has: {count} ({students}).",
            assignment=self.assignment.title,
            count=len(names),
            students=first_few(names, MOST_NAMED),
        )


def offers(course: Course, actor: Actor, coming: Mapping[int, Student] = MappingProxyType({})) -> list[Offer]:
    """Who lacks what others of their group hold. `coming` are students as a list that is not saved yet has them."""
    actor.require_instructor()
    known, found = students(course) | dict(coming), []
    withdrawn, members = withdrawn_works(course), defaultdict(list)
    for number, each in known.items():
        members[fold(each.group)].append(number)
    for key in (key for key in issued_assignments(course) if key in course.assignments.keys):
        given, late = ever_given(course, key), set[int]()
        for group, numbers in members.items():
            holders = (each for each in numbers if each in given and (each, key) not in withdrawn)
            lacking = set(numbers) - given
            # One who has moved does not bring their old group's assignments to the new one.
            if lacking and any(fold(group_when_issued(course, each, key)) in ("", group) for each in holders):
                late |= lacking
        if late:
            found.append(
                Offer(course.assignments.find(key), {number: each for number, each in known.items() if number in late})
            )
    return found


def catch_up(
    course: Course,
    actor: Actor,
    key: str | None,
    say: Language,
    progress: Progress = silently,
    only: Collection[int] = (),
) -> list[Issue]:
    """Issue one assignment, or all, to the late joiners. Their tasks are fresh where their group's are."""
    wanted = [offer for offer in offers(course, actor) if key in (None, offer.assignment.key)]
    if key:
        require_issued(course, key)
    orders = [order for offer in wanted for order in orders_for(course, offer, only)]
    return [issue(course, actor, order, say, progress) for order in orders]


def orders_for(course: Course, offer: Offer, only: Collection[int] = ()) -> list[Order]:
    @cache
    def from_own_table() -> Assignment:
        return with_own_table(course, INSTRUCTOR, offer.assignment.key)

    held = [task.identity for task in current_tasks(course, offer.assignment.key)]
    late: dict[tuple[bool, bool], list[int]] = {}
    for number, student in offer.students.items():
        if not only or number in only:
            mates = [each for each in held if fold(each.student.group) == fold(student.group)]
            fresh = any(each.variant.startswith(PREFIX) for each in mates)
            own = not fresh and not all(_is_printed(each, offer.assignment) for each in mates)
            if own and not all(_is_printed(each, from_own_table()) for each in mates):
                raise InputError(
                    _(
                        "{student}'s group has {assignment} from your own table of variants. Issue it to them with "
                        "that table.",
                        student=student.name,
                        assignment=offer.assignment.key,
                    )
                )
            late.setdefault((fresh, own), []).append(number)
    return [
        Order(from_own_table() if own else offer.assignment, students=numbers, fresh=fresh)
        for (fresh, own), numbers in late.items()
    ]


def _is_printed(identity: Identity, assignment: Assignment) -> bool:
    row = assignment.variants.get(identity.variant)
    return row is not None and all(identity.given.get(key) == value for key, value in row.items())
