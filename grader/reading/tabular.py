"""Tables as people lay them out: a header somewhere near the top, with titles above it and gaps below."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from grader.reading.parsing.cells import shown
from grader.reading.spreadsheets import Book, Cell, Sheet, address, read_book
from grader.reading.spreadsheets.limits import FILE_BYTES
from variants.messages import InputError, _

HEADER_SEARCH_ROWS = 30


@dataclass(frozen=True)
class Row:
    """A row that is not empty: its number on the sheet, and its cells by column from left to right."""

    number: int
    cells: dict[int, Cell]


@dataclass(frozen=True)
class Table:
    """`columns` gives the column of each recognised field. `rows` are those under the header, without its repeats."""

    columns: dict[str, int]
    rows: tuple[Row, ...]
    header: Row


def open_book(path: Path) -> Book:
    """Read a spreadsheet from disk. As with `read_book`, the caller names the file in an error."""
    return read_book(file_bytes(path))


def file_bytes(path: Path) -> bytes:
    """No more of a large file than shows that it is past the limit."""
    try:
        with path.open("rb") as file:
            return file.read(FILE_BYTES + 1)
    except OSError as error:
        if not path.is_file():
            raise InputError(_("There is no such file.")) from error
        raise InputError(_("The file cannot be opened. Close the program that is using it and try again.")) from error


def rows_of(sheet: Sheet) -> list[Row]:
    rows: dict[int, dict[int, Cell]] = {}
    for (row, column), cell in sorted(sheet.cells.items()):
        rows.setdefault(row, {})[column] = cell
    return [Row(number, cells) for number, cells in rows.items()]


def find_table(sheet: Sheet, field_of: Callable[[str], str | None]) -> Table | None:
    """The table under the row that names the most fields. `field_of` gives the field that a heading stands for."""

    def headings(row: Row) -> dict[int, str]:
        return {column: field for column, cell in row.cells.items() if (field := field_of(shown(cell)))}

    rows = rows_of(sheet)
    candidates = [(len(set(headings(row).values())), row) for row in rows[:HEADER_SEARCH_ROWS]]
    most = max((count for count, _row in candidates), default=0)
    if not most:
        return None
    start = next(index for index, (count, _row) in enumerate(candidates) if count == most)
    # A title such as "Students" may stand just above a header that names no more than it does.
    while start + 1 < len(candidates) and candidates[start + 1][0] == most:
        start += 1
    header = rows[start]
    fields = headings(header)
    columns: dict[str, int] = {}
    for column, field in fields.items():
        if columns.setdefault(field, column) != column:
            raise same_headings(header.number, columns[field], column)
    body = []
    for row in rows[start + 1 :]:
        if sheet.widths and max(row.cells) > sheet.widths[header.number]:
            raise too_many_values(row.number)
        again = headings(row)
        if len(again) > 1 and len(again) == len(fields) and again != fields:
            raise InputError(
                _(
                    "Row {row} starts another table, with its columns in another order. Make them one table.",
                    row=row.number,
                )
            )
        if again != fields:
            body.append(row)
    return Table(columns, tuple(body), header)


def same_headings(row: int, first: int, second: int) -> InputError:
    return InputError(
        _(
            "The headings in {first} and {second} mean the same. Rename or delete one of these columns.",
            first=address(row, first),
            second=address(row, second),
        )
    )


def too_many_values(row: int) -> InputError:
    return InputError(
        _(
            "Row {row} has more values than the header has columns. Put quotation marks round a value that holds a "
            "comma or a semicolon.",
            row=row,
        )
    )
