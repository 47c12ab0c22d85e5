"""The course.toml of a new course."""

import json

from hydrograde.course.settings.index import Declared, in_section
from hydrograde.course.settings.scales import THRESHOLDS
from hydrograde.course.settings.values import FORMAT_VERSION
from solutions.assignments import Assignments
from templates.language import Language
from templates.texts import render
from variants.loading import catalogue_names


def starter_text(assignments: Assignments, timezone: str, say: Language) -> str:
    """It has every setting with its comment, and every assumption as a comment."""
    chosen = {"language": say.code, "timezone": timezone}

    def lines(each: Declared) -> list[str]:
        value = json.dumps(chosen.get(each.key, each.default), ensure_ascii=False)
        line = f"# {each.key} = {each.setting.example}" if each.setting.example else f"{each.key} = {value}"
        return [f"# {say(each.setting.about)}", line] if each.setting.about else [line]

    def section(name: str) -> str:
        return "\n".join(line for each in in_section(name).values() if each.setting.in_new_file for line in lines(each))

    assumptions = {
        key: {
            given.key: (
                given.default,
                ", ".join(filter(None, map(say, (given.label, given.unit.label)))).replace("$", ""),
            )
            for method in assignments.find(key).methods
            for given in method.givens.values()
            if given.default is not None
        }
        for key in assignments.keys
    }
    return render(
        "course.toml.j2",
        say,
        version=FORMAT_VERSION,
        section=section,
        thresholds=THRESHOLDS,
        assumptions=assumptions,
        catalogues=catalogue_names(),
    )
