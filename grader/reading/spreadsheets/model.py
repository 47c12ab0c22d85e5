"""A workbook as every reader gives it. Rows and columns count from 1."""

from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from typing import Literal, NamedTuple


class Cell(NamedTuple):
    """The value of a date or an error is its text; an uncalculated formula has none.

    `percent` and `padding` describe a number's format and leave its value as stored: 0.436 shown as 43.6%, or 42 shown
    as 000042 (padding 6). `beside` is the text that the format puts beside it, such as a unit.
    """

    value: float | str | bool | None
    kind: Literal["number", "text", "bool", "date", "error", "uncalculated"]
    percent: bool = False
    formula: str | None = None
    padding: int = 0
    beside: str = ""


@dataclass(frozen=True)
class Sheet:
    """`cells` is keyed by (row, column) and has no empty cells. A CSV also gives the `widths` of its rows.

    `merged` gives the last row and column that a filled cell covers. `hidden_rows` are the filled rows that a filter or
    a person has hidden. `blank_formulas` are those whose result is an empty text.
    """

    name: str
    cells: dict[tuple[int, int], Cell]
    hidden: bool = False
    widths: dict[int, int] = field(default_factory=dict)
    merged: dict[tuple[int, int], tuple[int, int]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    blank_formulas: dict[tuple[int, int], str] = field(default_factory=dict)

    @cached_property
    def texts(self) -> list[tuple[tuple[int, int], str]]:
        """Each with its place. Ask only once the sheet has been read."""
        return [(place, cell.value.strip()) for place, cell in self.cells.items() if isinstance(cell.value, str)]


class DefinedName(NamedTuple):
    """A name in lower case and the first cell that it covers. `scope` is the sheet that a local name belongs to."""

    name: str
    sheet: str
    row: int
    column: int
    scope: str | None = None
    last: tuple[int, int] | None = None
    """Its last row and column, if it covers several cells."""


@dataclass(frozen=True)
class Book:
    """`format` is "xlsx", "xls", "ods" or "csv", or "docx" for a class list."""

    format: str
    sheets: tuple[Sheet, ...]
    names: tuple[DefinedName, ...] = ()


def address(row: int, column: int) -> str:
    """Row 12 of column 3 is "C12"."""
    return f"{column_letters(column)}{row}"


@lru_cache(maxsize=64)
def column_letters(column: int) -> str:
    letters = ""
    while column > 0:
        column, rest = divmod(column - 1, 26)
        letters = chr(ord("A") + rest) + letters
    return letters


@cache
def column_number(letters: str) -> int:
    if not (letters.isascii() and letters.isalpha() and len(letters) <= 3):
        raise ValueError(f"not a column: {letters!r}")
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number
