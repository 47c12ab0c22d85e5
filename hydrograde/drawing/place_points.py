"""A student draws without paper, by placing points on the chart. They become a file, and go the way of any other."""

import re
from collections.abc import Mapping

from grader.drawing.finding import points_file
from hydrograde.course.actors import Actor, NotFound
from hydrograde.store.record.course import Course
from hydrograde.works.own_work import own_task
from solutions.assignments import task_of
from solutions.figures.chart_pages import ChartPage, pages_to_draw_on
from solutions.model.values import Words
from solutions.records.sketches import Stroke
from variants.messages import InputError, _

MOST_POINTS = 40


def own_pages(course: Course, actor: Actor, key: str) -> list[ChartPage]:
    return pages_to_draw_on(task_of(own_task(course, actor, key).identity))


def typed_points(course: Course, actor: Actor, key: str, chart: str, typed: Mapping[str, str]) -> bytes:
    """`typed` has, for each curve, a point on each line: two numbers in the chart's units."""
    if not (page := next((each for each in own_pages(course, actor, key) if each.key == chart), None)):
        raise NotFound
    if not (strokes := list(filter(None, (_points(typed.get(each.key, ""), each.label) for each in page.drawings)))):
        raise InputError(_("No point is placed."))
    return points_file(chart, strokes)


def _points(typed: str, curve: Words) -> Stroke:
    points = []
    for line in filter(str.strip, typed.splitlines()):
        try:
            x, y = (float(each.replace(",", ".").replace("−", "-")) for each in re.split(r",?[\s;]+", line.strip()))
        except ValueError:
            x = y = float("nan")
        if not abs(x) + abs(y) < 1e9:
            raise InputError(
                _(
                    "{curve}: “{line}” is not a point. Write two numbers with a space between.",
                    curve=curve,
                    line=line[:40],
                )
            )
        points.append((x, y))
    if len(points) == 1 or len(points) > MOST_POINTS:
        raise InputError(_("{curve}: a curve takes from 2 to {limit} points.", curve=curve, limit=MOST_POINTS))
    return tuple(points)
