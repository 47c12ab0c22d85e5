"""Puts what was sent back into a refused form. It reads only our own pages, in which users' text is escaped."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape, unescape

from starlette.datastructures import FormData

from variants.messages import InputError

FORM = re.compile(r"<form\b([^>]*)>.*?</form>", re.DOTALL)
FIELD = re.compile(r"<input\b[^>]*>|<(select|textarea)\b[^>]*>.*?</\1>", re.DOTALL)
OPTION = re.compile(r"<option\b[^>]*>([^<]*)")
DETAILS = re.compile(r"<details\b|</details>")
# A page shows these afresh, so they do not tell its forms apart.
RENEWED = {"form_key", "once", "page", "seen", "version", "was", "times", "ticket", "saved_at", "agreed"}


@dataclass(frozen=True)
class Refused:
    """`fields` have a file's name in its place. `was` is what the form showed when it was opened."""

    problem: InputError
    path: str
    fields: FormData
    was: Mapping[str, str]


def refilled(page: str, refused: Refused) -> str:
    for form in FORM.finditer(page):
        if _is_the_sender(form, refused):
            filled = FIELD.sub(lambda field: _filled(field[0], refused), form[0])
            return _opened(page[: form.start()]) + _opened_where_filled(filled, refused) + page[form.end() :]
    return page


def _is_the_sender(form: re.Match[str], refused: Refused) -> bool:
    tags = re.findall(r"<(?:input|select|textarea|button)\b[^>]*>", form[0])
    hidden = {_attribute(tag, "name"): _attribute(tag, "value") for tag in tags if _attribute(tag, "type") == "hidden"}
    return (
        _attribute(form[1], "method") == "post"
        and _attribute(form[1], "action").partition("?")[0] in ("", refused.path)
        and refused.fields.keys() - RENEWED <= {_attribute(tag, "name") for tag in tags}
        and all(refused.fields.get(name, value) == value for name, value in hidden.items() if name not in RENEWED)
    )


def _filled(field: str, refused: Refused) -> str:
    tag, rest = field[: field.index(">") + 1], field[field.index(">") + 1 :]
    name, kind = _attribute(tag, "name"), _attribute(tag, "type")
    sent = list(map(str, refused.fields.getlist(name)))
    if kind in ("checkbox", "radio"):
        return _flagged(tag, "checked", _attribute(tag, "value") in sent)
    if not sent or kind in ("hidden", "password") or sent[0].strip() == refused.was.get(name):
        return field
    if kind == "file":  # No page can fill one. Sent again without it, the form would do something else.
        return _flagged(tag, "required", True) if sent[0] else field
    if tag.startswith("<textarea"):
        return f"{tag}\n{escape(sent[0])}</textarea>"
    if tag.startswith("<select"):
        return tag + OPTION.sub(lambda option: _chosen(option, sent[0]), rest)
    return re.sub(r' value="[^"]*"', "", tag)[:-1] + f' value="{escape(sent[0])}">'


def _chosen(option: re.Match[str], sent: str) -> str:
    tag, label = option[0].removesuffix(option[1]), option[1]
    value = _attribute(tag, "value") if " value=" in tag else unescape(label)
    return _flagged(tag, "selected", value == sent) + label


def _opened(before: str) -> str:
    """The folded parts that the end of this text stands in."""
    starts: list[int] = []
    for tag in DETAILS.finditer(before):
        starts = starts[:-1] if tag[0] == "</details>" else [*starts, tag.end()]
    for start in reversed(starts):
        if " open" not in before[start : before.index(">", start)]:
            before = f"{before[:start]} open{before[start:]}"
    return before


def _opened_where_filled(form: str, refused: Refused) -> str:
    for name in (name for name, value in refused.fields.items() if value):
        before, field, after = form.partition(f' name="{escape(name)}"')
        form = _opened(before) + field + after
    return form


def _attribute(tag: str, name: str) -> str:
    return unescape(found[1]) if (found := re.search(rf' {name}="([^"]*)"', tag)) else ""


def _flagged(tag: str, flag: str, is_set: bool) -> str:
    without = re.sub(rf'("[^"]*")| {flag}\b', lambda found: found[1] or "", tag)
    return f"{without[:-1]} {flag}>" if is_set else without
