"""The rules for handing in: the deadline, the late penalty, which attempt counts, and the shares of the mark."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from typing import Annotated, Literal

from annotated_types import Interval

from hydrograde.course.settings.as_typed import as_a_number
from hydrograde.course.times import END_OF_DAY, parse_moment
from solutions.records.setting import Setting
from variants.messages import _

Percent = Annotated[float, Interval(ge=0, le=100)]


def _whole(typed: object) -> object:
    number = as_a_number(typed)
    return int(number) if isinstance(number, float) and 0 <= number < math.inf else number


@dataclass(frozen=True)
class Rules:
    """The `deadline` is the assignment's. Days of lateness go by the clocks of the `zone`."""

    deadline: Annotated[
        datetime | None,
        Setting(
            "handing_in",
            _("Deadline"),
            tidy=lambda value: parse_moment(str(value), END_OF_DAY),
            in_form=False,
            in_new_file=False,
            per_assignment=True,
        ),
    ] = None
    drawing_points: Annotated[
        Percent,
        Setting(
            "marking",
            _("Points for the drawing"),
            _("The points, out of the mark's 100, for the drawing and for the defence. The workbook has the rest."),
            per_assignment=True,
        ),
    ] = 0.0
    defence_points: Annotated[Percent, Setting("marking", _("Points for the defence"), per_assignment=True)] = 0.0
    attempts: Annotated[
        Literal["best", "last"],
        Setting(
            "handing_in",
            _("The attempt that counts"),
            _("Which of a student's attempts counts: best or last."),
            options={"best": _("the best"), "last": _("the last")},
            per_assignment=True,
        ),
    ] = "best"
    late_penalty: Annotated[
        Percent,
        Setting(
            "handing_in",
            _("Penalty for a day's lateness, %"),
            _("The per cent of its score that a late work loses for each day begun after the deadline."),
            per_assignment=True,
        ),
    ] = 10.0
    checks: Annotated[
        int,
        Interval(ge=0, le=1000),
        Setting(
            "handing_in",
            _("Checks"),
            _("How many times a student may check one assignment in the browser."),
            tidy=_whole,
            per_assignment=True,
        ),
    ] = 5
    zone: tzinfo = UTC

    def penalty(self, days_late: int) -> float:
        """The share of the score that is lost."""
        return min(1.0, days_late * self.late_penalty / 100)
