"""Lines as a student's hand leaves them on paper."""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

Stroke = Sequence[tuple[float, float]]  # PDF points, origin at the bottom left of the page

# The darkness at full pressure, and the share of it that the paper's grain can take away.
TOOLS = {"hard pencil": (0.45, 0.45), "soft pencil": (0.75, 0.4), "blue pen": (0.75, 0.12), "black pen": (0.92, 0.1)}
STEP_PIXELS = 0.7  # under 1 / sqrt(2), so that a slanted line misses no pixel


def draw(
    ink: np.ndarray,
    line: np.ndarray,
    pixels_per_mm: float,
    rng: Generator,
    *,
    tool: str,
    width_mm: float,
    wobble_mm: float = 0.0,
    strength: float = 1.0,
    smear_mm: float = 0.0,
    dashed: bool = False,
) -> None:
    """Add a polyline, given in pixels, to `ink`, where 0 is clean paper and 255 is black."""
    reached = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(line, axis=0).T))])
    along = np.arange(0, reached[-1], STEP_PIXELS)
    if len(along) < 2:
        return
    mm = along / pixels_per_mm
    x, y = (np.interp(along, reached, axis) for axis in line.T)
    heading = np.arctan2(np.gradient(y), np.gradient(x))
    normal_x, normal_y = -np.sin(heading), np.cos(heading)
    aside = wobble_mm * pixels_per_mm * (0.8 * drift(mm, 25, rng) + 0.2 * drift(mm, 5, rng))
    pressure = 0.85 + 0.15 * drift(mm, 15, rng)
    darkness, grain = TOOLS[tool]
    shade = 255 * darkness * strength * pressure * (mm % 4 < 2.5 if dashed else 1)
    pieces = [(np.ones(len(mm), bool), 0.0)]
    # A ruled line is drawn in one go; a free hand is lifted now and then, and lands short of its line or on it.
    for lift in np.sort(rng.uniform(0, mm[-1], rng.poisson(mm[-1] / 200) if wobble_mm else 0)):
        pieces[-1][0][mm > lift] = False
        miss = 0.4 * wobble_mm * pixels_per_mm * rng.uniform(-1, 1)
        resumed = lift + rng.uniform(-3, 1.5)
        pieces.append((mm > resumed, miss))
    half_width = width_mm * pixels_per_mm / 2 * (0.15 + pressure)
    edge = 1 + smear_mm * pixels_per_mm
    reach = half_width.max() + edge / 2 + 0.5
    across = np.arange(-reach, reach + STEP_PIXELS, STEP_PIXELS)[:, None]
    for piece, miss in pieces:
        nx, ny = normal_x[piece], normal_y[piece]
        shift = aside[piece] + miss * np.exp(-np.arange(len(nx)) * STEP_PIXELS / pixels_per_mm / 15)
        centre_x, centre_y = x[piece] + shift * nx, y[piece] + shift * ny
        column, row = np.floor(centre_x + across * nx), np.floor(centre_y + across * ny)
        distance = np.abs((column + 0.5 - centre_x) * nx + (row + 0.5 - centre_y) * ny)
        cover = np.clip((half_width[piece] - distance) / edge + 0.5, 0, 1) * shade[piece]
        seen = (cover > 0) & (column >= 0) & (column < ink.shape[1]) & (row >= 0) & (row < ink.shape[0])
        pixel = (row * ink.shape[1] + column)[seen].astype(np.intp)
        tooth = rng.random(4093)[pixel * 7919 % 104729 % 4093]  # one value a pixel, however often it is visited
        np.maximum.at(ink.reshape(-1), pixel, (cover[seen] * (1 - grain * tooth)).astype(np.uint8))


def drift(mm: np.ndarray, spacing_mm: float, rng: Generator) -> np.ndarray:
    """A smooth random function between -1 and 1."""
    knot, part = np.divmod(mm / spacing_mm + rng.random(), 1)
    values, index = rng.uniform(-1, 1, int(knot[-1]) + 2), knot.astype(int)
    return values[index] + (values[index + 1] - values[index]) * part**2 * (3 - 2 * part)
