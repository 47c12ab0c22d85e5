"""Where every issued task, and every marked file, stands."""

from collections import defaultdict
from dataclasses import dataclass, replace

from hydrograde.course.drawings import doubtful, once_each
from hydrograde.course.life import State, state_of
from hydrograde.course.marks_in_force import attempt_score, manual_notes, with_manual_steps
from hydrograde.course.submission import NEWER_THAN_MANUAL, Submission
from hydrograde.store.comments import comments
from hydrograde.store.course import Course
from hydrograde.store.deadlines import owes_correction
from hydrograde.store.defences import defence_score
from hydrograde.store.drawings import drawings
from hydrograde.store.mark_history import current_mark, current_marks, overrides
from hydrograde.store.shares import shares_for
from hydrograde.store.submissions import count_attempts, submissions
from hydrograde.store.tasks import IssuedTask, current_tasks
from hydrograde.store.upkeep import is_due
from solutions.records.results import CORRECTION_DUE, LOOKED_AT, Result
from solutions.records.step_marks import Status
from variants.messages import Text, _

REGRADE_DUE = _(
    "The marking settings have changed since this was marked, so a regrade is due and the score may change."
)
THIS_ONE_COUNTS = _("Of the student's attempts, this one counts.")


@dataclass(frozen=True)
class Standing:
    """`counted` is the attempt that counts. `score` is the mark in force, which may be a manual one with no attempt."""

    task: IssuedTask
    score: float | None
    counted: Submission | None
    late: bool = False
    manual: bool = False
    review: bool = False
    state: State = State.MISSING
    regrade_due: bool = False
    defence: float | None = None
    drawing_awaits: bool = False
    """It is one reason for `review`."""

    @property
    def student(self) -> int:
        return self.task.identity.student_id

    @property
    def assignment(self) -> str:
        return self.task.identity.assignment

    @property
    def variant(self) -> str:
        """That of the work which earned the mark, even if the student has had another task since."""
        result = self.counted.result if self.counted else None
        return (result.identity if result and result.identity else self.task.identity).variant


def standings(course: Course, assignment: str | None = None) -> list[Standing]:
    marks, stored = (
        current_marks(course, assignment),
        {each.number: each for each in submissions(course, assignment=assignment)},
    )
    attempts: dict[tuple[int | None, str | None], list[Submission]] = defaultdict(list)
    for each in stored.values():
        attempts[each.student, each.assignment].append(each)
    found = []
    for task in current_tasks(course, assignment):
        key = task.identity.student_id, task.identity.assignment
        mark, own = marks.get(key), attempts[key]
        counted, score = (stored.get(mark.submission or 0), mark.score) if mark else (None, None)
        found.append(
            Standing(
                task,
                score,
                counted,
                late=bool(counted and (counted.late or counted.penalty)),
                manual=bool(overrides(course, *key)),
                review=(drawing := _drawing_awaits(course, *key)) or any(each.awaits_review for each in own),
                drawing_awaits=drawing,
                state=state_of(own, comments(course, *key), score, defence := defence_score(course, *key)),
                defence=defence,
                regrade_due=any(is_due(course, each) for each in own),
            )
        )
    return found


def _drawing_awaits(course: Course, student: int, assignment: str) -> bool:
    """Only a drawing that earns points holds up a mark."""
    return bool(course.settings.rules(assignment).drawing_points and doubtful(drawings(course, assignment, student)))


def as_it_stands(course: Course, submission: Submission, *, commented: bool = True) -> Result:
    """A marked submission's result with its late penalty and manual marks, and whether it counts.

    If it is to be `commented`, the instructor's comments are its first messages, with any call for a correction.
    """
    result = submission.result
    assert result is not None
    if submission.student is None or submission.assignment is None:
        return result
    manual = overrides(course, submission.student, submission.assignment)
    latest = current_mark(course, submission.student, submission.assignment)
    counts = submission.voided is None and latest is not None and latest.submission in (submission.number, None)
    notes = manual_notes(submission, manual, counts=counts)
    by_hand = counts and any(not each.step for each in manual)
    if submission.penalty and not by_hand:
        notes.insert(
            0, _("It was sent after the deadline, which costs {share} % of its score.", share=100 * submission.penalty)
        )
    causes = result.messages
    if result.status is Status.REVIEW and submission.reviewed:
        causes = tuple(each for each in causes if each != NEWER_THAN_MANUAL)  # It promises a look that has been taken.
        notes.append(LOOKED_AT)
    if is_due(course, submission):
        notes.append(REGRADE_DUE)
    if submission.voided is not None:
        notes.append(_("This attempt is void: {reason}", reason=submission.voided))
    elif latest and not counts:
        notes.append(_("This file does not count: another of the student's attempts does."))
    elif counts and count_attempts(course, submission.student, submission.assignment) > 1:
        notes.append(THIS_ONE_COUNTS)
    own, shares = attempt_score(submission, manual), shares_for(course, submission)
    points = latest.score if latest and counts else own and shares.mark(own)
    if by_hand:
        unaided = own and shares.mark(own)
        notes += [_("By its answers alone it scores {score}.", score=unaided)] if unaided not in (None, points) else []
    elif own is not None:
        notes += shares.account(own)
    if counts and (defence := defence_score(course, submission.student, submission.assignment)) is not None:
        notes.append(_("Defence: {score} out of 100.", score=defence))
    work = drawings(course, submission.assignment, submission.student)
    if counts and work and all(each.sketch.problem and not each.sketch.decision for each in work):
        notes.append(_("The drawing could not be judged. {cause}", cause=work[-1].sketch.problem))
    drawn = (each.sketch for each in once_each(work) if result.identity and each.identity.is_the_task(result.identity))
    said = _comments_told(course, submission.student, submission.assignment) if commented else []
    return replace(
        with_manual_steps(result, manual),
        score=points,
        messages=(*said, *causes, *notes),
        counts=counts,
        sketches=tuple(drawn),
    )


def _comments_told(course: Course, student: int, assignment: str) -> list[Text]:
    told = [each.told for each in comments(course, student, assignment)]
    return [*told, CORRECTION_DUE] if told and owes_correction(course, student, assignment) else told
