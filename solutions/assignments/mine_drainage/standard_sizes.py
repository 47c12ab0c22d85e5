"""The standard bores and the standard ratings of motors."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from solutions.model.choices import OneOf
from solutions.model.method import Method

Rows = tuple[Any, ...]


def standard(sizes: Sequence[float], least: float, needed: float, most: float) -> OneOf:
    """The sizes from `least` to the first that reaches `most`. The first that reaches `needed` is preferred."""
    enough = [size for size in sorted(sizes) if size >= min(least, needed) * (1 - 1e-9)]
    last = next((size for size in enough if size >= max(most, needed) * (1 - 1e-9)), max(sizes))
    return OneOf(sorted((size for size in enough if size <= last), key=lambda size: size < needed * (1 - 1e-9)))


def tabulated_friction(bores: Rows, bore: float) -> float:
    """Between the table's rows, it serves a student who took a bore that is not standard."""
    rows = sorted(bores, key=lambda row: row.bore)
    return float(np.interp(bore, [row.bore for row in rows], [row.friction for row in rows]))


def declare(work: Method) -> None:
    """The drop-down lists."""

    @work.helper()
    def bore_list(bores: Rows) -> Mapping[float, str]:
        return {row.bore: "" for row in bores}

    @work.helper()
    def motor_list(motors: Rows) -> Mapping[float, str]:
        return {row.power: "" for row in motors}
