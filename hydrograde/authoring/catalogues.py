"""An instructor's own catalogue, in place of one of ours."""

import csv
import io
from collections.abc import Iterator, Mapping
from pathlib import Path

from grader.reading.parsing.cells import Unreadable
from hydrograde.authoring.table_reader import read_table
from hydrograde.runtime.files import naming, write_file
from templates.language import Language
from variants.loading import DataSet, Loader, catalogue_names, load_table
from variants.messages import InputError, Text, _, each_of


def loader(own: Mapping[str, Path]) -> Loader:
    """Gives tables by name, with the instructor's files in place of ours."""
    replaced = {name: read_catalogue(name, path) for name, path in own.items()}
    return lambda name: replaced.get(name) or load_table(name)


def course_loader(folder: Path, files: Mapping[str, str]) -> Loader:
    return loader({name: folder / file for name, file in files.items()})


def export_catalogue(name: str, path: Path, say: Language) -> None:
    """Write one of our catalogues as CSV, to start from, as Excel expects it in the reader's language."""
    ours, text = _ours(name), io.StringIO()
    rows = (
        [f"{cell:.10g}".replace(".", say.decimal_mark) if isinstance(cell, float) else cell for cell in row]
        for row in ours.rows
    )
    csv.writer(text, delimiter=";" if say.decimal_mark == "," else ",").writerows([ours.header, *rows])
    write_file(path, text.getvalue().encode("utf-8-sig"))


def read_catalogue(name: str, path: Path) -> DataSet:
    """The file needs our columns, in any order and in any unit of the same quantity. `source` may be left out."""
    ours = _ours(name)
    with naming(path):
        table = read_table(path, ours, ["source"], _check)
        return DataSet(ours.header, tuple(each_of(table.values, table.rows)))


def unused_columns(own: Mapping[str, Path]) -> Iterator[Text]:
    """A maker's table has more columns than ours. They can change no answer, so they are only named."""
    for name, path in own.items():
        with naming(path):
            if columns := read_table(path, _ours(name), ["source"]).unknown:
                yield _(
                    "{file}: these columns are not known, and are not used: {columns}.", file=path.name, columns=columns
                )


def _check(column: str, value: float) -> None:
    if "efficiency" in column and value > 1:
        raise Unreadable(_("An efficiency cannot exceed 1, or 100 %."))
    if value < 0:
        raise Unreadable(_("The value cannot be negative."))


def require_catalogue(name: str) -> None:
    if name not in catalogue_names():
        raise InputError(
            _("There is no catalogue “{name}”. The catalogues: {valid}.", name=name, valid=catalogue_names())
        )


def _ours(name: str) -> DataSet:
    require_catalogue(name)
    return load_table(name)
