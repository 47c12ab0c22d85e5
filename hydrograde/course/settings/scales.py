"""Turns a score out of 100 into a grade on the institution's scale."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Literal

from hydrograde.course.settings.as_typed import as_a_word
from solutions.records.setting import Setting
from variants.messages import _

SCALES = ("100", "five-point", "ects")
# The least score for each grade, from the highest grade down.
THRESHOLDS: Mapping[str, Mapping[str, float]] = {
    "five-point": {"5": 90, "4": 74, "3": 60},
    "ects": {"A": 90, "B": 82, "C": 74, "D": 64, "E": 60, "FX": 35},
}
LOWEST = {"five-point": "2", "ects": "F"}


def find_scale(wish: object) -> str | None:
    name = str(wish).strip().lower()
    name = "five-point" if name in ("5", "five") else name
    return name if name in SCALES else None


@dataclass(frozen=True)
class ExportSettings:
    scale: Annotated[
        str,
        Setting(
            "export",
            _("Scale"),
            _("The scale of exported grades: 100, five-point or ects."),
            _("one of {values}", values=SCALES),
            lambda value: find_scale(as_a_word(value)),
            in_form=False,
        ),
    ] = "100"
    separator: Annotated[
        Literal[";", ","],
        Setting(
            "export",
            _("Separator"),
            _("What parts the values in marks.csv: a semicolon (numbers then take a decimal comma), or a comma."),
            _("a semicolon or a comma, in quotes"),
            in_form=False,
        ),
    ] = ";"
    thresholds: Mapping[str, Mapping[str, float]] = field(default_factory=lambda: THRESHOLDS)

    def grade(self, score: float) -> str:
        points = whole_points(score)
        if self.scale == "100":
            return str(points)
        return next(
            (name for name, least in self.thresholds[self.scale].items() if points >= least), LOWEST[self.scale]
        )

    def grades(self, scale: str) -> tuple[str, ...]:
        return *self.thresholds[scale], LOWEST[scale]


def whole_points(score: float) -> int:
    """The one rounding, which every scale starts from. Halves go up, whatever the last bits of a sum."""
    return math.floor(round(score, 9) + 0.5)


def weighted_total(marks: Sequence[tuple[float | None, float]]) -> float | None:
    """The mean of scores by their weights. No mark counts as 0. It has two places, and never looks as if it rounded up.

    >>> weighted_total([(59.4, 1), (59.5, 99)])
    59.49
    """
    if not (weight := sum(each for _score, each in marks)):
        return None
    exact = sum((score or 0) * each for score, each in marks) / weight
    return round(min(exact, whole_points(exact) + 0.49), 2)
