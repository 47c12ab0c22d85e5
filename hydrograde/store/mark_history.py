"""A student's mark: the attempt that counts, less any late penalty, unless a manual mark wins."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from hydrograde.actions.solve import task_of
from hydrograde.store.course import Course, stamp
from hydrograde.store.result_codec import text_from_json, text_to_json
from hydrograde.store.submissions import Submission, count_attempts, submissions
from solutions.records.results import Result
from solutions.records.step_marks import score
from variants.messages import Text, _


@dataclass(frozen=True)
class Override:
    """A manual mark out of 100: for the whole work if `step` is empty, else for that step or row."""

    step: str
    score: float
    reason: str


@dataclass(frozen=True)
class Mark:
    """A student's mark from some moment on, and why it became so."""

    student: int
    assignment: str
    score: float | None
    submission: int | None
    reason: Text
    made: datetime


@dataclass(frozen=True)
class Change:
    student: int
    assignment: str
    before: float | None
    after: float | None


def overrides(course: Course, student: int, assignment: str) -> list[Override]:
    query = "SELECT step, score, reason FROM overrides WHERE assignment = ? AND student = ? ORDER BY rowid"
    return [Override(*row) for row in course.db.execute(query, [assignment, student])]


def history(course: Course, student: int, assignment: str) -> list[Mark]:
    """Oldest first."""
    return _marks(course, "assignment = ? AND student = ?", [assignment, student])


def current_marks(course: Course) -> dict[tuple[int, str], Mark]:
    """By student and assignment."""
    latest = _marks(course, "id IN (SELECT max(id) FROM marks GROUP BY assignment, student)", [])
    return {(mark.student, mark.assignment): mark for mark in latest}


def update(course: Course, student: int, assignment: str, reason: Text) -> Change | None:
    """Work the mark out again, within a transaction. It is a change if the score is another."""
    manual = overrides(course, student, assignment)
    scored = [
        (each.number, points)
        for each in submissions(course, student=student, assignment=assignment)
        if (points := attempt_score(each, manual)) is not None
    ]
    if course.settings.rules(assignment).attempts == "best":
        scored.sort(key=lambda attempt: attempt[1])
    number, points = scored[-1] if scored else (None, None)
    points = next((each.score for each in manual if not each.step), points)
    before = next(
        ((mark.submission, mark.score) for mark in reversed(history(course, student, assignment))), (None, None)
    )
    if before != (number, points):
        values = [student, assignment, points, number, text_to_json(reason), stamp()]
        course.db.execute("INSERT INTO marks VALUES (NULL, ?, ?, ?, ?, ?, ?)", values)
    return Change(student, assignment, before[1], points) if before[1] != points else None


def attempt_score(submission: Submission, manual: Sequence[Override]) -> float | None:
    result = submission.result
    if result is None or result.identity is None or result.score is None:
        return None
    points = result.score
    if by_step := {each.step: each.score / 100 for each in manual if each.step}:
        points = score(result.marks, task_of(result.identity).method, result.identity.marking, by_step)
    return round(points * (1 - submission.penalty), 1)


def as_it_stands(course: Course, submission: Submission) -> Result:
    """A marked submission's result with its late penalty and manual marks, and whether it counts."""
    result = submission.result
    assert result is not None
    if submission.student is None or submission.assignment is None:
        return result
    manual = overrides(course, submission.student, submission.assignment)
    latest = history(course, submission.student, submission.assignment)[-1:]
    counts = any(mark.submission in (submission.number, None) for mark in latest)
    notes = list(_manual_notes(result, manual, counts))
    if submission.penalty:
        notes.insert(
            0, _("It was sent after the deadline, which costs {share} % of its score.", share=100 * submission.penalty)
        )
    if latest and not counts:
        notes.append(_("This file does not count: another of the student's attempts does."))
    elif counts and count_attempts(course, submission.student, submission.assignment) > 1:
        notes.append(_("Of the student's attempts, this one counts."))
    points = latest[0].score if counts else attempt_score(submission, manual)
    return replace(result, score=points, messages=(*result.messages, *notes), counts=counts)


def _manual_notes(result: Result, manual: Sequence[Override], counts: bool) -> list[Text]:
    notes = []
    for each in manual:
        if each.step and result.identity:
            method = task_of(result.identity).method
            number = next(
                (method.numbers[key] for key, step in method.steps.items() if each.step in (key, step.row)), each.step
            )
            notes.append(
                _(
                    "The instructor gave step {step} {score} % of its points: {reason}",
                    step=number,
                    score=each.score,
                    reason=each.reason,
                )
            )
        elif counts:
            notes.append(_("The instructor set the mark to {score}: {reason}", score=each.score, reason=each.reason))
    return notes


def _marks(course: Course, condition: str, values: Sequence[object]) -> list[Mark]:
    query = f"SELECT student, assignment, score, submission, reason, made FROM marks WHERE {condition} ORDER BY id"
    return [
        Mark(student, assignment, points, submission, text_from_json(reason), datetime.fromisoformat(made))
        for student, assignment, points, submission, reason, made in course.db.execute(query, values)
    ]
