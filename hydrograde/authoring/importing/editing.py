"""A draft with what the lecturer has typed over it. Only what differs from the workbook is kept as an edit."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from hydrograde.authoring.importing.drafts import Draft
from hydrograde.authoring.importing.grid import one_line
from hydrograde.authoring.importing.understanding import as_picture
from hydrograde.authoring.importing.wording import known_unit
from hydrograde.authoring.written_parts import typed_parts
from hydrograde.course.numbers import parse_number
from solutions.imported.building import chart_input
from solutions.imported.model import Line
from solutions.model.solver import solve
from variants.messages import InputError, _

LONGEST_LABEL, LONGEST_STATEMENT, MOST_FRESH_VALUES = 160, 5000, 10_000


def edited(draft: Draft, typed: Mapping[str, str], picture: bytes = b"") -> Draft:
    """`typed` has "title", "statement" and "no_picture", and a line's fields as "FIELD NAME". A tick is any text."""
    assert draft.model is not None
    model, firsts = draft.model, {line.name: line for line in draft.model.lines[::-1]}
    own: dict[str, Any] = {"title": _one_line(typed.get("title", "")) or model.title}
    own["statement"] = "\n".join(map(one_line, typed.get("statement", "").splitlines()))[:LONGEST_STATEMENT]
    own["picture"] = as_picture(picture) if picture else "" if typed.get("no_picture") else model.edited().picture
    own["written"] = typed_parts(typed)
    edits = {"": {name: value for name, value in own.items() if value != getattr(model, name)}}
    for name, line in firsts.items():
        fields = {key.partition(" ")[0]: text.strip() for key, text in typed.items() if key.partition(" ")[2] == name}
        try:
            wanted = _wanted(line, fields) if fields else {}
        except InputError as error:
            subject = f"{line.label} ({line.cell})"
            raise InputError(_("{subject}: {cause}", subject=subject, cause=error.text)) from error
        edits[name] = {field: value for field, value in wanted.items() if value != getattr(line, field)}
    new = replace(draft, model=replace(model, edits={name: each for name, each in edits.items() if each}))
    if not any(line.role == "step" and line.asked and line.points and not line.texts for line in new.lines):
        raise InputError(_("Ask for at least one number, and give it points."))
    assert new.assignment is not None
    solve(new.assignment.task(next(iter(new.assignment.variants))))
    return new


def may_be_charts(draft: Draft) -> set[str]:
    assert draft.model is not None
    cells, lines = dict(draft.model.cells), {line.place: line for line in draft.lines}
    return {line.name for line in draft.lines if chart_input(line, cells, lines)}


def _wanted(line: Line, typed: Mapping[str, str]) -> dict[str, Any]:
    wanted: dict[str, Any] = {
        name: _one_line(typed.get(name, getattr(line, name))) for name in ("label", "symbol", "unit")
    }
    wanted |= {"label": wanted["label"] or line.label, "known_unit": known_unit(wanted["unit"])}
    if line.role == "step":
        if not 0 <= (points := parse_number(typed.get("points") or "0")) <= 100:
            raise InputError(_("The points must be from 0 to 100."))
        wanted |= {"asked": bool(typed.get("asked")), "points": points, "chart": bool(typed.get("chart"))}
        return wanted | ({} if line.row else {"main": bool(typed.get("main"))})
    ends = [parse_number(typed[name]) for name in ("low", "high") if typed.get(name)]
    is_a_choice = bool(typed.get("choice"))
    if (ends or is_a_choice) and not (len(ends) == 2 and ends[0] < ends[1]):
        raise InputError(_("Give both ends of the range, the lower first."))
    if is_a_choice:
        return wanted | {"choice": tuple(ends)}
    if not ends or (tuple(ends) == line.offered_choice and not typed.get("step")):
        return wanted
    step = parse_number(typed["step"]) if typed.get("step") else float(f"{(ends[1] - ends[0]) / 20:.0e}")
    if not (ends[1] - ends[0]) / MOST_FRESH_VALUES <= step <= ends[1] - ends[0]:
        raise InputError(_("The step does not suit the range."))
    return wanted | {"fresh": (*ends, step)}


def _one_line(text: str) -> str:
    return one_line(text)[:LONGEST_LABEL]
