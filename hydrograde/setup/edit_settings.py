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
from hydrograde.store.assessing import BY_THE_SETTINGS, Act
from hydrograde.store.record import settings_file
from hydrograde.store.record.course import Course
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.tasks import issued_assignments
from hydrograde.store.transaction import act
from variants.messages import InputError, Text, _

IN_FORMS = {key: each for key, each in DECLARED.items() if each.setting.in_form}
WEIGHT = "weight."
"""Before an assignment's key, it names that assignment's weight."""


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
        WEIGHT + key: found.weight(key) for key in issued_assignments(course)
    }


def change_settings(course: Course, actor: Actor, typed: Mapping[str, str]) -> None:
    """`typed` are some of those that `usual_settings` gives. Anything else is passed over."""
    present = usual_settings(course, actor)

    def changed(text: str) -> str:
        for key in (key for key in present if key in typed):
            is_a_number = key not in IN_FORMS or bool(IN_FORMS[key].bounds)
            literal = _literal(typed[key], number=is_a_number)
            if literal != _literal(str(present[key]), number=is_a_number):
                place = (
                    (IN_FORMS[key].setting.section, key)
                    if key in IN_FORMS
                    else (f"assignments.{key.removeprefix(WEIGHT)}", "weight")
                )
                text = with_value(text, *place, literal)
        return text

    try:
        _edit(course, actor, changed)
    except WrongSetting as error:  # Whoever fills in a form knows its labels, and not the file.
        key = WEIGHT + error.place[1] if error.place[-1] == "weight" else error.place[-1]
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
    text = change(_text(course))
    if text.strip() == settings_file.read_text(course.folder).strip():
        return False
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


def _label(course: Course, key: str) -> Text | str:
    if key in IN_FORMS:
        return IN_FORMS[key].setting.label
    return _("Weight of “{assignment}”", assignment=course.assignments.title(key.removeprefix(WEIGHT)))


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
