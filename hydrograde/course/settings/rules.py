"""The rules for handing in: the deadline, the late penalty, which attempt counts, and the shares of the mark."""

import math
from dataclasses import dataclass, field
from datetime import UTC, datetime, tzinfo
from typing import Annotated, Literal

from annotated_types import Interval, MaxLen

from hydrograde.course.settings.about import About
from hydrograde.course.settings.as_typed import as_a_number
from hydrograde.course.times import END_OF_DAY, in_zone, parse_moment
from solutions.model.guidance import GUIDANCE_WORDS
from solutions.records.letterhead import Letterhead
from solutions.records.setting import Setting
from variants.messages import Text, _

Percent = Annotated[float, Interval(ge=0, le=100)]


def _whole(typed: object) -> object:
    number = as_a_number(typed)
    return int(number) if isinstance(number, float) and 0 <= number < math.inf else number


def _a_time(label: Text, day: str = END_OF_DAY, about: Text | None = None) -> Setting:
    return Setting(
        "handing_in",
        label,
        about,
        tidy=lambda value: parse_moment(str(value), day),
        in_form=False,
        in_new_file=False,
        per_assignment=True,
    )


@dataclass(frozen=True)
class Rules:
    """The `deadline` is the assignment's. Days of lateness go by the clocks of the `zone`."""

    deadline: Annotated[datetime | None, _a_time(_("Deadline"))] = None
    opens: Annotated[datetime | None, _a_time(_("A class test's tasks are hidden until this time"), "00:00")] = None
    closes: Annotated[datetime | None, _a_time(_("A class test takes no work after this time"))] = None
    guidance: Annotated[
        Literal["formulas", "steps", "answers"],
        Setting(
            "marking",
            _("Students get"),
            _("What students get: formulas, steps or answers. A class keeps what it was first given."),
            options={str(level): words for level, words in GUIDANCE_WORDS.items()},
            per_assignment=True,
        ),
    ] = "formulas"
    printing: Annotated[
        Literal["full", "short"],
        Setting(
            "handing_in",
            _("The file to print holds"),
            _("The file to print: full, with everyone's whole sheet, or short, with one guide and a slip for each."),
            options={"full": _("everyone's whole sheet"), "short": _("one guide, and a slip for each student")},
            per_assignment=True,
        ),
    ] = "full"
    drawing_points: Annotated[
        Percent,
        Setting(
            "marking",
            _("Points for the drawing"),
            _(
                "The points, out of the mark's 100, for the drawing, the write-up and the defence. The workbook has "
                "the rest."
            ),
            per_assignment=True,
        ),
    ] = 0.0
    writeup_points: Annotated[Percent, Setting("marking", _("Points for the write-up"), per_assignment=True)] = 0.0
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
    selfcheck: Annotated[
        str,
        MaxLen(300),
        Setting(
            "handing_in",
            _("Where students will find the page: a link, or a few words"),
            _("Where students find the self-check page. Their sheets, letters and pages say so."),
            in_form=False,
            in_new_file=False,
            per_assignment=True,
        ),
    ] = ""
    zone: tzinfo = UTC
    about: About = field(default_factory=About)
    points: float = 0
    """What the assignment is worth in the statement, if that is not 100."""

    def letterhead(self, *times: datetime | None) -> Letterhead:
        """`times` are a student's deadline, and when their test opens and closes. By default they are the class's."""
        about, times = self.about, times or (self.deadline, self.opens, self.closes)
        printed = (each and in_zone(each, self.zone) for each in times)
        return Letterhead(about.university, about.department, about.name, about.lecturer, *printed)

    def penalty(self, days_late: int) -> float:
        """The share of the score that is lost."""
        return min(1.0, days_late * self.late_penalty / 100)
