"""What all our spreadsheets share: styles, and cells in which text stays text."""

import io
import re
from functools import lru_cache
from typing import Any
from xml.sax.saxutils import escape

from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.cell_style import StyleArray

from generator.formulas.notation import runs

ILLEGAL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
LOOKS_ESCAPED = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
# Excel's limits, in points and in characters.
TALLEST_ROW, WIDEST_COLUMN, LONGEST_TEXT, LONGEST_TAB = 409, 255, 32767, 31
FORMULA_STARTS = ("=", "+", "-", "@")
FACE = "Calibri"
BOLD = Font(name=FACE, size=11, bold=True)
TITLE = Font(name=FACE, size=15, bold=True, color="17496E")
HEADING = Font(name=FACE, size=12, bold=True, color="17496E")
STRUCK_OUT = Font(name=FACE, size=11, strike=True, color="595959")
FAINT = Font(name=FACE, size=8, color="808080")
WRAPPED = Alignment(wrap_text=True, vertical="center")
CENTRED = Alignment(horizontal="center", vertical="center", wrap_text=True)
BOX = Border(*[Side(style="thin", color="9AA5AD")] * 4)


def fill(colour: str) -> PatternFill:
    return PatternFill("solid", start_color=colour)


SHADE = fill("E4ECF2")


def needs_quote(value: object) -> bool:
    return isinstance(value, str) and value.startswith(FORMULA_STARTS)


def put(sheet: Any, row: int, column: int, value: object, **style: Any) -> Any:
    """Write a cell. A text that starts with `=` or looks like an error code is still a text."""
    cell = sheet.cell(row, column)
    _restyle(cell, style)
    if isinstance(value, str):
        cell.value = cell_text(value) or None
        if value:
            cell.data_type = "s"
        if needs_quote(value):
            cell.quotePrefix = True
    else:
        cell.value = value
    return cell


def cell_text(text: str) -> str:
    """A text as a file must hold it: a spreadsheet would take `_x0041_` for the letter A."""
    text = text if text.isprintable() else ILLEGAL.sub(" ", text)
    return (LOOKS_ESCAPED.sub("_x005F_", text) if "_x" in text else text)[:LONGEST_TEXT]


def cell_xml(attributes: str, value: str | float) -> str:
    """A cell that is written past openpyxl. `attributes` give its style, and its place unless it follows the last."""
    if not isinstance(value, str):
        return f"<c {attributes}><v>{value:.16g}</v></c>"
    if not (text := escape(cell_text(value))):
        return f"<c {attributes}/>"
    space = "" if text == text.strip() else ' xml:space="preserve"'
    return f'<c {attributes} t="inlineStr"><is><t{space}>{text}</t></is></c>'


def _restyle(cell: Any, style: dict[str, Any]) -> None:
    """openpyxl hashes a style afresh for every cell, which takes most of its time. So each is looked up only once."""
    known = vars(cell.parent.parent).setdefault("known_styles", {})
    key = (*style, *map(id, style.values()))
    if key not in known:
        for name, setting in style.items():
            setattr(cell, name, setting)
        known[key] = StyleArray(cell._style or StyleArray()), style  # Holding the objects keeps their ids apart.
    cell._style = StyleArray(known[key][0])


@lru_cache(maxsize=1024)
def rich(text: str) -> CellRichText | str:
    """Our own text, with its symbols' subscripts."""
    if "$" not in text:
        return text
    blocks: list[TextBlock] = []
    for run in filter(lambda run: run.text, runs(text)):
        if run.text.isspace() and blocks:  # Excel takes a run of spaces alone for damage.
            blocks[-1].text += run.text
        else:
            font = InlineFont(rFont=FACE, sz=11, i=run.italic, vertAlign="subscript" if run.subscript else None)
            blocks.append(TextBlock(font, run.text))
    return CellRichText(blocks)


def fit_to_width(sheet: Any, *, landscape: bool = False) -> None:
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToHeight = 0
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"


def saved(workbook: Any) -> bytes:
    for sheet in workbook.worksheets:
        for row in sheet.row_dimensions.values():
            row.height = row.height and min(row.height, TALLEST_ROW)
        for column in sheet.column_dimensions.values():
            column.width = min(column.width, WIDEST_COLUMN)
    workbook.properties.creator = "hydrograde"
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()
