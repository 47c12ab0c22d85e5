"""Takes files into a course, grades them, and grades them again."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from grader.reading.uploads.batches import Upload
from hydrograde.course.actors import INSTRUCTOR, Actor
from hydrograde.course.claims import Claim
from hydrograde.course.submission import Submission, answered
from hydrograde.handing_in.closed_tests import hand_in_what_was_typed
from hydrograde.handing_in.file_results import results_of
from hydrograde.handing_in.task_on_record import TaskFinder
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.arrivals import Arrival, receive
from hydrograde.store.record.course import Course
from hydrograde.store.tables.checks import spend_check
from hydrograde.store.tables.drawing_verdicts import Tries, try_ahead
from hydrograde.store.tables.drawings import add_drawings
from hydrograde.store.tables.students import present_id
from hydrograde.store.tables.submissions import note_graded_under, save_result, stored_submission, submissions, unaccept
from hydrograde.store.tables.writeups import add_writeups
from hydrograde.store.transaction import act
from hydrograde.store.works import Works
from solutions.records.results import Result
from solutions.records.step_results import Status
from variants.messages import _

LOST = _("The stored file is lost or damaged.")


class Received(NamedTuple):
    """A file's number, or 0 if we could not get it, and its automatic result."""

    number: int
    result: Result
    is_new: bool


def receive_and_grade(
    course: Course, actor: Actor, uploads: Iterable[Upload], arrival: Callable[[Upload], Arrival], progress: Progress
) -> list[Received]:
    """A file is stored before it is read."""
    received: list[tuple[int, bool]] = []

    def stored() -> Iterator[tuple[Upload, Claim]]:
        for upload in uploads:
            received.append((0, False) if upload.problem else receive(course, arrival(upload)))
            if not (number := received[-1][0]):
                yield upload, Claim()
            else:
                known = stored_submission(course, number)
                # A file from Moodle's zip is its sender's, under whatever name it comes again.
                yield replace(upload, name=known.name, sender=known.sender) if known.sender else upload, known.claim
            names.append(upload.name)

    graded, names = [], list[str]()
    for index, result in enumerate(
        progress(results_of(stored(), course.assignments, TaskFinder(course)), _("Marking"), None)
    ):
        number, is_new = received[index]
        if number and not result.cut_short:
            save(course, actor, number, result)
        graded.append(Received(number, replace(result, sketches=()), is_new))  # A class's photos would fill the memory.
    finish_interrupted(course)
    return [each._replace(result=replace(each.result, file=name)) for each, name in zip(graded, names, strict=True)]


def save(course: Course, actor: Actor, number: int, result: Result, tries: Tries | None = None) -> None:
    """Record a result, the check that it costs and the mark that follows, together or not at all.

    `tries` are those of `try_ahead`, if the process that graded the file has made them.
    """
    tries = try_ahead(course, result) if tries is None else tries
    with act(course, actor) as this:
        this.is_a_hand_in, this.tries = True, tries
        _spend_a_check(course, stored_submission(course, number), result)
        record_results(course, [(number, result)])


def save_hand_in(course: Course, submission: Submission, result: Result, tries: Tries) -> None:
    """Record the result in the name of the student who sent the file."""
    save(course, Actor(submission.claim.student), submission.number, replace(result, sender=submission.sender), tries)


def _spend_a_check(course: Course, submission: Submission, result: Result) -> None:
    """The verdicts of a new file that its student sent cost a check, while one is left."""
    student, key = submission.claim.student, submission.claim.assignment
    is_due = submission.sent_by_student and not submission.is_void and not submission.stored_result and answered(result)
    if is_due and (work := Works(course, key).assessment(student)):
        spend_check(course, work, result)


def finish_interrupted(course: Course, progress: Progress = silently) -> None:
    """Grade the files that are stored and not graded, as Moodle's or after an interruption."""
    hand_in_what_was_typed(course)
    waiting = submissions(course, status="")
    results = graded_again(waiting, TaskFinder(course), progress if waiting else silently)
    for submission, result in zip(waiting, results, strict=True):
        if result:
            save(course, INSTRUCTOR, submission.number, result)


def graded_again(stored: Sequence[Submission], finder: TaskFinder, progress: Progress) -> Iterator[Result | None]:
    """None for a file that is to stay as it is: it is lost or damaged, or it cannot be read now though it could be."""
    lost = set()

    def upload(submission: Submission) -> Upload:
        try:
            data = (finder.course.folder / submission.path).read_bytes()
        except OSError:
            data = None
        if data is None or hashlib.sha256(data).hexdigest() != submission.sha256:
            lost.add(submission.number)
            return Upload(submission.name, b"", LOST)
        return Upload(submission.name, data, sender=submission.sender)

    results = results_of(((upload(each), each.claim) for each in stored), finder.course.assignments, finder)
    for result, submission in zip(progress(results, _("Marking"), len(stored)), stored, strict=True):
        was_read = (
            result.status is Status.REJECTED and stored_submission(finder.course, submission.number).stored_result
        )
        yield None if was_read or result.cut_short or submission.number in lost else result


def record_results(course: Course, graded: Iterable[tuple[int, Result]]) -> None:
    """Within an act. `graded` pairs submissions' numbers with their new results."""
    for number, result in graded:
        submission = stored_submission(course, number)
        if (
            (before := submission.stored_result)
            and submission.change
            and result.status is Status.REVIEW
            and not result.step_results
        ):
            continue  # A changed assignment takes no score away.
        if (identity := result.identity) and identity.course == course.id:  # They may have been merged meanwhile.
            result = replace(result, identity=replace(identity, student_id=present_id(course, identity.student_id)))
        save_result(course, number, result)
        add_drawings(course, number, result.sketches)
        add_writeups(course, number, result.manuscripts)
        if identity:
            note_graded_under(course, number, identity.marking)
        is_known = before and before.status is Status.REVIEW and {*result.messages} <= {*before.messages}
        if result.status is Status.REVIEW and not is_known:
            unaccept(course, number=number)
