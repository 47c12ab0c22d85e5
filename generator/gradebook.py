"""The instructor's gradebook: a summary, and for each assignment every student's steps in colour.

A work's row is made on its own, so that a large class's rows can be kept from one gradebook to the next.
"""

import math
import zlib
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import groupby
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter

from generator.notation import plain
from generator.verdicts import LOOKS, STATUS_WORDS, entered_text, step_name
from generator.xlsx.bulk_rows import EMPTY, Rows, with_rows
from generator.xlsx.cells import (
    BOLD,
    BOX,
    CENTRED,
    SHADE,
    TALLEST_ROW,
    WRAPPED,
    cell_xml,
    fill,
    fit_to_width,
    put,
    saved,
)
from generator.xlsx.template import needs_quote
from solutions.model.method import Method
from solutions.model.steps import Step
from solutions.records.results import Result
from solutions.records.step_marks import Status, Verdict
from templates.language import Language
from variants.messages import Text, _

FILLS = {verdict: fill(look.colour) for verdict, look in LOOKS.items()}
STATUS_FILLS = {
    Status.GRADED: fill("FFFFFF"),
    Status.REVIEW: FILLS[Verdict.UNREADABLE],
    Status.REJECTED: FILLS[Verdict.WRONG],
}
UPRIGHT = Alignment(text_rotation=90, wrap_text=True, horizontal="center")
STYLES: Mapping[str, Mapping[str, Any]] = {
    "text": {"border": BOX, "alignment": WRAPPED},
    "centred": {"border": BOX, "alignment": CENTRED},
    **{f"status {each}": {"border": BOX, "alignment": CENTRED, "fill": STATUS_FILLS[each]} for each in Status},
    **{verdict: {"fill": FILLS[verdict], "alignment": CENTRED} for verdict in LOOKS},
}
BEFORE_THE_STEPS = 3
BETWEEN_CELLS = "\0"


class Row(NamedTuple):
    """A file in the gradebook, in plain values. `summary` and `steps` are its cells on the two sheets.

    Rows with the same `layout` have the same steps; one with no marks has none. `steps` are compressed.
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


def row_of(number: int, result: Result, method: Method | None, say: Language) -> Row:
    identity, notes = result.identity, " ".join(map(say, result.messages))
    name, group, key, variant = (
        (identity.student.name, identity.student.group, identity.assignment, identity.variant) if identity else [""] * 4
    )
    values = name, group, key, variant, result.score, say(STATUS_WORDS[result.status]), notes, result.file
    styles = "text", "text", "text", "centred", "centred", f"status {result.status}", "text", "text"
    height = min(2 + 15 * max(1, math.ceil(len(notes) / 62), math.ceil(len(result.file) / 44)), TALLEST_ROW)
    row = Row(number, key, group, name, result.file, height, "".join(map(_cell, values, styles)))
    if method is None:
        return row
    marks, cells = dict(result.marks.items()), [cell_xml("", each) for each in (name, variant, result.score or 0)]
    for step in method.steps.values():
        mark = marks.get(step.key)
        cells.append(
            _cell(f"{LOOKS[mark.verdict].sign} {entered_text(step, mark, say)}", mark.verdict) if mark else EMPTY
        )
    packed = b64encode(zlib.compress(BETWEEN_CELLS.join(cells).encode(), 1)).decode()
    return row._replace(layout=zlib.crc32(" ".join(method.steps).encode()), steps=packed)


def gradebook(
    rows: Sequence[Row], signs: Mapping[int, Sequence[Text]], method_of: Callable[[Row], Method], say: Language
) -> bytes:
    """`signs` are those of copying, by the rows' numbers."""
    workbook = Workbook()
    _register_styles(workbook)
    rows = sorted(rows, key=_order)
    additions = {1: _summary(workbook.active, rows, say)}
    for key, marked in groupby((row for row in rows if row.steps), lambda row: row.assignment):
        additions[len(additions) + 1] = _steps(workbook.create_sheet(key[:31]), list(marked), method_of, say)
    if findings := [(row, text) for row in rows if row.assignment for text in signs.get(row.number, ())]:
        additions[len(additions) + 1] = _evidence(workbook.create_sheet(say(_("Signs of copying"))), findings, say)
    return with_rows(saved(workbook), additions)


def _order(row: Row) -> tuple[bool, str, str, str]:
    return (False, row.assignment, row.group, row.name.casefold()) if row.assignment else (True, "", "", row.file)


def _cell(value: str | float | None, style: str) -> str:
    return cell_xml(_style_attributes()[style, needs_quote(value)], "" if value is None else value)


