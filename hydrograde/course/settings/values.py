"""course.toml: what an instructor edits."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, tzinfo
from pathlib import Path
from typing import Annotated, Any, Literal
from zoneinfo import ZoneInfo

from annotated_types import Interval, Predicate

from hydrograde.course.settings.about import About, MailAccount
from hydrograde.course.settings.as_typed import as_a_word
from hydrograde.course.settings.rules import Rules
from hydrograde.course.settings.scales import ExportSettings
from hydrograde.course.times import find_zone, in_zone
from solutions.assignments import Assignments
from solutions.model.assignment import Assignment
from solutions.model.guidance import Guidance
from solutions.records.scoring import Marking
from solutions.records.setting import Setting
from templates.language import LANGUAGE_NAMES
from variants.messages import InputError, _

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Settings:
    """`by_assignment` holds each assignment's tables by their names: under `rules` the rules that it sets, and under
    `issuing` its edition and its weight in the statement. An open course fills an empty `timezone` from its record.
    """

    language: Annotated[
        Literal["en", "ru", "uk", None],
        Setting(
            "",
            _("Language"),
            _("The language of sheets, workbooks and messages: en, ru or uk."),
            tidy=lambda value: "uk" if as_a_word(value) == "ua" else as_a_word(value),
            options=LANGUAGE_NAMES,
        ),
    ] = None
    timezone: Annotated[
        str,
        Setting(
            "",
            _("The time zone of deadlines"),
            _("Deadlines are read, and days of lateness counted, in this time zone."),
            _("a time zone such as Europe/Kyiv or Europe/Moscow"),
            lambda name: name if name == "" else find_zone(str(name)),
        ),
    ] = ""
    address: Annotated[
        str,
        Predicate(lambda text: bool(re.fullmatch(r"(https?://[^\s/?#\"<>]+/?)?", text))),
        Setting(
            "",
            _("The course's address"),
            _("Where students reach this course in a browser. Sheets issued from then on carry a personal QR code."),
            _("an address such as https://hydro.example.org"),
            lambda text: re.sub(r"^\w+:", lambda scheme: scheme[0].lower(), str(text).strip()),
            '"https://hydro.example.org"',
        ),
    ] = ""
    common_edition: Annotated[
        int, Interval(ge=1, le=1000), Setting("", _("Edition"), in_form=False, in_new_file=False, key="edition")
    ] = 0
    about: About = field(default_factory=About)
    mail: MailAccount = field(default_factory=MailAccount)
    common: Marking = field(default_factory=Marking)
    common_rules: Rules = field(default_factory=Rules)
    export: ExportSettings = field(default_factory=ExportSettings)
    by_assignment: Mapping[str, Mapping[str, Mapping[str, Any]]] = field(default_factory=dict)
    catalogues: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, float] = field(default_factory=dict)
    """Of marks that are given elsewhere: the points that each is worth, by its title."""
    assignments: Assignments = field(default_factory=Assignments)

    @property
    def zone(self) -> tzinfo:
        return ZoneInfo(self.timezone) if self.timezone else UTC

    def edition(self, assignment: Assignment) -> int:
        """The edition for a class that does not have the assignment yet."""
        wish = self.part(assignment.key, "issuing").get("edition") or self.common_edition or assignment.edition
        return min(wish, assignment.edition)

    def weight(self, assignment: str) -> float:
        return float(self.part(assignment, "issuing").get("weight", 1))

    def rules(self, assignment: str) -> Rules:
        """A class test gives no checks, and its workbook earns all its points, unless its own settings differ."""
        own, points = self.part(assignment, "rules"), self.part(assignment, "issuing").get("points", 0)
        usual = (
            dict.fromkeys(("checks", "drawing_points", "writeup_points", "defence_points"), 0)
            if own.get("closes")
            else {}
        )
        rules = replace(self.common_rules, **{**usual, **own}, zone=self.zone, about=self.about, points=points)
        times = {
            name: in_zone(it, self.zone) for name in ("deadline", "opens", "closes") if (it := getattr(rules, name))
        }
        return replace(rules, **times)  # type: ignore[arg-type]

    def guidance(self, assignment: Assignment) -> Guidance:
        """For a class that does not have the assignment yet."""
        own = self.part(assignment.key, "rules").get("guidance")
        return Guidance(own or assignment.own_guidance or self.common_rules.guidance)

    def part(self, assignment: str, name: str) -> Mapping[str, Any]:
        return self.by_assignment.get(assignment, {}).get(name, {})

    def marking(self, assignment: str) -> Marking:
        return replace(
            self.common, tolerances=self.part(assignment, "tolerances"), weights=self.part(assignment, "weights")
        )


class NewerCourse(InputError):
    """Nothing of such a course may be read or changed."""


def newer_course(folder: Path) -> NewerCourse:
    return NewerCourse(
        _("The course in {folder} was made by a newer hydrograde. Update the program to open it.", folder=str(folder))
    )
