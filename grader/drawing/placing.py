"""Puts a sketch on the chart of its task."""

from dataclasses import replace

from grader.drawing.expected import OwnCurves
from grader.drawing.flattening import flattened
from solutions.figures.chart_pages import ChartPage, pages_to_draw_on
from solutions.model.assignment import Task
from solutions.records.sketches import Sketch, Source, Stroke


def on_its_chart(sketch: Sketch, task: Task, own: OwnCurves) -> Sketch | None:
    """None if the task has no such chart, or if a workbook's plots are of something else."""
    pages = pages_to_draw_on(task)
    if sketch.code:
        page = next(
            (each for each in pages if (each.number, each.chart.page) == (sketch.code.chart, sketch.code.paper)), None
        )
        if page is None:
            return None
        return replace(sketch, chart=page.key, picture=flattened(sketch.picture_bytes, sketch.corners, page))
    fitting = (
        each
        for each in pages
        if (
            own.is_on(each) and sketch.chart in ("", each.key)
            if sketch.source is Source.WORKBOOK
            else each.key == sketch.chart
        )
    )
    for page in fitting:
        if strokes := tuple(filter(None, (_in_si(each, page, sketch.source) for each in sketch.strokes))):
            return replace(sketch, chart=page.key, strokes=strokes)
    return None


def _in_si(stroke: Stroke, page: ChartPage, source: Source) -> Stroke:
    """A workbook's plot may be in the printed units or in SI. It is taken in those in which it lies on the chart."""
    x, y = page.x, page.y
    printed = tuple((x.unit.to_si(across), y.unit.to_si(up)) for across, up in stroke)
    if source is Source.POINTS:
        return printed
    for points in (printed, stroke):
        inside = [across for across, up in points if x.low <= across <= x.high and y.low <= up <= y.high]
        if len(inside) > 1 and max(inside) >= x.low + x.minor:
            return points
    return ()
