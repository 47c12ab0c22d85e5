"""The marking settings, and the score that a work's marks come to under them."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from solutions.model.method import Method
from solutions.model.steps import Step
from solutions.records.outline import Outline, outline_of
from solutions.records.step_marks import StepMark, Verdict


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

    def points(self, method: Method | Outline) -> dict[str, float]:
        """What each step is worth, out of 100."""
        weights = self.step_weights(method)
        total = sum(weights.values())
        return {key: 100 * weight / total for key, weight in weights.items()}

    def step_weights(self, method: Method | Outline) -> dict[str, float]:
        steps = _outline(method).steps
        cells = Counter(step.row for step in steps.values())
        return {
            key: self.weights.get(
                key, self.weights[step.row] / cells[step.row] if step.row in self.weights else step.weight
            )
            for key, step in steps.items()
        }


def score(
    marks: Mapping[str, StepMark], method: Method | Outline, marking: Marking, manual: Mapping[str, float] | None = None
) -> float:
    """From 0 to 100, to one decimal. Rounding never turns a flawed work into 100.

    `manual` gives the share of their points that some steps or rows earn, whatever their verdicts.
    """
    credit, manual = {Verdict.CORRECT: 1.0, Verdict.CARRIED: marking.carried_credit}, manual or {}
    steps = _outline(method).steps
    total = sum(
        points * manual.get(key, manual.get(steps[key].row, credit.get(marks[key].verdict, 0)))
        for key, points in marking.points(method).items()
    )
    return 100.0 if total > 100 - 1e-9 else min(round(total, 1), 99.9)


def _outline(method: Method | Outline) -> Outline:
    return outline_of(method) if isinstance(method, Method) else method
