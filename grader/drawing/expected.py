"""Where a student's own values put the curves that they must draw."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from grader.drawing.ink import ink_of
from grader.drawing.judge import judge
from grader.judging.accuracy_verdicts import judge_for
from solutions.figures.chart_pages import ChartPage, pages_to_draw_on
from solutions.model.assignment import Task
from solutions.model.steps import Drawing
from solutions.physics.curves import Curve
from solutions.physics.dead_ends import DEAD_ENDS
from solutions.records.scoring import Marking
from solutions.records.sketches import CurveResult, CurveVerdict, Sketch, Source
from solutions.records.step_results import StepResult, Verdict

EARLIEST_START, LATEST_START = 0.1, 0.4
"""Shares of a curve's reach. People often begin at their first point, and not on the axis."""
LEAST_REACH, MOST_REACH = 0.7, 1.3
"""Of the right reach, so that a wild value cannot shrink a curve to a stub."""
SAME_WITHIN = 0.25
"""Divisions within which two ways to draw a curve need only one search."""


class OwnCurves:
    """With no `step_results`, those of the reference."""

    def __init__(self, task: Task, step_results: Mapping[str, StepResult], marking: Marking) -> None:
        self._task, self._marking = task, marking
        self._marker = judge_for(task, {key: step_result.entry for key, step_result in step_results.items()}, marking)

    def judged(self, sketch: Sketch, page: ChartPage) -> dict[str, CurveResult]:
        """The curves of a task's other charts with the same scales are no stray lines.

        Those of a later chart count here too, if its first curve is here. An earlier chart's may just be copied.
        A workbook's plots are tried on each chart anyway.
        """
        twins = [each for each in pages_to_draw_on(self._task) if (each.x, each.y) == (page.x, page.y)]
        whole = replace(page, drawings=tuple(dict.fromkeys(it for each in (page, *twins) for it in each.drawings)))
        expected = {drawing.key: self._ways(drawing, page) for drawing in (whole.drawings if self.is_on(page) else ())}
        found = judge(ink_of(sketch, page), whole, expected, self._marking.reading_divisions)
        later = (each for each in twins if each.number > page.number)
        here = [each for each in later if found[each.drawings[0].key].verdict is CurveVerdict.FOUND]
        counted = [page] if sketch.source is Source.WORKBOOK else [page, *here]
        return {drawing.key: found[drawing.key] for each in counted for drawing in each.drawings}

    def is_on(self, page: ChartPage) -> bool:
        """Whether it is the chart of the student's choice."""
        with suppress(*DEAD_ENDS):
            return (
                bool(self._step_results)
                and self._marker.own.reader()(page.drawings[0].place.chart).title == page.chart.title
            )
        return False

    @cached_property
    def _step_results(self) -> Mapping[str, StepResult]:
        return self._marker.step_results()

    def _ways(self, drawing: Drawing, page: ChartPage) -> Iterator[Curve]:
        given: list[Curve] = []
        for changes in self._constructions(drawing):
            with suppress(*DEAD_ENDS):
                result = drawing.rule.apply(self._marker.own.reader(changes))
                for whole in result if isinstance(result, list) else [result]:
                    curve = self._required_part(drawing, whole)
                    if not any(_alike(curve, other, page) for other in given):
                        given.append(curve)
                        yield curve

    def _constructions(self, drawing: Drawing) -> Iterator[dict[str, Any]]:
        """None stands for the true curve, which is not the student's own where their table is wrong."""
        method = self._task.method
        behind = (self._step_results[step.key].verdict for step in method.steps_behind(drawing.rule))
        flawed = bool({Verdict.WRONG, Verdict.CARRIED} & {*behind})
        ways = {key: options for key, options in method.constructions.items() if key in method.reached(drawing.rule)}
        for options in product(*ways.values()):
            if not (flawed and None in options):
                yield dict(zip(ways, options, strict=True))

    def _required_part(self, drawing: Drawing, curve: Curve) -> Curve:
        if not drawing.until:
            return curve
        own, sound = self._marker.own.reader(), self._marker.sound.reader()
        right = max(self._values(drawing.until, sound))
        end = min(np.clip(max(self._values(drawing.until, own)), LEAST_REACH * right, MOST_REACH * right), curve.xs[-1])
        start = min((each for each in self._values(drawing.since, own) if each > 0), default=0)
        return curve.between(float(np.clip(start, EARLIEST_START * end, LATEST_START * end)), float(end))

    def _values(self, key: str, value_of: Callable[[str], Any]) -> list[float]:
        return list(map(value_of, self._task.whole.method.cells(key)))


def _alike(first: Curve, second: Curve, page: ChartPage) -> bool:
    if first.xs.shape != second.xs.shape:
        return False
    apart = np.hypot((first.xs - second.xs) / page.x.minor, (first.ys - second.ys) / page.y.minor)
    return bool(apart.max() < SAME_WITHIN)
