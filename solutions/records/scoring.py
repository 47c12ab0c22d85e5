"""The marking settings, and the score that a work's step results come to under them."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Annotated

from annotated_types import Interval

from solutions.model.method import Method
from solutions.model.steps import Step
from solutions.records.outline import Outline, outline_of
from solutions.records.setting import Setting
from solutions.records.step_results import StepResult, Verdict
from variants.messages import _

TOLERANCES = Interval(ge=0.1, le=50)
ACCURACY_POINTS = 20.0
ACCURACY_MARGIN = 0.05
"""A main answer that misses honest work by no more than this share is accurate."""


@dataclass(frozen=True)
class Marking:
    """Tolerances are per cent. `tolerances` and `weights` are by the key of a step, or of a table's row."""

    tolerance: Annotated[
        float, TOLERANCES, Setting("marking", _("Tolerance, %"), _("The tolerance of a computed value, in per cent."))
    ] = 1.0
    reading_divisions: Annotated[
        float,
        Interval(ge=0.5, le=20),
        Setting("marking", _("Margin of a reading"), _("The margin of a reading, in small divisions of the chart.")),
    ] = 1.0
    carried_credit: Annotated[
        float,
        Interval(ge=0, le=1),
        Setting(
            "marking",
            _("Credit for a carried error"),
            _("The share of its points that a step earns if it only carries an earlier error, from 0 to 1."),
        ),
    ] = 1.0
    tolerances: Mapping[str, float] = field(default_factory=dict)
    weights: Mapping[str, float] = field(default_factory=dict)
    accuracy_points: Annotated[
        float,
        Interval(ge=0, le=90),
        Setting(
            "marking",
            _("Points for accuracy"),
            _("The points, out of 100, that the main answers earn for being accurate. Tasks of edition 1 have none."),
            in_form=False,
        ),
    ] = ACCURACY_POINTS

    def relative_tolerance(self, step: Step) -> float:
        return self.tolerances.get(step.key, self.tolerances.get(step.row, max(self.tolerance, step.tolerance))) / 100

    def points(self, method: Method | Outline) -> dict[str, float]:
        """What each step is worth for its method. With `points_for_accuracy`, they come to 100."""
        outline, weights = _outline(method), self.step_weights(method)
        if not outline.main_answers:
            total = sum(weights.values())
            return {key: 100 * weight / total for key, weight in weights.items()}
        line_of = {key: step.row or key for key, step in outline.steps.items()}
        lines: dict[str, float] = defaultdict(float)
        for key, weight in weights.items():
            lines[line_of[key]] += weight
        printed = in_tenths(100 - sum(self.points_for_accuracy(outline).values()), lines)
        return {key: weight and printed[line_of[key]] * weight / lines[line_of[key]] for key, weight in weights.items()}

    def points_for_accuracy(self, method: Method | Outline) -> dict[str, float]:
        """Each main answer's share. One that the instructor has given no weight is not asked for."""
        outline = _outline(method)
        weights = self.step_weights(outline) if self.weights else {}
        asked = [key for key in outline.main_answers if weights.get(key, 1)]
        return in_tenths(self.accuracy_points, dict.fromkeys(asked, 1)) if asked and self.accuracy_points else {}

    def step_weights(self, method: Method | Outline) -> dict[str, float]:
        steps = _outline(method).steps
        if not self.weights:
            return {key: step.weight for key, step in steps.items()}
        cells = Counter(step.row for step in steps.values())
        return {
            key: self.weights.get(
                key, self.weights[step.row] / cells[step.row] if step.row in self.weights else step.weight
            )
            for key, step in steps.items()
        }

    def credit(self, step_result: StepResult) -> float:
        """The share of a step's points that its result earns."""
        by_verdict = {Verdict.CORRECT: 1.0, Verdict.CARRIED: self.carried_credit}.get(step_result.verdict, 0)
        return by_verdict if step_result.credit is None else step_result.credit


def accuracy_credit(step_result: StepResult) -> float:
    return float(step_result.verdict is Verdict.CORRECT) if step_result.accuracy is None else step_result.accuracy


def in_tenths(total: float, weights: Mapping[str, float]) -> dict[str, float]:
    """Shares of a total that add up as they are printed. The largest remainders get the odd tenths.

    >>> in_tenths(20, {"a": 1, "b": 1, "c": 1})
    {'a': 6.7, 'b': 6.7, 'c': 6.6}
    """
    tenths, whole = round(10 * total), sum(weights.values())
    exact = {key: round(tenths * weight / whole, 6) for key, weight in weights.items()}
    shares = {key: math.floor(share) for key, share in exact.items()}
    for key in sorted(exact, key=lambda key: round(shares[key] - exact[key], 6))[: tenths - sum(shares.values())]:
        shares[key] += 1
    return {key: share / 10 for key, share in shares.items()}


def by_hand(
    step_results: Mapping[str, StepResult], method: Method | Outline, manual: Mapping[str, float]
) -> dict[str, StepResult]:
    """`manual` gives the share of their points that some steps or rows earn, whatever their verdicts.

    It holds for a main answer's accuracy too, but takes from a flawed one nothing that it has earned.
    An answer that only carries steps which the instructor has accepted in full is accurate.
    """
    changed = dict(step_results.items())
    for key, step in _outline(method).steps.items():
        if (share := manual.get(key, manual.get(step.row))) is not None:
            step_result = changed[key]
            accuracy = share if step_result.verdict is Verdict.CORRECT else max(share, accuracy_credit(step_result))
            changed[key] = step_result._replace(credit=share, accuracy=accuracy)
    accepted = {key for key, step_result in changed.items() if step_result.credit == 1}
    for key in _outline(method).main_answers:
        if only_carries(changed[key], accepted):
            changed[key] = changed[key]._replace(accuracy=1.0)
    return changed


def only_carries(step_result: StepResult, steps: Collection[str]) -> bool:
    return step_result.verdict is Verdict.CARRIED and all(origin in steps for origin in step_result.origins)


def score(
    step_results: Mapping[str, StepResult],
    method: Method | Outline,
    marking: Marking,
    manual: Mapping[str, float] | None = None,
) -> float:
    """From 0 to 100, to one decimal. Rounding never turns a flawed work into 100."""
    step_results = by_hand(step_results, method, manual) if manual else step_results
    total = sum(points * marking.credit(step_results[key]) for key, points in marking.points(method).items())
    total += sum(
        points * accuracy_credit(step_results[key]) for key, points in marking.points_for_accuracy(method).items()
    )
    return 100.0 if total > 100 - 1e-9 else min(round(total, 1), 99.9)


def _outline(method: Method | Outline) -> Outline:
    return outline_of(method) if isinstance(method, Method) else method
