"""Puts an order's students and their tasks on record."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache, partial

from grader.reading.parsing.folding import name_words
from hydrograde.authoring.catalogues import unused_columns
from hydrograde.course.actors import Actor
from hydrograde.course.people import record_book_key
from hydrograde.course.settings.editing import with_value
from hydrograde.course.times import in_zone
from hydrograde.enrolment.changes import Enrolment, RowOutcome
from hydrograde.enrolment.class_list import ClassList
from hydrograde.enrolment.enrol import planned, save_enrolment
from hydrograde.issuing.handouts import file_stem
from hydrograde.issuing.orders import Order
from hydrograde.issuing.printouts import plan_printouts
from hydrograde.issuing.task_choice import task_source
from hydrograde.runtime.files import unused_name
from hydrograde.runtime.progress import Progress, silently
from hydrograde.setup.edit_settings import edit_text
from hydrograde.store.applied_settings import start_applying
from hydrograde.store.assessing import Act
from hydrograde.store.record import assignment_files
from hydrograde.store.record.assignment_files import keep_variant_table
from hydrograde.store.record.course import Course
from hydrograde.store.tables.printouts import outdate_printouts
from hydrograde.store.tables.releases import covered_tasks
from hydrograde.store.tables.students import people, students
from hydrograde.store.tables.tasks import (
    IssuedTask,
    Withdrawn,
    add_task,
    earlier_tasks,
    file_names,
    last_task_number,
    related_assignments,
    tasks,
)
from hydrograde.store.transaction import act
from hydrograde.works.deadlines import give_test_times, give_with_an_issue
from solutions.assignments import assignment_of
from solutions.assignments.shared_problems import problems_in, share_answers
from solutions.model.assignment import Task
from solutions.model.fresh import PREFIX
from solutions.records.identity import Identity
from templates.language import Language
from variants.messages import InputError, Text, _, first_few, lines
from variants.students import Student


@dataclass(frozen=True)
class Assigned:
    """`wishes` are all whom an order is for, by id, with the variants that it names. `new` got a task by it."""

    wishes: dict[int, Student]
    new: list[int]
    enrolment: Enrolment
    withdrawn_from: list[str]
    warnings: list[Text]


def assign(course: Course, actor: Actor, order: Order, say: Language, progress: Progress = silently) -> Assigned:
    """Put the students and their tasks on record, together or not at all.

    Drawing takes long, so the record is locked only to write. If it has changed meanwhile, the tasks are chosen again.
    """
    actor.require_instructor()
    key = order.assignment.key
    while True:
        state = people(course), last_task_number(course, key), covered_tasks(course, key)
        last = {number: history[-1] for number, history in tasks(course, key).items()}
        current = {number: task for number, task in last.items() if not task.withdrawn}
        require_unchanged(current.values())
        variants = {number: task.identity.variant for number, task in current.items()}
        enrolment = planned(course, order.class_list or ClassList(()), order.answers, order.seen, variants)
        wishes = _recipients(course, order, enrolment)
        withdrawn_from = [
            wishes.pop(number).name
            for number, task in last.items()
            if task.withdrawn is Withdrawn.FROM_ONE and number in wishes and not wishes[number].variant
        ]
        if not wishes:
            raise InputError(withdrawn_note(withdrawn_from))
        new_tasks = _new_tasks(course, order, wishes, current, last, state[-1], progress)
        new = [task.identity.student_id for task in new_tasks]
        with act(course, actor) as this:
            if state == (people(course), last_task_number(course, key), covered_tasks(course, key)):
                save_enrolment(course, actor, enrolment)
                deadline = _take_settings(course, actor, this, order, is_the_first=not current, has_newcomers=bool(new))
                start_applying(course, key)
                for task in new_tasks:
                    add_task(course, task)
                    outdate_printouts(course, task.identity.student_id, key)
                if new:
                    plan_printouts(course, key, new, say)
                warnings = give_with_an_issue(
                    course,
                    actor,
                    this,
                    key,
                    deadline,
                    group="" if order.class_list else order.group,
                    new=new,
                    named=wishes,
                    holders=current,
                    is_the_very_first=not last,
                )
                break
    assignment_files.keep_as_last_good(course.folder, course.assignments, [key])
    if order.table and new_tasks:
        keep_variant_table(course.folder, key, *order.table)
    wished = ((wishes[task.identity.student_id], task.identity.variant) for task in new_tasks)
    if names := first_few([student.name for student, variant in wished if student.variant not in ("", variant)]):
        warnings.append(
            _("The solutions of their variants are released, so these got fresh data: {students}.", students=names)
        )
    if (order.fresh or order.table) and (
        names := first_few([each.name for number, each in wishes.items() if number not in new])
    ):
        warnings.append(
            _(
                "These have a task already, and keep it with its data: {students}. To change one, give them a fresh "
                "task; to change all, withdraw the assignment first.",
                students=names,
            )
        )
    if new_tasks and new_tasks[0].identity.guidance is not course.settings.guidance(order.assignment):
        warnings.append(
            _("The class keeps the guidance that it was first given. To change it, withdraw the assignment.")
        )
    if len(new) > 1 and len(order.assignment.variants) == 1 and not order.fresh:
        warnings.append(_("The assignment has one variant, so everyone has the same data. Give its givens ranges."))
    if new:
        warnings += unused_columns({name: course.folder / file for name, file in course.settings.catalogues.items()})
    return Assigned(wishes, new, enrolment, withdrawn_from, warnings)


def usual_options(course: Course, actor: Actor, key: str) -> dict[str, str]:
    actor.require_instructor()
    settings = course.settings
    return {"guidance": settings.guidance(course.assignments.find(key)), "printing": settings.rules(key).printing}


def _take_settings(
    course: Course, actor: Actor, this: Act, order: Order, *, is_the_first: bool, has_newcomers: bool
) -> datetime | None:
    """Gives the newcomers' deadline. A second sitting of a test must not move the first."""
    key = order.assignment.key
    usual = usual_options(course, actor, key)
    for name, word in (each for each in order.settings.items() if each[1] != usual[each[0]]):
        edit_text(course, this, partial(with_value, section=f"assignments.{key}", key=name, literal=f'"{word}"'))
    if not (order.opens or order.closes):
        return order.deadline
    if is_the_first or not has_newcomers:
        give_test_times(course, actor, this, key, order.opens, order.closes)
        return order.deadline
    if (
        not (first := course.settings.rules(key).closes)
        or not order.closes
        or in_zone(order.closes, course.settings.zone) < first
    ):
        raise InputError(_("Others hold this assignment, and it would close for them too. Derive a test from it."))
    return order.closes


