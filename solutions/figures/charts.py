"""Charts and tables of data, as plain data. The sheet draws them, and the marking takes its divisions from them."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from solutions.figures.schemes import Scheme
from solutions.model.steps import Figure
from solutions.model.units import UNITS, Unit
from solutions.model.values import Words
from solutions.physics.curves import Curve
from variants.messages import _

DIVISIONS = (1, 2, 2.5, 5)
Records = tuple[tuple[Words | float, ...], ...]
# A chart's grid on each kind of page, and the gap between its panels, in millimetres.
GRIDS = {"landscape": (245, 150), "portrait": (156, 220), "half": (156, 92)}
BETWEEN_PANELS = 9
Style = Literal["bold", "thin", "dashed", "dotted", "chain"]


def round_up(value: float, series: Sequence[float] = DIVISIONS) -> float:
    """The least of `series`, times a power of ten, that is not below the value."""
    scale = 10.0 ** math.floor(math.log10(value))
    return next(float(f"{step * scale:.6g}") for step in (*series, 10) if step * scale >= value * (1 - 1e-9))


TEACHING = _("These are curves for teaching, not a maker's data.")


@dataclass(frozen=True)
class Axis:
    """A linear axis in SI. `minor` is one division of the grid, and every `per_label`-th line is numbered."""

    name: str
    symbol: Words
    unit: Unit
    low: float
    high: float
    minor: float
    per_label: int = 10

    @property
    def divisions(self) -> float:
        return (self.high - self.low) / self.minor

    @classmethod
    def fitting(
        cls,
        name: str,
        symbol: Words,
        unit: str | Unit,
        high: float,
        divisions: int,
        *,
        low: float = 0,
        whole: bool = False,
    ) -> "Axis":
        """The finest round grid that covers `low` to `high` (SI) in at most `divisions`; exactly, if `whole`."""
        shown = UNITS[unit] if isinstance(unit, str) else unit
        # A flat curve still gets a grid on which three digits can be read.
        minor = round_up(shown.from_si(max(high - low, abs(high) / 5)) / divisions)
        while True:
            first = math.floor(shown.from_si(low) / minor / 10 + 1e-9) * 10
            count = math.ceil(shown.from_si(high) / minor / 10 - 1e-9) * 10 - first
            if count <= divisions:
                break
            minor = round_up(minor * 1.01)
        last = first + (divisions if whole else count)
        return cls(name, symbol, shown, shown.to_si(first * minor), shown.to_si(last * minor), shown.to_si(minor))


@dataclass(frozen=True)
class Line:
    """A curve against the named axis. Its label stands `label_at` of the way along its visible part.

    Where curves run close together, `label_on` puts the label on the curve itself, and not beside it.
    """

    axis: str
    curve: Curve
    label: Words = ""
    style: Style = "bold"
    label_at: float = 0.5
    label_on: bool = False


@dataclass(frozen=True)
class Zone:
    """A machine's field: a closed outline of (x, y) against the named axis, with a label centred on `label_at`."""

    axis: str
    outline: tuple[tuple[float, float], ...]
    label: Words
    label_at: tuple[float, float]
    style: Style = "bold"


@dataclass(frozen=True)
class Point:
    """A point against the named axis. `guides` drops lines from it to both axes."""

    axis: str
    x: float
    y: float
    label: Words = ""
    guides: bool = False


@dataclass(frozen=True)
class Band:
    """A bar from one (x, y) to another, against the named axis."""

    axis: str
    start: tuple[float, float]
    end: tuple[float, float]


@dataclass(frozen=True)
class Panel:
    """One grid. A right axis must have as many divisions as the left one."""

    left: Axis
    right: Axis | None = None

    @property
    def axes(self) -> tuple[Axis, ...]:
        return (self.left, self.right) if self.right else (self.left,)


@dataclass(frozen=True, eq=False)
class Chart:
    """Panels one above another, over a common x axis. They share the height by their divisions."""

    title: Words
    x: Axis
    panels: tuple[Panel, ...]
    lines: tuple[Line, ...] = ()
    points: tuple[Point, ...] = ()
    page: Literal["landscape", "portrait", "half"] = "portrait"
    caption: Words = ""
    zones: tuple[Zone, ...] = ()
    bands: tuple[Band, ...] = ()

    @property
    def finest_division(self) -> float:
        """The least distance between the lines of the printed grid, in millimetres."""
        return min(GRIDS[self.page][0] / self.x.divisions, self.panel_spans[0][1] / self.panels[0].left.divisions)

    @property
    def panel_spans(self) -> list[tuple[float, float]]:
        """Each panel's bottom above the grid's, and its height, in millimetres. The grid is equally fine in all."""
        divisions, spans = [panel.left.divisions for panel in self.panels], []
        top = height = float(GRIDS[self.page][1])
        for count in divisions:
            length = (height - BETWEEN_PANELS * (len(divisions) - 1)) * count / sum(divisions)
            spans.append((top - length, length))
            top -= length + BETWEEN_PANELS
        return spans

    @property
    def axes(self) -> dict[str, Axis]:
        return {axis.name: axis for axis in (self.x, *(axis for panel in self.panels for axis in panel.axes))}

    def holds(self, point: Point) -> bool:
        y = self.axes[point.axis]
        return self.x.low <= point.x <= self.x.high and y.low <= point.y <= y.high


def reading_point(chart: Chart, axis: str, value: float, at: float | None, label: Words = "") -> Point:
    """A value on an axis, at its other coordinate. With none, it lies on the line of zero, or else midway."""
    along_x = axis == chart.x.name
    other = chart.panels[0].left if along_x else chart.x
    if at is None:
        at = 0.0 if along_x and other.low <= 0 else (other.low + other.high) / 2
    return Point(other.name, value, at, label) if along_x else Point(axis, at, value, label)


@dataclass(frozen=True)
class Heading:
    """A heading in a table of data: words, a symbol and a unit, each optional. A `bare` one does not print its unit."""

    label: Words | float = ""
    symbol: Words = ""
    unit: str = ""
    bare: bool = False
    digits: int = 4


@dataclass(frozen=True)
class DataTable:
    """Numbers are in SI, and are printed in their heading's unit. With `sideways`, each heading starts a row."""

    title: Words
    headings: tuple[Heading, ...]
    records: Records
    sideways: bool = False


@dataclass(frozen=True)
class Illustration:
    """A lecturer's own figure."""

    png: bytes
    title: Words = ""


Picture = Scheme | Chart | DataTable | Illustration


def pictures(figures: Iterable[Figure], value_of: Callable[[str], Any]) -> list[Picture]:
    results = (figure.rule.apply(value_of) for figure in figures)
    return [picture for result in results for picture in (result if isinstance(result, list) else [result])]
