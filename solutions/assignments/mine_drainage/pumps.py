"""The catalogue of multistage pumps: their curves, their zones and their names."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from solutions.figures.charts import Chart
from solutions.model.method import Method
from solutions.model.steps import Lookup
from solutions.model.values import Span, Words
from solutions.physics.curves import Curve, through
from solutions.physics.dead_ends import NoSolution
from solutions.physics.hydraulics import bore_for_velocity

NAME = re.compile(r"(?P<letters>\D*?) *(?P<flow>\d+)(?P<heads>.*)")
TRANSLITERATIONS = [
    str.maketrans(dict(zip("ЦНСКГМА", (first, "N", "S", "K", "G", "M", "A"), strict=True)))
    for first in ("C", "TS", "Z")
]


@dataclass(frozen=True)
class Pump:
    """One series, or several that differ only in their materials. Its curves are those of one stage."""

    names: tuple[str, ...]
    points: tuple[Any, ...] = field(hash=False)

    @cached_property
    def optimum(self) -> Any:
        return max(self.points, key=lambda point: point.efficiency)

    @cached_property
    def heads(self) -> Curve:
        return self._curve("stage_head")

    @cached_property
    def efficiencies(self) -> Curve:
        return self._curve("efficiency")

    @cached_property
    def vacuums(self) -> Curve:
        return self._curve("allowed_vacuum")

    @property
    def stages(self) -> range:
        return range(round(self.optimum.min_stages), round(self.optimum.max_stages) + 1)

    @property
    def inlet(self) -> float:
        """An assumed bore: the least multiple of 25 mm in which the best flow moves at 3 m/s or less."""
        return 0.025 * math.ceil(bore_for_velocity(self.optimum.flow, 3) / 0.025)

    @property
    def working_zone(self) -> tuple[float, float]:
        return self.optimum.zone_from, self.optimum.zone_to

    def zone_heads(self, flow: float) -> tuple[float, float]:
        """The zone's lower and upper edge. Stages are counted by the best head, so it never rises above that."""
        head = min(self.optimum.stage_head, self.heads.read(flow))
        return self.optimum.min_stages * head, self.optimum.max_stages * head

    def outline(self) -> tuple[tuple[float, float], ...]:
        edges = [(flow, *self.zone_heads(flow)) for flow in np.linspace(*self.working_zone, 29).tolist()]
        return (*((flow, low) for flow, low, _ in edges), *((flow, high) for flow, _, high in reversed(edges)))

    def nearest_in_zone(self, flow: float, head: float) -> tuple[float, float]:
        flow = float(np.clip(flow, *self.working_zone))
        return flow, float(np.clip(head, *self.zone_heads(flow)))

    def holds(self, flow: float, head: float, flow_margin: float = 0, head_margin: float = 0) -> bool:
        near_flow, near_head = self.nearest_in_zone(flow, head)
        return abs(near_flow - flow) <= flow_margin + 1e-12 and abs(near_head - head) <= head_margin + 1e-9

    def remoteness(self, flow: float, head: float) -> float:
        """How far a point lies outside the zone, as a share of its own coordinates."""
        near_flow, near_head = self.nearest_in_zone(flow, head)
        return max(abs(near_flow / flow - 1), abs(near_head / head - 1))

    def flow_against(self, static_head: float, resistance: float) -> float:
        """Where one stage meets its share of the pipeline, or the curve's end if they have not met by then."""
        last = float(self.heads.xs[-1])
        if self.heads(last) > static_head + resistance * last**2:
            return last
        return self.heads.falls_through(lambda flows: static_head + resistance * flows**2)

    def working_flow(self, static_head: float, resistance: float, chart: Chart) -> Span:
        """The curves cross at a small angle, so a line drawn half a division off moves the point by more than that."""
        half = chart.axes["head"].minor / 2
        return Span(*(self.flow_against(static_head + off, resistance) for off in (0, half, -half)))

    def _curve(self, column: str) -> Curve:
        return through([point.flow for point in self.points], [getattr(point, column) for point in self.points])


Pumps = tuple[Pump, ...]


def catalogue(pump_points: tuple[Any, ...]) -> Pumps:
    """The pumps, from the smallest. Series with the same figures become one."""
    twins: dict[tuple[Any, ...], list[str]] = {}
    for name in dict.fromkeys(point.series for point in pump_points):
        points = tuple(point._replace(series="") for point in pump_points if point.series == name)
        twins.setdefault(points, []).append(name)
    if not twins:
        raise NoSolution
    pumps = (Pump(tuple(names), points) for points, names in twins.items())
    return tuple(sorted(pumps, key=lambda pump: (pump.optimum.flow, pump.optimum.stage_head)))


def shortlist(pumps: Pumps, flow: float, heads: Sequence[float]) -> set[str]:
    """The series for a sheet: all that suit the task or nearly do, and the nearest ones that plainly do not."""
    remoteness = {pump: min(pump.remoteness(flow, head) for head in heads) for pump in pumps}
    near = [pump for pump in pumps if remoteness[pump] <= 0.03]
    far = sorted((pump for pump in pumps if remoteness[pump] > 0.1), key=remoteness.__getitem__)
    # Two charts fill a page, so the count is kept even.
    return {name for pump in (*near, *far[: 2 - len(near) % 2 + 2 * (len(near) == 1)]) for name in pump.names}


def series_names(pumps: Pumps) -> Mapping[str, Words]:
    return {name: name for pump in pumps for name in pump.names}


def other_spellings(pumps: Pumps) -> Mapping[str, Sequence[str]]:
    """A name cut short, as `300-360`, goes to the first series that it fits."""
    written = {name: list(_spellings(name, pump)) for pump in pumps for name in pump.names}
    taken = {letters + rest for own in written.values() for letters, rest in own}
    names = Lookup()
    for name, own in written.items():
        short = {letters[:length] + rest for letters, rest in own for length in (0, 3)} - taken
        taken |= short
        full = sorted({letters + rest for letters, rest in own} | short)
        names[name] = (*full, *(each.translate(table) for each in full for table in TRANSLITERATIONS))
    return names


def _spellings(name: str, pump: Pump) -> Iterator[tuple[str, str]]:
    """A series' letters, and what may follow them: its range of heads, nothing, or the head of one of its models."""
    if not (parts := NAME.fullmatch(name)):
        return
    heads = [round(stages * pump.optimum.stage_head, 1) for stages in pump.stages]
    models = [f"-{rounded:g}" for head in heads for rounded in (head, math.floor(head), math.ceil(head))]
    for rest in (parts["heads"], re.sub(r"…|\.\.+", "-", parts["heads"]), "", *models):
        yield parts["letters"], f" {parts['flow']}{rest}"


def declare(work: Method) -> None:
    """The catalogue as the steps take it, and the names on its drop-down list."""
    work.helper("pumps")(catalogue)
    work.helper()(series_names)
    work.helper()(other_spellings)
