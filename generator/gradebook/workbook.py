"""The instructor's gradebook: a summary, and for each assignment every student's steps in colour."""

import zlib
from base64 import b64decode
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter

from generator.feedback.verdicts import LOOKS, step_name
from generator.formulas.notation import plain
from generator.gradebook.rows import BETWEEN_CELLS, STYLES, Row, register_styles, styled_cell
from generator.xlsx.bulk_rows import EMPTY, Rows, with_rows
from generator.xlsx.cells import BOLD, BOX, CENTRED, LONGEST_TAB, SHADE, fit_to_width, put, saved
from solutions.model.method import Method
from solutions.model.steps import Step
from templates.language import Language
from variants.messages import Text, _
from variants.students import alphabetical

UPRIGHT = Alignment(text_rotation=90, wrap_text=True, horizontal="center")
BEFORE_THE_STEPS = 3


def gradebook(
    rows: Sequence[Row], signs: Mapping[int, Sequence[Text]], method_of: Callable[[Row], Method], say: Language
) -> bytes:
    """`signs` are those of copying, by the rows' numbers."""
    workbook = Workbook()
    register_styles(workbook)
    rows = sorted(rows, key=_order)
    additions = {1: _summary(workbook.active, rows, say)}
    for key, marked in groupby((row for row in rows if row.steps), lambda row: row.assignment):
        additions[len(additions) + 1] = _steps(workbook.create_sheet(key[:LONGEST_TAB]), list(marked), method_of, say)
    if findings := [(row, text) for row in rows if row.assignment for text in signs.get(row.number, ())]:
        additions[len(additions) + 1] = _evidence(workbook.create_sheet(say(_("Signs of copying"))), findings, say)
    return with_rows(saved(workbook), additions)


def _order(row: Row) -> tuple[bool, str, str, str]:
    if row.assignment:
        return False, row.assignment, alphabetical(row.group), alphabetical(row.name)
    return True, "", "", row.file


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
    cells = ("".join(styled_cell(value, "text") for value in line).encode() for line in lines)
    return Rows(3, len(findings), len(titles), ((32, each) for each in cells))


def _width(step: Step) -> int:
    return 26 if step.is_text else 14
