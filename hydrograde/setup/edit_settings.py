"""The instructor changes course.toml. Their comments stay, and nothing wrong is ever saved."""

import hashlib
import json
import math
import re
from collections.abc import Callable, Mapping

from hydrograde.course.actors import Actor
from hydrograde.course.numbers import parse_number
from hydrograde.course.settings.editing import with_value
from hydrograde.course.settings.index import DECLARED, Declared
from hydrograde.course.settings.reader import WrongSetting
from hydrograde.course.settings.scales import PASS_OR_FAIL, SCALES
from hydrograde.store.assessing import BY_THE_SETTINGS, Act
from hydrograde.store.record import settings_file
from hydrograde.store.record.course import Course
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.tasks import issued_assignments
from hydrograde.store.transaction import act
from variants.messages import InputError, Text, _

IN_FORMS = {key: each for key, each in DECLARED.items() if each.setting.in_form}
OF_AN_ASSIGNMENT = ("weight", "points")
"""With a dot and an assignment's key, each names that assignment's own. A threshold is named `export.SCALE.GRADE`."""


def form_fields(*sections: str) -> dict[str, Declared]:
    return {key: each for section in sections for key, each in IN_FORMS.items() if each.setting.section == section}


def settings_text(course: Course, actor: Actor) -> tuple[str, str]:
    """The file's text, and its version for `replace_settings`."""
    actor.require_instructor()
    text = _text(course)
    return text, _version(text)


def usual_settings(course: Course, actor: Actor) -> dict[str, object]:
    actor.require_instructor()
    found = course.settings
    return {key: each.value_in(found) for key, each in IN_FORMS.items()} | {
        **{f"weight.{key}": found.weight(key) for key in issued_assignments(course)},
        **{f"points.{key}": found.rules(key).points or "" for key in issued_assignments(course)},
        **{
            f"export.{scale}.{grade}": float(least)
            for scale, grades in found.export.thresholds.items()
            for grade, least in grades.items()
        },
    }


def change_settings(course: Course, actor: Actor, typed: Mapping[str, str]) -> None:
    """`typed` are some of those that `usual_settings` gives. Anything else is passed over."""
    present = usual_settings(course, actor)

    def changed(text: str) -> str:
        for key in (key for key in present if key in typed):
            is_a_number = key not in IN_FORMS or bool(IN_FORMS[key].bounds)
            if (literal := _literal(typed[key], number=is_a_number)) != _literal(str(present[key]), number=is_a_number):
                text = with_value(text, *_place(key), None if key.startswith("points.") and not typed[key] else literal)
        return text

    try:
        _edit(course, actor, changed)
    except WrongSetting as error:  # Whoever fills in a form knows its labels, and not the file.
        places = {".".join(filter(None, _place(key))): key for key in present}
        key = places.get(".".join(error.place), "")
        if key not in present:
            raise
        raise InputError(_("{subject}: {cause}", subject=_label(course, key), cause=error.cause)) from error


def replace_settings(course: Course, actor: Actor, new_text: str, version: str) -> None:
    def changed(text: str) -> str:
        if version != _version(text):
            raise InputError(_("The settings were changed elsewhere meanwhile. Save again to replace them."))
        return new_text.replace("\r\n", "\n") + "\n"

    _edit(course, actor, changed)


def take_network_address(course: Course, actor: Actor, address: str) -> None:
    """Students' links lead there, unless the course has an address of its own."""
    actor.require_instructor()
    present = course.settings.address
    if present != address and not course.faults and re.fullmatch(r"(http://[\d.]+:\d+/?)?", present):
        change_settings(course, actor, {"address": address})


def edit_text(course: Course, this: Act, change: Callable[[str], str]) -> bool:
    """The act goes on under the new settings, and saves them only if it holds. Gives whether they differ."""
    text = change(this.settings_text or _text(course))
    if text.strip() == (this.settings_text or settings_file.read_text(course.folder)).strip():
        return False
    this.settings_text = text
    course.take(settings_file.checked(text, course.assignments))
    this.before_commit.append(lambda: settings_file.write_text(course.folder, text, course.assignments))
    return True


def _edit(course: Course, actor: Actor, change: Callable[[str], str]) -> None:
    with act(course, actor) as this:
        before = usual_settings(course, actor)
        if not edit_text(course, this, change):
            return
        this.reason = BY_THE_SETTINGS
        add_event(course, actor, None, _("The settings were saved."))
        for key, value in usual_settings(course, actor).items():
            if value != before[key]:
                what = _(
                    "{setting}: {before} → {after}.",
                    setting=_label(course, key),
                    before=_shown(before[key]),
                    after=_shown(value),
                )
                add_event(course, actor, None, what)


def _place(key: str) -> tuple[str, str]:
    """A field's section of the file, and its name there."""
    if key in IN_FORMS:
        return IN_FORMS[key].setting.section, key
    first, _dot, last = key.rpartition(".")
    return (f"assignments.{last}", first) if first in OF_AN_ASSIGNMENT else (first, last)


def _label(course: Course, key: str) -> Text | str:
    first, _dot, last = key.rpartition(".")
    if first == "weight":
        return _("Weight of “{assignment}”", assignment=course.assignments.title(last))
    if first == "points":
        return _("Points for “{assignment}”", assignment=course.assignments.title(last))
    scale = SCALES.get(first.removeprefix("export."))
    return (
        _("{label} ({column})", label=scale, column=PASS_OR_FAIL.get(last, last))
        if scale
        else IN_FORMS[key].setting.label
    )


def _shown(value: object) -> object:
    return "–" if value in ("", None) else value


def _text(course: Course) -> str:
    """The text of course.toml, or the last good one if the file was emptied."""
    text = settings_file.read_text(course.folder)
    return text if text.strip() else settings_file.last_good_text(course.folder)


def _literal(typed: str, *, number: bool) -> str:
    """What is no number stays a quoted text, for the settings' own check to refuse."""
    if number and math.isfinite(value := parse_number(typed)):
        return f"{value:.12g}"
    return json.dumps(typed, ensure_ascii=False)


def _version(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
