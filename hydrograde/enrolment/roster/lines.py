"""A sheet as the lines of text that a person sees, and its blocks: runs of lines with one arrangement of columns."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace

from grader.reading.parsing.cells import shown
from grader.reading.parsing.folding import visible
from grader.reading.spreadsheets import Cell, Sheet
from grader.reading.tabular import rows_of
from hydrograde.enrolment.roster.addresses import split_address
from hydrograde.enrolment.roster.wording import is_caption, is_name_word
from variants.messages import Text


@dataclass(frozen=True)
class Block:
    """`names` are the columns that make up a name, and are none in a table of something else. `details` are those of
    the other fields. `group` is named above the block, and `panel` counts the blocks to its left.
    """

    lines: Sequence[Line]
    names: Sequence[int]
    details: dict[str, int] = field(default_factory=dict)
    headings: dict[int, str] = field(default_factory=dict)
    header_row: int = 0
    group: str = ""
    panel: int = 0
    notes: Sequence[Text] = ()


def holds_name_parts(lines: Sequence[Line], column: int, most_words: int = 1) -> bool:
    """Whether a column is mostly of single names: surnames, first names or patronymics."""
    texts = [line.texts[column] for line in lines if column in line.texts and len(line.texts) > 1]
    parts = [
        text
        for text in texts
        if len(text) > 1 and len(words := text.split()) <= most_words and all(map(is_name_word, words))
    ]
    return 2 * sum(not is_caption(text) for text in parts) > len(texts)


def split_name(lines: Sequence[Line], first: int, taken: Sequence[int] = ()) -> list[int]:
    """The columns of a name that starts in `first` and goes on under no heading."""
    columns = [first]
    if holds_name_parts([line for line in lines if first + 1 in line.texts], first):
        for column in (first + 1, first + 2):
            if column in taken or not holds_name_parts(lines, column, 2):
                break
            columns.append(column)
    return columns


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
    addresses: dict[int, str] = field(default_factory=dict)
    """The e-mails that stood beside a name. The `texts` are without them."""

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
            parted = {column: split_address(text) for column, text in texts.items()}
            addresses = {column: address for column, (_words, address) in parted.items() if address}
            texts = {column: words for column, (words, _address) in parted.items()}
            lines[row.number] = Line(row.number, cells, texts, row.number in sheet.hidden_rows, addresses=addresses)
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
