"""Gives students their tasks, and prints their sheets and workbooks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from grader.parsing.folding import name_words
from hydrograde.actions.enrol import save_list
from hydrograde.course.actors import Actor
from hydrograde.course.task_choice import TaskSource, allocation_note
from hydrograde.course.who_is_who import ids_for
from hydrograde.custom import assignments as own_assignments
from hydrograde.custom.catalogues import course_loader
from hydrograde.custom.variants import with_table
from hydrograde.printing.handouts import FOLDER, Handout, course_handout, write_handouts
from hydrograde.roster.reading import read_roster
from hydrograde.runtime.files import legal_name, unused_name
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store import settings_file
from hydrograde.store.course import Course
from hydrograde.store.printouts import add_printout
from hydrograde.store.students import students
from hydrograde.store.tasks import (
    IssuedTask,
    add_task,
    current_tasks,
    first_edition,
    last_task_number,
    require_issued,
    tasks,
)
from solutions.assignments import find_assignment
from solutions.model.assignment import Assignment
from solutions.records.identity import Identity
from templates.language import Language
from variants.allocation import find_variant
from variants.messages import InputError, _
from variants.students import Student


@dataclass(frozen=True)
class Order:
    """It is for the students `listed`, who are enrolled by it; with no list, for the course's, or one `group` of them.

    `fresh` draws new givens, and `avoid` are the folders of earlier courses.
    """

    assignment: Assignment
    listed: Sequence[Student] | None = None
    group: str = ""
    fresh: bool = False
    avoid: Sequence[Path] = ()


@dataclass(frozen=True)
class Issue:
    handouts: list[Handout]
    to_print: Path


def read_order(
    folder: Path,
    key: str,
    roster: Path | None,
    *,
    table: Path | None = None,
    serving: bool = False,
    group: str = "",
    fresh: bool = False,
    avoid: Sequence[Path] = (),
) -> Order:
    """Its files are read before the course is opened, so that a wrong one leaves no new course behind."""
    settings, _faults = settings_file.in_force(folder, serving=serving)
    assignment = find_assignment(key)
    if table:
        assignment = with_table(assignment, table, course_loader(folder, settings.catalogues))
    listed = (
        [_with_known_variant(each, assignment, roster) for each in read_roster(roster).students] if roster else None
    )
    return Order(assignment, listed, group, fresh, avoid)


def issue(course: Course, actor: Actor, order: Order, say: Language, progress: Progress = silently) -> Issue:
    """A student keeps their task, unless the list names another variant."""
    wishes = assign(course, actor, order, progress)
    notes = {
        number: None if order.fresh else allocation_note(order.assignment, each) for number, each in wishes.items()
    }
    issued = _print(course, order.assignment.key, list(wishes), say, progress)
    return replace(issued, handouts=[replace(each, note=notes[each.identity.student_id]) for each in issued.handouts])


def reprint(course: Course, actor: Actor, key: str, say: Language, progress: Progress = silently) -> Issue:
    """Everyone keeps their task. The sheets get the present links, tolerances and language."""
    actor.require_instructor()
    require_issued(course, key)
    return _print(course, key, sorted(tasks(course, key)), say, progress)


def assign(course: Course, actor: Actor, order: Order, progress: Progress = silently) -> dict[int, Student]:
    """Put the students and their tasks on record, together or not at all. Gives them by id, as the order has them.

    Drawing takes long, so the record is locked only to write. If it has changed meanwhile, the tasks are chosen again.
    """
    actor.require_instructor()
    key = order.assignment.key
    while True:
        seen = students(course), last_task_number(course, key)
        wishes = _recipients(order, seen[0])
        new_tasks = _new_tasks(course, order, wishes, progress)
        with course.transaction():
            if seen == (students(course), last_task_number(course, key)):
                save_list(course, order.listed or ())
                for task in new_tasks:
                    add_task(course, task)
                break
    settings_file.keep_assignments(course.folder, [key])
    return wishes


def task_source(course: Course, assignment: Assignment) -> TaskSource:
    """A class keeps the edition that it was first given."""
    edition = first_edition(course, assignment.key) or course.settings.edition(assignment)
    return TaskSource(
        assignment.in_edition(edition),
        course.settings.part(assignment.key, "assumptions"),
        course_loader(course.folder, course.settings.catalogues),
    )


def _recipients(order: Order, known: Mapping[int, Student]) -> dict[int, Student]:
    if order.listed is not None:
        return dict(zip(ids_for(known, order.listed), order.listed, strict=True))
    if chosen := {number: each for number, each in known.items() if order.group in ("", each.group)}:
        return chosen
    raise InputError(_("Paste the class list, or choose its file."))


def _new_tasks(course: Course, order: Order, wishes: Mapping[int, Student], progress: Progress) -> list[IssuedTask]:
    current = {task.identity.student_id: task for task in current_tasks(course, order.assignment.key)}
    newcomers = {
        number: student
        for number, student in wishes.items()
        if number not in current or student.variant not in ("", current[number].identity.variant)
    }
    if not newcomers:
        return []
    source = task_source(course, order.assignment)
    holders = [task.identity for number, task in current.items() if number not in newcomers]
    printed = {number: student for number, student in newcomers.items() if not order.fresh or student.variant}
    chosen = source.allocated(printed, holders, _earlier_variants(course, order, printed))
    to_draw = [number for number in newcomers if number not in printed]
    chosen |= source.drawn(course.id, to_draw, holders, list(chosen.values()), progress)
    used = {task.file_name.casefold() for task in current.values()}
    return [
        IssuedTask(
            Identity.of(chosen[number], student=student, course=course.id, student_id=number),
            current[number].file_name
            if number in current
            else unused_name(legal_name(f"{student.group} {student.name}"), used),
        )
        for number, student in newcomers.items()
    ]


def _earlier_variants(course: Course, order: Order, wishes: Mapping[int, Student]) -> dict[int, set[str]]:
    """What each student, or a namesake, had in earlier courses. Groups change between semesters, and do not count."""
    had: dict[object, set[str]] = {}
    for folder in order.avoid:
        with Course(folder) as earlier:
            known = students(earlier)
            for number, history in tasks(earlier, order.assignment.key).items():
                for who in filter(None, (name_words(known[number].name), known[number].record_book)):
                    had.setdefault(who, set()).update(task.identity.variant for task in history)
        own_assignments.load(course.folder)  # The earlier course may have an older file for the same key.
    return {
        number: had.get(name_words(each.name), set()) | had.get(each.record_book, set())
        for number, each in wishes.items()
    }


def _print(course: Course, key: str, numbers: Sequence[int], say: Language, progress: Progress) -> Issue:
    held = tasks(course, key)
    groups = sorted({held[number][-1].identity.student.group for number in numbers})
    with course.transaction():  # New links are written to the disk together.
        handouts = [course_handout(course, held[number][-1], say) for number in numbers]
        to_print = course.folder / FOLDER / add_printout(course, key, numbers, ", ".join(filter(None, groups)))
    write_handouts(handouts, to_print, progress)
    return Issue(handouts, to_print)


def _with_known_variant(student: Student, assignment: Assignment, roster: Path) -> Student:
    if not student.variant:
        return student
    variant = find_variant(student.variant, list(assignment.variants))
    if variant is None:
        raise InputError(
            _(
                "{file}: {student} has variant “{variant}”, but the variants of {assignment} are {valid}.",
                file=str(roster),
                student=student.name,
                variant=student.variant,
                assignment=assignment.key,
                valid=assignment.variant_list()[0],
            )
        )
    return replace(student, variant=variant)
