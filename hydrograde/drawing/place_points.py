"""A student draws without paper, by placing points on the chart. They become a file, and go the way of any other."""

import re
from collections.abc import Mapping

from grader.drawing.finding import points_file
from hydrograde.course.actors import Actor, NotFound
from hydrograde.store.record.course import Course
from hydrograde.works.own_work import own_task
from solutions.assignments import task_of
from solutions.figures.chart_pages import ChartPage, pages_to_draw_on
from solutions.model.solver import Solution
from solutions.model.steps import Drawing
from solutions.physics.curves import Curve
from solutions.records.sketches import Stroke
from variants.messages import InputError, _

MOST_POINTS = 40


def own_pages(course: Course, actor: Actor, key: str) -> list[ChartPage]:
    return pages_to_draw_on(task_of(own_task(course, actor, key).identity))


def typed_points(course: Course, actor: Actor, key: str, chart: str, typed: Mapping[str, str]) -> bytes:
    """`typed` has, for each curve, a point on each line: two numbers in the chart's units."""
    if not (page := next((each for each in own_pages(course, actor, key) if each.key == chart), None)):
        raise NotFound
    solution = Solution(task_of(own_task(course, actor, key).identity))
    placed = (_points(typed.get(each.key, ""), each, solution) for each in page.drawings)
    if not (strokes := list(filter(None, placed))):
        raise InputError(_("No point is placed."))
    return points_file(chart, strokes)


def _is_upright(drawing: Drawing, solution: Solution) -> bool:
    curve = drawing.rule.apply(solution)
    return isinstance(curve, Curve) and curve.xs[0] == curve.xs[-1]


def _points(typed: str, drawing: Drawing, solution: Solution) -> Stroke:
    """One point will do for a perpendicular."""
    points, curve = [], drawing.label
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
    if len(points) == 1 and _is_upright(drawing, solution):
        points.append((points[0][0], 0))
    if len(points) == 1 or len(points) > MOST_POINTS:
        raise InputError(_("{curve}: a curve takes from 2 to {limit} points.", curve=curve, limit=MOST_POINTS))
    return tuple(points)
