"""What the steps tolerate: the least tolerance near zero, either sign, physical limits, and ways to draw a curve."""

from collections.abc import Mapping

from solutions.assignments.control_valve import method
from solutions.assignments.control_valve.lines import Line
from solutions.assignments.control_valve.valves import Valves, characteristic
from solutions.model.method import Method
from solutions.model.steps import Lookup
from solutions.physics.curves import Curve, Join


def declare(work: Method, line: Line) -> None:
    work.tolerate("static_head", "curve_head", signed=True, floor=0.01)
    work.tolerate("opening", at_most=method.FULL_OPENING)
    if line.pumped:
        work.tolerate("end_pressure", signed=True, floor=0.005)
    else:
        work.tolerate("estimated_head", signed=True, floor=0.02)
        # The reference has the network's true curve.
        work.construction("join", [None, Join.STRAIGHT, Join.SMOOTH, Join.SPLINE, Join.TREND_2])

    # A valve's Kv is read off its printed curve, or between the columns of its table.
    work.construction("valve_join", [Join.SMOOTH, Join.STRAIGHT])

    @work.helper()
    def valve_curves(valves: Valves, valve_join: Join) -> Mapping[str, Curve]:
        return Lookup({name: characteristic(points, valve_join) for name, points in valves.items()})
