"""Ranges for fresh variants, in the givens' own units.

A line's printed numbers suit its purpose and its drawing, so fresh ones stay near them.
"""

from collections.abc import Callable, Mapping
from types import SimpleNamespace

from solutions.assignments.control_valve.lines import Line
from solutions.assignments.control_valve.pipework import Pipework
from solutions.model.method import Fresh, Method
from solutions.model.steps import Draw

Printed = Mapping[str, float]
Drawn = Callable[[str], float]
BORES = (50, 65, 80, 100, 125, 150, 200, 250, 300, 350, 400, 450)
KPA_PER_METRE = 9.81
DEEPEST_VACUUM = -85
LOWEST_LEVEL = 0.5


def near(value: float, share: float, step: float, shift: float = 0) -> Draw:
    return Draw(shift + value - share * abs(value), shift + value + share * abs(value), step)


def around(key: str, share: float, step: float) -> Fresh:
    return lambda printed: near(printed[key], share, step)


def rise(printed: Printed) -> float:
    return printed["end_level"] - printed["start_level"]


def end_levels(printed: Printed, start_level: float) -> list[float]:
    """The higher end stays the higher, and a line that returns to its tank ends at that tank's level."""
    return [level for level in near(rise(printed), 0.25, 0.1, shift=start_level) if level >= LOWEST_LEVEL]


def pressures(key: str) -> Fresh:
    """The pressure makes up for the change of levels, so the head that drives the flow stays near the printed one."""

    def values(printed: Printed, start_level: float, end_level: float) -> list[float]:
        extra = KPA_PER_METRE * (end_level - start_level - rise(printed))
        draw = near(printed[key], 0.2, 5, shift=extra if key == "start_pressure" else -extra)
        return [each for each in draw if each * printed[key] > 0 and each >= DEEPEST_VACUUM]

    return values


def bores(key: str) -> Fresh:
    """All of a line's bores move together by at most one standard size, so no cone turns round."""

    def first(printed: Printed) -> tuple[float, ...]:
        place = BORES.index(printed[key])
        return BORES[place - 1 : place + 2]

    def following(printed: Printed, bore_1: float) -> tuple[float, ...]:
        return (BORES[BORES.index(printed[key]) + BORES.index(bore_1) - BORES.index(printed["bore_1"])],)

    return first if key == "bore_1" else following


def pump_flows(printed: Printed, bore_1: float) -> Draw:
    """Those that keep the velocity near the printed one."""
    return near(printed["pump_flow"] * (bore_1 / printed["bore_1"]) ** 2, 0.2, 100)


def pump_heads(work: Method, line: Line) -> Fresh:
    """The pump overcomes the lift and the losses at its own flow, with a little to spare."""

    def values(drawn: Drawn) -> Draw:
        others = {key: given.unit.to_si(drawn(key)) for key, given in work.givens.items() if key != "pump_head"}
        lift = others["end_level"] - others["start_level"]
        losses = Pipework(line, SimpleNamespace(**others)).losses(others["pump_flow"])
        return Draw(lift + 1.1 * losses, lift + 1.25 * losses, 0.1)

    return values
