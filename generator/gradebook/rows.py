"""A file's row in the gradebook. Each is made on its own, so that a large class's rows can be kept."""

import math
import zlib
from base64 import b64encode
from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from openpyxl import Workbook

from generator.feedback.verdicts import LOOKS, STATUS_WORDS, entered_text, value_text
from generator.xlsx.bulk_rows import EMPTY
from generator.xlsx.cells import BOX, CENTRED, STRUCK_OUT, TALLEST_ROW, WRAPPED, cell_xml, fill, needs_quote, put
from solutions.model.method import Method
from solutions.model.steps import Step
from solutions.records.results import Result
from solutions.records.step_results import Status, StepResult, Verdict
from templates.language import Language
from variants.messages import Text, _

FILLS = {verdict: fill(look.colour) for verdict, look in LOOKS.items()}
STATUS_FILLS = {
    Status.GRADED: fill("FFFFFF"),
    Status.REVIEW: FILLS[Verdict.UNREADABLE],
    Status.REJECTED: FILLS[Verdict.WRONG],
}
STYLES: Mapping[str, Mapping[str, Any]] = {
    "text": {"border": BOX, "alignment": WRAPPED},
    "centred": {"border": BOX, "alignment": CENTRED},
    "not counted": {"font": STRUCK_OUT},
    **{f"status {each}": {"border": BOX, "alignment": CENTRED, "fill": STATUS_FILLS[each]} for each in Status},
    **{verdict: {"fill": FILLS[verdict], "alignment": CENTRED} for verdict in LOOKS},
}
BETWEEN_CELLS = "\0"


class Row(NamedTuple):
    """A file in the gradebook, in plain values. `summary` and `steps` are its cells on the two sheets.

    Rows with the same `layout` have the same steps; one with no results has none. `steps` are compressed.
    """

    number: int
    assignment: str
    group: str
    name: str
    file: str
    height: int
    summary: str
    layout: int = 0
    steps: str = ""


def row_of(number: int, result: Result, method: Method | None, say: Language, *, void: bool = False) -> Row:
    """One that is `void` shows no score."""
    identity, notes = result.identity, " ".join(map(say, result.messages))
    score, status = (None, _("void")) if void else (result.score, _status_word(result))
    name, group, key, variant = (
        (identity.student.name, identity.student.group, identity.assignment, identity.variant) if identity else [""] * 4
    )
    values = name, group, key, variant, score, say(status), notes, result.file
    styles = "text", "text", "text", "centred", "centred", f"status {result.status}", "text", "text"
    height = min(2 + 15 * max(1, math.ceil(len(notes) / 62), math.ceil(len(result.file) / 44)), TALLEST_ROW)
    row = Row(number, key, group, name, result.file, height, "".join(map(styled_cell, values, styles)))
    if method is None:
        return row
    step_results, whose = dict(result.step_results.items()), (name, variant, "" if score is None else score)
    cells = [cell_xml("", each) if result.counts else styled_cell(each, "not counted") for each in whose]
    for step in method.steps.values():
        cells.append(_step_cell(step, step_result, say) if (step_result := step_results.get(step.key)) else EMPTY)
    packed = b64encode(zlib.compress(BETWEEN_CELLS.join(cells).encode(), 1)).decode()
    return row._replace(layout=zlib.crc32(" ".join(method.steps).encode()), steps=packed)


def _status_word(result: Result) -> Text:
    return _("sent back") if result.sent_back else STATUS_WORDS[result.status]


def _step_cell(step: Step, step_result: StepResult, say: Language) -> str:
    if isinstance(number := step_result.entry.value, float):  # Nearly all are, and need no escaping.
        return _around_a_number(step_result.verdict).format(value_text(step, number, say))
    return styled_cell(f"{LOOKS[step_result.verdict].sign} {entered_text(step, step_result, say)}", step_result.verdict)


@cache
def _around_a_number(verdict: Verdict) -> str:
    return styled_cell(f"{LOOKS[verdict].sign} {{}}", verdict)


def styled_cell(value: str | float | None, style: str) -> str:
    return cell_xml(_style_attributes()[style, needs_quote(value)], "" if value is None else value)


@cache
def _style_attributes() -> dict[tuple[str, bool], str]:
    return {style: f's="{number}"' for style, number in register_styles(Workbook()).items()}


def register_styles(workbook: Any) -> dict[tuple[str, bool], int]:
    """Each with and without the mark of a quoted text. Every new workbook gives them the same ids."""
    sheet = workbook.create_sheet()
    ids = {
        (name, quoted): put(sheet, row, 1 + quoted, "=" * quoted, **style).style_id
        for row, (name, style) in enumerate(STYLES.items(), 1)
        for quoted in (False, True)
    }
    workbook.remove(sheet)
    return ids