@cache
def _style_attributes() -> dict[tuple[str, bool], str]:
    return {style: f's="{number}"' for style, number in _register_styles(Workbook()).items()}


def _register_styles(workbook: Any) -> dict[tuple[str, bool], int]:
    """Each with and without the mark of a quoted text. Every new workbook gives them the same ids."""
    sheet = workbook.create_sheet()
    ids = {
        (name, quoted): put(sheet, row, 1 + quoted, "=" * quoted, **style).style_id
        for row, (name, style) in enumerate(STYLES.items(), 1)
        for quoted in (False, True)
    }
    workbook.remove(sheet)
    return ids


def _header(sheet: Any, row: int, columns: Sequence[tuple[str, int]]) -> None:
    for column, (title, width) in enumerate(columns, 1):
        put(sheet, row, column, title, font=BOLD, fill=SHADE, border=BOX, alignment=CENTRED)
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.freeze_panes = f"B{row + 1}"
    sheet.page_setup.orientation = "landscape"
    sheet.print_title_cols = "A:A"


def _summary(sheet: Any, rows: Sequence[Row], say: Language) -> Rows:
    sheet.title = say(_("Summary"))
    titles = (_("Student"), _("Group"), _("Assignment"), _("Variant"), _("Score"), _("Status"), _("Notes"), _("File"))
    _header(sheet, 1, list(zip(map(say, titles), (34, 12, 17, 11, 9, 20, 70, 50), strict=True)))
    fit_to_width(sheet, landscape=True)
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(titles))}{len(rows) + 1}"
    return Rows(2, len(rows), len(titles), ((row.height, row.summary.encode()) for row in rows))


def _steps(sheet: Any, rows: Sequence[Row], method_of: Callable[[Row], Method], say: Language) -> Rows:
    """Write the legend and the headings, and give the students' rows."""
    for column, (verdict, look) in enumerate(LOOKS.items(), BEFORE_THE_STEPS + 1):
        put(sheet, 1, column, f"{look.sign} {say(look.word)}", **STYLES[verdict])
    sheet.row_dimensions[1].height = 32
    _header(sheet, 2, [(say(_("Student")), 34), (say(_("Variant")), 11), (say(_("Score")), 9)])
    sheet.row_dimensions[2].height = 150
    columns: dict[str, int] = {}
    places: dict[int, list[int]] = {}
    for row in (row for row in rows if row.layout not in places):
        method = method_of(row)
        for key, step in method.steps.items():
            if key not in columns:
                columns[key] = len(columns) + BEFORE_THE_STEPS + 1
                title = ", ".join(filter(None, (plain(step_name(method, step, say)), say(step.unit.label))))
                put(sheet, 2, columns[key], title, fill=SHADE, border=BOX, alignment=UPRIGHT)
                sheet.column_dimensions[get_column_letter(columns[key])].width = _width(step)
        places[row.layout] = [*range(BEFORE_THE_STEPS), *(columns[key] - 1 for key in method.steps)]
    return Rows(3, len(rows), max(len(columns), len(LOOKS)) + BEFORE_THE_STEPS, _in_their_columns(rows, places))


def _in_their_columns(rows: Sequence[Row], places: Mapping[int, Sequence[int]]) -> Iterator[tuple[int, bytes]]:
    """Variants may differ in their steps. `places` give each layout's columns, from 0."""
    sources = {}
    for layout, columns in places.items():
        own = {column: place for place, column in enumerate(columns)}
        sources[layout] = [own.get(column, -1) for column in range(max(columns) + 1)]
    for row in rows:
        cells = [*zlib.decompress(b64decode(row.steps)).split(BETWEEN_CELLS.encode()), EMPTY.encode()]
        yield 0, b"".join(map(cells.__getitem__, sources[row.layout]))


def _evidence(sheet: Any, findings: Sequence[tuple[Row, Text]], say: Language) -> Rows:
    put(sheet, 1, 1, say(_("For the instructor alone. These signs prove nothing by themselves, and changed no mark.")))
    titles = (_("Student"), _("Assignment"), _("Notes"), _("File"))
    _header(sheet, 2, list(zip(map(say, titles), (34, 17, 100, 50), strict=True)))
    fit_to_width(sheet, landscape=True)
    lines = ((row.name, row.assignment, say(text), row.file) for row, text in findings)
    cells = ("".join(_cell(value, "text") for value in line).encode() for line in lines)
    return Rows(3, len(findings), len(titles), ((32, each) for each in cells))


def _width(step: Step) -> int:
    return 26 if step.is_text else 14
