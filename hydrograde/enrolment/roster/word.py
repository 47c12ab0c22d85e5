"""A Word document as one sheet: a row for each filled paragraph and for each row of a table.

python-docx is not used, since it gives no text for a name in a tracked insertion, a smart tag, a content control or a
field, and such a student would be lost.
"""

import re
from collections.abc import Iterator
from io import BytesIO
from zipfile import ZipFile

from grader.reading.spreadsheets import Book, Cell, Sheet, advice, limits
from grader.reading.spreadsheets.container import Container, Element
from grader.reading.spreadsheets.detect import BREAKAGE
from variants.messages import InputError

DOCUMENT, STYLES = "word/document.xml", "word/styles.xml"
# Text that is not shown where it stands: moved away, in a floating box, or a second copy for old programs.
ELSEWHERE = {"moveFrom", "del", "txbxContent", "Fallback", "pPr"}
SPACES = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# Word does not store the numbers that it counts itself, and only their presence matters.
BULLET = "•"
WIDEST = 64


def read_word(data: bytes) -> Book | None:
    """None if it is not a .docx file."""
    if not data.startswith(b"PK"):
        return None
    try:
        with ZipFile(BytesIO(data)) as archive:
            parts = Container(archive)
            if DOCUMENT not in parts:
                return None
            reader = _Reader(_numbered_styles(parts))
            reader.body(parts.tree(DOCUMENT))
    except BREAKAGE as error:
        raise InputError(advice.DAMAGED) from error
    return Book("docx", (reader.sheet,))


class _Reader:
    def __init__(self, numbered_styles: set[str]) -> None:
        self.sheet, self._row, self._numbered_styles = Sheet("", {}), 0, numbered_styles

    def body(self, node: Element) -> None:
        for child in _nearest(node, "p", "tbl"):
            if _tag(child) == "tbl":
                self._table(child)
            else:
                self._paragraph(child)

    def _paragraph(self, node: Element) -> None:
        number = f"{BULLET} " if self._is_numbered(node) else ""
        for text in filter(str.strip, "".join(_pieces(node)).split("\n")):
            self._row += 1
            text = re.sub(r"^(\d{1,4})[.)]?\s*\t\s*", r"\1. ", text.strip())
            for column, part in enumerate(re.split(r"\s*\t\s*", number + text), 1):
                self._put(column, part)
            number = ""

    def _table(self, table: Element) -> None:
        tops: dict[int, int] = {}
        for row in _nearest(table, "tr"):
            if row.find("{*}trPr/{*}del") is not None:
                continue
            cells = list(_nearest(row, "tc"))
            if row.find(".//{*}tbl") is not None:
                # A table that holds tables only lays out the page.
                for cell in cells:
                    self.body(cell)
                continue
            self._row += 1
            column = 1 + int(_value(row.find("{*}trPr/{*}gridBefore")) or 0)
            for cell in cells:
                last = column + max(1, min(int(_value(cell.find("{*}tcPr/{*}gridSpan")) or 1), WIDEST)) - 1
                down = cell.find("{*}tcPr/{*}vMerge")
                if down is None or _value(down) == "restart" or column not in tops:
                    tops[column] = self._row
                    self._put(column, self._text(cell))
                if (tops[column], column) in self.sheet.cells and (tops[column], column) != (self._row, last):
                    self.sheet.merged[tops[column], column] = self._row, last
                column = last + 1

    def _text(self, cell: Element) -> str:
        paragraphs = list(_nearest(cell, "p"))
        text = " ".join("".join(_pieces(paragraph)) for paragraph in paragraphs).strip()
        return f"{BULLET} {text}".strip() if any(map(self._is_numbered, paragraphs)) else text

    def _is_numbered(self, paragraph: Element) -> bool:
        if (own := paragraph.find("{*}pPr/{*}numPr/{*}numId")) is not None:
            return _value(own) != "0"
        return _value(paragraph.find("{*}pPr/{*}pStyle")) in self._numbered_styles

    def _put(self, column: int, text: str) -> None:
        if text:
            self.sheet.cells[self._row, column] = Cell(text, "text")
            limits.check_cells(len(self.sheet.cells))


def _numbered_styles(parts: Container) -> set[str]:
    styles = parts.tree(STYLES).iterfind("{*}style") if STYLES in parts else ()
    return {_value(style, "styleId") for style in styles if style.find("{*}pPr/{*}numPr/{*}numId") is not None}


def _nearest(node: Element, *tags: str) -> Iterator[Element]:
    for child in node:
        if _tag(child) in tags:
            yield child
        elif _tag(child) not in ELSEWHERE:
            yield from _nearest(child, *tags)


def _pieces(paragraph: Element) -> Iterator[str]:
    return (SPACES.get(_tag(node)) or node.text or "" for node in _nearest(paragraph, "t", *SPACES))


def _value(node: Element, name: str = "val") -> str:
    return "" if node is None else next((value for key, value in node.items() if key.endswith(f"}}{name}")), "")


def _tag(node: Element) -> str:
    return str(node.tag).rpartition("}")[2]
