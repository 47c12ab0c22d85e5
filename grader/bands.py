"""Puts a student's readings and their bands on the charts, for feedback once solutions are released."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from grader.chains import Expectation
from grader.step_verdicts import Marker
from solutions.drawing.figures import Band, Chart, Point
from solutions.model.assignment import Task
from solutions.physics.dead_ends import DEAD_ENDS
from solutions.records.scoring import Marking
from solutions.records.step_marks import StepMark, Verdict
from variants.messages import _


def charts_with_bands(task: Task, marks: Mapping[str, StepMark], marking: Marking) -> list[Chart]:
    marker = Marker(task, {key: mark.entry for key, mark in marks.items()}, marking)
    marker.marks()
    charts: dict[object, Chart] = {}
    for key, step in task.method.steps.items():
        typed = marks[key].entry.value
        if step.place is None or not isinstance(typed, float):
            continue
        chain = marker.sound if marks[key].verdict is Verdict.CORRECT else marker.own
        with suppress(*DEAD_ENDS):
            value_of, place, value = chain.reader(), step.place, step.unit.to_si(typed)
            blank = value_of(place.chart)
            chart = charts.get(
                blank.title,
                replace(blank, points=(), caption=_("Dots are your readings, by step. Bars are the accepted bands.")),
            )
            low, high = Expectation(step, chain, marking).band_near(value)
            along_x = place.axis == chart.x.name
            other = chart.panels[0].left if along_x else chart.x
            at = value_of(place.at) if place.at else 0.0 if along_x and other.low <= 0 else (other.low + other.high) / 2
            axis = other.name if along_x else place.axis
            ends = ((low, at), (high, at)) if along_x else ((at, low), (at, high))
            x, y = (value, at) if along_x else (at, value)
            point = Point(axis, x, y, str(task.method.numbers[key]))
            charts[blank.title] = replace(chart, bands=(*chart.bands, Band(axis, *ends)), points=(*chart.points, point))
    return list(charts.values())
