"""A sheet as the lines of text that a person sees on it."""

import re
from bisect import bisect_right
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace

from grader.parsing.cells import shown
from grader.parsing.folding import visible
from grader.spreadsheets import Cell, Sheet
from grader.tabular import rows_of

ORDINAL = re.compile(r"\d{1,4}(?:[.)]|[.,]0)?|•")
LEADING_ORDINAL = re.compile(r"^(?:\d{1,4}(?:[.)] ?| )|[-–—•·*] )(?=[^\W\d_])")


@dataclass(frozen=True)
class Line:
    """A filled row, by column. `ends` gives the last column of a merged cell, and `above` the cells that are merged
    down into this row.
    """

    number: int
    cells: dict[int, Cell]
    texts: dict[int, str]
    hidden: bool = False
    ends: dict[int, int] = field(default_factory=dict)
    above: dict[int, Cell] = field(default_factory=dict)

    @property
    def text(self) -> str:
        return " ".join(self.texts.values())

    @property
    def numbered(self) -> bool:
        first = next(iter(self.texts.values()))
        return bool(ORDINAL.fullmatch(first) or LEADING_ORDINAL.match(first))

    def joined(self, columns: Iterable[int]) -> str:
        return " ".join(self.texts[column] for column in columns if column in self.texts)


def lines_of(sheet: Sheet) -> list[Line]:
    lines = {}
    for row in rows_of(sheet):
        if texts := {column: text for column, cell in row.cells.items() if (text := text_of(cell))}:
            cells = {column: row.cells[column] for column in texts}
            lines[row.number] = Line(row.number, cells, texts, row.number in sheet.hidden_rows)
    numbers = list(lines)
    for (top, column), (bottom, right) in sheet.merged.items():
        if top in lines and column in lines[top].cells:
            lines[top].ends[column] = right
            for number in numbers[bisect_right(numbers, top) : bisect_right(numbers, bottom)]:
                if column in lines[number].cells or column in lines[number].above:
                    break
                lines[number].above[column] = lines[top].cells[column]
    return list(lines.values())


def within(lines: Iterable[Line], columns: Collection[int]) -> list[Line]:
    """The lines as they would be if the sheet had these columns only."""
    return [
        replace(line, texts=texts, cells={column: line.cells[column] for column in texts})
        for line in lines
        if (texts := {column: text for column, text in line.texts.items() if column in columns})
    ]


def text_of(cell: Cell) -> str:
    return " ".join(visible(shown(cell), "NFC").split())
