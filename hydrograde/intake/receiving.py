"""Takes files into a course, marks them, and marks them again."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from grader.uploads.batches import Upload
from hydrograde.course.actors import INSTRUCTOR, Actor
from hydrograde.course.claims import Claim
from hydrograde.course.marks_in_force import HANDED_IN, Change
from hydrograde.course.submission import NEWER_THAN_MANUAL, Submission
from hydrograde.course.withholding import answered
from hydrograde.intake.file_results import results_of
from hydrograde.intake.task_on_record import TaskFinder
from hydrograde.runtime.files import disk_fault
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.checks import spend_check
from hydrograde.store.course import Course, stamp
from hydrograde.store.drawing_verdicts import Tries, try_ahead
from hydrograde.store.drawings import add_drawings
from hydrograde.store.mark_history import overrides
from hydrograde.store.receipts import Clock
from hydrograde.store.students import present_id
from hydrograde.store.submissions import receive, save_result, stored_submission, submissions, unaccept
from hydrograde.store.unpublished import note_unpublished
from hydrograde.store.upkeep import note_marked, reassess
from solutions.records.results import Result
from solutions.records.step_marks import Status
from variants.messages import Text, _


def take_in(
    course: Course, actor: Actor, uploads: Iterable[Upload], claim: Claim, sent: datetime | None, progress: Progress
) -> list[tuple[int, Result]]:
    """Each file's submission and automatic result. A file is stored before it is read; one that we could not get is 0.

    Their time is `sent`. Without it they are on time, and a file's own date only puts the attempts in order.
    """
    received: list[tuple[int, Claim]] = []

    def stored() -> Iterator[tuple[Upload, Claim]]:
        for upload in uploads:
            if upload.problem:
                received.append((0, claim))
            else:
                number = receive(
                    course,
                    upload.name,
                    upload.data,
                    sender=upload.sender,
                    sent=sent or upload.modified,
                    clock=Clock.INSTRUCTOR if sent else Clock.FILE,
                    claim=claim,
                )
                received.append((number, stored_submission(course, number).claim))
            yield upload, received[-1][1]

    marked = []
    for index, result in enumerate(progress(results_of(stored(), TaskFinder(course)), _("Marking"), None)):
        if number := received[index][0]:
            save(course, actor, number, result)
        marked.append((number, replace(result, sketches=())))  # A class's photos would fill the memory.
    finish_interrupted(course)
    return marked


def save(
    course: Course, actor: Actor, number: int, result: Result, *, published: bool = True, tries: Tries | None = None
) -> None:
    """Record a result and the mark that follows from it, together or not at all.

    Unless the caller will have it `published`, the gradebook and the feedback follow when the course is next used.
    `tries` are those of `try_ahead`, if the process that marked the file has made them.
    """
    tries = try_ahead(course, result) if tries is None else tries
    with course.transaction():
        record_results(course, actor, [(number, result)], HANDED_IN, tries)
        if not published:
            whose = filter(None, (result.identity, *(each.identity for each in result.sketches)))
            works = {(present_id(course, each.student_id), each.assignment) for each in whose}
            for student, key in works or [(0, "")]:  # A file that is nobody's has its row too.
                note_unpublished(course, student, key)


def save_hand_in(course: Course, submission: Submission, result: Result, tries: Tries) -> None:
    """For whoever sent the file from their own page."""
    result = replace(result, sender=submission.sender)
    _pay_for_verdicts(course, submission, result)
    save(course, Actor(submission.claim.student), submission.number, result, published=False, tries=tries)


def _pay_for_verdicts(course: Course, submission: Submission, result: Result) -> None:
    """Those of a file that its student sent cost a check, while one is left."""
    claim = submission.claim
    if submission.sent_by_student and submission.voided is None and claim.assignment and answered(result):
        spend_check(course, claim.student, claim.assignment, result)


def finish_interrupted(course: Course, progress: Progress = silently) -> set[int]:
    """Mark the files that are stored and not marked, as Moodle's or after an interruption. Gives who claimed them."""
    waiting = submissions(course, status="")
    results = marked_again(waiting, TaskFinder(course), progress if waiting else silently)
    for submission, result in zip(waiting, results, strict=True):
        _pay_for_verdicts(course, submission, result)
        save(course, INSTRUCTOR, submission.number, result, published=False)
    return {each.claim.student for each in waiting}


def marked_again(stored: Sequence[Submission], finder: TaskFinder, progress: Progress) -> Iterator[Result]:
    """A stored file that has gone missing, or cannot be read now, keeps the result that it had."""

    def upload(submission: Submission) -> Upload:
        try:
            data = (finder.course.folder / submission.path).read_bytes()
        except OSError as error:
            return Upload(submission.name, b"", disk_fault(error, submission.path))
        return Upload(submission.name, data, sender=submission.sender)

    results = results_of(((upload(each), each.claim) for each in stored), finder)
    for result, submission in zip(progress(results, _("Marking"), len(stored)), stored, strict=True):
        if result.status is Status.REJECTED:
            result = stored_submission(finder.course, submission.number).as_marked or result
        yield result


def record_results(
    course: Course, actor: Actor, marked: Iterable[tuple[int, Result]], reason: Text, tries: Tries | None = None
) -> list[Change]:
    """Within a transaction. `marked` pairs submissions' numbers with their new results."""
    affected: dict[tuple[int | None, str | None], None] = {}
    for number, result in marked:
        submission = stored_submission(course, number)
        if submission.change and submission.as_marked and result.status is Status.REVIEW and not result.marks:
            result = submission.as_marked  # A changed assignment takes no score away.
        if (identity := result.identity) and identity.course == course.id:  # They may have been merged meanwhile.
            identity = replace(identity, student_id=present_id(course, identity.student_id))
            result = replace(result, identity=identity)
            result = _after_manual_mark(course, submission, result)
        save_result(course, number, result)
        affected |= dict.fromkeys(add_drawings(course, number, result.sketches))
        if identity and (result is not submission.as_marked or not submission.change):
            note_marked(course, number, identity.assignment)
        before = submission.as_marked
        if result.status is Status.REVIEW and not (
            before and before.status is Status.REVIEW and {*result.messages} <= {*before.messages}
        ):
            unaccept(course, number=number)
        affected[submission.student, submission.assignment] = None
        if identity and identity.course == course.id:
            affected[identity.student_id, identity.assignment] = None
    changes = (reassess(course, actor, student, key, reason, tries) for student, key in affected if student and key)
    return [change for change in changes if change]


def _after_manual_mark(course: Course, submission: Submission, result: Result) -> Result:
    """A manual mark would hide a later attempt, so a person must look at that."""
    assert result.identity is not None
    manual = overrides(course, result.identity.student_id, result.identity.assignment)
    if (
        NEWER_THAN_MANUAL in result.messages
        or not manual
        or max(each.made for each in manual) >= stamp(submission.stored)
    ):
        return result
    if result.status is Status.REVIEW:
        return replace(result, messages=(*result.messages, NEWER_THAN_MANUAL))
    return replace(result, status=Status.REVIEW, messages=(NEWER_THAN_MANUAL, *result.messages))
