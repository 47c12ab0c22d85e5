"""Prints one variant's sheet and workbook, for nobody in particular."""

from dataclasses import replace
from itertools import islice
from pathlib import Path

from hydrograde.authoring.course_tables import with_own_table
from hydrograde.authoring.solving import Sources
from hydrograde.course.actors import Actor
from hydrograde.issuing.handouts import Handout, page_count, write_handout
from hydrograde.issuing.task_choice import task_source
from hydrograde.store.record.course import Course
from hydrograde.store.tables.students import students
from solutions.model.guidance import Guidance
from solutions.model.solver import solve
from solutions.records.identity import Identity
from templates.language import Language
from variants.messages import Text, _


def print_sheet(key: str, variant: str, out: Path, say: Language, sources: Sources) -> Handout:
    """Write a sheet and a workbook, with no course."""
    task = solve(sources.assignment(key).task(variant, load=sources.load)).task
    handout = Handout.named(Identity.of(task, language=say.code), out, f"{key}-{task.variant}")
    write_handout(handout)
    return handout


def preview(
    course: Course,
    actor: Actor,
    key: str,
    variant: str,
    say: Language,
    *,
    workbook: bool,
    own: bool = False,
    guidance: str = "",
) -> bytes:
    """A variant as this course would issue it: with its edition, assumptions, catalogues and tolerances."""
    actor.require_instructor()
    source = task_source(course, with_own_table(course, actor, key) if own else course.assignments.find(key))
    if level := next((each for each in Guidance if each == guidance), None):
        source = replace(source, assignment=source.assignment.whole.guided(level))
    task = source.printed(source.assignment.task(variant).variant)
    handout = Handout(
        Identity.of(
            task, marking=course.settings.marking(key), language=say.code, head=course.settings.rules(key).letterhead()
        ),
        Path(),
        Path(),
    )
    return handout.workbook_xlsx() if workbook else handout.sheet_pdf()


def pages_to_print(course: Course, actor: Actor, key: str, say: Language) -> Text:
    """By the first variant's papers, and without the blank backs."""
    from generator.handout import short_print

    actor.require_instructor()
    source, count = task_source(course, course.assignments.find(key)), len(students(course)) or 1
    tasks = [source.printed(variant) for variant in islice(source.assignment.variants, max(min(count, 30), 2))]
    identity = Identity.of(tasks[0], language=say.code, head=course.settings.rules(key).letterhead())
    sheet = page_count(Handout(identity, Path(), Path()).sheet_pdf())
    common = short_print.common_figures(tasks)
    guide = page_count(short_print.guide([it for it in tasks if it.method is tasks[0].method], identity, ())) * len(
        common
    )
    slip = page_count(short_print.slip(tasks[0], identity, "", (), common[tasks[0].method]))
    return _(
        "Pages for {count} students: about {full} with whole sheets, or {short} with a guide and slips.",
        count=count,
        full=count * sheet,
        short=guide + count * slip,
    )
