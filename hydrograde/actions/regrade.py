"""The instructor marks the stored files again, under the present settings."""

from contextlib import suppress
from dataclasses import replace

from hydrograde.actions.publish import Publish, works_of
from hydrograde.course.actors import Actor
from hydrograde.course.marks_in_force import Change
from hydrograde.intake.receiving import marked_again, record_results
from hydrograde.intake.task_on_record import TaskFinder
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store import outlines
from hydrograde.store.course import Course
from hydrograde.store.students import students
from hydrograde.store.submissions import submissions
from hydrograde.store.tasks import issued_assignments, require_issued, withdrawn_works
from hydrograde.store.upkeep import apply_to
from variants.messages import _
from variants.students import Student

REASON = _("The class was marked again under changed settings.")


class _DryRun(Exception):
    """Undoes a transaction."""


def regrade(
    course: Course,
    actor: Actor,
    assignment: str | None,
    publish: Publish,
    progress: Progress = silently,
    *,
    dry_run: bool = False,
    accept_changes: bool = False,
) -> list[tuple[Change, Student]]:
    """The marks that change. The record is locked only to write the outcome.

    With `accept_changes`, tasks of the instructor's own assignments are marked by their files as they are now.
    """
    actor.require_instructor()
    if assignment:
        require_issued(course, assignment)
    if accept_changes:
        outlines.require_acceptable(course, assignment)
    stored = [replace(each, as_marked=None) for each in submissions(course, assignment=assignment)]
    results = list(marked_again(stored, TaskFinder(course, accept_changes=accept_changes), progress))
    changes: list[Change] = []
    with suppress(_DryRun), course.transaction():
        if accept_changes:
            outlines.take_again(course, assignment)
        changes = record_results(course, actor, zip((each.number for each in stored), results, strict=True), REASON)
        for key in [assignment] if assignment else issued_assignments(course):
            apply_to(course, actor, key)
        if dry_run:
            raise _DryRun
    if not dry_run:
        publish(course, works_of(assignment))
    known, withdrawn = students(course), withdrawn_works(course)
    return [
        (change, known[change.student])
        for change in changes
        if change.student in known and (change.student, change.assignment) not in withdrawn
    ]
