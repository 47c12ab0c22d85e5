"""The instructor sees what is missing and what needs a look, and takes works off the queue."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from hydrograde.actions.deciding import deciding
from hydrograde.actions.view_students import Person, doubles
from hydrograde.actions.view_work import seen_file
from hydrograde.course.actors import Actor
from hydrograde.course.submission import Submission
from hydrograde.intake.receiving import finish_interrupted
from hydrograde.store.course import Course
from hydrograde.store.deadlines import owes_correction
from hydrograde.store.events import add_event, work_version
from hydrograde.store.mark_history import current_score, current_scores
from hydrograde.store.sight import Sight
from hydrograde.store.signs import signs_of_copying
from hydrograde.store.standings import as_it_stands
from hydrograde.store.students import people
from hydrograde.store.submissions import (
    awaiting_review,
    of_the_class,
    save_accepted,
    stored_submission,
    submissions,
    who_handed_in,
)
from hydrograde.store.tasks import current_tasks, issued_assignments, require_issued
from hydrograde.store.upkeep import regrades_due
from solutions.records.identity import Identity
from solutions.records.results import Result
from solutions.records.step_marks import Status
from variants.messages import InputError, Text, _


@dataclass(frozen=True)
class Overview:
    """`missing` are the tasks with no mark yet. `unplaced` files were rejected, or are not marked yet."""

    missing: list[Identity]
    to_review: list[Submission]
    unplaced: list[Submission]
    doubles: list[tuple[Person, Person]]
    regrade_due: list[str]
    sent_back: list[Identity]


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
    causes: dict[int, Sequence[Text]]
    """Why each of the doubtful and the unplaced is there."""
    versions: dict[int, str]
    """Of the works that the listed files belong to, by the files' numbers."""


def status(course: Course, actor: Actor, assignment: str | None = None) -> Overview:
    actor.require_instructor()
    finish_interrupted(course)
    if assignment:
        require_issued(course, assignment)
    done = who_handed_in(course, void=False) | current_scores(course).keys()
    tasks = [each.identity for each in current_tasks(course, assignment)]
    return Overview(
        [each for each in tasks if (each.student_id, each.assignment) not in done],
        of_the_class(course, awaiting_review(course, assignment)),
        of_the_class(course, _rejected_or_unmarked(course)),
        doubles(course, actor),
        regrades_due(course),
        [each for each in tasks if owes_correction(course, each.student_id, each.assignment)],
    )


def review_queue(course: Course, actor: Actor) -> Queue:
    sight = Sight(course, actor)
    signs = signs_of_copying(course)
    doubtful, suspect, unplaced = (
        sight.files(of_the_class(course, sorted(found, key=lambda each: (each.sent, each.number))))
        for found in (
            awaiting_review(course),
            [stored_submission(course, number) for number in signs],
            [each for each in _rejected_or_unmarked(course) if not each.reviewed and each.voided is None],
        )
    )
    results = {
        each.number: sight.result(replace(as_it_stands(course, each), evidence=signs.get(each.number, ())))
        for each in (*doubtful, *suspect, *unplaced)
        if each.result
    }
    return Queue(
        results,
        doubtful,
        suspect,
        unplaced,
        {number: each for number, each in people(course).items() if each.active and sight.has(number)},
        doubles(course, actor),
        issued_assignments(course),
        {each.number: sight.result(each.result).messages for each in (*doubtful, *unplaced) if each.result},
        {
            each.number: work_version(course, each.student, each.assignment)
            for each in (*doubtful, *suspect, *unplaced)
            if each.student and each.assignment and not each.reviewed
        },
    )


def _rejected_or_unmarked(course: Course) -> list[Submission]:
    return [*submissions(course, status=Status.REJECTED), *submissions(course, status="")]


def accept(course: Course, actor: Actor, student: int, key: str, seen: str = "") -> None:
    """Take a student's work off the review queue, with its mark as it is."""
    with deciding(course, actor, student, key, None, seen):
        sent = submissions(course, student=student, assignment=key)
        if any(each.awaits_review for each in sent) and current_score(course, student, key) is None:
            raise InputError(_("This work has no mark to keep. Set one by hand, or mend the cause and regrade."))
        save_accepted(course, sent)
        add_event(course, actor, student, _("The work was reviewed, and its mark stands."), key)


def next_to_review(course: Course, actor: Actor) -> list[Submission]:
    return in_turn(Sight(course, actor).files(of_the_class(course, awaiting_review(course))))


def in_turn(waiting: Iterable[Submission]) -> list[Submission]:
    """Those that are a student's, in the order received."""
    return sorted((each for each in waiting if each.student), key=lambda each: each.number)


def accept_file(course: Course, actor: Actor, number: int, seen: str = "") -> None:
    """The same by a file's number. One that is nobody's leaves the queue alone."""
    submission = seen_file(course, actor, number)
    if submission.student and submission.assignment:
        accept(course, actor, submission.student, submission.assignment, seen)
    else:
        with course.transaction():
            save_accepted(course, [submission])
            add_event(
                course,
                actor,
                submission.claim.student or None,
                _("Receipt № {number} was taken off the list.", number=number),
            )
