"""Turns a score out of 100 into a grade on the institution's scale."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Literal

from annotated_types import Predicate

from hydrograde.course.settings.as_typed import as_a_word
from solutions.records.setting import Setting
from variants.messages import Text, _

SCALES = {
    "100": _("Whole points"),
    "five-point": _("Five-point"),
    "ten-point": _("Ten-point"),
    "ects": _("ECTS"),
    "pass-fail": _("Pass or fail"),
    "own": _("Your own scale"),
}
# The least score for each grade, from the highest grade down.
THRESHOLDS: Mapping[str, Mapping[str, float]] = {
    "five-point": {"5": 90, "4": 74, "3": 60},
    "ten-point": {str(grade): 10 * grade - 5 for grade in range(10, 1, -1)},
    "ects": {"A": 90, "B": 82, "C": 74, "D": 64, "E": 60, "FX": 35},
    "pass-fail": {"pass": 60},
}
LOWEST = {"five-point": "2", "ten-point": "1", "ects": "F", "pass-fail": "fail"}
PASS_OR_FAIL = {"pass": _("pass"), "fail": _("fail")}
ALIASES = {"5": "five-point", "five": "five-point", "10": "ten-point", "ten": "ten-point", "pass/fail": "pass-fail"}


def find_scale(wish: object) -> str | None:
    name = str(wish).strip().lower()
    return name if name in SCALES else ALIASES.get(name)


def grade_word(scale: str, grade: str) -> Text | str:
    return PASS_OR_FAIL[grade] if scale == "pass-fail" else grade


def own_grades(text: str) -> dict[str, float]:
    """Empty unless the least scores fall, and end at 0.

    >>> own_grades("very good 90; good: 72,5; poor 0")
    {'very good': 90.0, 'good': 72.5, 'poor': 0.0}
    """
    found = [re.fullmatch(r"\s*(\S.{0,29}?)[\s:=]+(\d{1,3}(?:[.,]\d+)?)\s*", each) for each in text.split(";")]
    grades = {each[1]: float(each[2].replace(",", ".")) for each in found if each}
    least = list(grades.values())
    is_whole = len(grades) == len(found) > 1 and least == sorted({*least}, reverse=True) and least[0] <= 100
    return grades if is_whole and not least[-1] else {}


def _a_scale(label: Text, *, or_none: bool = False) -> Setting:
    options: dict[str, Text | str] = {**SCALES, **({"none": "–"} if or_none else {})}
    return Setting(
        "export",
        label,
        takes=_("one of {values}", values=tuple(options)),
        tidy=lambda value: "none" if or_none and as_a_word(value) == "none" else find_scale(as_a_word(value)),
        options=options,
    )


@dataclass(frozen=True)
class ExportSettings:
    scale: Annotated[str, _a_scale(_("The scale of exported marks"))] = "100"
    first_scale: Annotated[str, _a_scale(_("The statement's first scale"), or_none=True)] = "five-point"
    second_scale: Annotated[str, _a_scale(_("The statement's second scale"), or_none=True)] = "ects"
    own_scale: Annotated[
        str,
        Predicate(lambda text: not text or bool(own_grades(text))),
        Setting(
            "export",
            _("Your own scale"),
            _("Each grade with its least score, from the highest down to 0."),
            _("grades with falling scores that end at 0, such as “good 75; fair 50; poor 0”"),
            lambda value: " ".join(str(value).split()),
            '"good 75; fair 50; poor 0"',
        ),
    ] = ""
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

    def grades(self, scale: str) -> Mapping[str, float]:
        """Each with its least score. The scale of 100 has none, and nor has an own scale that is not given."""
        if scale in self.thresholds:
            return {**self.thresholds[scale], LOWEST[scale]: 0}
        return own_grades(self.own_scale) if scale == "own" else {}

    def grade(self, score: float) -> str:
        points = whole_points(score)
        return next((name for name, least in self.grades(self.scale).items() if points >= least), str(points))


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


def shares_of_points(weights: Mapping[str, float], points: Mapping[str, float]) -> dict[str, float]:
    """What each column weighs. Those that are worth no stated points share what is left of 100, by their weights.

    >>> shares_of_points({"a": 1, "b": 3, "c": 1}, {"c": 20, "exam": 40})
    {'a': 10.0, 'b': 30.0, 'c': 20, 'exam': 40}
    """
    others, left = {key: weight for key, weight in weights.items() if key not in points}, 100 - sum(points.values())
    scale = left / sum(others.values()) if points and left > 0 and any(others.values()) else 1
    return {key: weight * scale for key, weight in weights.items()} | dict(points)
