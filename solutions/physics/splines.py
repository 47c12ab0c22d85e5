"""Cubic splines, each as its slopes at the points. They equal scipy's, which is slow to load."""

import numpy as np

from solutions.physics.arrays import Array


def hermite(xs: Array, ys: Array, slopes: Array, at: Array) -> Array:
    """The cubic pieces that have these values and slopes at the points. The outer pieces go on past the ends.

    Units: those of the points.
    Source: Hermite interpolation.

    >>> hermite(np.array([0.0, 2.0]), np.array([0.0, 8.0]), np.array([0.0, 12.0]), np.array([1.0])).tolist()  # x³
    [1.0]
    """
    widths = np.diff(xs)
    chords = np.diff(ys) / widths
    bends = (slopes[:-1] + slopes[1:] - 2 * chords) / widths
    cubic, square = bends / widths, (chords - slopes[:-1]) / widths - bends
    piece = np.searchsorted(xs[1:-1], at, side="right")
    along = at - xs[piece]
    return ys[piece] + along * (slopes[piece] + along * (square[piece] + along * cubic[piece]))


def monotone_slopes(xs: Array, ys: Array) -> Array:
    """PCHIP: the curve never overshoots its points.

    Units: those of the points.
    Source: Fritsch and Butland's weighted harmonic mean of the chords, with Moler's three-point rule at the ends.

    >>> monotone_slopes(np.array([0.0, 1.0, 2.0]), np.array([0.0, 1.0, 4.0])).tolist()
    [0.0, 1.5, 4.0]
    """
    widths = np.diff(xs)
    chords = np.diff(ys) / widths
    if len(xs) == 2:
        return np.repeat(chords, 2)
    left, right = 2 * widths[1:] + widths[:-1], widths[1:] + 2 * widths[:-1]
    with np.errstate(all="ignore"):  # A level chord.
        mean = (left + right) / (left / chords[:-1] + right / chords[1:])
    inner = np.where(np.sign(chords[:-1]) * np.sign(chords[1:]) > 0, mean, 0)
    return np.array([_end_slope(widths, chords), *inner, _end_slope(widths[::-1], chords[::-1])])


def _end_slope(widths: Array, chords: Array) -> float:
    slope = ((2 * widths[0] + widths[1]) * chords[0] - widths[0] * chords[1]) / (widths[0] + widths[1])
    if np.sign(slope) != np.sign(chords[0]):
        return 0
    turns = np.sign(chords[0]) != np.sign(chords[1])
    return float(3 * chords[0] if turns and abs(slope) > 3 * abs(chords[0]) else slope)


def natural_slopes(xs: Array, ys: Array) -> Array:
    """A draughtsman's spline: its bending is continuous, and none at the ends.

    Units: those of the points.
    Source: the natural cubic spline.

    >>> natural_slopes(np.array([0.0, 1.0, 2.0]), np.array([0.0, 1.0, 0.0])).round(3).tolist()[::2]
    [1.5, -1.5]
    """
    stiffness = 1 / np.diff(xs)
    loads = 3 * np.diff(ys) * stiffness**2
    matrix = np.diag(2 * _to_both_ends(stiffness)) + np.diag(stiffness, 1) + np.diag(stiffness, -1)
    return np.linalg.solve(matrix, _to_both_ends(loads)).astype(float)


def _to_both_ends(of_pieces: Array) -> Array:
    return np.append(of_pieces, 0) + np.append(0, of_pieces)


def akima_slopes(xs: Array, ys: Array) -> Array:
    """A practised hand: at each point, the slope leans to the side where the curve is straighter.

    Units: those of the points.
    Range: three points or more.
    Source: Akima's method of 1970.

    >>> akima_slopes(np.array([0.0, 1.0, 2.0]), np.array([0.0, 1.0, 4.0])).tolist()  # x²
    [0.0, 2.0, 4.0]
    """
    chords = np.diff(ys) / np.diff(xs)
    for _imagined in range(2):
        chords = np.array([2 * chords[0] - chords[1], *chords, 2 * chords[-1] - chords[-2]])
    turns = np.abs(np.diff(chords))
    before, both = turns[:-2], turns[:-2] + turns[2:]
    with np.errstate(all="ignore"):  # Straight on both sides.
        leaning = chords[1:-2] + before / both * (chords[2:-1] - chords[1:-2])
    return np.where(both > 1e-9 * both.max(), leaning, (chords[3:] + chords[:-3]) / 2)
