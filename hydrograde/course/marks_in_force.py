"""A student's mark: the attempt that counts, less any late penalty, unless a manual mark wins."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from hydrograde.course.life import live
from hydrograde.course.rules import Rules
from hydrograde.course.shares import Shares
from hydrograde.course.submission import Submission
from solutions.assignments import task_of
from solutions.records.results import PackedMarks, Result
from solutions.records.scoring import by_hand, score
from variants.messages import Text, _

HANDED_IN = _("A work was handed in.")


@dataclass(frozen=True)
class Override:
    """A manual mark out of 100: for the whole work if `step` is empty, else for that step or row."""

    step: str
    score: float
    reason: str
    made: str = ""
    """When, as the record stamps it."""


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


def mark_in_force(
    attempts: Sequence[Submission],
    manual: Sequence[Override],
    rules: Rules,
    shares: Callable[[Submission], Shares] = lambda _attempt: Shares(),
) -> tuple[int | None, float | None]:
    """The number of the attempt that counts, and the mark. `attempts` are in the order sent."""
    scores = ((each, attempt_score(each, manual)) for each in live(attempts))
    scored = [(each.number, shares(each).mark(points)) for each, points in scores if points is not None]
    if rules.attempts == "best":
        scored.sort(key=lambda attempt: attempt[1])
    number, points = scored[-1] if scored else (None, None)
    return number, next((each.score for each in manual if not each.step), points)


def attempt_score(submission: Submission, manual: Sequence[Override]) -> float | None:
    result = submission.as_marked
    if result is None or (identity := result.identity) is None or result.score is None:
        return None
    points, by_step = result.score, _by_step(manual)
    if by_step and (identity.outline or (submission.result and submission.result.marks)):
        points = score(result.marks, identity.outline or task_of(identity).method, identity.marking, by_step)
    return round(points * (1 - submission.penalty), 1)


def with_manual_steps(result: Result, manual: Sequence[Override]) -> Result:
    """So that feedback tells the points that each step has now."""
    if not (by_step := _by_step(manual)) or not result.identity or not result.marks:
        return result
    return replace(result, marks=PackedMarks(by_hand(result.marks, task_of(result.identity).method, by_step)))


def _by_step(manual: Sequence[Override]) -> dict[str, float]:
    return {each.step: each.score / 100 for each in manual if each.step}


def manual_notes(submission: Submission, manual: Sequence[Override], *, counts: bool) -> list[Text]:
    """What a work's reader is told of the instructor's marks."""
    result, numbers = submission.result, {}
    if result and result.identity and result.marks and any(each.step for each in manual):
        method = task_of(result.identity).method
        numbers = {name: method.numbers[key] for key, step in method.steps.items() for name in (key, step.row)}
    return [
        _(
            "The instructor gave step {step} {score} % of its points: {reason}",
            step=numbers.get(each.step, each.step),
            score=each.score,
            reason=each.reason,
        )
        if each.step
        else _("The instructor set the mark to {score}: {reason}", score=each.score, reason=each.reason)
        for each in manual
        if each.step or counts
    ]
