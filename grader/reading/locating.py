"""Finds the identity and the answer cells in one of our workbooks, however it has been edited."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from grader.reading.parsing.cells import shown
from grader.reading.spreadsheets import Book, Cell, Sheet, address
from solutions.model.method import Method
from solutions.model.steps import Step
from solutions.records.identity import Identity
from solutions.records.task_code import DAMAGED_CODE, decode, decode_mended
from solutions.records.workbook_layout import ANSWER_PREFIX, END_MARK, END_NAME, STUDENT_NAMES, column_mark
from variants.messages import Text, _
from variants.students import Student


class Spot(NamedTuple):
    sheet: Sheet
    row: int
    column: int

    @property
    def cell(self) -> Cell | None:
        return self.sheet.cells.get((self.row, self.column))

    @property
    def place(self) -> tuple[str, int, int]:
        return self.sheet.name, self.row, self.column

    def __str__(self) -> str:
        return f"{self.sheet.name}!{address(self.row, self.column)}"


@dataclass(frozen=True)
class Located:
    """For each key, the cells that may hold its answer: several where a row was copied. `doubts` need a person."""

    spots: dict[str, list[Spot]]
    doubts: tuple[Text, ...] = ()


def identities(book: Book) -> list[Identity]:
    """Every different identity in the workbook, the visible ones first."""
    found: list[Identity] = []
    sheets = sorted(book.sheets, key=lambda sheet: sheet.hidden)
    codes = list(dict.fromkeys(text for sheet in sheets for _place, text in sheet.texts if "HG" in text))
    for code in codes:
        if (identity := decode(code)) and identity not in found:
            found.append(identity)
    if found:
        return found
    # Mending is slow, and a workbook has its code twice.
    suspects = islice(filter(DAMAGED_CODE.search, codes), 2)
    return list(islice(filter(None, map(decode_mended, suspects)), 1))


def signed_by(book: Book) -> Student:
    """Who filled in a workbook that was issued to nobody, as they wrote it."""
    sheets = {sheet.name: sheet for sheet in book.sheets}
    cells = {
        name.name: sheets[name.sheet].cells.get((name.row, name.column)) for name in book.names if name.sheet in sheets
    }
    return Student(
        **{
            field: shown(cell).strip()[:200] if (cell := cells.get(name)) else ""
            for field, name in STUDENT_NAMES.items()
        }
    )


def locate(book: Book, method: Method) -> Located:
    grids = [grid for sheet in book.sheets if (grid := _Grid(sheet, method)).rows]
    named, names_follow = _named(book, method)
    if not grids:
        return Located({key: [spot] for key, spot in named.items()})
    home = next(iter(named.values())).sheet if named else None
    grid = grids[0]
    if len(grids) > 1:
        grid = max(grids, key=lambda each: (len(each.answers()), not each.sheet.hidden, each.sheet is home))
    doubts = [
        _(
            "The sheets “{used}” and “{other}” hold different answers. The first was marked.",
            used=grid.sheet.name,
            other=other.sheet.name,
        )
        for other in grids
        if other is not grid and other.answers().items() - grid.answers().items()
    ]
    on_another_sheet = any(other.sheet is home for other in grids if other is not grid)
    if on_another_sheet or (grid.columns and not names_follow):
        named = {}
    taken = {spot.place for spot in named.values()}
    spots = {key: grid.choose(step, named.get(key), taken) for key, step in method.steps.items()}
    return Located({key: found for key, found in spots.items() if found}, tuple(doubts))


class _Grid:
    """The keys and the column labels on one sheet."""

    def __init__(self, sheet: Sheet, method: Method) -> None:
        self.sheet = sheet
        self._steps = method.steps
        keys = {step.line for step in method.steps.values()}
        marks = {column_mark(column) for column in {step.column for step in method.steps.values()}}
        self.columns: dict[str, int] = {}
        by_column: dict[int, list[tuple[str, int]]] = defaultdict(list)
        for (row, column), text in sheet.texts:
            if text in keys:
                by_column[column].append((text, row))
            elif text in marks:
                self.columns.setdefault(text, column)
        self.rows: dict[str, list[int]] = defaultdict(list)
        # Keys stand after the answers. Before them stand symbols and units, which may be spelt as a key is.
        first = min(self.columns.values(), default=0)
        keyed = [found for column, found in by_column.items() if column > first] or by_column.values()
        for key, row in sorted(pair for found in keyed for pair in found):
            self.rows[key].append(row)
        # A word or two in a student's own working may equal a key.
        if 2 * len(self.rows) < len(keys) and not self.columns:
            self.rows.clear()
        self.keyed = {row for rows in self.rows.values() for row in rows}

    def spots(self, step: Step) -> list[Spot]:
        column = self.columns.get(column_mark(step.column))
        return [Spot(self.sheet, row, column) for row in self.rows.get(step.line, ()) if column]

    def answers(self) -> dict[str, object]:
        return {key: spot.cell.value for key, step in self._steps.items() for spot in self.spots(step) if spot.cell}

    def choose(self, step: Step, named: Spot | None, taken: set[tuple[str, int, int]]) -> list[Spot]:
        """The named cell, unless the student has an answer beside the key and the name has left that row."""
        if named and named.sheet is self.sheet and named.cell and self.rows.get(step.line) == [named.row]:
            return [named]
        beside = self.spots(step)
        if named is None:
            return beside
        if named.sheet is self.sheet and named.row in self.keyed:
            if named.row not in self.rows.get(step.line, ()):
                return beside
            copies = [spot for spot in beside if spot.row != named.row or not named.cell]
            return [named, *(spot for spot in copies if spot.place not in taken)]
        return [spot for spot in beside if spot.cell and spot.place not in taken] or [named]


def _named(book: Book, method: Method) -> tuple[dict[str, Spot], bool]:
    """The cells that our names point to, and whether the names have followed the edits."""
    sheets = {sheet.name: sheet for sheet in book.sheets}
    # A copied sheet gets its own copies of the names; the workbook's own come last, and win.
    names = sorted(book.names, key=lambda name: name.scope is None)
    spots = {name.name: Spot(sheets[name.sheet], name.row, name.column) for name in names if name.sheet in sheets}
    end = spots.get(END_NAME)
    follow = end is None or (end.cell is not None and end.cell.value == END_MARK)
    return {key: spots[ANSWER_PREFIX + key] for key in method.steps if ANSWER_PREFIX + key in spots}, follow
