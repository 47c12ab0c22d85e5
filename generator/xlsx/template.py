"""A saved workbook with slots, to be filled for one student after another. openpyxl is slow to make each anew."""

import html
import io
import re
from collections.abc import Mapping
from zipfile import ZIP_DEFLATED, ZipFile

from generator.xlsx.cells import cell_xml

SLOT = re.compile(r'<c ([^>]*) t="inlineStr"><is><t>=?\[slot ([^]<]+)\]</t></is></c>')


def slot(name: str, *, quoted: bool) -> str:
    """To be put in a cell. One that is `quoted` gets the style of a text that looks like a formula."""
    return f"{'=' * quoted}[slot {name}]"


class Template:
    def __init__(self, workbook: bytes) -> None:
        self._parts: dict[str, list[str]] = {}
        self._rest = io.BytesIO()
        with ZipFile(io.BytesIO(workbook)) as source, ZipFile(self._rest, "w", ZIP_DEFLATED) as rest:
            for name in source.namelist():
                if len(pieces := SLOT.split(source.read(name).decode())) > 1:
                    pieces[2::3] = map(html.unescape, pieces[2::3])  # An author's key may be Cyrillic.
                    self._parts[name] = pieces
                else:
                    rest.writestr(name, source.read(name))

    def filled(self, values: Mapping[str, str | float]) -> bytes:
        """A slot that gets no value is an empty cell."""
        output = io.BytesIO(self._rest.getvalue())
        with ZipFile(output, "a", ZIP_DEFLATED) as target:
            for name, (start, *pieces) in self._parts.items():
                slots = zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True)
                cells = (cell_xml(attributes, values.get(key, "")) + after for attributes, key, after in slots)
                target.writestr(name, start + "".join(cells))
        return output.getvalue()
