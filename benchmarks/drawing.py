"""How simulated students draw and read. It uses none of the product's curves, constructions or bands.

Each reader gives the exact place on the student's own drawing. The student then adds the error of the eye.
"""

from collections.abc import Callable, Sequence
from random import Random
from typing import Any, Protocol

import numpy as np
from scipy.interpolate import Akima1DInterpolator


class Student(Protocol):
    """What drawing needs of whoever draws."""

    task: Any
    rng: Random

    def __call__(self, key: str) -> Any: ...
    def remembered(self, key: str, make: Callable[[], Any]) -> Any: ...
    def row(self, name: str) -> tuple[float, ...]: ...
    def placed(self, step: Any, coordinate: float) -> float: ...


Drawn = Callable[[Any], Any]
Reader = Callable[[Student, Any], float]
PENS = ("ruler", "hand", "french curve", "spreadsheet", "trend")


def draw(xs: Sequence[float], ys: Sequence[float], pen: str, division: float, degree: int = 2) -> Drawn:
    """A curve through points. Past the last, it goes on along the last chord; a trend line follows its formula."""
    x, y = np.array(sorted(dict(zip(xs, ys, strict=True)).items())).T
    if pen == "trend" and len(x) > degree:
        fit = np.poly1d(np.polyfit(x / x[-1], y, degree))
        if np.abs(fit(x / x[-1]) - y).max() <= 2 * division:
            return lambda at: fit(at / x[-1])
    dense_x, dense_y = x, y
    if pen == "hand" and len(x) > 2:
        dense_x = np.linspace(x[0], x[-1], 200)
        dense_y = Akima1DInterpolator(x, y)(dense_x)
    elif pen == "french curve" and len(x) > 2:
        dense_x = np.linspace(x[0], x[-1], 200)
        dense_y = _blended_parabolas(x, y, dense_x)
    elif pen == "spreadsheet":
        dense_x, dense_y = _catmull_rom(x), _catmull_rom(y)
    slope = (y[-1] - y[-2]) / (x[-1] - x[-2])
    return lambda at: np.where(at <= x[-1], np.interp(at, dense_x, dense_y), y[-1] + slope * (at - x[-1]))


def _blended_parabolas(x: Any, y: Any, at: Any) -> Any:
    """Each three points get a parabola, which fades into the next. The product has no such curve."""
    parabolas = [np.polyval(np.polyfit(x[i : i + 3] / x[-1], y[i : i + 3], 2), at / x[-1]) for i in range(len(x) - 2)]
    weights = [np.interp(at, x[1:-1], unit) for unit in np.eye(len(x) - 2)]
    return sum(weight * parabola for weight, parabola in zip(weights, parabolas, strict=True))


def _catmull_rom(values: Any) -> Any:
    """One coordinate of a spreadsheet's smoothed line."""
    padded = np.concatenate([[2 * values[0] - values[1]], values, [2 * values[-1] - values[-2]]])
    a, b, c, d = (padded[start : len(padded) - 3 + start, None] for start in range(4))
    t = np.linspace(0, 1, 40)
    return (b + (c - a) * t / 2 + (2 * a - 5 * b + 4 * c - d) * t**2 / 2 + (3 * (b - c) + d - a) * t**3 / 2).ravel()


def meet(falling: Drawn, rising: Drawn, end: float) -> float:
    """Where one curve first sinks below another."""
    grid = np.linspace(0, end, 4000)
    gap = falling(grid) - rising(grid)
    if not (below := np.flatnonzero((gap[:-1] > 0) & (gap[1:] <= 0))).size:
        raise ArithmeticError("the curves do not meet")
    return float(np.interp(0, -gap[below[0] : below[0] + 2], grid[below[0] : below[0] + 2]))


def printed_line(student: Student, step: Any, x: float, near: float) -> Drawn | None:
    """The line on the sheet's chart that passes through a point, as a student finds their machine's by its label."""
    chart = student(step.place.chart)
    lines = [line.curve for line in chart.lines if line.axis == step.place.axis]
    curve = min(lines, key=lambda each: abs(np.interp(x, each.xs, each.ys) - near), default=None)
    if curve is None or abs(np.interp(x, curve.xs, curve.ys) - near) > chart.axes[step.place.axis].minor / 10:
        return None
    return lambda at: np.interp(at, curve.xs, curve.ys)


