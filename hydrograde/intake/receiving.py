"""Takes files into a course, marks them, and marks them again."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from grader.uploads.batches import Upload
from hydrograde.course.claims import Claim
from hydrograde.intake.file_results import results_of
from hydrograde.intake.task_on_record import Records
from hydrograde.runtime.files import disk_fault
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store import mark_history as standings
from hydrograde.store.course import Course
from hydrograde.store.mark_history import Change
from hydrograde.store.submissions import Submission, receive, record, submissions
from solutions.records.results import Result
from solutions.records.step_marks import Status
from variants.messages import Text, _

HANDED_IN = _("A work was handed in.")


class _DryRun(Exception):
    """Undoes a transaction."""


def hand_in(
    course: Course, uploads: Iterable[Upload], claim: Claim, sent: datetime | None = None, progress: Progress = silently
) -> list[tuple[int, Result]]:
    """Each file's submission and automatic result. A file is stored before it is read; one that we could not get is 0.

    A file's time is `sent`, or else the time at which it was last saved, since a batch may be marked much later.
    """
    received: list[Submission | None] = []

    def stored() -> Iterator[tuple[Upload, Claim]]:
        for upload in uploads:
            submission = None
            if not upload.problem:
                number = receive(
                    course, upload.name, upload.data, sender=upload.sender, sent=sent or upload.modified, claim=claim
                )
                (submission,) = submissions(course, number=number)
            received.append(submission)
            yield upload, submission.claim if submission else claim

    marked = []
    for index, result in enumerate(progress(results_of(stored(), Records(course)), _("Marking"), None)):
        if submission := received[index]:
            save(course, submission, result)
        marked.append((submission.number if submission else 0, result))
    finish_interrupted(course)
    return marked


def save(course: Course, submission: Submission, result: Result) -> None:
    """Record a result and the mark that follows from it, together or not at all."""
    with course.transaction():
        _apply(course, [(submission, result)], HANDED_IN)


def finish_interrupted(course: Course) -> None:
    """Mark the files that an interrupted command stored and did not mark."""
    for submission, result in _marked_again(course, submissions(course, status=""), silently):
        save(course, submission, result)


def regrade(
    course: Course, assignment: str | None = None, *, dry_run: bool = False, progress: Progress = silently
) -> list[Change]:
    """Mark every stored file again under the present settings. The record is locked only to write the outcome."""
    stored = [replace(each, result=None) for each in submissions(course, assignment=assignment)]
    marked = list(_marked_again(course, stored, progress))
    changes: list[Change] = []
    with suppress(_DryRun), course.transaction():
        changes = _apply(course, marked, _("The class was marked again under changed settings."))
        if dry_run:
            raise _DryRun
    return changes


def _marked_again(
    course: Course, stored: Sequence[Submission], progress: Progress
) -> Iterator[tuple[Submission, Result]]:
    """A stored file that has gone missing, or cannot be read now, keeps the result that it had."""

    def upload(submission: Submission) -> Upload:
        try:
            return Upload(submission.name, (course.folder / submission.path).read_bytes(), sender=submission.sender)
        except OSError as error:
            return Upload(submission.name, b"", disk_fault(error, submission.path))

    results = results_of(((upload(each), each.claim) for each in stored), Records(course))
    for result, submission in zip(progress(results, _("Marking"), len(stored)), stored, strict=True):
        if result.status is Status.REJECTED:
            result = submissions(course, number=submission.number)[0].result or result
        yield submission, result


def _apply(course: Course, marked: Sequence[tuple[Submission, Result]], reason: Text) -> list[Change]:
    affected: dict[tuple[int | None, str | None], None] = {}
    for submission, result in marked:
        identity = result.identity
        penalty = course.settings.rules(identity.assignment).penalty(submission.sent) if identity else 0.0
        record(course, submission.number, result, penalty)
        affected[submission.student, submission.assignment] = None
        if identity and identity.course == course.id:
            affected[identity.student_id, identity.assignment] = None
    changes = (standings.update(course, student, key, reason) for student, key in affected if student and key)
    return [change for change in changes if change]
