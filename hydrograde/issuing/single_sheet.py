"""Prints one variant's sheet and workbook, for nobody in particular."""

from pathlib import Path

from hydrograde.authoring.course_tables import with_own_table
from hydrograde.authoring.solving import Sources
from hydrograde.course.actors import Actor
from hydrograde.issuing.handouts import Handout, write_handout
from hydrograde.issuing.issue import task_source
from hydrograde.store.record.course import Course
from solutions.model.solver import solve
from solutions.records.identity import Identity
from templates.language import Language


def print_sheet(key: str, variant: str, out: Path, say: Language, sources: Sources) -> Handout:
    """Write a sheet and a workbook, with no course."""
    task = solve(sources.assignment(key).task(variant, load=sources.load)).task
    handout = Handout.named(Identity.of(task, language=say.code), out, f"{key}-{task.variant}")
    write_handout(handout)
    return handout


def preview(
    course: Course, actor: Actor, key: str, variant: str, say: Language, *, workbook: bool, own: bool = False
) -> bytes:
    """A variant as this course would issue it: with its edition, assumptions, catalogues and tolerances."""
    actor.require_instructor()
    source = task_source(course, with_own_table(course, actor, key) if own else course.assignments.find(key))
    task = source.printed(source.assignment.task(variant).variant)
    handout = Handout(Identity.of(task, marking=course.settings.marking(key), language=say.code), Path(), Path())
    return handout.workbook_xlsx() if workbook else handout.sheet_pdf()
