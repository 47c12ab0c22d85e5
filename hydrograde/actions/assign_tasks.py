"""Decides each student's task, and freezes it in the record."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from grader.parsing.folding import name_words
from hydrograde.actions.solve import task_of
from hydrograde.course.settings import Settings
from hydrograde.custom.catalogues import loader
from hydrograde.runtime.files import legal_name, unused_name
from hydrograde.runtime.progress import Progress
from hydrograde.store.course import Course, IssuedTask
from solutions.model.assignment import Assignment, Task
from solutions.model.fresh import draw_tasks
from solutions.model.solver import solve
from solutions.records.identity import Identity
from variants.allocation import allocate, record_book_variant
from variants.loading import Loader
from variants.messages import _
from variants.students import Student


def assign(
    course: Course,
    assignment: Assignment,
    students: Sequence[Student],
    progress: Progress,
    *,
    fresh: bool,
    avoid: Sequence[Path],
) -> list[IssuedTask]:
    """Each student's task, within a transaction. A student keeps theirs, unless the roster names another variant."""
    ids = course.enrol(students)
    current = {task.identity.student_id: task for task in course.current_tasks(assignment.key)}
    newcomers = {
        number: student
        for number, student in zip(ids, students, strict=True)
        if number not in current or student.variant not in ("", current[number].identity.variant)
    }
    if newcomers:
        holders = [task.identity for number, task in current.items() if number not in newcomers]
        load = course_loader(course.folder, course.settings)
        drawn = [number for number, student in newcomers.items() if fresh and not student.variant]
        printed = {number: student for number, student in newcomers.items() if not fresh or student.variant}
        tasks = _printed_tasks(course, assignment, printed, holders, load, avoid)
        if drawn:
            seeds = [f"{course.id} {assignment.key} {number}" for number in drawn]
            constants = course.settings.part(assignment.key, "assumptions")
            draws = draw_tasks(
                assignment, seeds, constants=constants, load=load, taken=[*map(task_of, holders), *tasks.values()]
            )
            tasks |= dict(zip(drawn, progress(draws, _("Drawing variants"), len(drawn)), strict=True))
        used = {task.file_name.casefold() for task in current.values()}
        for number, student in newcomers.items():
            task = tasks[number]
            identity = Identity.of(task, student=student, course=course.id, student_id=number)
            name = (
                current[number].file_name
                if number in current
                else unused_name(legal_name(f"{student.group} {student.name}"), used)
            )
            current[number] = IssuedTask(identity, name)
            course.add_task(current[number])
    return [current[number] for number in ids]


def course_loader(folder: Path, settings: Settings) -> Loader:
    return loader({name: folder / file for name, file in settings.catalogues.items()})


def by_record_book(assignment: Assignment, student: Student) -> str | None:
    variant = record_book_variant(student.record_book) if assignment.by_record_book else None
    return variant if variant in assignment.variants else None


def course_task(course: Course, assignment: Assignment, variant: str, load: Loader) -> Task:
    """A variant with the course's assumptions. It is solved first, so that nobody gets a task with no answer."""
    row = assignment.variants[variant]
    givens = assignment.method_for(row).givens.keys() - row.keys()
    constants = {
        key: value for key, value in course.settings.part(assignment.key, "assumptions").items() if key in givens
    }
    return solve(assignment.task(variant, constants, load)).task


def _printed_tasks(
    course: Course,
    assignment: Assignment,
    students: Mapping[int, Student],
    holders: Sequence[Identity],
    load: Loader,
    avoid: Sequence[Path],
) -> dict[int, Task]:
    had = _earlier_variants(assignment.key, list(students.values()), avoid)
    wishes = [
        replace(
            student,
            variant=student.variant or ("" if (own := by_record_book(assignment, student)) in earlier else own or ""),
        )
        for student, earlier in zip(students.values(), had, strict=True)
    ]
    held = [(identity.student.group, identity.variant) for identity in holders]
    variants = allocate(wishes, list(assignment.variants), seed=assignment.key, held=held, avoid=had)
    tasks = {variant: course_task(course, assignment, variant, load) for variant in dict.fromkeys(variants)}
    return {number: tasks[variant] for number, variant in zip(students, variants, strict=True)}


def _earlier_variants(assignment: str, students: Sequence[Student], folders: Sequence[Path]) -> list[set[str]]:
    """What each student, or a namesake, had in earlier courses. Groups change between semesters, and do not count."""
    had: dict[object, set[str]] = {}
    for folder in folders:
        with Course(folder) as earlier:
            known = earlier.students()
            for number, history in earlier.tasks(assignment).items():
                for who in filter(None, (name_words(known[number].name), known[number].record_book)):
                    had.setdefault(who, set()).update(task.identity.variant for task in history)
    return [had.get(name_words(student.name), set()) | had.get(student.record_book, set()) for student in students]
