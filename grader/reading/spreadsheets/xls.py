"""Excel 97-2003 workbooks, through xlrd. They always store results, and xlrd does not give the formulas."""

from collections.abc import Iterator
from io import StringIO
from itertools import pairwise
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from grader.reading.spreadsheets import advice, limits
from grader.reading.spreadsheets.model import Book, Cell, DefinedName, Sheet
from grader.reading.spreadsheets.number_formats import GENERAL, NumberFormat, number_format, superscript
from variants.messages import InputError, Text

SUPERSCRIPT = 1
STREAM = 2


def read_xls(data: bytes) -> Book:
    try:
        _refuse_loops(data)
        with xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=StringIO()) as book:
            return Book("xls", tuple(_sheets(book)), tuple(_names(book)))
    except InputError:
        raise
    except Exception as error:  # xlrd meets a broken file with almost any exception.
        raise InputError(_diagnosis(data, error)) from error


def _refuse_loops(data: bytes) -> None:
    """xlrd follows a small stream's chain of sectors for ever if it leads back to itself."""
    document = CompDoc(data, logfile=StringIO())
    for entry in document.dirlist:
        if entry.etype == STREAM and entry.tot_size < document.min_size_std_stream:
            sector, seen = entry.first_SID, set()
            while 0 <= sector < len(document.SSAT):
                if sector in seen:
                    raise ValueError("a loop of sectors")
                seen.add(sector)
                sector = document.SSAT[sector]


def _diagnosis(data: bytes, error: Exception) -> Text:
    """Word files and encrypted xlsx files come in the same container, and differ in the names of its streams."""
    if "encrypted" in str(error) or "EncryptedPackage".encode("utf-16-le") in data:
        return advice.PASSWORD
    if "WordDocument".encode("utf-16-le") in data:
        return advice.WORD
    return advice.UNKNOWN if "Can't find workbook" in str(error) else advice.DAMAGED


def _sheets(book: Any) -> Iterator[Sheet]:
    codes = {index: entry.format_str for index, entry in book.format_map.items()}
    formats = {
        index: number_format(style.format_key, codes.get(style.format_key)) for index, style in enumerate(book.xf_list)
    }
    count = 0
    for sheet in book.sheets():
        cells = {}
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK) and (
                    cell := _cell(sheet, row, column, formats)
                ):
                    cells[row + 1, column + 1] = cell
            limits.check_cells(count + len(cells))
        count += len(cells)
        merged = {
            (top + 1, left + 1): (bottom, right)
            for top, bottom, left, right in sheet.merged_cells
            if (top + 1, left + 1) in cells
        }
        hidden = {row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden}
        hidden_rows = hidden and hidden & {row for row, _column in cells}
        yield Sheet(sheet.name, cells, bool(sheet.visibility), merged=merged, hidden_rows=hidden_rows)


def _cell(sheet: Any, row: int, column: int, formats: dict[int, NumberFormat]) -> Cell | None:
    source = sheet.cell(row, column)
    if source.ctype == xlrd.XL_CELL_BOOLEAN:
        return Cell(bool(source.value), "bool")
    if source.ctype == xlrd.XL_CELL_ERROR:
        return Cell(xlrd.error_text_from_code.get(source.value, "#N/A"), "error")
    if source.ctype != xlrd.XL_CELL_TEXT:
        return formats.get(source.xf_index, GENERAL).cell(float(source.value), None, bool(sheet.book.datemode))
    text = source.value
    for (start, font), (end, _font) in pairwise([*sheet.rich_text_runlist_map.get((row, column), ()), (len(text), 0)]):
        if font < len(sheet.book.font_list) and sheet.book.font_list[font].escapement == SUPERSCRIPT:
            text = text[:start] + superscript(text[start:end]) + text[end:]
    return Cell(text, "text") if text.strip() else None


def _names(book: Any) -> Iterator[DefinedName]:
    titles = dict(enumerate(book.sheet_names()))
    for name in book.name_obj_list:
        target = name.result
        if target and target.kind == xlrd.oREF and target.value and len(target.value) == 1:
            area = target.value[0]
            if area.shtxlo in titles:
                scope = titles.get(name.scope)
                yield DefinedName(name.name.lower(), titles[area.shtxlo], area.rowxlo + 1, area.colxlo + 1, scope)
