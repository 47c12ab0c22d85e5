"""The fans of a catalogue, which of them a sheet offers, and how people write the names of fans and motors."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from solutions.model.choices import OneOf
from solutions.model.method import Method
from solutions.model.steps import Lookup
from solutions.model.values import Words
from solutions.physics.curves import Curve, through

LEAST_EFFICIENCY_RATIO = 0.9
MOST_SURPLUS = 0.25
OFFERED, OFFERED_OF_A_TYPE = 6, 3
USUAL_SERIES = {"forward": "ВЦ 14-46", "backward": "ВР 86-77", "double inlet": "ВЦД", "axial": "ВО 06-300"}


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


Fans = Mapping[str, Fan]
Motors = tuple[Any, ...]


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


def suitable_fans(
    fans: Fans, fan_type: str, flow: float, pressure: float, slack: Mapping[str, float] | None = None
) -> OneOf:
    """`slack` is how far off each fan's pressure may be read. Whether the type has a fan may turn on that too."""
    slack = slack or dict.fromkeys(fans, 0)
    surely = [fan for fan in fans.values() if fan.suits(flow, pressure, -slack[fan.name]) and fan.blades == fan_type]
    possibly = [fan for fan in fans.values() if fan.suits(flow, pressure, slack[fan.name])]
    return OneOf([fan.name for fan in best_first(possibly, flow) if fan.blades == fan_type or not surely])


def series_of(fan_type: str, fans: Fans) -> list[str]:
    """Every type has a series, so that the table does not tell which are on offer."""
    offered_series = (re.split(r" №|/", fan.name)[0] for fan in fans.values() if fan.blades == fan_type)
    return list(dict.fromkeys((USUAL_SERIES[fan_type], *offered_series)))


def short_type(key: str) -> list[str]:
    return {"forward": ["вперед", "вперёд"], "backward": ["назад"]}.get(key, [])


def shorter_names(name: str) -> list[str]:
    """People leave out the speed or the wheel. That will do while no other fan on the sheet has the same short name."""
    parts = name.split("/")
    names = ["/".join(parts[:count]) for count in range(1, len(parts) + 1)] + ["/".join(parts[::2])]
    return [*names, *(each.replace("ВЦ", latin).replace("ВР", "VR") for each in names for latin in ("VC", "VTs"))]


def motor_spellings(name: str) -> list[str]:
    return [name.replace("АИР", "AIR")]


def declare(work: Method) -> None:
    """The catalogue as the steps take it, and their drop-down lists."""

    @work.helper()
    def fans(fan_points: tuple[Any, ...]) -> Fans:
        return by_name(fan_points)

    @work.helper()
    def fan_names(fans: Fans) -> Mapping[str, Words]:
        return {name: name for name in fans}

    @work.helper()
    def motor_names(motors: Motors) -> Mapping[str, Words]:
        return {each.motor: each.motor for each in motors}
