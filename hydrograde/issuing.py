"""Hands out an assignment: a sheet and a workbook for one variant, or for a whole class."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from generator.sheet import task_sheets
from generator.workbook import answer_workbook
from hydrograde.catalogues import loader
from hydrograde.course.settings import Settings
from hydrograde.course.store import Course, IssuedTask
from hydrograde.files import legal_name, unused_name, write_file
from hydrograde.progress import Progress, in_parallel, silently, succeeded
from hydrograde.roster import read_roster
from hydrograde.solving import task_of
from solutions.assignment import Assignment, Task
from solutions.assignments import find_assignment
from solutions.identity import Identity
from solutions.solver import solve
from templates.language import Language
from variants.allocation import allocate, find_variant, record_book_variant
from variants.loading import Loader, load_table
from variants.messages import InputError, Text, _
from variants.students import Student


@dataclass(frozen=True)
class Handout:
    identity: Identity
    sheet: Path
    workbook: Path
    note: Text | None = None


@dataclass(frozen=True)
class Issue:
    handouts: list[Handout]
    to_print: Path


def single_sheet(key: str, variant: str, out: Path, say: Language, load: Loader = load_table) -> Handout:
    task = solve(find_assignment(key).task(variant, load=load)).task
    handout = _handout(
        Identity(key, task.variant, task.given, task.datasets, language=say.code), out, f"{key}-{task.variant}"
    )
    _write(handout)
    return handout


def issue(key: str, roster: Path, folder: Path, say: Language, progress: Progress = silently) -> Issue:
    """Creates the course if it is new. A student who has a task keeps it, unless the roster names another variant."""
    assignment = find_assignment(key)
    students = [_with_known_variant(student, assignment, roster) for student in read_roster(roster)]
    with Course(folder, create_in=say) as course, course.transaction():
        tasks = _record_tasks(course, assignment, students)
    handouts = [
        _handout(
            replace(task.identity, student=student, marking=course.settings.marking(key), language=say.code),
            folder / "handouts" / key,
            task.file_name,
            _allocation_note(assignment, student),
        )
        for student, task in zip(students, tasks, strict=True)
    ]
    to_print = folder / "handouts" / f"{key}.pdf"
    jobs: list[Handout | Issue] = [Issue(handouts, to_print), *handouts]
    for _job, outcome in progress(in_parallel(_write, jobs), _("Printing sheets"), len(jobs)):
        succeeded(outcome)
    return Issue(handouts, to_print)


def course_task(assignment: Assignment, variant: str, settings: Settings, load: Loader) -> Task:
    """A variant with the course's assumptions. It is solved first, so that nobody gets a task with no answer."""
    givens = assignment.method_for(assignment.variants[variant]).givens
    task = assignment.task(
        variant, {k: v for k, v in settings.part(assignment.key, "assumptions").items() if k in givens}, load
    )
    solve(task)
    return task


def _record_tasks(course: Course, assignment: Assignment, students: Sequence[Student]) -> list[IssuedTask]:
    ids = course.enrol(students)
    history = course.tasks(assignment.key)
    current = {number: tasks[-1] for number, tasks in history.items()}
    newcomers = {
        number: replace(student, variant=student.variant or _by_record_book(assignment, student) or "")
        for number, student in zip(ids, students, strict=True)
        if number not in current or student.variant not in ("", current[number].identity.variant)
    }
    held = [
        (task.identity.student.group, task.identity.variant)
        for number, task in current.items()
        if number not in newcomers
    ]
    variants = allocate(list(newcomers.values()), list(assignment.variants), seed=assignment.key, held=held)
    load = loader(
        {name: course.folder / file for name, file in course.settings.catalogues.items()} if newcomers else {}
    )
    used = {task.file_name.casefold() for task in current.values()}
    for (number, student), variant in zip(newcomers.items(), variants, strict=True):
        task = course_task(assignment, variant, course.settings, load)
        identity = Identity(
            assignment.key, variant, task.given, task.datasets, student=student, course=course.id, student_id=number
        )
        name = (
            current[number].file_name
            if number in current
            else unused_name(legal_name(f"{student.group} {student.name}"), used)
        )
        current[number] = IssuedTask(identity, name)
        course.add_task(current[number])
    return [current[number] for number in ids]


def _by_record_book(assignment: Assignment, student: Student) -> str | None:
    return record_book_variant(student.record_book) if assignment.by_record_book else None


def _allocation_note(assignment: Assignment, student: Student) -> Text | None:
    if assignment.by_record_book and not student.variant and not _by_record_book(assignment, student):
        return _(
            "{student} has no record book number, and got an unused variant (the least used, once all are taken).",
            student=student.name,
        )
    return None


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


def _handout(identity: Identity, folder: Path, name: str, note: Text | None = None) -> Handout:
    return Handout(identity, folder / f"{name}.pdf", folder / f"{name}.xlsx", note)


def _write(job: Handout | Issue) -> None:
    """A student's own files, or the one PDF of a whole issue."""
    if isinstance(job, Issue):
        write_file(job.to_print, task_sheets([(task_of(each.identity), each.identity) for each in job.handouts]))
        return
    task = task_of(job.identity)
    write_file(job.sheet, task_sheets([(task, job.identity)]))
    write_file(job.workbook, answer_workbook(task, job.identity))
