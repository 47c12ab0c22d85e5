"""The fans of a catalogue, and which of them a sheet offers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from solutions.model.steps import Lookup
from solutions.physics.curves import Curve, through

LEAST_EFFICIENCY_RATIO = 0.9
MOST_SURPLUS = 0.25
OFFERED, OFFERED_OF_A_TYPE = 6, 3


@dataclass(frozen=True)
class Fan:
    """One wheel at one speed, in standard air."""

    points: tuple[Any, ...]

    @property
    def name(self) -> str:
        return self.points[0].fan

    @property
    def blades(self) -> str:
        return self.points[0].blades

    @property
    def speed(self) -> float:
        return self.points[0].speed

    @cached_property
    def pressures(self) -> Curve:
        return through([point.flow for point in self.points], [point.pressure for point in self.points])

    @cached_property
    def efficiencies(self) -> Curve:
        return through([point.flow for point in self.points], [point.efficiency for point in self.points])

    @property
    def best_efficiency(self) -> float:
        return max(point.efficiency for point in self.points)

    def covers(self, flow: float) -> bool:
        return bool(self.pressures.xs[0] <= flow <= self.pressures.xs[-1])

    def pressure(self, flow: float) -> float:
        return self.pressures.read(flow)

    def efficiency(self, flow: float) -> float:
        return self.efficiencies.read(flow)

    def suits(self, flow: float, pressure: float, slack: float = 0) -> bool:
        return self.covers(flow) and pressure - slack <= self.pressure(flow) <= (1 + MOST_SURPLUS) * pressure + slack


@lru_cache(maxsize=64)
def by_name(points: tuple[Any, ...]) -> Lookup:
    names = dict.fromkeys(point.fan for point in points)
    return Lookup({name: Fan(tuple(point for point in points if point.fan == name)) for name in names})


def best_first(fans: Iterable[Fan], flow: float) -> list[Fan]:
    """Those that work near their best efficiency come first, and of those the one with the least pressure to spare."""
    return sorted(
        fans, key=lambda fan: (fan.efficiency(flow) < LEAST_EFFICIENCY_RATIO * fan.best_efficiency, fan.pressure(flow))
    )


def offered(fans: Sequence[Fan], flow: float, pressure: float) -> list[str]:
    """The best few of each type, among near misses that are too weak or too strong."""
    suitable = best_first((fan for fan in fans if fan.suits(flow, pressure)), flow)
    types = dict.fromkeys(fan.blades for fan in suitable)
    ranked = [[fan for fan in suitable if fan.blades == blades][:OFFERED_OF_A_TYPE] for blades in types]
    chosen = [each[rank] for rank in range(OFFERED_OF_A_TYPE) for each in ranked if rank < len(each)][: OFFERED - 2]
    misses = [fan for fan in fans if fan.covers(flow) and not fan.suits(flow, pressure, slack=0.04 * pressure)]
    misses.sort(key=lambda fan: abs(np.log(fan.pressure(flow) / pressure / (1 + MOST_SURPLUS / 3))))
    return [fan.name for fan in (*chosen, *misses)][:OFFERED]
