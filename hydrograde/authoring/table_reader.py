"""Reads an instructor's table against the columns of one of ours."""

import math
import re
import statistics
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from grader.reading.parsing.cells import Unreadable, other_reading, read_number, shown
from grader.reading.parsing.folding import INVISIBLE, plain
from grader.reading.parsing.unit_spellings import units_spelled
from grader.reading.spreadsheets import Cell, Sheet, address
from grader.reading.spreadsheets.model import column_letters
from grader.reading.tabular import Row, find_table, open_book
from solutions.model.units import UNITS, Unit
from variants.loading import DataSet, split_header
from variants.messages import InputError, _, sentences

# The headings of columns that are plainly for people.
REMARKS = re.compile(r"\s*(?:[#№]|(?:no|n)\.?$|note|comment|remark|прим|ком+ент)", re.IGNORECASE)
Check = Callable[[str, float], None]
"""Gets a column's name and a value in SI, and raises Unreadable if the column cannot hold it."""


Values = tuple[float | str, ...]


@dataclass(frozen=True)
class OwnTable:
    """`unknown` are the filled columns that are not ours, by their headings or letters."""

    rows: Sequence[Row]
    values: Callable[[Row], Values]
    """A row in our columns and units. Its InputError names each bad cell."""
    unknown: tuple[str, ...]


def read_table(path: Path, ours: DataSet, optional: Collection[str], check: Check | None = None) -> OwnTable:
    """The file's columns may be in any order, and in any unit that fits.

    An `optional` column may be left out, and its cells left empty.
    """
    columns = ours.units
    written_in: dict[str, str | None] = {}

    def field_of(heading: str) -> str | None:
        name, unit = _name_and_unit(heading)
        if name not in columns:
            return None
        written_in[name] = unit or written_in.get(name)
        return name

    # A sheet of notes or a hidden earlier copy may come first.
    sheets = sorted(open_book(path).sheets, key=lambda sheet: sheet.hidden)
    best = max(sheets, key=lambda sheet: _fields_on(sheet, columns), default=None)
    table = best and find_table(best, field_of)
    found = table.columns if table else {}
    if lacking := tuple(
        title for title, name in zip(ours.header, columns, strict=True) if name not in {*found, *optional}
    ):
        raise InputError(_("These columns are missing: {columns}.", columns=lacking))
    rows = table.rows if table else ()
    if rows and (units := _units_row(rows[0], found, columns)):
        rows = rows[1:]
        written_in.update({name: written_in.get(name) or unit for name, unit in units.items()})
    if not rows:
        raise InputError(_("The table has no rows."))
    readers = [_Column(name, ours, written_in.get(name), name in optional, check) for name in columns]

    def values(row: Row) -> Values:
        read, faults = [], []
        for each in readers:
            try:
                read.append(each.value(row.cells, row.number, found.get(each.name, 0)))
            except InputError as error:
                faults.append(error.text)
        if faults:
            raise InputError(sentences(faults) if len(faults) > 1 else faults[0])
        return tuple(read)

    assert table
    others = sorted({column for row in rows for column in row.cells} - {*found.values()})
    named = (shown(cell)[:60] if (cell := table.header.cells.get(each)) else column_letters(each) for each in others)
    return OwnTable(rows, values, tuple(each for each in named if not REMARKS.match(each)))


def _name_and_unit(heading: str) -> tuple[str, str | None]:
    """`Suction loss (m)` is `suction_loss [m]`."""
    heading = re.sub(r"^([^\[(]*)\((.*)\)$", r"\1[\2]", INVISIBLE.sub("", heading).strip())
    name, bracket, rest = heading.partition("[")
    return split_header("_".join(plain(name).casefold().split()) + bracket + rest)


def _fields_on(sheet: Sheet, names: Collection[str]) -> int:
    texts = (shown(cell) for cell in sheet.cells.values() if cell.kind == "text")
    return len({name for text in texts if (name := _name_and_unit(text)[0]) in names})


def _units_row(row: Row, found: dict[str, int], ours: dict[str, str | None]) -> dict[str, str]:
    """The units, if they stand in a row of their own under the headings."""
    texts = {name: shown(row.cells[column]).strip(" []()") for name, column in found.items() if column in row.cells}
    units = {name: text for name, text in texts.items() if text.strip("-–—")}
    named = all(ours[name] is not None and (text in UNITS or units_spelled(text)) for name, text in units.items())
    return units if named and not any(text[0].isdigit() and "/" not in text for text in units.values()) else {}


class _Column:
    def __init__(self, name: str, ours: DataSet, written_in: str | None, optional: bool, check: Check | None) -> None:
        self.name, self._optional, self._check = name, optional, check
        key = ours.units[name]
        self._unit = None if key is None else UNITS[key]
        self._written = self._unit and _written_unit(name, written_in, self._unit)
        sizes = [abs(value) for record in ours.records() if isinstance(value := record[name], float) and value]
        texts = (value for record in ours.records() if isinstance(value := record[name], str))
        self._words = {text: text for text in texts if text.isalpha() and text.islower()}
        self._usual = statistics.median(sizes or [1])

    def value(self, cells: dict[int, Cell], row: int, column: int) -> float | str:
        cell = cells.get(column, Cell("", "text"))
        try:
            value = self._number(cell) if self._unit else self._text(cell)
            if value == "" and not self._optional:
                raise Unreadable(_("The cell is empty."))
        except Unreadable as error:
            raise InputError(_("Cell {cell}: {cause}", cell=address(row, column), cause=error.text)) from error
        return value

    def _text(self, cell: Cell) -> str:
        text = " ".join(INVISIBLE.sub("", shown(cell)).replace("$", "").split())
        # Methods compare words such as "forward" exactly.
        return self._words.get(plain(text).casefold().rstrip("."), text)

    def _number(self, cell: Cell) -> float | str:
        assert self._unit and self._written
        if (number := read_number(cell, self._written)) is None:
            return ""
        value = self._written.to_si(number)
        may_be_thousands = cell.kind == "text" and other_reading(cell, self._written)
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
