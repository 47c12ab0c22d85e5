"""Which task each student gets."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from hydrograde.authoring.catalogues import course_loader
from hydrograde.runtime.progress import Progress
from hydrograde.store.record.course import Course
from hydrograde.store.tables.tasks import first_task
from solutions.assignments import task_of
from solutions.model.assignment import Assignment, Task
from solutions.model.fresh import PREFIX, draw_tasks
from solutions.model.guidance import Guidance
from solutions.model.solver import solve
from solutions.records.identity import Identity
from variants.allocation import allocate, record_book_variant
from variants.loading import Loader
from variants.messages import InputError, Text, _
from variants.students import Student


@dataclass(frozen=True)
class TaskSource:
    """An assignment as one course sets it: in its edition, with its assumptions and its catalogues."""

    assignment: Assignment
    constants: Mapping[str, float]
    load: Loader

    def printed(self, variant: str) -> Task:
        """A printed variant's task. It is solved first, so that nobody gets a task with no answer."""
        row = self.assignment.variants[variant]
        givens = self.assignment.method_for(row).givens.keys() - row.keys()
        constants = {key: value for key, value in self.constants.items() if key in givens}
        return solve(self.assignment.task(variant, constants, self.load)).task

    def allocated(
        self, students: Mapping[int, Student], holders: Sequence[Identity], had: Mapping[int, Collection[str]]
    ) -> dict[int, Task]:
        """Printed variants. `holders` keep theirs, and `had` are each student's variants in earlier courses."""

        def wish(number: int, student: Student) -> Student:
            own = by_record_book(self.assignment, student)
            return replace(student, variant=student.variant or ("" if own in had[number] else own or ""))

        variants = allocate(
            [wish(*each) for each in students.items()],
            list(self.assignment.variants),
            seed=self.assignment.key,
            held=[(identity.student.group, identity.variant) for identity in holders],
            avoid=[had[number] for number in students],
        )
        tasks = {variant: self.printed(variant) for variant in dict.fromkeys(variants)}
        return {number: tasks[variant] for number, variant in zip(students, variants, strict=True)}

    def drawn(
        self,
        course: str,
        students: Sequence[int],
        holders: Sequence[Identity],
        others: Sequence[Task],
        earlier: Sequence[Identity],
        progress: Progress,
    ) -> dict[int, Task]:
        """Fresh variants, unlike those of the `holders`, the `others` and `earlier` semesters."""
        if not students:
            return {}
        seeds = [f"{course} {self.assignment.key} {number}" for number in students]
        taken = [*map(task_of, holders), *others]
        for each in (each for each in earlier if each.variant.startswith(PREFIX)):
            with suppress(InputError, LookupError):  # An own assignment may have been changed since.
                taken.append(task_of(each))
        draws = draw_tasks(self.assignment, seeds, constants=self.constants, load=self.load, taken=taken)
        return dict(zip(students, progress(draws, _("Drawing variants"), len(students)), strict=True))


def by_record_book(assignment: Assignment, student: Student) -> str | None:
    variant = record_book_variant(student.record_book) if assignment.by_record_book else None
    return variant if variant in assignment.variants else None


def allocation_note(assignment: Assignment, student: Student) -> Text | None:
    if assignment.by_record_book and not student.variant and not by_record_book(assignment, student):
        return _(
            "{student} has no record book number, and got an unused variant (the least used, once all are taken).",
            student=student.name,
        )
    return None


def task_source(course: Course, assignment: Assignment, guidance: str = "") -> TaskSource:
    """A class keeps the edition and the guidance that it was first given."""
    settings, level = course.settings, Guidance(guidance) if guidance else course.settings.guidance(assignment)
    first = first_task(course, assignment.key)
    return TaskSource(
        first.form_of(assignment) if first else assignment.in_edition(settings.edition(assignment)).guided(level),
        settings.part(assignment.key, "assumptions"),
        course_loader(course.folder, settings.catalogues),
    )
