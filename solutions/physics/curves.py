"""Curves, and the ways in which people draw them through tabulated points."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solutions.physics.dead_ends import NoSolution

Array = NDArray[np.float64]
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
    def of(cls, function: Callable[[Any], Any], start: float, end: float) -> "Curve":
        """Sample a function that takes arrays."""
        xs = np.linspace(start, end, SAMPLES)
        with np.errstate(all="ignore"):  # Absurd values give NaN, which no curve crosses.
            return cls(xs, np.asarray(function(xs), dtype=float))

    def __call__(self, x: float) -> float:
        if not self.xs[0] - 1e-12 <= x <= self.xs[-1] + 1e-12:
            raise NoSolution
        return self.read(x)

    def read(self, x: float) -> float:
        """As a student reads it: past an end of the curve, they can only read that end."""
        return float(np.interp(x, self.xs, self.ys))

    def at(self, xs: Array) -> Array:
        """Values at many points; NaN off the curve."""
        return np.interp(xs, self.xs, self.ys, left=np.nan, right=np.nan)

    def between(self, start: float, end: float) -> "Curve":
        return Curve.of(self.at, max(start, self.xs[0]), min(end, self.xs[-1]))

    def falls_through(self, other: Callable[[Array], Array]) -> float:
        """The last x at which this curve passes from above another to below it: a pump's stable working point."""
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
    """
    return _through(tuple(sorted(dict(zip(xs, ys, strict=True)).items())), join, end, miss)


@lru_cache(maxsize=1024)
def _through(points: tuple[tuple[float, float], ...], join: Join, end: float | None, miss: float) -> Curve:
    """Many tasks have the same machines, and one step draws the same curve many times."""
    x, y = np.array(points).T
    if len(x) <= (join.value if isinstance(join.value, int) else 1):
        raise NoSolution
    grid = np.union1d(np.linspace(x[0], max(end or 0, x[-1]), SAMPLES), x)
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
    from scipy.interpolate import (  # Slow to load.
        Akima1DInterpolator,
        CubicHermiteSpline,
        CubicSpline,
        PchipInterpolator,
    )

    if join is Join.SPREADSHEET:
        # A spreadsheet's smoothed line is a cubic in the points' numbers, for x as well as for y.
        numbers, points = np.arange(len(x)), np.column_stack([x, y])
        line = CubicHermiteSpline(numbers, points, np.gradient(points, axis=0))(np.linspace(0, numbers[-1], SAMPLES))
        return np.interp(grid, np.maximum.accumulate(line[:, 0]), line[:, 1])
    if join is Join.SPLINE:
        return CubicSpline(x, y, bc_type="natural")(grid)
    return (Akima1DInterpolator if join is Join.FREEHAND and len(x) > 2 else PchipInterpolator)(x, y)(grid)


def in_series(first: Curve, second: Curve) -> Curve:
    """Losses of pipes in series: at one flow, the heads add."""
    end = min(first.xs[-1], second.xs[-1])
    return Curve.of(lambda flows: first.at(flows) + second.at(flows), max(first.xs[0], second.xs[0]), end)


def in_parallel(first: Curve, second: Curve) -> Curve:
    """Losses of parallel pipes: at one head, the flows add."""
    rising = [np.maximum.accumulate(np.maximum(curve.ys, 0)) for curve in (first, second)]
    heads = np.linspace(0, 1, SAMPLES) ** 2 * min(rising[0][-1], rising[1][-1])
    flows = np.interp(heads, rising[0], first.xs) + np.interp(heads, rising[1], second.xs)
    flows[0] = 0
    return Curve(flows, heads)
