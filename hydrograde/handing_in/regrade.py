"""The instructor grades the stored files again, under the present settings."""

from contextlib import suppress
from dataclasses import dataclass, replace

from hydrograde.course.actors import Actor
from hydrograde.handing_in.receiving import graded_again, record_results
from hydrograde.handing_in.task_on_record import TaskFinder
from hydrograde.marks.history import Change, net_changes
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store import outlines
from hydrograde.store.record.course import Course
from hydrograde.store.stored_files import lost_files
from hydrograde.store.tables.mark_history import take_unannounced
from hydrograde.store.tables.submissions import submissions
from hydrograde.store.tables.tasks import require_issued
from hydrograde.store.transaction import act
from variants.messages import Text, _

REASON = _("The class was marked again under changed settings.")


@dataclass(frozen=True)
class Regraded:
    """`notes` name the stored files that are lost or damaged, whose marks stand."""

    changes: list[Change]
    notes: list[Text]


class _DryRun(Exception):
    """Undoes an act."""


def regrade(
    course: Course,
    actor: Actor,
    assignment: str | None,
    progress: Progress = silently,
    *,
    dry_run: bool = False,
    accept_changes: bool = False,
) -> Regraded:
    """The changes include those of an edit of course.toml. The record is locked only to write the outcome.

    With `accept_changes`, tasks of the instructor's own assignments are graded by their files as they are now.
    """
    actor.require_instructor()
    if assignment:
        require_issued(course, assignment)
    if accept_changes:
        outlines.require_acceptable(course, assignment)
    stored = [replace(each, stored_result=None) for each in submissions(course, assignment=assignment)]
    results = list(graded_again(stored, TaskFinder(course, accept_changes=accept_changes), progress))
    changes: list[Change] = []

    def tell() -> None:
        changes.extend(net_changes([*take_unannounced(course), *this.moved]))
        if dry_run:
            raise _DryRun

    course.asks_first &= not dry_run
    with suppress(_DryRun), act(course, actor) as this:
        this.reason = REASON
        this.before_commit.append(tell)
        if accept_changes:
            outlines.take_again(course, assignment)
        record_results(course, ((each.number, result) for each, result in zip(stored, results, strict=True) if result))
    course.moved.clear()  # They are this action's own answer.
    return Regraded(changes, [each.told for each in lost_files(course, assignment)])