class PumpOnNetwork:
    """The whole construction of pump-network, from the pump's table and the student's own."""

    def __init__(self, student: Student) -> None:
        axes, points, rng = student("chart").axes, student("pump_points"), student.rng
        flows = [point.flow for point in points]
        pen, degree = rng.choice(PENS), rng.choice((2, 3))
        self.pump = draw(flows, [point.head for point in points], pen, axes["head"].minor, degree)
        self.efficiency = draw(flows, [point.efficiency for point in points], pen, axes["efficiency"].minor, degree)
        self.end = 1.7 * flows[-1]
        own, pen = (0, *student.row("flow")), rng.choice(PENS)
        first, *branches = (
            draw(own, (0, *student.row(f"head_loss_{pipe}")), pen, axes["head"].minor) for pipe in "123"
        )
        grid = np.linspace(0, self.end, 2000)
        heads = np.linspace(0, 1, 2000) ** 2 * min(branch(grid)[-1] for branch in branches)
        together = sum(np.interp(heads, np.maximum.accumulate(branch(grid)), grid) for branch in branches)
        static = student("geometric_head") + student("piezometric_head")
        self.network: Drawn = lambda flow: static + first(flow) + np.interp(flow, together, heads)
        opens, full = student("valve_points")
        self.spill: Drawn = lambda head: np.maximum(head - opens.head, 0) * full.flow / (full.head - opens.head)
        self.flow_a = meet(self.pump, self.network, self.end)
        self.pump_flow_a2 = meet(self.pump, lambda flow: self.network(np.maximum(self.delivered(flow), 0)), self.end)

    def delivered(self, flow: Any) -> Any:
        return flow - self.spill(self.pump(flow))


def pump_network(student: Student, step: Any) -> float:
    drawn = student.remembered("drawing", lambda: PumpOnNetwork(student))
    quantity, point = step.key.split("_")

    def flow_b() -> float:
        return meet(drawn.pump, lambda flow: student("parabola_constant") * flow**2, drawn.end)

    crossings = {"a": lambda: drawn.flow_a, "a2": lambda: drawn.delivered(drawn.pump_flow_a2), "b": flow_b}
    if step.key == "flow_pump":
        head, own = student("head_a2"), student("flow_a2")
        return student.rng.choice((drawn.pump_flow_a2, own + drawn.spill(student.placed(step, head))))
    if quantity == "flow":
        return crossings[point]()
    if quantity == "head" and point in crossings and student.rng.random() < 0.5:
        flow = crossings[point]()
    elif quantity == "efficiency" and point in ("a2", "a3") and student.rng.random() < 0.5:
        flow = student.placed(step, drawn.pump_flow_a2 if point == "a2" else student("flow_b"))
    else:
        flow = student.placed(step, student(f"flow_{point}"))
    return (drawn.efficiency if quantity == "efficiency" else drawn.network if point in ("a2", "a3") else drawn.pump)(
        flow
    )


def actual_flow(student: Student, step: Any) -> float:
    flows, heads = (0, *student.row("curve_flow")), (student("static_head"), *student.row("curve_head"))
    curve = draw(flows, heads, student.rng.choice(PENS), student("network_chart").axes["head"].minor)
    return meet(np.zeros_like, curve, 2 * max(flows))


def valve_curve(student: Student, step: Any) -> float:
    """Off the printed curve, or between the columns of the printed table."""

    def chosen() -> tuple[Any, Any]:
        if student.rng.random() < 0.5:
            line = next(line for line in student("valve_chart").lines if line.label == student("valve"))
            return line.curve.xs, line.curve.ys
        points = [point for point in student("valve_points") if f"DN {point.bore * 1000:g}" == student("valve")]
        return [0, *(point.opening for point in points)], [0, *(point.kv for point in points)]

    openings, kvs = student.remembered("valve curve", chosen)
    if step.row == "opening":
        return float(np.interp(student.placed(step, student.row("kv")[step.column - 1]), kvs, openings))
    opening = student.row("opening")[step.column - 1] + (5 if step.row == "kv_above" else -5)
    return float(np.interp(student.placed(step, opening), openings, kvs))


def working_flow(student: Student, step: Any) -> float:
    chart = student("pump_chart")
    stage = next(line.curve for line in chart.lines if line.axis == "head")
    flows = student.row(student.task.method.tables["head_per_stage_1"].rows[0][0].row)
    pipeline = draw(flows, student.row("head_per_stage"), student.rng.choice(PENS), chart.axes["head"].minor)
    return meet(lambda flow: np.interp(flow, stage.xs, stage.ys), pipeline, stage.xs[-1])


def reader(assignment: str, step: Any) -> Reader | None:
    """None where the student only looks up a printed curve."""
    if assignment == "pump-network":
        return pump_network
    own = {
        "actual_flow": actual_flow,
        "working_flow": working_flow,
        **dict.fromkeys(("opening", "kv_below", "kv_above"), valve_curve),
    }
    return own.get(step.line)
