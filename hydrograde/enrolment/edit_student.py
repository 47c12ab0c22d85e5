"""The instructor corrects a student's details, removes them from the course, or brings them back."""

import re
from collections.abc import Mapping
from dataclasses import replace

from grader.reading.parsing.folding import INVISIBLE, fold
from hydrograde.course.actors import Actor
from hydrograde.course.people import DETAILS, Ended, Person, signs
from hydrograde.course.text_limits import overlong_details
from hydrograde.enrolment.changes import DETAIL_WORDS, changes
from hydrograde.store.record.course import Course
from hydrograde.store.tables.deadlines import keeping_deadlines
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.printouts import outdate_printouts
from hydrograde.store.tables.students import change_details, people, set_active
from hydrograde.store.transaction import act
from hydrograde.store.visible_students import person
from templates.language import printable
from variants.messages import InputError, _


def edit_student(course: Course, actor: Actor, number: int, details: Mapping[str, str]) -> Person:
    """`details` are some of DETAILS. An empty one is cleared. Tasks, marks and the link stay."""
    actor.require_instructor()
    typed = {field: " ".join(printable(INVISIBLE.sub("", text)).split()) for field, text in details.items()}
    with act(course, actor, student=number):
        before = person(course, actor, number).details
        after = replace(before, **typed)
        if not any(map(str.isalpha, after.name)):
            raise InputError(_("A student needs a name."))
        if typed.get("email") and after.email != before.email and not re.fullmatch(r"[^@\s]+@[^@\s]+", after.email):
            raise InputError(_("“{text}” is not an e-mail address.", text=after.email[:100]))
        groups = (each.details.group for each in people(course).values() if each.id != number)
        if after.group != before.group:  # So that one group is spelt in one way.
            after = replace(
                after, group=next((each for each in groups if fold(each) == fold(after.group)), after.group)
            )
        for cause in overlong_details(replace(after, **{field: "" for field in DETAILS if field not in typed})):
            raise InputError(cause)
        for other in people(course).values():
            for field, _value in (signs(after) - signs(before)) & signs(other.details):
                raise InputError(
                    _(
                        "{detail} {value} belongs to {other}. If this is one person, merge the two.",
                        detail=DETAIL_WORDS[field],
                        value=getattr(after, field),
                        other=other.title,
                    )
                )
        if after != before:
            with keeping_deadlines(course, {number: after.group}):
                change_details(course, number, after, Ended.BY_HAND)
        if (before.name, before.group) != (after.name, after.group):
            outdate_printouts(course, number)
        for change in changes(before, after):
            add_event(course, actor, number, change)
    return person(course, actor, number)


def remove_student(course: Course, actor: Actor, number: int, *, undo: bool = False) -> Person:
    """Their link closes, and they leave lists and exports. Nothing is deleted, so `undo` brings it all back."""
    actor.require_instructor()
    with act(course, actor, student=number):
        if person(course, actor, number).active != undo:
            set_active(course, number, active=undo)
            outdate_printouts(course, number)
            add_event(
                course, actor, number, _("Brought back to the course.") if undo else _("Removed from the course.")
            )
    return person(course, actor, number)
