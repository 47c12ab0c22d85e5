"""Lays a photographed chart flat: divides out the light, and follows the printed grid over bulges and folds."""

from collections.abc import Sequence
from io import BytesIO
from itertools import pairwise

import numpy as np
from PIL import Image

from grader.drawing.pictures import jpeg
from grader.drawing.pixels import Pixels
from solutions.figures.chart_pages import BORDER, PAPER, PIXELS_PER_MM, ChartPage, code_box
from solutions.figures.charts import Axis
from solutions.physics.arrays import Array

# Lengths are in the pixels of a page, five to the millimetre.
WIDEST_STROKE = 13
TILE, ACROSS_LINES, ALONG_LINES = 110, 85, 55
WIDEST_SEARCH = 30
# What is known beforehand of a point's shift: its spread, and the distance over which it stays alike.
PERSPECTIVE, BULGE, FOLD = (22, 1100), (3.5, 260), (1.2, 70)
LINE_WEIGHTS = ((1, 0.2), (5, 0.3), (10, 0.5))
"""Every so-many-th line is darker by this much."""
LEAST_LIKENESS = 0.3


def flattened(picture: bytes, corners: Sequence[int], page: ChartPage) -> bytes:
    """From the picture of a whole page to that of its chart, in which `page.pixels` holds."""
    even = evenly_lit(np.asarray(Image.open(BytesIO(picture))))
    height = PAPER[page.chart.page][1]
    left, right = (edge * PIXELS_PER_MM for edge in page.frame[::2])
    bottom, top = ((height - edge) * PIXELS_PER_MM for edge in page.frame[1::2])
    columns, rows = (np.linspace(0, side, round(side / TILE) + 1).round() for side in page.size)
    xs = left + (columns - BORDER) * (right - left) / (page.size[0] - 2 * BORDER)
    ys = top + (rows - BORDER) * (bottom - top) / (page.size[1] - 2 * BORDER)
    nodes = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
    boxes = np.array([code_box(page.chart.page, corner) for corner in corners])
    codes = np.column_stack([boxes[:, ::2].mean(axis=1), height - boxes[:, 1::2].mean(axis=1)]) * PIXELS_PER_MM
    dark = np.minimum(255 - even, 110).astype(np.float32)  # A pen's line must not outweigh the grid.
    across = _shifts(dark, nodes, codes, _printed_lines(page.x, left, right), (top, bottom))
    down = _shifts(dark.T, nodes[:, ::-1], codes[:, ::-1], _printed_lines(page.y, bottom, top), (left, right))
    seen = (nodes + np.column_stack([across, down])).reshape(len(rows), len(columns), 2)
    mesh = [
        ((int(x0), int(y0), int(x1), int(y1)), seen[[j, j + 1, j + 1, j], [i, i, i + 1, i + 1]].ravel().tolist())
        for j, (y0, y1) in enumerate(pairwise(rows))
        for i, (x0, x1) in enumerate(pairwise(columns))
    ]
    flat = Image.fromarray(even).transform(page.size, Image.Transform.MESH, mesh, Image.Resampling.BILINEAR)
    width, height = page.size  # The border would show slivers of the codes and of the caption.
    for box in (
        (0, 0, width, 14),
        (0, height - 24, width - 3 * BORDER, height),
        (width - 42, height - 24, width, height),
    ):
        flat.paste(255, box)
    return jpeg(flat, 80)


def evenly_lit(grey: Pixels) -> Pixels:
    """Paper becomes white. Closing removes the lines and keeps a shadow's edge, so it gives the bare paper."""
    paper = spread(spread(grey, WIDEST_STROKE, np.maximum), WIDEST_STROKE, np.minimum)
    return (grey * (255 / np.maximum(paper, 30).astype(np.float32))).astype(np.uint8)


