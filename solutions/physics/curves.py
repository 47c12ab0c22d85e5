"""Curves, and the ways in which people draw them through tabulated points."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache

import numpy as np

from solutions.physics import splines
from solutions.physics.arrays import Array
from solutions.physics.dead_ends import NoSolution

SAMPLES = 600
# A hand continues a curve a little past its last point; further out, the student needs another point.
HAND_REACH = 1.35


class Join(Enum):
    """How points are joined. The value of a trend line is its degree."""

    SMOOTH = "pchip"
    STRAIGHT = "straight"
    SPLINE = "spline"
    FREEHAND = "akima"
    SPREADSHEET = "catmull-rom"
    TREND_2 = 2
    TREND_3 = 3
    TREND_4 = 4


@dataclass(frozen=True, eq=False)
class Curve:
    """A function of one variable, sampled so finely that straight pieces between the samples are exact enough."""

    xs: Array
    ys: Array

    @classmethod
    def of(cls, function: Callable[[Array], Array], start: float, end: float) -> "Curve":
        """Sample a function that takes arrays.

        Units: the function's own.
        Source: linear interpolation between even samples.

        >>> round(Curve.of(lambda x: x**2, 0, 4)(3), 3)
        9.0
        """
        xs = np.linspace(start, end, SAMPLES)
        with np.errstate(all="ignore"):  # Absurd values give NaN, which no curve crosses.
            return cls(xs, np.asarray(function(xs), dtype=float))

    def __call__(self, x: float) -> float:
        if not self.xs[0] - 1e-12 <= x <= self.xs[-1] + 1e-12:
            raise NoSolution
        return self.read(x)

    def read(self, x: float) -> float:
        """As a student reads it: past an end of the curve, they can only read that end.

        Units: the curve's own.
        Source: linear interpolation.

        >>> line = Curve(np.array([0.0, 2.0]), np.array([10.0, 20.0]))
        >>> line.read(1), line.read(5)
        (15.0, 20.0)
        """
        return float(np.interp(x, self.xs, self.ys))

    def at(self, xs: Array) -> Array:
        """Values at many points; NaN off the curve.

        Units: the curve's own.
        Source: linear interpolation.

        >>> Curve(np.array([0.0, 2.0]), np.array([10.0, 20.0])).at(np.array([1.0, 5.0])).tolist()
        [15.0, nan]
        """
        return np.interp(xs, self.xs, self.ys, left=np.nan, right=np.nan)

    def between(self, start: float, end: float) -> "Curve":
        """The part from `start` to `end`, as far as the curve goes.

        Units: the curve's own.
        Source: linear interpolation between even samples.

        >>> part = Curve(np.array([0.0, 2.0]), np.array([10.0, 20.0])).between(1, 5)
        >>> part.read(0), part.read(5)
        (15.0, 20.0)
        """
        return Curve.of(self.at, max(start, self.xs[0]), min(end, self.xs[-1]))

    def falls_through(self, other: Callable[[Array], Array]) -> float:
        """The last x at which this curve passes from above another to below it: a pump's stable working point.

        Units: the curve's own.
        Range: the curves cross. Otherwise it raises NoSolution.
        Source: the graphical method for a working point, as in “Fluid dynamics. Fluid mechanics. Hydraulics and fluid
            power drives”, Vitebsk State Technological University.

        20 − x² meets 2 + x² at x = 3:

        >>> round(Curve.of(lambda x: 20 - x**2, 0, 4).falls_through(lambda x: 2 + x**2), 3)
        3.0
        """
        gap = self.ys - other(self.xs)
        crossings = np.flatnonzero((gap[:-1] > 0) & (gap[1:] <= 0))
        if not len(crossings):
            raise NoSolution
        i = crossings[-1]
        return float(self.xs[i] + (self.xs[i + 1] - self.xs[i]) * gap[i] / (gap[i] - gap[i + 1]))


def through(
    xs: Sequence[float],
    ys: Sequence[float],
    join: Join = Join.SMOOTH,
    *,
    end: float | None = None,
    miss: float = np.inf,
) -> Curve:
    """A curve through points, continued to `end` along the chord of the last two.

    A trend line counts only if it keeps within `miss` of the points. A spreadsheet's quadratic or cubic trend goes on
    by its own formula.

    Units: those of the points.
    Range: two points or more, and more than a trend line's degree. Otherwise it raises NoSolution.
    Source: PCHIP, natural cubic, Akima and Catmull-Rom splines, and polynomials by least squares.

    Three points of y = x². The last chord rises by 3, and the quadratic trend is x² itself:

    >>> round(through([0, 1, 2], [0, 1, 4], Join.STRAIGHT, end=3)(3), 3)
    7.0
    >>> round(through([0, 1, 2], [0, 1, 4], Join.TREND_2, end=3)(3), 3)
    9.0
    """
    return _through(tuple(sorted(dict(zip(xs, ys, strict=True)).items())), join, end, miss)


@lru_cache(maxsize=1024)
def _through(points: tuple[tuple[float, float], ...], join: Join, end: float | None, miss: float) -> Curve:
    """Many tasks have the same machines, and one step draws the same curve many times."""
    x, y = np.array(points, dtype=float).T
    if len(x) <= (join.value if isinstance(join.value, int) else 1):
        raise NoSolution
    grid = np.sort(np.append(np.linspace(x[0], max(end or 0, x[-1]), SAMPLES), x))
    grid = grid[np.append(True, grid[1:] != grid[:-1])]  # numpy's own `unique` loads its masked arrays.
    chord = y[-1] + (grid - x[-1]) * (y[-1] - y[-2]) / (x[-1] - x[-2])
    if isinstance(join.value, int):
        trend = np.polynomial.Polynomial.fit(x, y, join.value)
        if np.abs(trend(x) - y).max() > miss:
            raise NoSolution
        inside = trend(grid)
        if join is not Join.TREND_4:
            return Curve(grid, inside)
    elif join is Join.STRAIGHT:
        inside = np.interp(grid, x, y)
    else:
        inside = _smooth(x, y, join, grid)
    return Curve(grid, np.where(grid <= x[-1], inside, chord))


def _smooth(x: Array, y: Array, join: Join, grid: Array) -> Array:
    if not (np.isfinite(x).all() and np.isfinite(y).all()):
        raise ValueError("a spline's points must be finite")
    if join is Join.SPREADSHEET:
        # A spreadsheet's smoothed line is a cubic in the points' numbers, for x as well as for y.
        numbers, fine = np.arange(len(x), dtype=float), np.linspace(0, len(x) - 1, SAMPLES)
        across, up = (splines.hermite(numbers, each, np.gradient(each), fine) for each in (x, y))
        return np.interp(grid, np.maximum.accumulate(across), up)
    slopes = splines.natural_slopes if join is Join.SPLINE else splines.monotone_slopes
    if join is Join.FREEHAND and len(x) > 2:
        slopes = splines.akima_slopes
    return splines.hermite(x, y, slopes(x, y), grid)


def in_series(first: Curve, second: Curve) -> Curve:
    """Losses of pipes in series: at one flow, the heads add.

    Units: flows in m³/s, heads in m.
    Range: the flows that both curves have.
    Source: “Fluid dynamics. Fluid mechanics. Hydraulics and fluid power drives”, Vitebsk State Technological
        University, the construction of figure 2.

    >>> pipe = Curve.of(lambda flow: flow**2, 0, 4)
    >>> round(in_series(pipe, pipe)(3), 3)  # 9 + 9
    18.0
    """
    end = min(first.xs[-1], second.xs[-1])
    return Curve.of(lambda flows: first.at(flows) + second.at(flows), max(first.xs[0], second.xs[0]), end)


def in_parallel(first: Curve, second: Curve) -> Curve:
    """Losses of parallel pipes: at one head, the flows add.

    Units: flows in m³/s, heads in m.
    Range: from zero to the highest head that both curves reach.
    Source: “Fluid dynamics. Fluid mechanics. Hydraulics and fluid power drives”, Vitebsk State Technological
        University, the construction of figure 2.

    >>> pipe = Curve.of(lambda flow: flow**2, 0, 4)
    >>> round(in_parallel(pipe, pipe)(6), 3)  # Each carries 3.
    9.0
    """
    rising = [np.maximum.accumulate(np.maximum(curve.ys, 0)) for curve in (first, second)]
    heads = np.linspace(0, 1, SAMPLES) ** 2 * min(rising[0][-1], rising[1][-1])
    flows = np.interp(heads, rising[0], first.xs) + np.interp(heads, rising[1], second.xs)
    flows[0] = 0
    return Curve(flows, heads)
