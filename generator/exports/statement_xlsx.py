"""The statement as a workbook, with a sheet for each group."""

import re
from itertools import count
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter

from generator.exports.statement import FIRST_MARK, SIGNATURES, Page, Statement, pages
from generator.feedback.verdicts import LOOKS
from generator.xlsx.cells import BOLD, BOX, CENTRED, LONGEST_TAB, SHADE, TITLE, WRAPPED, fill, fit_to_width, put, saved
from solutions.records.step_results import Verdict
from templates.language import Language
from variants.messages import _

FLAG = fill(LOOKS[Verdict.UNREADABLE].colour)
RIGHT = Alignment(horizontal="right")


def statement_xlsx(statement: Statement, say: Language) -> bytes:
    workbook, used = Workbook(), {"history"}  # Excel keeps that name for itself.
    workbook.remove(workbook.active)
    for page in pages(statement, say):
        _write(workbook.create_sheet(_tab(page.group or say(_("No group")), used)), page, say)
    return saved(workbook)


def _tab(group: str, used: set[str]) -> str:
    name = re.sub(r"[\\/?*:\[\]\x00-\x1f\U00010000-\U0010ffff]", "-", group)
    endings = ("" if number == 1 else f" ({number})" for number in count(1))
    names = ((name[: LONGEST_TAB - len(ending)].strip("' ") or "-") + ending for ending in endings)
    used.add((free := next(each for each in names if each.casefold() not in used)).casefold())
    return free


def _write(sheet: Any, page: Page, say: Language) -> None:
    for column, width in enumerate(
        [5, 40, 16, *[17] * len(page.keys), 13, 13, *(0.7 * size + 2 for size in page.grade_widths), 24], 1
    ):
        sheet.column_dimensions[get_column_letter(column)].width = width
    put(sheet, 1, 1, page.university, font=BOLD)
    put(sheet, 2, 1, page.title, font=TITLE)
    for row, (name, fact) in enumerate(page.facts, 3):
        put(sheet, row, 2, f"{name}:", alignment=RIGHT)
        put(sheet, row, 3, fact, font=BOLD)
    put(sheet, 7, 1, page.warning, font=BOLD)
    top = 8
    for column, over in enumerate(zip(page.headings, page.weights, strict=True), 1):
        for row, heading in enumerate(over, top):
            put(sheet, row, column, heading, font=BOLD, fill=SHADE, border=BOX, alignment=CENTRED)
    sheet.row_dimensions[top].height = min(15 * (2 + max(map(len, page.headings)) // 14), 200)
    for row, (line, values) in enumerate(zip(page.lines, page.rows, strict=True), top + 2):
        for column, value in enumerate(values, 1):
            put(sheet, row, column, value, border=BOX, alignment=WRAPPED if column == 2 else CENTRED)
        sheet.row_dimensions[row].height = 15 * max(1 + len(str(values[-1] or "")) // 24, 1 + len(str(values[1])) // 40)
        sheet.cell(row, FIRST_MARK).number_format = "@"
        unsettled = [place for place, key in enumerate(page.keys, FIRST_MARK + 1) if page.is_unsettled(line, key)]
        for column in (*unsettled, len(values)) if unsettled else ():
            sheet.cell(row, column).fill = FLAG
    put(sheet, row := top + 2 + len(page.rows), 1, page.legend)
    for scale, counts in page.counts:
        for column, heading in enumerate((scale, say(_("Students"))), 2):
            put(sheet, row + 2, column, heading, font=BOLD, fill=SHADE, border=BOX, alignment=CENTRED)
        for place, pair in enumerate(counts, row + 3):
            for column, figure in enumerate(pair, 2):
                put(sheet, place, column, figure, border=BOX, alignment=CENTRED)
        row += 2 + len(counts)
    for label in SIGNATURES:
        put(sheet, row := row + 2, 2, f"{say(label)}:", alignment=RIGHT)
        put(sheet, row, 3, "_" * 30)
    sheet.print_title_rows = f"{top}:{top}"
    fit_to_width(sheet, landscape=len(page.keys) > 1)
