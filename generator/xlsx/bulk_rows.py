"""Adds many plain rows to a saved workbook. openpyxl is slow over them, and holds them all in memory."""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl.utils import get_column_letter

from generator.xlsx.cells import cell_xml

Cell = tuple[int, str | float, int]
"""A column, a value, and the id of a style that the workbook has."""


@dataclass(frozen=True)
class Rows:
    """`count` rows from the row `first`, each with its cells from left to right, none beyond the column `width`."""

    first: int
    count: int
    width: int
    cells: Iterable[Sequence[Cell]]


def with_rows(workbook: bytes, additions: Mapping[int, Rows]) -> bytes:
    """`additions` are by the sheet's number, from 1, and go below all that the sheet has."""
    by_part = {f"xl/worksheets/sheet{number}.xml": rows for number, rows in additions.items()}
    output = io.BytesIO()
    with ZipFile(io.BytesIO(workbook)) as source, ZipFile(output, "w", ZIP_DEFLATED, compresslevel=3) as target:
        for name in source.namelist():
            if (rows := by_part.get(name)) is None:
                target.writestr(name, source.read(name))
                continue
            before, end, after = source.read(name).decode().partition("</sheetData>")
            extent = f'<dimension ref="A1:{get_column_letter(rows.width)}{rows.first + rows.count - 1}"'
            with target.open(name, "w") as part:
                part.write(re.sub(r'<dimension ref="[^"]*"', extent, before, count=1).encode())
                for number, cells in enumerate(rows.cells, rows.first):
                    part.write(f'<row r="{number}">{"".join(_cell(number, *cell) for cell in cells)}</row>'.encode())
                part.write((end + after).encode())
    return output.getvalue()


def _cell(row: int, column: int, value: str | float, style: int) -> str:
    return cell_xml(f'r="{get_column_letter(column)}{row}" s="{style}"', value)
