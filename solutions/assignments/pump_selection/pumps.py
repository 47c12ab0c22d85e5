"""The pumps of a catalogue, which of them a sheet offers, and how people write the answers that are names."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import log
from typing import Any

import numpy as np

from solutions.model.choices import OneOf
from solutions.model.method import Method
from solutions.model.steps import Lookup
from solutions.model.values import Words
from solutions.physics.curves import Curve, through
from solutions.physics.hydraulics import shaft_power

WORKING_EFFICIENCY_RATIO = 0.85
MOST_SURPLUS = 0.25
SIZES_OFFERED = 3
# A pump's power is charted for cold water.
CHART_DENSITY, CHART_G = 1000, 9.81
SERIES = {
    "console": ("К", "КМ", "К(КМ)"),
    "cni": ("ЦНІ", "ЦНИ"),
    "double entry": ("Д",),
    "multistage": ("БС",),
    "axial": ("ПРОН",),
    "vortex": ("В",),
}
SPEED_WORDS = {"reduced": ("сниженная", "зменшена"), "rated": ("номинальная", "номінальна")}


@dataclass(frozen=True)
class Pump:
    """One wheel in one casing, at its rated speed."""

    points: tuple[Any, ...]

    @property
    def name(self) -> str:
        return self.points[0].pump

    @property
    def size(self) -> str:
        return self.points[0].size

    @property
    def inlet(self) -> float:
        return self.points[0].inlet

    @property
    def speed(self) -> float:
        return self.points[0].speed

    @cached_property
    def curves(self) -> Mapping[str, Curve]:
        """Head, efficiency, NPSH and power against flow."""
        flows = [point.flow for point in self.points]
        curves = {
            name: through(flows, [getattr(point, name) for point in self.points])
            for name in ("head", "efficiency", "npsh")
        }
        heads, efficiencies = curves["head"], curves["efficiency"]
        # A maker's curves may start at no flow, where the efficiency says nothing of the power.
        duties = np.array([heads.xs, heads.ys, efficiencies.ys]).T[efficiencies.ys > 0]
        powers = [shaft_power(flow, head, efficiency, CHART_DENSITY, CHART_G) for flow, head, efficiency in duties]
        return curves | {"power": Curve(duties[:, 0], np.array(powers))}

    @cached_property
    def working_part(self) -> Curve:
        """The part of the head's curve on which the pump is efficient enough to be chosen."""
        efficiencies = self.curves["efficiency"]
        flows = efficiencies.xs[efficiencies.ys >= WORKING_EFFICIENCY_RATIO * efficiencies.ys.max()]
        return self.curves["head"].between(flows[0], flows[-1])

    def read(self, name: str, flow: float) -> float:
        return self.curves[name].read(flow)

    def suits(self, flow: float, head: float, flow_slack: float = 0, head_slack: float = 0) -> bool:
        flows = self.working_part.xs
        within = flows[0] - flow_slack <= flow <= flows[-1] + flow_slack
        return bool(within) and head - head_slack <= self.read("head", flow) <= (1 + MOST_SURPLUS) * head + head_slack

    def distance(self, flow: float, head: float) -> float:
        """How far a duty is from the working part, as a sum of ratios."""
        nearest = float(np.clip(flow, self.working_part.xs[0], self.working_part.xs[-1]))
        return abs(log(nearest / flow)) + abs(log(self.read("head", nearest) / head))


Pumps = Mapping[str, Pump]


@lru_cache(maxsize=64)
def by_name(points: tuple[Any, ...]) -> Lookup:
    names = dict.fromkeys(point.pump for point in points)
    return Lookup({name: Pump(tuple(point for point in points if point.pump == name)) for name in names})


def by_size(pumps: Iterable[Pump]) -> dict[str, list[Pump]]:
    """Each size's wheels, from the largest."""
    sizes: dict[str, list[Pump]] = {}
    for pump in pumps:
        sizes.setdefault(pump.size, []).append(pump)
    return {size: sorted(wheels, key=lambda pump: -pump.working_part.ys.max()) for size, wheels in sizes.items()}


def offered_sizes(pumps: Iterable[Pump], flow: float, head: float) -> set[str]:
    """Every size that has a suitable wheel, and the nearest of the others."""
    nearest = sorted(pumps, key=lambda pump: pump.distance(flow, head))
    suitable = dict.fromkeys(pump.size for pump in nearest if pump.suits(flow, head))
    sizes = list(suitable | dict.fromkeys(pump.size for pump in nearest))
    return set(sizes[: max(len(suitable), SIZES_OFFERED)])


def suitable_pumps(pumps: Pumps, flow: float, head: float, flow_slack: float = 0, head_slack: float = 0) -> OneOf:
    suitable = [each for each in pumps.values() if each.suits(flow, head, flow_slack, head_slack)]
    return OneOf([each.name for each in sorted(suitable, key=lambda each: each.read("head", flow))])


def other_spellings(name: str) -> list[str]:
    """With either prefix or none, and with a Latin b for the wheel's б, which is no look-alike."""
    bare = re.sub(r"^[КK][МM]?\s*(?=\d)", "", name)
    return [prefix + each for prefix in ("", "К ", "КМ ", "К(КМ) ") for each in (bare, bare.replace("б", "b"))]


def series_spellings(key: str) -> Sequence[str]:
    return SERIES.get(key, ())


def speed_spellings(key: str) -> Sequence[str]:
    return SPEED_WORDS.get(key, ())


def declare(work: Method) -> None:
    """The catalogue as the steps take it, and its drop-down list."""

    @work.helper()
    def pumps(pump_points: tuple[Any, ...]) -> Pumps:
        return by_name(pump_points)

    @work.helper()
    def pump_names(pumps: Pumps) -> Mapping[str, Words]:
        return {name: name for name in pumps}
