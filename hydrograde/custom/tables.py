"""Reads an instructor's table against the columns of one of ours."""

import math
import statistics
from collections.abc import Callable, Collection
from pathlib import Path

from grader.parsing.cells import Unreadable, other_reading, read_number, shown
from grader.parsing.unit_spellings import units_spelled
from grader.spreadsheets import Cell, address
from grader.tabular import find_table, open_book
from solutions.model.units import UNITS, Unit
from variants.loading import DataSet, split_header
from variants.messages import InputError, _

Check = Callable[[str, float], None]
"""Gets a column's name and a value in SI, and raises Unreadable if the column cannot hold it."""


def read_table(
    path: Path, ours: DataSet, optional: Collection[str], check: Check | None = None
) -> dict[int, tuple[float | str, ...]]:
    """The rows by their numbers, in our columns and units. The file's may be in any order, and in any unit that fits.

    An `optional` column may be left out, and its cells left empty.
    """
    columns = ours.units
    written_in: dict[str, str | None] = {}

    def field_of(heading: str) -> str | None:
        name, unit = split_header(heading)
        if name.casefold() not in columns:
            return None
        written_in[name.casefold()] = unit or written_in.get(name.casefold())
        return name.casefold()

    table = next(filter(None, (find_table(sheet, field_of) for sheet in open_book(path).sheets)), None)
    found = table.columns if table else {}
    if lacking := tuple(
        title for title, name in zip(ours.header, columns, strict=True) if name not in {*found, *optional}
    ):
        raise InputError(_("These columns are missing: {columns}.", columns=lacking))
    if not table or not table.rows:
        raise InputError(_("The table has no rows."))
    readers = [_Column(name, ours, written_in.get(name), name in optional, check) for name in columns]
    return {
        row.number: tuple(each.value(row.cells, row.number, found.get(each.name, 0)) for each in readers)
        for row in table.rows
    }


class _Column:
    def __init__(self, name: str, ours: DataSet, written_in: str | None, optional: bool, check: Check | None) -> None:
        self.name, self._optional, self._check = name, optional, check
        key = ours.units[name]
        self._unit = None if key is None else UNITS[key]
        self._written = self._unit and _written_unit(name, written_in, self._unit)
        sizes = [abs(value) for record in ours.records() if isinstance(value := record[name], float) and value]
        self._usual = statistics.median(sizes or [1])

    def value(self, cells: dict[int, Cell], row: int, column: int) -> float | str:
        cell = cells.get(column, Cell("", "text"))
        try:
            value = self._number(cell) if self._unit else " ".join(shown(cell).replace("$", "").split())
            if value == "" and not self._optional:
                raise Unreadable(_("The cell is empty."))
        except Unreadable as error:
            raise InputError(_("Cell {cell}: {cause}", cell=address(row, column), cause=error.text)) from error
        return value

    def _number(self, cell: Cell) -> float | str:
        assert self._unit and self._written
        if (number := read_number(cell, self._written)) is None:
            return ""
        value = self._written.to_si(number)
        may_be_thousands = cell.kind == "text" and other_reading(
            Cell(shown(cell).replace(".", ","), "text"), self._written
        )
        if may_be_thousands and abs(self._unit.from_si(value)) * math.sqrt(1000) < self._usual:
            raise Unreadable(
                _("“{entry}” may be a fraction or thousands. Write thousands with no separator.", entry=shown(cell))
            )
        if self._check:
            self._check(self.name, value)
        return self._unit.from_si(value)


def _written_unit(column: str, written: str | None, ours: Unit) -> Unit:
    """The unit in a column's heading, which is ours if the heading names none."""
    valid = [unit for unit in UNITS.values() if unit.dimension == ours.dimension]
    named = [ours] if not written else [UNITS[written]] if written in UNITS else units_spelled(written)
    if not (fitting := [unit for unit in named if unit in valid]):
        keys = tuple(unit.key for unit in valid)
        raise InputError(
            _("The column “{column}” cannot be in {unit}. It takes {valid}.", column=column, unit=written, valid=keys)
        )
    return fitting[0]
