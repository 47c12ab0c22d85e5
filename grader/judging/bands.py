"""Puts a student's readings and their bands on the charts, for feedback once solutions are released."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from grader.judging.accuracy_verdicts import judge_for
from grader.judging.expectations import Expectation
from solutions.figures.charts import Band, Chart, reading_point
from solutions.model.assignment import Task
from solutions.physics.dead_ends import DEAD_ENDS
from solutions.records.scoring import Marking
from solutions.records.step_results import StepResult, Verdict
from variants.messages import _


def charts_with_bands(task: Task, step_results: Mapping[str, StepResult], marking: Marking) -> list[Chart]:
    step_judge = judge_for(task, {key: step_result.entry for key, step_result in step_results.items()}, marking)
    step_judge.step_results()
    charts: dict[object, Chart] = {}
    for key, step in task.method.steps.items():
        typed = step_results[key].taken
        if step.place is None or not isinstance(typed, float):
            continue
        chain = step_judge.sound if step_results[key].verdict is Verdict.CORRECT else step_judge.own
        with suppress(*DEAD_ENDS):
            value_of, place, value = chain.reader(), step.place, step.unit.to_si(typed)
            blank = value_of(place.chart)
            chart = charts.get(
                blank.title,
                replace(blank, points=(), caption=_("Dots are your readings, by step. Bars are the accepted bands.")),
            )
            low, high = Expectation(step, chain, marking).band_near(value)
            at, number = value_of(place.at) if place.at else None, str(task.method.numbers[key])
            point, start, end = (reading_point(chart, place.axis, each, at, number) for each in (value, low, high))
            band = Band(point.axis, (start.x, start.y), (end.x, end.y))
            charts[blank.title] = replace(chart, bands=(*chart.bands, band), points=(*chart.points, point))
    return list(charts.values())
