"""The instructor changes course.toml. Their comments stay, and nothing wrong is ever saved."""

import hashlib
import json
import re
from collections.abc import Callable, Mapping
from contextlib import suppress

from hydrograde.course.about import ABOUT
from hydrograde.course.actors import Actor
from hydrograde.course.settings_text import with_value
from hydrograde.store import settings_file
from hydrograde.store.acts import act
from hydrograde.store.assessing import BY_THE_SETTINGS, Act
from hydrograde.store.course import Course
from hydrograde.store.events import add_event
from hydrograde.store.tasks import issued_assignments
from solutions.assignments import titles
from variants.messages import InputError, Text, _

# The usual settings, each with its section.
TEXTS = {"language": "", "address": "", "timezone": "", "attempts": "handing_in"} | dict.fromkeys(ABOUT, "course")
ACCOUNT = ("host", "port", "sender", "user")
WEIGHT = "weight."
"""Before an assignment's key, it names that one's weight."""
NUMBERS = {
    "tolerance": "marking",
    "reading_divisions": "marking",
    "carried_credit": "marking",
    "drawing_points": "marking",
    "defence_points": "marking",
    "late_penalty": "handing_in",
    "checks": "handing_in",
}
USUAL = TEXTS | NUMBERS | dict.fromkeys(ACCOUNT, "mail")
LABELS = {
    "language": _("Language"),
    "address": _("The course's address"),
    "timezone": _("The time zone of deadlines"),
    "attempts": _("The attempt that counts"),
    "name": _("Discipline"),
    "university": _("University"),
    "semester": _("Semester"),
    "lecturer": _("Lecturer"),
    "tolerance": _("Tolerance, %"),
    "reading_divisions": _("Margin of a reading"),
    "carried_credit": _("Credit for a carried error"),
    "drawing_points": _("Points for the drawing"),
    "defence_points": _("Points for the defence"),
    "late_penalty": _("Penalty for a day's lateness, %"),
    "checks": _("Checks"),
    "host": _("Server for outgoing mail (SMTP)"),
    "port": _("Port"),
    "sender": _("Your e-mail address"),
    "user": _("User name for the mail server"),
}


def settings_text(course: Course, actor: Actor) -> tuple[str, str]:
    """The file's text, and its version for `replace_settings`."""
    actor.require_instructor()
    text = _text(course)
    return text, _version(text)


def usual_settings(course: Course, actor: Actor) -> dict[str, object]:
    actor.require_instructor()
    found = course.settings
    values = {
        **vars(found.common),
        **vars(found.common_rules),
        **vars(found.about),
        **vars(found.mail),
        "address": found.address,
        "timezone": found.timezone,
        "language": found.language,
        "port": str(found.mail.port),
    }
    return {key: values[key] for key in USUAL} | {WEIGHT + key: found.weight(key) for key in issued_assignments(course)}


def change_settings(course: Course, actor: Actor, typed: Mapping[str, str]) -> None:
    """`typed` are some of those that `usual_settings` gives. Anything else is passed over."""
    present = usual_settings(course, actor)

    def changed(text: str) -> str:
        for key in (key for key in present if key in typed):
            is_a_number = key not in USUAL or key in (*NUMBERS, "port")
            literal = _literal(typed[key], number=is_a_number)
            if literal != _literal(str(present[key]), number=is_a_number):
                place = (USUAL[key], key) if key in USUAL else (f"assignments.{key.removeprefix(WEIGHT)}", "weight")
                text = with_value(text, *place, literal)
        return text

    _edit(course, actor, changed)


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
    course.take(settings_file.checked(text))
    this.before_commit.append(lambda: settings_file.write_text(course.folder, text))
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
                    setting=_label(key),
                    before=_shown(before[key]),
                    after=_shown(value),
                )
                add_event(course, actor, None, what)


def _label(key: str) -> Text | str:
    if key in USUAL:
        return LABELS[key]
    return _("Weight of “{assignment}”", assignment=next(iter(titles([key.removeprefix(WEIGHT)]).values())))


def _shown(value: object) -> object:
    return "–" if value in ("", None) else value


def _text(course: Course) -> str:
    """In place of a file that was emptied, the last good one."""
    text = settings_file.read_text(course.folder)
    return text if text.strip() else settings_file.read_text(course.folder / settings_file.LAST_GOOD)


def _literal(typed: str, *, number: bool) -> str:
    """What is no number stays a quoted text, for the settings' own check to refuse."""
    with suppress(ValueError):
        if number:
            return f"{float(typed.replace(',', '.')):.12g}"
    return json.dumps(typed, ensure_ascii=False)


def _version(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
