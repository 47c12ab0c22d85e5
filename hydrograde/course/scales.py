"""Turns a score out of 100 into a grade on the institution's scale."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

SCALES = ("100", "five-point", "ects")
SEPARATORS = (";", ",")
# The least score for each grade, from the highest grade down.
THRESHOLDS: Mapping[str, Mapping[str, float]] = {
    "five-point": {"5": 90, "4": 74, "3": 60},
    "ects": {"A": 90, "B": 82, "C": 74, "D": 64, "E": 60, "FX": 35},
}
LOWEST = {"five-point": "2", "ects": "F"}


@dataclass(frozen=True)
class ExportSettings:
    scale: str = "100"
    separator: str = ";"
    thresholds: Mapping[str, Mapping[str, float]] = field(default_factory=lambda: THRESHOLDS)

    def grade(self, score: float) -> str:
        if self.scale == "100":
            return str(math.floor(score + 0.5))
        return next((name for name, least in self.thresholds[self.scale].items() if score >= least), LOWEST[self.scale])


def find_scale(wish: object) -> str | None:
    name = str(wish).strip().lower()
    name = "five-point" if name in ("5", "five") else name
    return name if name in SCALES else None
