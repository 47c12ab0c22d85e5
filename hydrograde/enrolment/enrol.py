"""The instructor gives a course a class list."""

from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import replace
from types import MappingProxyType

from hydrograde.course.actors import Actor
from hydrograde.course.people import Ended
from hydrograde.enrolment.changes import Answers, Enrolment, RowOutcome, changes, plan
from hydrograde.enrolment.class_list import ClassList
from hydrograde.enrolment.lettering import unprintable_names
from hydrograde.store.record.course import Course
from hydrograde.store.tables.deadlines import keeping_deadlines
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.printouts import outdate_printouts
from hydrograde.store.tables.students import add_student, change_details, details_of, people, set_distinct, unused_id
from hydrograde.store.transaction import act
from variants.messages import InputError, _

DOUBTFUL_ROWS = _("A doubtful row becomes a new student. The pair waits for you in the list of students.")
NO_ANSWERS: Answers = MappingProxyType({})
NO_VARIANTS: Mapping[int, str] = MappingProxyType({})


def enrol(
    course: Course,
    actor: Actor,
    class_list: ClassList,
    answers: Answers = NO_ANSWERS,
    seen: Enrolment | None = None,
    *,
    dry_run: bool = False,
) -> Enrolment:
    """`seen` is the preview that the `answers` were given to. A `dry_run` is such a preview, and saves nothing."""
    actor.require_instructor()
    with nullcontext() if dry_run else act(course, actor):
        enrolment = planned(course, class_list, answers, seen)
        if not dry_run:
            save_enrolment(course, actor, enrolment)
    notes = [*enrolment.notes, *unprintable_names(enrolment.students.values())]
    if any(each.variant for each in class_list.students):
        notes.append(_("The list's variants are used only when an assignment is issued with this list."))
    return replace(enrolment, notes=notes)


def planned(
    course: Course,
    class_list: ClassList,
    answers: Answers,
    seen: Enrolment | None,
    variants: Mapping[int, str] = NO_VARIANTS,
) -> Enrolment:
    """`variants` are those that the students hold of the assignment that the list comes with."""
    known, unused = people(course), unused_id(course)
    if seen and seen.lines != plan(known, unused, class_list, NO_ANSWERS).lines:
        raise InputError(_("The class has changed since you saw this preview, so nothing was saved. Look at it again."))
    known = {
        number: replace(each, details=replace(each.details, variant=variants.get(number, "")))
        for number, each in known.items()
    }
    return plan(known, unused, class_list, answers)


def save_enrolment(course: Course, actor: Actor, enrolment: Enrolment) -> None:
    """Within an act."""
    actor.require_instructor()
    with keeping_deadlines(course, {line.id: line.student.group for line in enrolment.of(RowOutcome.CHANGED)}):
        for line in enrolment.of(RowOutcome.CHANGED):
            before = details_of(course, line.id)
            assert before is not None
            change_details(course, line.id, line.student, Ended.BY_LIST)
            if (before.name, before.group) != (line.student.name, line.student.group):
                outdate_printouts(course, line.id)
            for change in changes(before, line.student):
                add_event(course, actor, line.id, _("By a class list. {change}", change=change))
    for line in enrolment.of(RowOutcome.ADDED, RowOutcome.DOUBTFUL):
        add_student(course, line.id, line.student)
        add_event(course, actor, line.id, _("Enrolled as {student}.", student=line.student.name))
    set_distinct(course, enrolment.distinct)
