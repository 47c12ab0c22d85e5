"""An assignment's table of variants, for an instructor to edit."""

from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from generator.notation import symbol_of
from generator.xlsx.cells import BOLD, BOX, CENTRED, SHADE, put, rich, saved
from solutions.model.steps import Given
from templates.language import Language
from variants.loading import DataSet
from variants.messages import _

SPARE_ROWS = 200


def variant_table(givens: Sequence[Given], table: DataSet, say: Language) -> bytes:
    workbook = Workbook()
    sheet = workbook.active
    sheet.title = say(_("Variants"))
    put(sheet, 1, 1, say(_("Edit the numbers, or add and delete rows. Leave the headings in row 3 as they are.")))
    labels = [say(_("Variant")), *(f"{say(each.label)} {symbol_of(each, say)}".strip() for each in givens)]
    for column, (label, heading) in enumerate(zip(labels, table.header, strict=True), 1):
        put(sheet, 2, column, rich(label), fill=SHADE, border=BOX, alignment=CENTRED)
        put(sheet, 3, column, heading, font=BOLD, fill=SHADE, border=BOX, alignment=CENTRED)
        sheet.column_dimensions[get_column_letter(column)].width = max(len(heading) + 3, 17)
    for row, values in enumerate(table.rows, 4):
        for column, value in enumerate(values, 1):
            put(sheet, row, column, value)
    for row in range(4, 4 + len(table.rows) + SPARE_ROWS):
        sheet.cell(row, 1).number_format = "@"  # So that 07 keeps its zero.
    sheet.row_dimensions[2].height = 62
    sheet.freeze_panes = "B4"
    return saved(workbook)
