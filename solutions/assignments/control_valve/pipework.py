"""A line's true losses and flow, straight from its givens."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from solutions.assignments.control_valve.lines import CONES, Line
from solutions.figures.charts import Chart
from solutions.model.method import Method
from solutions.physics import hydraulics, pipelines
from solutions.physics.curves import HAND_REACH, Curve, Join, through

Row = tuple[float, ...]


@dataclass(frozen=True)
class Pipework:
    """The line as its givens describe it. It sets the charts' scales, and is the reference's curve."""

    line: Line
    given: Any

    @property
    def available_head(self) -> float:
        given = self.given._asdict()
        pressure = given.get("outlet_pressure", 0) - given.get("start_pressure", 0)
        static = (
            given["end_level"] - given["start_level"] + hydraulics.pressure_head(pressure, given["density"], given["g"])
        )
        return given.get("pump_head", 0) - static

    @property
    def first_flow(self) -> float:
        """The pump's flow, or the first estimate of the flow by gravity."""
        return (
            self.given.pump_flow
            if self.line.pumped
            else pipelines.flow_at(self.available_head, self.resistance(np.inf))
        )

    @property
    def actual_flow(self) -> float:
        if self.line.pumped:
            return self.first_flow
        flow = self.first_flow
        for _approximation in range(40):
            before, flow = flow, float(pipelines.flow_at(self.available_head, self.resistance(flow)))
            if abs(flow - before) < 1e-13 * flow:
                return flow
        low, high = 1e-9, self.first_flow  # The approximations nearly always settle, and halving always does.
        while high - low > 1e-13 * high:
            middle = (low + high) / 2
            low, high = (middle, high) if self.losses(middle) < self.available_head else (low, middle)
        return high

    def crossing(self, join: Join | None, flows: Row, heads: Row, chart: Chart) -> float:
        """Where the network's curve crosses the axis of flows: the true curve, or one drawn through these points."""
        if join is None:
            return self.actual_flow
        drawn = through(flows, heads, join, end=HAND_REACH * max(flows), miss=2 * chart.axes["head"].minor)
        return Curve(drawn.xs, -drawn.ys).falls_through(np.zeros_like)

    def losses(self, flow: Any) -> Any:
        return pipelines.head_loss(self.resistance(np.maximum(flow, 1e-12)), flow)

    def resistance(self, flow: Any) -> Any:
        total = 0.0
        for length, bore, local_losses in self._sections:
            friction = self._friction(flow, bore)
            reduced = pipelines.reduced_length(length, local_losses, bore, friction)
            total += pipelines.resistance(friction, reduced, bore, self.given.g)
        return total

    @cached_property
    def _sections(self) -> list[tuple[float, float, float]]:
        found = []
        for section in self.line.sections:
            length, bore = (getattr(self.given, f"{name}_{section}") for name in ("length", "bore"))
            found.append((length, bore, self._local_losses(section, bore)))
        return found

    def _friction(self, flow: Any, bore: float) -> Any:
        return hydraulics.altshul_friction(
            hydraulics.reynolds_number(flow, bore, self.given.viscosity), self.given.roughness, bore
        )

    def _local_losses(self, section: int, bore: float) -> float:
        given = self.given
        friction = self._friction(given.pump_flow if self.line.pumped else np.inf, bore)
        total = sum(count * getattr(given, f"{part}_loss") for part, count in self.line.fittings(section).items())
        for cone in (CONES[part] for part in self.line.sections[section] if part in CONES):
            ratio = pipelines.area_ratio(getattr(given, cone.wide), getattr(given, cone.narrow))
            shock = given.shock_factor if cone.kind == "diffuser" else 0
            total += pipelines.diffuser_loss(friction, given.cone_angle, ratio, shock)
        return total


def declare(work: Method, line: Line) -> None:
    @work.helper()
    def pipework(given: Any) -> Pipework:
        return Pipework(line, given)
