"""The settings: a form for the usual ones, and the whole file for the rest. Nothing wrong is ever saved."""

import hashlib
import json
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.actions.review import require_issued
from hydrograde.course.rules import parse_moment
from hydrograde.course.settings import END_OF_DAY, FILE_NAME, decoded, parse_settings
from hydrograde.course.toml_lines import with_value
from hydrograde.runtime.files import write_file
from hydrograde.store import links
from hydrograde.web.authentication import INSTRUCTOR_HOME, Instructor, Visit
from hydrograde.web.pages import LANGUAGE_NAMES, go_to
from variants.messages import InputError, _

router = APIRouter(prefix=INSTRUCTOR_HOME)
SETTINGS = f"{INSTRUCTOR_HOME}/settings"
TEXTS = {"language": "", "address": "", "attempts": "handing_in"}
NUMBERS = {
    "tolerance": "marking",
    "reading_divisions": "marking",
    "carried_credit": "marking",
    "late_penalty": "handing_in",
    "checks": "handing_in",
}
_editing = threading.Lock()


@router.get("/settings")
def settings(visit: Instructor) -> Response:
    return _page(visit)


@router.post("/settings")
def save_settings(visit: Instructor) -> Response:
    def from_fields(text: str) -> str:
        for key, section in (TEXTS | NUMBERS).items():
            if key in visit.form:
                text = with_value(text, section, key, _literal(visit.field(key), number=key in NUMBERS))
        return text

    def from_editor(text: str) -> str:
        if visit.field("version") != _version(text):
            raise InputError(_("The settings were changed elsewhere meanwhile. Save again to replace them."))
        return visit.field("text").replace("\r\n", "\n") + "\n"

    try:
        _edit(visit, from_editor if "text" in visit.form else from_fields)
    except InputError as error:
        return _page(visit, error)
    return go_to(SETTINGS, "settings")


@router.post("/assignments/{key}/deadline")
def set_deadline(visit: Instructor, key: str) -> Response:
    with visit.course() as course:
        require_issued(course, key)
    wish = visit.field("deadline")
    moment = f"{parse_moment(wish, END_OF_DAY):%Y-%m-%d %H:%M:%S}" if wish else None
    _edit(visit, lambda text: with_value(text, f"assignments.{key}", "deadline", moment))
    return go_to(f"{INSTRUCTOR_HOME}/assignments/{key}", "settings")


@router.post("/settings/new-link")
def new_link(visit: Instructor) -> Response:
    """Every other browser is signed out. This one goes in by the new link."""
    with visit.course() as course:
        links.revoke(course, links.INSTRUCTOR)
        return go_to(f"/i/{links.token(course, links.INSTRUCTOR)}")


def _edit(visit: Visit, change: Callable[[str], str]) -> None:
    with _editing:
        text = change(_text(visit))
        parse_settings(text, Path(FILE_NAME))
        write_file(visit.site.folder / FILE_NAME, text.encode(errors="replace"), durable=True)


def _text(visit: Visit) -> str:
    path = visit.site.folder / FILE_NAME
    return decoded(path.read_bytes()).replace("\r\n", "\n") if path.is_file() else ""


def _literal(typed: str, *, number: bool) -> str:
    """What is no number stays a quoted text, for the settings' own check to refuse."""
    with suppress(ValueError):
        if number:
            return f"{float(typed.replace(',', '.')):.12g}"
    return json.dumps(typed, ensure_ascii=False)


def _version(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _page(visit: Visit, problem: InputError | None = None) -> Response:
    with visit.course() as course:
        found, text = course.settings, _text(visit)
    values = {**vars(found.common), **vars(found.common_rules), "address": found.address}
    values["language"] = found.language or visit.say.code
    return visit.page(
        "settings",
        problem,
        values={key: visit.field(key, visit.say(values[key])) for key in TEXTS | NUMBERS},
        names=LANGUAGE_NAMES,
        text=visit.field("text", text),
        version=_version(text),
        editing="text" in visit.form,
    )
