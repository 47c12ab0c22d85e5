"""Writes the page, and notes where a course's students find it."""

import json
import os
import re
from base64 import b64encode
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote, urlsplit

from markupsafe import Markup

from generator.formulas.notation import plain
from hydrograde.course.actors import Actor
from hydrograde.course.settings.editing import with_value
from hydrograde.self_checking.bundle import bundle
from hydrograde.setup.edit_settings import edit_text
from hydrograde.store.record.course import Course
from hydrograde.store.tables.history import add_event
from hydrograde.store.transaction import act
from solutions.assignments import Assignments
from templates.language import LANGUAGE_NAMES, LANGUAGES, Language
from templates.markup import STATIC, render_page
from variants.messages import InputError, Text, _

PYODIDE = "314.0.8"
USUAL_RUNTIME = f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE}/full/"
# Pyodide's own build, and the newest that has been tried. A site's copy may have either.
NUMPY_WHEELS = [f"numpy-{each}-cp314-cp314-pyemscripten_2026_0_wasm32.whl" for each in ("2.4.6", "2.6.0")]
MOST_BYTES = 3_000_000


def disclosure(keys: Sequence[str], assignments: Assignments) -> Text | None:
    """What a lecturer must agree to, if any of these assignments is their own."""
    titles = tuple(assignments.find(key).title for key in keys if key in assignments.own)
    warning = _(
        "The page holds the whole method of “{titles}”, with all its formulas and variants. It shows no answer, but a "
        "student who can program could take the answers out of it.",
        titles=titles,
    )
    return warning if titles else None


def page_for(
    keys: Sequence[str], assignments: Assignments, say: Language, runtime: str = "", out: Path = Path()
) -> bytes:
    """`runtime` is an address, or a folder that will be put on the site as it lies beside `out`."""
    if not (keys := list(dict.fromkeys(keys))):
        raise InputError(_("Choose at least one assignment."))
    titles = [assignments.find(key).title for key in keys]
    address, wheels = _runtime(runtime, out) if runtime else (USUAL_RUNTIME, NUMPY_WHEELS)
    host = "{0.scheme}://{0.netloc}".format(urlsplit(address)) if "://" in address else "'self'"
    bodies = {
        code: Markup(render_page("self_checking/body", each, titles=[plain(each(title)) for title in titles]))
        for code, each in zip(LANGUAGES, map(Language, LANGUAGES), strict=True)
    }
    page = render_page(
        "self_checking/page",
        say,
        language=say.code,
        languages=LANGUAGE_NAMES,
        bodies=bodies,
        host=host,
        setup={"runtime": address, "version": PYODIDE, "wheels": wheels},
        style=Markup((STATIC / "style.css").read_text(encoding="utf-8")),
        script=Markup((STATIC / "self_check.js").read_text(encoding="utf-8")),
        bundle=b64encode(bundle(keys, assignments)).decode(),
    ).encode()
    if len(page) >= MOST_BYTES:
        raise InputError(_("The page would be over 3 MB. Make one for fewer assignments, or use smaller figures."))
    return page


def require_no_test(course: Course, actor: Actor, keys: Sequence[str]) -> None:
    actor.require_instructor()
    for key in (key for key in keys if course.settings.rules(key).closes):
        cause = _(
            "“{assignment}” is a class test. A page with no limit on checks would give its answers away.",
            assignment=course.assignments.title(key),
        )
        raise InputError(cause)


def announce(course: Course, actor: Actor, keys: Sequence[str], where: str) -> None:
    """From now on, sheets, letters and students' pages say `where` the page is. An empty text ends that."""
    actor.require_instructor()
    literal = json.dumps(where, ensure_ascii=False) if where else None
    with act(course, actor) as this:
        for key in keys:
            if edit_text(course, this, lambda text: with_value(text, f"assignments.{key}", "selfcheck", literal)):  # noqa: B023
                add_event(course, actor, None, _("The self-check page is at: {place}", place=where or "–"), key)


def _runtime(given: str, out: Path) -> tuple[str, list[str]]:
    if re.fullmatch(r"https?://[\w.:\[\]-]+(/[^\s\"'<>;]*)?", given):
        return given.rstrip("/") + "/", NUMPY_WHEELS
    wheels = sorted(each.name for each in Path(given).glob("numpy-*_wasm32.whl"))
    if not (wheels and (Path(given) / "pyodide.mjs").is_file()):
        raise InputError(
            _(
                "{folder} is not a copy of Pyodide {version} with numpy's wheel, or its address.",
                folder=given,
                version=PYODIDE,
            )
        )
    try:
        return quote(Path(os.path.relpath(given, out.parent)).as_posix()) + "/", wheels
    except ValueError as error:  # They are on different drives.
        raise InputError(_("Put the runtime's folder beside the page.")) from error
