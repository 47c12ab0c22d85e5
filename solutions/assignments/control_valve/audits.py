"""What can be wrong with a variant."""

from solutions.assignments.control_valve.lines import Line
from solutions.model.method import Method
from variants.messages import Text, _


def pump_too_weak(end_pressure: float) -> Text | None:
    return _("The pump's head does not cover the line's losses.") if end_pressure < 0 else None


def no_valve_passes(controls_well: str) -> Text | None:
    return _("No valve of the catalogue keeps the gain between 0.5 and 2.") if controls_well == "no" else None


def declare(work: Method, line: Line) -> None:
    if line.pumped:
        work.audit(pump_too_weak)
    work.audit(no_valve_passes)
