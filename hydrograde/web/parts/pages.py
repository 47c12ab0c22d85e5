"""The kinds of response: a page in the visitor's language, a download, and a redirection after a form."""

from collections.abc import Callable
from datetime import datetime, tzinfo
from pathlib import Path, PurePosixPath
from urllib.parse import quote

from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse, RedirectResponse, Response

from generator.feedback.verdicts import LOOKS, STATUS_WORDS
from generator.formulas.markup import rich
from generator.formulas.notation import plain
from hydrograde.course.actors import NOT_FOUND, NotAllowed, NotFound
from hydrograde.runtime.files import legal_name, legal_suffix
from templates.language import LANGUAGE_NAMES, LANGUAGES, Language, system_language
from templates.markup import render_page
from variants.messages import InputError, Text, _

LANGUAGE_COOKIE = "hydrograde-language"
YEAR = 365 * 24 * 3600
NOTICES = {
    "signed_out": _("You are signed out. Your link signs you in again."),
    "repeated": _("This file came twice at once, so it has one receipt."),
    "merged": _("It includes what you had typed later in another tab or on another device."),
    "revoked": _("The old link no longer works. Give the student the new one."),
}


def language(request: Request, of_course: str | None) -> Language:
    wishes = (request.query_params.get("lang"), request.cookies.get(LANGUAGE_COOKIE), of_course)
    return Language(next((code for code in wishes if code and code in LANGUAGES), system_language()))


def status_of(problem: InputError) -> int:
    if isinstance(problem, Refusal):
        return problem.status
    return 404 if isinstance(problem, NotFound) else 403 if isinstance(problem, NotAllowed) else 400


def page(
    request: Request,
    name: str,
    say: Language,
    status: int = 200,
    fill: Callable[[str], str] | None = None,
    /,
    **values: object,
) -> Response:
    text = render_page(
        name,
        say,
        say=say,
        rich=lambda words: rich(say(words)),
        plain=lambda words: plain(say(words)),
        base_name=base_name,
        looks=LOOKS,
        statuses=STATUS_WORDS,
        languages=LANGUAGE_NAMES if request.method == "GET" else {},
        query={name: value for name, value in request.query_params.items() if name not in ("done", "told", "refused")},
        notice=NOTICES.get(request.query_params.get("done", "")) if request.method == "GET" else None,
        **values,
    )
    response = HTMLResponse((fill(text) if fill else text).encode(errors="replace"), status)
    if request.query_params.get("lang") == say.code:
        response.set_cookie(LANGUAGE_COOKIE, say.code, max_age=YEAR, httponly=True)
    return response


def go_to(path: str, done: str = "") -> Response:
    """`done` is one of the NOTICES."""
    return RedirectResponse(f"{path}?done={done}" if done else path, 303)


def download(data: bytes | Path, name: str) -> Response:
    """Never shown in the browser, whatever it holds."""
    path = PurePosixPath(base_name(name))
    legal = legal_name(path.stem) + legal_suffix(path)
    disposition = f"attachment; filename*=UTF-8''{quote(legal, safe='', errors='replace')}"
    headers, kind = {"Content-Disposition": disposition}, "application/octet-stream"
    return FileResponse(data, 200, headers, kind) if isinstance(data, Path) else Response(data, 200, headers, kind)


def document(data: bytes | Path, name: str) -> Response:
    """A workbook or a PDF of our own making."""
    response = download(data, name)
    if name.endswith(".pdf"):
        response.headers["Content-Type"] = "application/pdf"
    return response


def whole_number(typed: str) -> int:
    """0 for anything else."""
    return int(typed) if typed.isdecimal() and len(typed) < 18 else 0


def base_name(name: str) -> str:
    """The folders in a name may tell of other people."""
    return name.replace("\\", "/").rpartition("/")[2]


def when(moment: datetime, say: Language, zone: tzinfo, *, exact: bool = False) -> str:
    """A time in the course's zone. An exact time names the zone."""
    local = moment.astimezone(zone)
    offset = f"{local:%z}"
    return f"{say(local)}:{local:%S} (UTC{offset[:3]}:{offset[3:5]})" if exact else say(local)


class Refusal(InputError):
    """Bad input that has an HTTP status of its own."""

    def __init__(self, status: int, text: Text = NOT_FOUND) -> None:
        super().__init__(text)
        self.status = status
