"""Adds many plain rows to a saved workbook. openpyxl is slow over them, and holds them all in memory."""

import io
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl.utils import get_column_letter

EMPTY = "<c/>"


@dataclass(frozen=True)
class Rows:
    """`count` rows from the row `first`, none beyond the column `width`.

    Each is its height, or 0 for the usual one, and its cells' XML from the first column on.
    """

    first: int
    count: int
    width: int
    cells: Iterable[tuple[int, bytes]]


def with_rows(workbook: bytes, additions: Mapping[int, Rows]) -> bytes:
    """`additions` are by the sheet's number, from 1, and go below all that the sheet has."""
    by_part = {f"xl/worksheets/sheet{number}.xml": rows for number, rows in additions.items()}
    output = io.BytesIO()
    with ZipFile(io.BytesIO(workbook)) as source, ZipFile(output, "w", ZIP_DEFLATED, compresslevel=1) as target:
        for name in source.namelist():
            if (rows := by_part.get(name)) is None:
                target.writestr(name, source.read(name))
                continue
            before, end, after = source.read(name).decode().partition("</sheetData>")
            extent = f'<dimension ref="A1:{get_column_letter(rows.width)}{rows.first + rows.count - 1}"'
            with io.BufferedWriter(target.open(name, "w"), 2**20) as part:
                part.write(re.sub(r'<dimension ref="[^"]*"', extent, before, count=1).encode())
                for number, (height, cells) in enumerate(rows.cells, rows.first):
                    tall = b' ht="%d" customHeight="1"' % height if height else b""
                    part.write(b'<row r="%d"%s>%s</row>' % (number, tall, cells))
                part.write((end + after).encode())
    return output.getvalue()
