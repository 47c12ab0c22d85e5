"""How much one spreadsheet may ask of us. docs/files.md states these figures."""

from grader.reading.spreadsheets import advice
from grader.reading.spreadsheets.model import Book
from variants.messages import InputError, Text, _

MEGABYTE = 2**20
FILE_BYTES = 50 * MEGABYTE
UNPACKED_BYTES = 200 * MEGABYTE
# Styles and lists of sheets are parsed whole, and a tree takes many times the size of its text.
TREE_BYTES = 20 * MEGABYTE
CELLS = 500_000
# The last row of LibreOffice's largest sheets, and the column ZZZ.
LAST_ROW, LAST_COLUMN = 2**24, 18_278
FORMULA_SECONDS = 10
FORMULA_MEMORY = 600 * MEGABYTE


def too_large(limit: int = FILE_BYTES) -> Text:
    return _(
        "The file is larger than {limit} MB. Remove pictures and unused sheets, and send it again.",
        limit=limit // MEGABYTE,
    )


def check_unpacked(size: int, limit: int = UNPACKED_BYTES) -> None:
    if size > limit:
        raise InputError(
            _(
                "The workbook unpacks to more than {limit} MB. Copy the work into a fresh workbook and send that.",
                limit=limit // MEGABYTE,
            )
        )


def check_cells(count: int) -> None:
    if count > CELLS:
        raise InputError(
            _("The file has more than {limit} filled cells. Delete what the work does not need.", limit=CELLS)
        )


def checked(book: Book) -> Book:
    """One text may be stored once for any number of cells, and each of them will be read."""
    size = 0
    for sheet in book.sheets:
        for (row, column), cell in sheet.cells.items():
            if not (0 < row <= LAST_ROW and 0 < column <= LAST_COLUMN):
                raise InputError(advice.DAMAGED)
            if isinstance(cell.value, str):
                size += len(cell.value)
    check_unpacked(size)
    return book
