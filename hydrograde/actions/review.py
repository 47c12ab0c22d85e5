"""The instructor sees what is missing and what needs a look, and takes works off the queue."""

from dataclasses import dataclass

from hydrograde.actions.view_students import Person, doubles
from hydrograde.actions.view_work import task_of_student
from hydrograde.course.actors import Actor, NotFound
from hydrograde.course.submission import Submission
from hydrograde.intake.receiving import finish_interrupted
from hydrograde.store.course import Course
from hydrograde.store.mark_history import current_marks, history
from hydrograde.store.standings import course_results, of_the_class
from hydrograde.store.students import people
from hydrograde.store.submissions import awaiting_review, find_submission, save_accepted, submissions, who_handed_in
from hydrograde.store.tasks import current_tasks, issued_assignments, require_issued
from solutions.records.identity import Identity
from solutions.records.results import Result
from solutions.records.step_marks import Status
from variants.messages import InputError, _


@dataclass(frozen=True)
class Overview:
    """`missing` are the tasks with no mark yet. `unplaced` files were rejected, or are not marked yet."""

    missing: list[Identity]
    to_review: list[Submission]
    unplaced: list[Submission]
    doubles: list[tuple[Person, Person]]


@dataclass(frozen=True)
class Queue:
    """`results` are by the submissions' numbers. `suspect` works have signs of copying."""

    results: dict[int, Result]
    doubtful: list[Submission]
    suspect: list[Submission]
    unplaced: list[Submission]
    students: dict[int, Person]
    doubles: list[tuple[Person, Person]]
    issued: list[str]


def status(course: Course, actor: Actor, assignment: str | None = None) -> Overview:
    actor.require_instructor()
    finish_interrupted(course)
    if assignment:
        require_issued(course, assignment)
    done = who_handed_in(course) | {key for key, mark in current_marks(course).items() if mark.score is not None}
    tasks = (each.identity for each in current_tasks(course, assignment))
    return Overview(
        [each for each in tasks if (each.student_id, each.assignment) not in done],
        of_the_class(course, awaiting_review(course, assignment)),
        of_the_class(course, [*submissions(course, status=Status.REJECTED), *submissions(course, status="")]),
        doubles(course, actor),
    )


def review_queue(course: Course, actor: Actor) -> Queue:
    actor.require_instructor()
    results, sent = course_results(course), of_the_class(course, submissions(course))
    return Queue(
        results,
        [each for each in sent if each.awaits_review],
        [each for each in sent if each.number in results and results[each.number].evidence],
        [each for each in sent if not each.reviewed and (not each.result or each.result.status is Status.REJECTED)],
        {number: each for number, each in people(course).items() if each.active},
        doubles(course, actor),
        issued_assignments(course),
    )


def accept(course: Course, actor: Actor, student: int, key: str) -> None:
    """Take a student's work off the review queue, with its mark as it is."""
    task_of_student(course, actor, student, key)
    with course.transaction():
        sent, marks = submissions(course, student=student, assignment=key), history(course, student, key)
        if any(each.awaits_review for each in sent) and not any(mark.score is not None for mark in marks[-1:]):
            raise InputError(_("This work has no mark to keep. Set one by hand, or mend the cause and regrade."))
        save_accepted(course, sent)


def accept_file(course: Course, actor: Actor, number: int) -> None:
    """The same by a file's number. One that is nobody's leaves the queue alone."""
    actor.require_instructor()
    if not (submission := find_submission(course, number)):
        raise NotFound
    if submission.student and submission.assignment:
        accept(course, actor, submission.student, submission.assignment)
    else:
        save_accepted(course, [submission])
