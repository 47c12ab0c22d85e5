"""An instructor's own catalogue, in place of one of ours."""

import csv
import io
from collections.abc import Mapping
from pathlib import Path

from grader.cells import Unreadable, read_number, shown
from grader.spreadsheets import Cell, address
from grader.tabular import Row, Table, find_table, open_book
from hydrograde.files import write_file
from solutions.units import UNITS, Unit
from templates.language import Language
from variants.loading import DataSet, Loader, catalogue_names, load_table, split_header
from variants.messages import InputError, _


def loader(own: Mapping[str, Path]) -> Loader:
    """Gives tables by name, with the instructor's files in place of ours."""
    replaced = {name: read_catalogue(name, path) for name, path in own.items()}
    return lambda name: replaced.get(name) or load_table(name)


def export_catalogue(name: str, path: Path, say: Language) -> None:
    """One of ours as CSV, to start from, as Excel expects it in the reader's language."""
    ours, text = _ours(name), io.StringIO()
    rows = (
        [f"{cell:.10g}".replace(".", say.decimal_mark) if isinstance(cell, float) else cell for cell in row]
        for row in ours.rows
    )
    csv.writer(text, delimiter=";" if say.decimal_mark == "," else ",").writerows([ours.header, *rows])
    write_file(path, text.getvalue().encode("utf-8-sig"))


def read_catalogue(name: str, path: Path) -> DataSet:
    """It needs our columns, in any order and in any unit of the same quantity. `source` may be left out."""
    ours = _ours(name)
    try:
        return _read(ours, path)
    except InputError as error:
        raise InputError(_("{file}: {cause}", file=str(path), cause=error.text)) from error


def _ours(name: str) -> DataSet:
    if name not in catalogue_names():
        raise InputError(
            _("There is no catalogue “{name}”. The catalogues: {valid}.", name=name, valid=catalogue_names())
        )
    return load_table(name)


def _read(ours: DataSet, path: Path) -> DataSet:
    columns = ours.units
    written_in: dict[str, str | None] = {}

    def field_of(heading: str) -> str | None:
        name, unit = split_header(heading)
        written_in.setdefault(name.casefold(), unit)
        return name.casefold() if name.casefold() in columns else None

    table = next(filter(None, (find_table(sheet, field_of) for sheet in open_book(path).sheets)), None)
    found = table.columns if table else {}
    if lacking := tuple(
        title for title, name in zip(ours.header, columns, strict=True) if name not in {*found, "source"}
    ):
        raise InputError(_("These columns are missing: {columns}.", columns=lacking))
    if not table or not table.rows:
        raise InputError(_("The table has no rows."))
    units = {
        name: (_unit(name, written_in[name], unit), UNITS[unit]) for name, unit in columns.items() if unit is not None
    }
    return DataSet(
        ours.header, tuple(tuple(_value(table, row, name, units.get(name)) for name in columns) for row in table.rows)
    )


def _unit(column: str, written: str | None, ours: str) -> Unit:
    """The unit in a column's heading, which is ours if the heading names none."""
    valid = tuple(key for key, unit in UNITS.items() if unit.dimension == UNITS[ours].dimension)
    if written is not None and written not in valid:
        raise InputError(
            _("The column “{column}” cannot be in {unit}. It takes {valid}.", column=column, unit=written, valid=valid)
        )
    return UNITS[ours if written is None else written]


def _value(table: Table, row: Row, name: str, units: tuple[Unit, Unit] | None) -> float | str:
    column = table.columns.get(name, 0)
    cell = row.cells.get(column, Cell("", "text"))
    try:
        if units is None:
            text = " ".join(shown(cell).replace("$", "").split())
            if text or name == "source":
                return text
        elif (number := read_number(cell, units[0])) is not None:
            value = units[0].to_si(number)
            if "efficiency" in name and value > 1:
                raise Unreadable(_("An efficiency cannot exceed 1, or 100 %."))
            if value < 0:
                raise Unreadable(_("The value cannot be negative."))
            return units[1].from_si(value)
        raise Unreadable(_("The cell is empty."))
    except Unreadable as error:
        raise InputError(_("Cell {cell}: {cause}", cell=address(row.number, column), cause=error.text)) from error
