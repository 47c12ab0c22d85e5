"""course.toml: what an instructor edits."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, tzinfo
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from hydrograde.course.about import About, MailAccount
from hydrograde.course.rules import Rules
from hydrograde.course.scales import ExportSettings
from hydrograde.course.times import in_zone
from solutions.assignments import find_assignment
from solutions.model.assignment import Assignment
from solutions.records.scoring import Marking
from templates.language import Language
from templates.texts import render
from variants.loading import catalogue_names
from variants.messages import InputError, _

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Settings:
    """`assignments` holds each assignment's tables by their names, under `rules` the rules that it sets, and under
    `issuing` its edition and its weight in the statement.
    """

    language: str | None = None
    common: Marking = field(default_factory=Marking)
    assignments: Mapping[str, Mapping[str, Mapping[str, Any]]] = field(default_factory=dict)
    catalogues: Mapping[str, str] = field(default_factory=dict)
    common_rules: Rules = field(default_factory=Rules)
    address: str = ""
    """Where students reach the course in a browser."""
    export: ExportSettings = field(default_factory=ExportSettings)
    common_edition: int | None = None
    timezone: str = ""
    """An open course fills it from its record, if the file names none."""
    about: About = field(default_factory=About)
    mail: MailAccount = field(default_factory=MailAccount)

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
        rules = replace(self.common_rules, **self.part(assignment, "rules"), zone=self.zone)
        return replace(rules, deadline=rules.deadline and in_zone(rules.deadline, self.zone))

    def part(self, assignment: str, name: str) -> Mapping[str, Any]:
        return self.assignments.get(assignment, {}).get(name, {})

    def marking(self, assignment: str) -> Marking:
        return replace(
            self.common, tolerances=self.part(assignment, "tolerances"), weights=self.part(assignment, "weights")
        )


def starter_text(assignments: Sequence[str], timezone: str, say: Language) -> str:
    """A new course's settings, with every assumption as a comment."""
    assumptions = {
        key: {
            given.key: (
                given.default,
                ", ".join(filter(None, map(say, (given.label, given.unit.label)))).replace("$", ""),
            )
            for method in find_assignment(key).methods
            for given in method.givens.values()
            if given.default is not None
        }
        for key in assignments
    }
    return render(
        "course.toml.j2",
        say,
        version=FORMAT_VERSION,
        language=say.code,
        timezone=timezone,
        marking=Marking(),
        rules=Rules(),
        export=ExportSettings(),
        assumptions=assumptions,
        catalogues=catalogue_names(),
    )


class NewerCourse(InputError):
    """Nothing of such a course may be read or changed."""


def newer_course(folder: Path) -> NewerCourse:
    return NewerCourse(
        _("The course in {folder} was made by a newer hydrograde. Update the program to open it.", folder=str(folder))
    )
