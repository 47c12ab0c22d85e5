"""A student's strokes on a chart's axes. Photos, placed points and workbooks' charts all become this."""

from collections.abc import Iterable
from dataclasses import dataclass
from io import BytesIO

import numpy as np
from PIL import Image, ImageDraw

from grader.drawing.flattening import spread
from grader.drawing.pixels import Pixels
from solutions.figures.chart_pages import BORDER, ChartPage
from solutions.physics.arrays import Array
from solutions.physics.curves import through
from solutions.records.sketches import Sketch, Stroke

FAINTEST = 0.055
"""The share of the light that a line must take."""
PRINTED_WIDTH, STROKE_WIDTH = 9, 3
GRID_PERIOD = 10


@dataclass(frozen=True)
class Ink:
    """Pixels of a flattened picture: those that the student `marked`, and those where the print `hides` any mark."""

    marked: Pixels
    hides: Pixels


def ink_of(sketch: Sketch, page: ChartPage) -> Ink:
    if sketch.strokes:
        hides = _outside(page, inset=-2)
        return Ink(along(page, (line for each in sketch.strokes for line in _joined(each, page)), STROKE_WIDTH), hides)
    light = np.asarray(Image.open(BytesIO(sketch.picture_bytes)), dtype=np.float32) / 255
    inside = light[BORDER:-BORDER, BORDER:-BORDER]
    across, up = page.division
    columns, rows = _grid_profile(inside, GRID_PERIOD * across), _grid_profile(inside.T, GRID_PERIOD * up)
    paper = np.median(inside[::7, ::7])
    dark = np.zeros_like(light)
    dark[BORDER:-BORDER, BORDER:-BORDER] = 1 - inside * paper / np.maximum(np.outer(rows, columns), 0.05)
    printed = (
        page.pixels(line.curve.xs, line.curve.ys, line.axis) for line in page.chart.lines if line.axis in page.own_axes
    )
    hides = _outside(page, inset=4) | along(page, printed, PRINTED_WIDTH)
    sample = dark[BORDER:-BORDER:5, BORDER:-BORDER:5]
    middle, lower = np.percentile(sample, (50, 16))
    return Ink((dark > max(FAINTEST, middle + 2.5 * (middle - lower))) & ~hides, hides)


def _grid_profile(light: Array, period: int) -> Array:
    """The light that the upright lines leave in each column, as this print and this photo show them.

    It is the median down the page and over the grid's periods, so nothing that was drawn is in it. Each line is then
    widened by a pixel, for what the flattening has missed.
    """
    profile = np.median(light[::3], axis=0)
    if len(profile) >= 3 * period:
        usual = [np.median(profile[phase::period]) for phase in range(period)]
        profile = np.resize(usual, len(profile))
    widened = spread(profile[None], 3, np.minimum)[0]
    return (profile + widened) / 2


def _joined(stroke: Stroke, page: ChartPage) -> list[Array]:
    """Points say nothing of how they were meant to be joined, so both usual ways are drawn."""
    xs, ys = np.array(sorted(stroke)).T
    smooth = [through(xs.tolist(), ys.tolist())] if len(xs) > 2 and np.all(np.diff(xs) > page.x.minor / 100) else []
    return [page.pixels(xs, ys), *(page.pixels(each.xs, each.ys) for each in smooth)]


def along(page: ChartPage, lines: Iterable[Array], width: int) -> Pixels:
    """The pixels that lines of this width cover."""
    image = Image.new("1", page.size)
    for line in lines:
        line = np.clip(line[np.isfinite(line).all(axis=1)], -20_000, 20_000)
        ImageDraw.Draw(image).line(
            (line[:: 1 + len(line) // 200] - 0.5).ravel().tolist() + (line[-1:] - 0.5).ravel().tolist(), 1, width
        )
    return np.asarray(image)


def _outside(page: ChartPage, inset: int) -> Pixels:
    outside, edge = np.ones(page.size[::-1], dtype=bool), BORDER + inset
    outside[edge:-edge, edge:-edge] = False
    return outside
