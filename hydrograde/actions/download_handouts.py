"""What the printing process does. The PDF libraries are not safe in threads, and would slow every other request."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from generator.workbook import answer_workbook
from hydrograde.actions.assign_tasks import course_loader, course_task
from hydrograde.actions.issue import Handout, sheets_pdf
from hydrograde.store.course import Course
from solutions.assignments import find_assignment
from solutions.records.identity import Identity
from templates.language import Language


@dataclass(frozen=True)
class Order:
    folder: Path
    make: Callable[[], bytes]


def print_order(order: Order) -> bytes:
    with Course(order.folder):  # A course may bring assignments of its own.
        return order.make()


def preview(folder: Path, key: str, variant: str, say: Language, *, workbook: bool) -> bytes:
    """A variant as this course would issue it: with its assumptions, catalogues and tolerances."""
    with Course(folder) as course:
        assignment = find_assignment(key)
        load = course_loader(folder, course.settings)
        task = course_task(course, assignment, assignment.task(variant).variant, load)
        marking = course.settings.marking(key)
    identity = Identity.of(task, marking=marking, language=say.code)
    return answer_workbook(task, identity) if workbook else sheets_pdf([Handout(identity, Path(), Path())])
