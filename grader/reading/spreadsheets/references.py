"""Cell references in Excel's notation."""

import re
from functools import lru_cache

from grader.reading.spreadsheets.model import column_letters, column_number

TARGET = re.compile(r"=?(?:'((?:[^']|'')+)'|([^'!]+))!\$?([A-Za-z]{1,3})\$?([0-9]{1,7})(?::\$?[A-Za-z]{1,3}\$?[0-9]+)?")
# Quoted text comes first, so that what looks like a reference inside it is passed over.
REFERENCE = re.compile(r""""[^"]*"|'[^']*'|(?<![\w.])(\$?)([A-Z]{1,3})(\$?)([0-9]{1,7})(?![\w(!])""")


@lru_cache(maxsize=4096)
def place_of(reference: str) -> tuple[int, int]:
    """The row and column of "C12". Raises ValueError if it is no cell."""
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]), column_number(letters)


def first_cell(target: str) -> tuple[str, int, int] | None:
    """The sheet, row and column of a name's first cell, or None if it names anything but one range."""
    match = TARGET.fullmatch(target.strip())
    if not match:
        return None
    return match[2] or match[1].replace("''", "'"), int(match[4]), column_number(match[3])


def last_cell(target: str) -> tuple[int, int] | None:
    """Of a range in either notation."""
    match = re.search(r":(?:[^:]*\.)?\$?([A-Za-z]{1,3})\$?([0-9]{1,7})\]?$", target.strip())
    return (int(match[2]), column_number(match[1])) if match else None


def shifted(formula: str, rows: int, columns: int) -> str:
    """The formula as it reads when copied that many rows down and columns to the right."""

    def shift(match: re.Match[str]) -> str:
        fixed_column, letters, fixed_row, digits = match.groups()
        if not letters:
            return match[0]
        column = column_number(letters) + (0 if fixed_column else columns)
        return f"{fixed_column}{column_letters(column)}{fixed_row}{int(digits) + (0 if fixed_row else rows)}"

    return REFERENCE.sub(shift, formula)
