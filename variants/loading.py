"""Loads and validates tables. A header `flow [l/s]` marks a numeric column and its unit; other columns are text."""

import csv
import math
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any

from variants.messages import InputError, _

TABLES = Path(__file__).parent / "tables"
# The wheel carries the folder of examples beside the packages, under a name of ours.
EXAMPLES = next(filter(Path.is_dir, map(TABLES.parent.with_name, ("hydrograde-examples", "examples"))), TABLES)
EXAMPLE_MODEL = {code: EXAMPLES / code / "tank.xlsx" for code in ("en", "ru", "uk")}
NUMERIC_HEADER = re.compile(r"(\w+) *\[(.*)\]")


@dataclass(frozen=True)
class DataSet:
    """Validated rows, in the units of their header. It is plain data, so that an issued task can freeze it."""

    header: tuple[str, ...]
    rows: tuple[tuple[float | str, ...], ...]

    def __reduce__(self) -> tuple[Any, ...]:
        return shared_dataset, (self.header, self.rows)

    @property
    def units(self) -> dict[str, str | None]:
        """Each column's name and its unit, which is None for a column of text."""
        return dict(map(split_header, self.header))

    def records(self) -> list[dict[str, Any]]:
        names = list(self.units)
        return [dict(zip(names, row, strict=True)) for row in self.rows]

    def without(self, *columns: str) -> "DataSet":
        return _without(self, columns)

    def where(self, keep: Callable[[Mapping[str, Any]], bool]) -> "DataSet":
        kept = tuple(row for row, record in zip(self.rows, self._by_name, strict=True) if keep(record))
        return DataSet(self.header, kept)

    @cached_property
    def _by_name(self) -> list[dict[str, Any]]:
        return self.records()


@lru_cache(maxsize=32)
def _without(dataset: DataSet, columns: tuple[str, ...]) -> DataSet:
    """Every task picks its rows from the same few catalogues."""
    kept = [index for index, name in enumerate(dataset.units) if name not in columns]
    header, *rows = (tuple(row[index] for index in kept) for row in (dataset.header, *dataset.rows))
    return DataSet(tuple(map(str, header)), tuple(rows))


@lru_cache(maxsize=1024)
def shared_dataset(header: tuple[str, ...], rows: tuple[tuple[float | str, ...], ...]) -> DataSet:
    """One object for equal rows, since many students' tasks hold the same."""
    return DataSet(header, rows)


Loader = Callable[[str], DataSet]
"""Gives a table by its name."""


def split_header(title: str) -> tuple[str, str | None]:
    title = " ".join(title.split())
    match = NUMERIC_HEADER.fullmatch(title)
    return (match[1], match[2].strip()) if match else (title, None)


@cache
def load_table(name: str, *, gaps: bool = False) -> DataSet:
    """One of the tables that ship with the product."""
    path = TABLES / f"{name}.csv"
    with path.open(encoding="utf-8", newline="") as file:
        header, *rows = filter(None, csv.reader(file))
    return _checked(header, rows, path.name, gaps=gaps)


@cache
def catalogue_names() -> tuple[str, ...]:
    """The tables of equipment: those whose rows give their source."""
    headers = {path.stem: path.read_text(encoding="utf-8").partition("\n")[0] for path in sorted(TABLES.glob("*.csv"))}
    return tuple(name for name, header in headers.items() if "source" in header.split(","))


def _checked(header: Sequence[str], rows: Sequence[Sequence[str]], source: str, *, gaps: bool) -> DataSet:
    numeric = [split_header(title)[1] is not None for title in header]
    checked, variants = [], set[str]()
    for row, cells in enumerate(rows, 2):
        values: list[float | str] = list(cells)
        for place, (title, entry) in enumerate(zip(header, cells, strict=True)):
            if numeric[place] and not (gaps and entry == ""):
                values[place] = _number(entry, source, row, title)
            elif title == "variant":
                if entry in variants:
                    raise InputError(
                        _("{file}, row {row}: variant {variant} stands twice.", file=source, row=row, variant=entry)
                    )
                variants.add(entry)
        checked.append(tuple(values))
    return DataSet(tuple(header), tuple(checked))


def _number(entry: str, source: str, row: int, title: str) -> float:
    with suppress(ValueError, TypeError):
        if math.isfinite(number := float(entry)):
            return number
    raise InputError(
        _(
            "{file}, row {row}, column “{column}”: “{entry}” is not a number.",
            file=source,
            row=row,
            column=title,
            entry=str(entry),
        )
    )


def numbered_variants(name: str, *, gaps: bool = False) -> dict[str, dict[str, Any]]:
    """The rows of a table with a `variant` column, by variant. With `gaps`, a variant may lack a value."""
    rows = {record.pop("variant"): record for record in load_table(name, gaps=gaps).records()}
    return {variant: {key: value for key, value in row.items() if value != ""} for variant, row in rows.items()}


def two_digit_variants(name: str, by_first: Collection[str]) -> dict[str, dict[str, Any]]:
    """Variants 00 to 99 from a table with a `digit` column. Columns not `by_first` go by the second digit."""
    rows = {record.pop("digit"): record for record in load_table(name).records()}
    return {
        first + second: {key: rows[first if key in by_first else second][key] for key in rows[first]}
        for first in sorted(rows)
        for second in sorted(rows)
    }