def withdrawn_note(names: Sequence[str]) -> Text:
    return _("The assignment is withdrawn from {students}. Undo that to give it back to them.", students=tuple(names))


def require_unchanged(held: Iterable[IssuedTask]) -> None:
    """An own assignment's file must not have changed, or it could not suit both earlier and new holders."""
    for task in held:
        if change := task.identity.change_in(assignment_of(task.identity)):
            raise InputError(_("Nothing was issued. {cause}", cause=change))


def _recipients(course: Course, order: Order, enrolment: Enrolment) -> dict[int, Student]:
    if order.class_list:
        if not enrolment.students:
            raise InputError(
                _("Nobody on the list can be given a task.{causes}", causes=lines(enrolment.told(*RowOutcome)[:20]))
            )
        return enrolment.students
    chosen = {
        number: each
        for number, each in students(course).items()
        if (number in order.students if order.students else order.group in ("", each.group))
    }
    if not chosen:
        raise InputError(_("Paste the class list, or choose its file."))
    return chosen


def _new_tasks(
    course: Course,
    order: Order,
    wishes: Mapping[int, Student],
    current: Mapping[int, IssuedTask],
    last: Mapping[int, IssuedTask],
    covered: Sequence[Identity],
    progress: Progress,
) -> list[IssuedTask]:
    """Nobody gets one of the `covered` tasks, whose solutions are released, nor one with a related task's answers."""
    key, released = order.assignment.key, {each.variant for each in covered}

    def is_another(number: int, wish: str) -> bool:
        """A list does not take back a fresh task that was given in place of its variant."""
        held = [task.identity.variant for task in tasks(course, key, number)[number]]
        return wish not in ("", held[-1], *released, *(held if held[-1].startswith(PREFIX) else ()))

    newcomers = {
        number: student
        for number, student in wishes.items()
        if number not in current or (student.variant and is_another(number, student.variant))
    }
    if not newcomers:
        return []
    source = task_source(course, order.assignment, order.settings.get("guidance", ""))
    holders = [task.identity for number, task in current.items() if number not in newcomers]
    printed = {number: student for number, student in newcomers.items() if not order.fresh or student.variant}
    had, earlier = _in_earlier_courses(course, order, printed)
    chosen = source.allocated(printed, holders, {number: variants | released for number, variants in had.items()})
    elsewhere = [problems_in(it) for each in related_assignments(course, key) for it in covered_tasks(course, each)]

    @cache
    def is_covered(task: Task) -> bool:
        identity = Identity.of(task)
        own = problems_in(identity) if elsewhere else []
        is_released = task.variant in released and any(map(identity.is_the_task, covered))
        return is_released or any(share_answers(own, each) for each in elsewhere)

    chosen = {number: task for number, task in chosen.items() if not is_covered(task)}
    to_draw = [number for number in newcomers if number not in chosen]
    chosen |= source.drawn(course.id, to_draw, holders, list(chosen.values()), [*earlier, *covered], progress)
    used = file_names(course, order.assignment.key)
    return [
        IssuedTask(
            Identity.of(chosen[number], student=student, course=course.id, student_id=number),
            last[number].file_name if number in last else unused_name(file_stem(student), used),
        )
        for number, student in newcomers.items()
    ]


def _in_earlier_courses(
    course: Course, order: Order, wishes: Mapping[int, Student]
) -> tuple[dict[int, set[str]], list[Identity]]:
    """The variants that each student or a namesake had there, in any group; and all the tasks."""
    had: dict[object, set[str]] = {}
    issued = earlier_tasks(course, order.assignment.key)
    for folder in order.avoid:
        with Course(folder) as earlier:
            known = {number: each.details for number, each in people(earlier).items()}
            for number, history in tasks(earlier, order.assignment.key).items():
                issued += [course.assignments.with_file(task.identity) for task in history]
                for who in filter(None, (name_words(known[number].name), record_book_key(known[number].record_book))):
                    had.setdefault(who, set()).update(task.identity.variant for task in history)
    return {
        number: had.get(name_words(each.name), set()) | had.get(record_book_key(each.record_book), set())
        for number, each in wishes.items()
    }, issued
