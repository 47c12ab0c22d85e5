"""The instructor issues an assignment, or prints its handouts again."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from hydrograde.course.actors import Actor
from hydrograde.course.folders import HANDOUTS
from hydrograde.enrolment.changes import RowOutcome
from hydrograde.enrolment.enrol import DOUBTFUL_ROWS
from hydrograde.enrolment.lettering import unprintable_names
from hydrograde.issuing.assigning import assign, require_unchanged, withdrawn_note
from hydrograde.issuing.handouts import Handout, course_handout, remove_handouts, rename_handouts
from hydrograde.issuing.orders import Order
from hydrograde.issuing.printouts import plan_printouts, write_handouts
from hydrograde.issuing.task_choice import allocation_note
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.owed_files import writing_files
from hydrograde.store.record.assignment_files import kept_variant_table
from hydrograde.store.record.course import Course
from hydrograde.store.tables.printouts import note_printed
from hydrograde.store.tables.tasks import current_tasks, require_issued, tasks
from templates.language import Language
from variants.messages import InputError, Text, _


@dataclass(frozen=True)
class Issue:
    """Where some had their tasks already, `to_print` holds the sheets of the others alone."""

    handouts: list[Handout]
    to_print: Sequence[Path]
    notes: Sequence[Text] = ()
    warnings: Sequence[Text] = ()
    """Those of the `notes` that a program should not miss: on rows that were doubtful or skipped."""


def issue(course: Course, actor: Actor, order: Order, say: Language, progress: Progress = silently) -> Issue:
    """A student keeps their task, unless the list names another variant."""
    done = assign(course, actor, order, say, progress)
    issued = print_handouts(
        course, order.assignment.key, list(done.wishes), done.new or list(done.wishes), say, progress
    )
    handouts = [
        replace(each, note=None if order.fresh else allocation_note(order.assignment, wish))
        for each, wish in zip(issued.handouts, done.wishes.values(), strict=True)
    ]
    notes = [*done.enrolment.notes, *done.enrolment.told(*RowOutcome)]
    if done.enrolment.of(RowOutcome.DOUBTFUL):
        notes.append(DOUBTFUL_ROWS)
    by_the_manual = not order.fresh and order.assignment is course.assignments.find(order.assignment.key)
    if done.new and by_the_manual and (kept := kept_variant_table(course.folder, order.assignment.key)):
        notes.append(
            _("These are the manual's variants, though the course keeps your own table, {file}.", file=str(kept))
        )
    if done.withdrawn_from:
        notes.append(withdrawn_note(done.withdrawn_from))
    if 0 < len(done.new) < len(handouts):
        notes.append(
            _("The file to print holds only the sheets of those who are new to it: {count}.", count=len(done.new))
        )
    warnings = [*done.enrolment.told(RowOutcome.DOUBTFUL, RowOutcome.SKIPPED), *done.warnings, *issued.warnings]
    return Issue(handouts, issued.to_print, [*notes, *done.warnings, *issued.notes], warnings)


def reprint(course: Course, actor: Actor, key: str, say: Language, progress: Progress = silently) -> Issue:
    """Everyone keeps their task. The sheets get the present names, links, tolerances and language."""
    actor.require_instructor()
    require_issued(course, key)
    if not (numbers := sorted(task.identity.student_id for task in current_tasks(course, key))):
        raise InputError(_("Nobody in the class has {assignment} now.", assignment=key))
    require_unchanged(current_tasks(course, key))
    return print_handouts(course, key, numbers, numbers, say, progress)


def print_handouts(
    course: Course, key: str, numbers: Sequence[int], on_paper: Sequence[int], say: Language, progress: Progress
) -> Issue:
    """Write these students' own files, and the PDF to print with the sheets of those `on_paper`."""
    with writing_files(course):
        with course.locked():  # New links are written to the disk together.
            left_behind = rename_handouts(course, key, numbers)
            held = tasks(course, key)
            handouts = [course_handout(course, held[number][-1], say) for number in numbers]
            printouts = plan_printouts(course, key, on_paper, say)
        volumes = {course.folder / HANDOUTS / each.file: each.students & {*on_paper} for each in printouts}
        to_print, locked = write_handouts(handouts, volumes, progress)
        remove_handouts(left_behind)
        for each in printouts:
            note_printed(course, key, each, numbers)
    notes = [*locked, *unprintable_names(each.identity.student for each in handouts)]
    return Issue(handouts, to_print, notes, notes)
