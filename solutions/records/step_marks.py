"""The marking settings and the marked result: what the grader makes and the generator prints."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from solutions.model.method import Method
from solutions.model.steps import Step
from solutions.model.values import Value, Words
from variants.messages import Text


@dataclass(frozen=True)
class Marking:
    """Tolerances are per cent. `tolerances` and `weights` are by the key of a step, or of a table's row."""

    tolerance: float = 1.0
    reading_divisions: float = 1.0
    carried_credit: float = 1.0
    tolerances: Mapping[str, float] = field(default_factory=dict)
    weights: Mapping[str, float] = field(default_factory=dict)

    def relative_tolerance(self, step: Step) -> float:
        return self.tolerances.get(step.key, self.tolerances.get(step.row, self.tolerance)) / 100

    def points(self, method: Method) -> dict[str, float]:
        """What each step is worth, out of 100."""
        weights = {key: self.weight(method, step) for key, step in method.steps.items()}
        total = sum(weights.values())
        return {key: 100 * weight / total for key, weight in weights.items()}

    def weight(self, method: Method, step: Step) -> float:
        if step.key in self.weights:
            return self.weights[step.key]
        if step.row in self.weights:
            return self.weights[step.row] / len(method.rows[step.row])
        return method.weight(step)


class Verdict(StrEnum):
    CORRECT = "correct"
    CARRIED = "carried"
    WRONG = "wrong"
    MISSING = "missing"
    UNREADABLE = "unreadable"


class Status(StrEnum):
    GRADED = "graded"
    REVIEW = "review"
    REJECTED = "rejected"


class Entry(NamedTuple):
    """What stands in an answer cell. `value` is in the step's unit, or None if it is empty or has a `problem`."""

    value: Value | None = None
    raw: str = ""
    cell: str = ""
    problem: Text | None = None
    other_value: float | None = None
    """What the entry means if its comma parts thousands."""


class StepMark(NamedTuple):
    """`expected` is the right value given the student's allowed choices and accepted readings, in the step's unit.

    `origins` are the wrong steps that a carried value comes from.
    """

    verdict: Verdict
    entry: Entry
    expected: Value | None = None
    mistake: str = ""
    hint: Words | None = None
    origins: tuple[str, ...] = ()
    too_exact: bool = False
    """A reading that equals the solver's to more digits than its chart gives."""


def score(
    marks: Mapping[str, StepMark], method: Method, marking: Marking, manual: Mapping[str, float] | None = None
) -> float:
    """From 0 to 100, to one decimal. Rounding never turns a flawed work into 100.

    `manual` gives the share of their points that some steps or rows earn, whatever their verdicts.
    """
    credit, manual = {Verdict.CORRECT: 1.0, Verdict.CARRIED: marking.carried_credit}, manual or {}
    total = sum(
        points * manual.get(key, manual.get(method.steps[key].row, credit.get(marks[key].verdict, 0)))
        for key, points in marking.points(method).items()
    )
    return 100.0 if total > 100 - 1e-9 else min(round(total, 1), 99.9)
