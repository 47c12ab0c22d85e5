"""Solves an equation as Goal Seek does, from a starting value."""

from collections.abc import Callable
from typing import Any

from solutions.imported.cell_values import is_number, number
from solutions.physics.dead_ends import NoSolution


def root_near(residual: Callable[[float], Any], start: float) -> float:
    """The nearest root on the start's side of zero, by the Illinois method. The residual may be an error in places."""
    last = dict.fromkeys((1.25, 0.8), (start, residual(start)))
    for factor in [*last] * 60:
        a, at_a = last[factor]
        b, at_b = last[factor] = a * factor, residual(a * factor)
        if not (is_number(at_a) and is_number(at_b) and at_a * at_b <= 0):
            continue
        scale = max(abs(at_a), abs(at_b))
        for _round in range(100):
            if abs(at_b) <= 1e-11 * scale:
                return b
            x = b - at_b * (b - a) / (at_b - at_a)
            at_x = number(residual(x))
            a, at_a = (b, at_b) if at_x * at_b < 0 else (a, at_a / 2)
            b, at_b = x, at_x
    raise NoSolution
