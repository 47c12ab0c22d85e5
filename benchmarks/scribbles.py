"""Strokes that answer nothing, which the judge of drawings must not reward."""

import numpy as np
from numpy.random import Generator

from hydrograde.demo.pencil import Stroke, drift


def scribbles(frame: tuple[float, float, float, float], rng: Generator) -> list[Stroke]:
    """Strokes all over `frame` (left, bottom, right, top, in points), of a random kind and density."""
    kind = rng.choice(["loops", "zigzags", "hatching", "long curves", "parabolas"])
    count, turns, slope = int(rng.integers(8, 36)), rng.uniform(6, 16), rng.choice([-1, 1]) * rng.uniform(0.4, 1.5)
    t = np.linspace(0, 1, 400)
    strokes: list[Stroke] = []
    for level in (np.arange(count) + rng.uniform(0.2, 0.8, count)) / count:
        phase = 2 * np.pi * turns * t + 2 * drift(t, 0.2, rng) + rng.uniform(0, 7)
        size = 0.06 + 0.03 * drift(t, 0.15, rng)
        if kind == "loops":
            x, y = t + 0.7 * size * np.cos(phase), level + size * np.sin(phase)
        elif kind == "zigzags":
            x, y = t, level + size * np.arcsin(np.sin(phase))
        elif kind == "hatching":
            x, y = t, 0.5 + (level - 0.5) * (1 + abs(slope)) + slope * (t - 0.5)
        elif kind == "long curves":
            x, y = 0.5 + 0.5 * drift(t, 0.37, rng), 0.5 + 0.5 * drift(t, 0.29, rng)
        else:
            x, y = t, 0.8 * level + abs(slope) * rng.uniform(0.7, 1.3) * t**2
        inside = (x >= 0) & (x <= 1) & (y >= 0) & (y <= 1)
        points = np.column_stack([np.interp(x, (0, 1), frame[::2]), np.interp(y, (0, 1), frame[1::2])])
        for run in np.split(np.arange(len(t)), np.flatnonzero(np.diff(inside)) + 1):
            if len(run) > 1 and inside[run[0]]:
                strokes.append([(across, up) for across, up in points[run].tolist()])
    return strokes
