"""Adds many plain rows to a saved workbook. openpyxl is slow over them, and holds them all in memory."""

import io
import re
import zlib
from base64 import b64decode, b64encode
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl.utils import get_column_letter

EMPTY, PART = "<c/>", "xl/worksheets/sheet{}.xml"


@dataclass(frozen=True)
class Rows:
    """`count` rows from the row `first`, none beyond the column `width`.

    Each is its height, or 0 for the usual one, and its cells' XML from the first column on.
    """

    first: int
    count: int
    width: int
    cells: Iterable[tuple[int, bytes]]


class Packed(NamedTuple):
    """A sheet as a workbook stores it, in plain values. So it can be kept, and put into another workbook as it is."""

    checksum: int
    size: int
    base64: str


def packed_sheet(workbook: bytes, number: int, rows: Rows) -> Packed:
    """The sheet with this number, from 1, with the `rows` below all that it has."""
    with ZipFile(io.BytesIO(workbook)) as source:
        before, end, after = source.read(PART.format(number)).decode().partition("</sheetData>")
    extent = f'<dimension ref="A1:{get_column_letter(rows.width)}{rows.first + rows.count - 1}"'
    lines = (
        b'<row r="%d"%s>%s</row>' % (number, b' ht="%d" customHeight="1"' % height if height else b"", cells)
        for number, (height, cells) in enumerate(rows.cells, rows.first)
    )
    head = re.sub(r'<dimension ref="[^"]*"', extent, before, count=1).encode()
    packer, checksum, size, packed = zlib.compressobj(1, wbits=-zlib.MAX_WBITS), 0, 0, []
    for piece in chain([head], iter(lambda: b"".join(islice(lines, 500)), b""), [(end + after).encode()]):
        checksum, size = zlib.crc32(piece, checksum), size + len(piece)
        packed.append(packer.compress(piece))
    return Packed(checksum, size, b64encode(b"".join(packed) + packer.flush()).decode())


def with_sheets(workbook: bytes, sheets: Mapping[int, Packed]) -> bytes:
    """`sheets` replace those with their numbers. They must have been made with the same styles."""
    by_part, output = {PART.format(number): each for number, each in sheets.items()}, io.BytesIO()
    with ZipFile(io.BytesIO(workbook)) as source, ZipFile(output, "w") as target:
        for name in source.namelist():
            entry = ZipInfo(name)
            entry.compress_type = ZIP_DEFLATED
            if (sheet := by_part.get(name)) is None:
                target.writestr(entry, source.read(name))
                continue
            # zipfile has no call that takes what is already compressed.
            data, entry.CRC, entry.file_size = b64decode(sheet.base64), sheet.checksum, sheet.size
            entry.compress_size, entry.header_offset = len(data), output.tell()
            output.write(entry.FileHeader() + data)
            target.filelist.append(entry)
            target.start_dir = output.tell()
    return output.getvalue()
