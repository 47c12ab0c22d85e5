"""The instructor changes course.toml. Their comments stay, and nothing wrong is ever saved."""

import hashlib
import json
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress

from hydrograde.course.actors import Actor
from hydrograde.course.toml_lines import with_value
from hydrograde.store import settings_file
from hydrograde.store.course import Course
from hydrograde.store.events import add_event
from hydrograde.store.upkeep import apply_settings
from variants.messages import InputError, _

# The usual settings, each with its section.
TEXTS = {"language": "", "address": "", "timezone": "", "attempts": "handing_in"}
NUMBERS = {
    "tolerance": "marking",
    "reading_divisions": "marking",
    "carried_credit": "marking",
    "late_penalty": "handing_in",
    "checks": "handing_in",
}
USUAL = TEXTS | NUMBERS
_editing = threading.Lock()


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
        "address": found.address,
        "timezone": found.timezone,
        "language": found.language,
    }
    return {key: values[key] for key in USUAL}


def change_settings(course: Course, actor: Actor, typed: Mapping[str, str]) -> None:
    """`typed` are some of the USUAL settings."""

    def changed(text: str) -> str:
        for key, value in typed.items():
            text = with_value(text, USUAL[key], key, _literal(value, number=key in NUMBERS))
        return text

    _edit(course, actor, changed)


def replace_settings(course: Course, actor: Actor, new_text: str, version: str) -> None:
    def changed(text: str) -> str:
        if version != _version(text):
            raise InputError(_("The settings were changed elsewhere meanwhile. Save again to replace them."))
        return new_text.replace("\r\n", "\n") + "\n"

    _edit(course, actor, changed)


def edit_text(course: Course, actor: Actor, change: Callable[[str], str]) -> None:
    actor.require_instructor()
    with _editing:
        settings_file.write_text(course.folder, change(_text(course)))
    course.reload_settings()


def _edit(course: Course, actor: Actor, change: Callable[[str], str]) -> None:
    edit_text(course, actor, change)
    add_event(course, actor, None, _("The settings were saved."))
    apply_settings(course, actor)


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