def spread(image: Pixels, size: int, pick: np.ufunc) -> Pixels:
    """The greatest or the least value in a square around each pixel, by doubling a window."""
    image = np.pad(image, size // 2, mode="edge")
    window = 1
    while window < size:
        step = min(window, size - window)
        image = pick(image[step:], image[:-step])
        image = pick(image[:, step:], image[:, :-step])
        window += step
    return image


def _printed_lines(axis: Axis, low: float, high: float) -> tuple[Array, Array]:
    """Where the grid's lines should be, and how dark each is. The first and the last are the black frame."""
    numbers = np.arange(round(axis.low / axis.minor), round(axis.high / axis.minor) + 1)
    weights = sum((numbers % every == 0) * weight for every, weight in LINE_WEIGHTS) + np.zeros(len(numbers))
    weights[[0, -1]] = 1.5
    return np.linspace(low, high, len(numbers)), weights


def _shifts(dark: Pixels, nodes: Array, codes: Array, lines: tuple[Array, Array], ends: tuple[float, float]) -> Array:
    """How far sideways the upright lines have moved at each node.

    The shifts are a Gaussian process that is zero at the codes. Nodes are measured in order of certainty, and each
    narrows the search at the next, so that the grid's period misleads none, also beside a hidden corner.
    """
    points = np.concatenate([codes, nodes])
    apart = np.linalg.norm(points[:, None] - points, axis=-1)
    covariance = sum(size**2 * np.exp(-((apart / reach) ** 2) / 2) for size, reach in (PERSPECTIVE, BULGE, FOLD))
    covariance, mean = np.asarray(covariance), np.zeros(len(points))

    def learn(index: int, shift: float, error: float) -> None:
        gain = covariance[index] / (covariance[index, index] + error**2)
        mean[:] += gain * (shift - mean[index])
        covariance[:] -= np.outer(gain, covariance[index])

    for index in range(len(codes)):
        learn(index, 0, 1.5)
    waiting = list(range(len(codes), len(points)))
    while waiting:
        index = waiting.pop(int(np.argmin(covariance.diagonal()[waiting])))
        x, y = points[index]
        first, last = round(max(y - ALONG_LINES, min(ends) + 8)), round(min(y + ALONG_LINES, max(ends) - 8))
        if last - first < ALONG_LINES / 2:
            continue
        doubt = covariance[index, index] + 1
        reach = min(round(5 * np.sqrt(doubt)), WIDEST_SEARCH)
        shifts = np.arange(-reach, reach + 0.1, 0.5)
        likeness = _likeness(dark[first:last:2], x, mean[index] + shifts, lines)
        best = int(np.argmax(likeness - 0.025 * shifts**2 / doubt))
        if likeness[best] > LEAST_LIKENESS:
            learn(index, mean[index] + shifts[best], 0.35 / likeness[best])
    return mean[len(codes) :]


def _likeness(strip: Pixels, x: float, shifts: Array, lines: tuple[Array, Array]) -> Array:
    """For shifts half a pixel apart, the correlation of a strip's profile around x with the printed lines."""
    places, weights = lines
    start, end = max(x - ACROSS_LINES, places.min() - 6), min(x + ACROSS_LINES, places.max() + 6)
    at = np.arange(start, max(end, start + 2), 0.5)
    near = np.abs(places - x) < ACROSS_LINES + 5
    printed = np.exp(-np.minimum(((at[:, None] - places[near]) / 1.1) ** 2 / 2, 20)) @ weights[near]
    wider = np.arange(len(at) + len(shifts) - 1) / 2 + start + shifts[0]
    first = int(np.clip(wider[0] - 2, 0, strip.shape[1] - 1))
    means = strip[:, first : max(int(wider[-1]) + 3, first + 1)].mean(axis=0)
    profile = np.interp(wider, np.arange(len(means)) + first + 0.5, means)
    printed -= printed.mean()
    ones = np.ones(len(at))
    variation = np.correlate(profile**2, ones) - np.correlate(profile, ones) ** 2 / len(at)
    return np.correlate(profile, printed) / np.sqrt((np.maximum(variation, 0) + len(at)) * (printed @ printed + 1e-9))
