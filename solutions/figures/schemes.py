"""Schemes of installations, as plain data. Lengths are millimetres on the page, from the bottom left corner."""

from dataclasses import dataclass
from typing import Literal

from solutions.model.values import Words

XY = tuple[float, float]


@dataclass(frozen=True)
class Pipe:
    """A pipe along points. Corners are square, or rounded with the radius `bend`."""

    points: tuple[XY, ...]
    width: float = 0.7
    bend: float = 0


@dataclass(frozen=True)
class Stroke:
    """A thin line, such as a leader or an axis."""

    points: tuple[XY, ...]
    dashed: bool = False


@dataclass(frozen=True)
class Tank:
    """A vessel with its bottom left corner `at`, filled to `depth`."""

    at: XY
    width: float
    height: float
    depth: float
    closed: bool = False


@dataclass(frozen=True)
class Shape:
    """A closed outline, for parts that have no symbol."""

    points: tuple[XY, ...]
    fill: Literal["white", "liquid", "metal", "black"] = "white"


@dataclass(frozen=True)
class Symbol:
    """A standard symbol, centred `at` and turned by `angle` degrees from a flow to the right. A `dot` is a junction."""

    kind: Literal[
        "pump", "fan", "valve", "control valve", "relief valve", "check valve", "strainer", "circle", "dot", "arrow"
    ]
    at: XY
    angle: float = 0
    size: float = 4


@dataclass(frozen=True)
class Label:
    """Text centred vertically on `at`. Symbols stand between dollar signs. `to` adds a leader to that point."""

    at: XY
    text: Words
    align: Literal["left", "centre", "right"] = "centre"
    to: XY | None = None


@dataclass(frozen=True)
class Dimension:
    """A horizontal or vertical dimension line. Its text stands above it, or on its `side`."""

    start: XY
    end: XY
    text: Words
    side: Literal["left", "right"] = "right"


Part = Pipe | Stroke | Tank | Shape | Symbol | Label | Dimension


@dataclass(frozen=True)
class Scheme:
    """Parts are drawn in order, on an area up to 175 mm wide. `legend` names the numbered parts, from 1."""

    title: Words
    width: float
    height: float
    parts: tuple[Part, ...]
    legend: tuple[Words, ...] = ()
    bottom: float = 0
    """The height of the area's lower edge."""
