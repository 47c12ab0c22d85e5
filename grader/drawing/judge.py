"""Looks for each curve where the student's own table puts it. Only `found` awards, so every doubt is `unclear`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from grader.drawing.ink import Ink, along
from grader.drawing.pixels import Pixels
from solutions.figures.chart_pages import BORDER, PIXELS_PER_MM, ChartPage
from solutions.physics.arrays import Array
from solutions.physics.curves import Curve
from solutions.records.sketches import CurveResult, CurveVerdict, Stroke

# A curve is followed in stretches of 8 samples, 2 pixels apart: about 3 mm. A crossing line fills none of them.
SAMPLE_STEP, STRETCH, FILLED = 2, 8, 0.74
LEAST_STRETCHES = 4
LEAST_MARGIN = 0.9 * PIXELS_PER_MM
"""No hand keeps closer to a line than this, however fine the grid."""
DRIFT = 3
"""The pixels by which a line may move sideways from one stretch to the next."""
FOUND_FROM, IN_THE_CORE, ABSENT_BELOW = 0.88, 0.6, 0.4
HALF_A_LINE = 2
DECOYS = (-8, -6, -4, 4, 6, 8)
"""Bands beside the true one, so many margins away. Where they would pass too, finding a curve proves nothing."""
CLUTTERED_DECOYS, CLUTTERED_PAGE = 0.35, 0.06
MOST_STRAY_CURVES, GUIDE = 7, 35
SPECK = 9
"""A line leaves twice this many pixels in a square of this side. The grain of a shadow leaves fewer."""
KEPT_POINTS = 40


@dataclass(frozen=True)
class _Band:
    """Samples along a curve, with the direction and the margin across it at each.

    A hand may stray to the margin here and there, but a line that is mostly outside the `core` is another curve.
    """

    curve: Curve
    path: Array
    normals: Array
    margins: Array
    core: Array


def judge(
    ink: Ink, page: ChartPage, expected: Mapping[str, Iterable[Curve]], divisions: float
) -> dict[str, CurveResult]:
    """`expected` has, for each curve, the honest ways to draw it. `divisions` is the margin of a reading."""
    best = {
        each.key: _best(ink, (_band(page, curve, each.place.axis, divisions) for curve in expected.get(each.key, ())))
        for each in page.drawings
    }
    followed = [band for cover, band in best.values() if band and cover >= FOUND_FROM]
    explained = along(page, (band.path for band in followed), round(3 * LEAST_MARGIN))
    stray = Ink(ink.marked & ~explained, ink.hides | explained)
    inside = stray.marked[BORDER:-BORDER, BORDER:-BORDER]
    scribbled = inside.mean() > CLUTTERED_PAGE or _curves_in(inside) > MOST_STRAY_CURVES
    marks = {}
    for key, (cover, band) in best.items():
        if band is None:  # The student's values put no curve on this chart.
            marks[key] = CurveResult(CurveVerdict.UNCLEAR)
        elif scribbled or ABSENT_BELOW <= cover < FOUND_FROM or (cover >= FOUND_FROM and _is_crowded(stray, band)):
            marks[key] = CurveResult(CurveVerdict.UNCLEAR, _few_points(band.curve))
        else:
            verdict = CurveVerdict.FOUND if cover >= FOUND_FROM else CurveVerdict.NOT_FOUND
            marks[key] = CurveResult(verdict, _few_points(band.curve))
    return marks


def _best(ink: Ink, bands: Iterable[_Band | None]) -> tuple[float, _Band | None]:
    best: tuple[float, _Band | None] = -1, None
    for band in filter(None, bands):
        (cover,), (counted,) = _cover(ink, band)
        if cover >= FOUND_FROM and _cover(ink, replace(band, margins=band.core))[0][0] < IN_THE_CORE:
            cover = ABSENT_BELOW
        if counted >= max(LEAST_STRETCHES, len(band.path) / STRETCH / 3) and cover > best[0]:
            best = cover, band
        if best[0] >= FOUND_FROM:
            break
    return best


def _is_crowded(stray: Ink, band: _Band) -> bool:
    """Decoys off the chart count as empty, or one line of construction would crowd a curve that runs by an axis."""
    covers, counts = _cover(stray, band, DECOYS)
    return bool(covers @ counts > CLUTTERED_DECOYS * len(DECOYS) * len(band.path) / STRETCH)


def _curves_in(marked: Pixels) -> float:
    """How many lines the busier columns cross, level guides aside. Among many guesses, one may well be right."""
    counts = []
    for column in np.linspace(GUIDE, marked.shape[1] - GUIDE, 15).astype(int):
        around = _widened(marked[:, column - GUIDE : column + GUIDE].T, 1)
        crossing = around[GUIDE] & ~_widened(around.mean(axis=0) > 0.6, 2)
        nearby = marked[:, column - SPECK // 2 : column + SPECK // 2 + 1].sum(axis=1)
        crossing &= np.convolve(nearby, np.ones(SPECK), "same") >= 2 * SPECK
        counts.append(np.count_nonzero(crossing[3:] & crossing[2:-1] & crossing[1:-2] & ~crossing[:-3]))
    return float(np.percentile(counts, 75))


def _few_points(curve: Curve) -> Stroke:
    kept = np.unique(np.linspace(0, len(curve.xs) - 1, KEPT_POINTS).round().astype(int))
    return tuple((float(f"{x:.5g}"), float(f"{y:.5g}")) for x, y in zip(curve.xs[kept], curve.ys[kept], strict=True))


def _band(page: ChartPage, curve: Curve, axis: str, divisions: float) -> _Band | None:
    path = _evenly_spaced(page.pixels(curve.xs, curve.ys, axis), page)
    if len(path) < LEAST_STRETCHES * STRETCH:
        return None
    ahead = np.gradient(path, axis=0)
    normals = ahead[:, ::-1] * (-1, 1) / np.maximum(np.linalg.norm(ahead, axis=1, keepdims=True), 1e-9)
    # As for a reading: one division up or down, and half a division to either side.
    allowed = np.abs(normals) * page.division * (0.5, 1) * divisions
    core = np.maximum(np.linalg.norm(allowed, axis=1), LEAST_MARGIN) - HALF_A_LINE
    return _Band(curve, path, normals, np.maximum(allowed.sum(axis=1), LEAST_MARGIN), core)


def _evenly_spaced(points: Array, page: ChartPage) -> Array:
    """Samples along the part of a line that is on the chart, in whole stretches."""
    points = np.clip(points[np.isfinite(points).all(axis=1)], -5000, 5000)
    if len(points) < 2:
        return points[:0]
    length = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))])
    even = np.arange(0, min(length[-1], 50_000), SAMPLE_STEP)
    path = np.column_stack([np.interp(even, length, each) for each in points.T])
    path = path[((path >= BORDER) & (path <= np.array(page.size) - BORDER)).all(axis=1)]
    spare = len(path) % STRETCH
    return path[spare // 2 :][: len(path) - spare]


def _cover(ink: Ink, band: _Band, aside: Sequence[float] = (0,)) -> tuple[Array, Array]:
    """The share of a band's stretches that one unbroken line runs through, and how many could show it.

    Both are for each copy of the band that lies so many margins `aside`.
    """
    reach = int(np.ceil(band.margins.max()))
    offsets = np.arange(-reach, reach + 1, dtype=np.float32)
    away = np.multiply.outer(aside, band.margins).astype(np.float32)[..., None] + offsets
    columns, rows = (
        np.clip(start[:, None] + step[:, None] * away, 0, size - 1).astype(np.int32)
        for start, step, size in zip(
            band.path.T.astype(np.float32), band.normals.T.astype(np.float32), ink.marked.shape[::-1], strict=True
        )
    )
    places, stretches = rows * ink.marked.shape[1] + columns, (len(aside), -1, STRETCH, len(offsets))
    marked = ink.marked.take(places) & (np.abs(offsets) <= band.margins[:, None] + 0.5)
    filled = _widened(marked, 1).reshape(stretches).sum(axis=2, dtype=np.uint8) >= FILLED * STRETCH
    hidden = ink.hides.take(places.reshape(stretches)[..., np.abs(offsets) <= reach / 2]).mean(axis=(2, 3))
    shown = (filled.any(axis=2) | (hidden < 0.25)).sum(axis=1)
    best = np.zeros((len(aside), len(offsets)))
    for stretch in filled.swapaxes(0, 1):
        best = _widened(best, DRIFT) + stretch
    return best.max(axis=1) / np.maximum(shown, 1), shown


def _widened(values: Pixels, by: int) -> Pixels:
    """The greatest within so many places along the last axis."""
    for _step in range(by):
        before, values = values, values.copy()
        np.maximum(values[..., 1:], before[..., :-1], out=values[..., 1:])
        np.maximum(values[..., :-1], before[..., 1:], out=values[..., :-1])
    return values
