"""A sparse pass over an OpenDocument spreadsheet."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from grader.reading.spreadsheets import advice, limits
from grader.reading.spreadsheets.container import Container, Element
from grader.reading.spreadsheets.model import Book, Cell, DefinedName, Sheet, column_number
from grader.reading.spreadsheets.number_formats import superscript
from grader.reading.spreadsheets.references import last_cell
from variants.messages import InputError

OFFICE, TABLE, TEXT, STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text", "style")
)
CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
MANIFEST = "META-INF/manifest.xml"
TARGET = re.compile(r"\$?(?:'((?:[^']|'')+)'|([^'.]+))\.\$?([A-Z]{1,3})\$?([0-9]{1,7})(?::[^#\]]*)?")
ERROR = re.compile(r"#\S+[!?]|#N/A|Err:\d+")
LONGEST_SPACING = 100


def read_ods(parts: Container) -> Book:
    if MANIFEST in parts and parts.tree(MANIFEST).find(".//{*}encryption-data") is not None:
        raise InputError(advice.PASSWORD)
    reader = _Reader()
    handlers = {
        STYLE + "style": reader.style,
        TABLE + "table-row": reader.row,
        TABLE + "table": reader.table,
        TABLE + "named-range": reader.name,
        TABLE + "named-expression": reader.name,
    }
    for node in parts.stream("content.xml", *handlers, OFFICE + "text"):
        if node.tag == OFFICE + "text":
            raise InputError(advice.WORD)
        handlers[node.tag](node)
    if not reader.sheets:
        raise InputError(advice.UNKNOWN)
    titles = {sheet.name for sheet in reader.sheets}
    return Book("ods", tuple(reader.sheets), tuple(name for name in reader.names if name.sheet in titles))


@dataclass
class _Reader:
    sheets: list[Sheet] = field(default_factory=list)
    names: list[DefinedName] = field(default_factory=list)
    hidden_styles: set[str] = field(default_factory=set)
    raised_styles: set[str] = field(default_factory=set)
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)
    merged: dict[tuple[int, int], tuple[int, int]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    blank_formulas: dict[tuple[int, int], str] = field(default_factory=dict)
    next_row: int = 1
    count: int = 0

    def style(self, node: Element) -> None:
        for properties in node:
            if properties.get(TABLE + "display") == "false":
                self.hidden_styles.add(node.get(STYLE + "name"))
            if re.match(r"super|[1-9]", properties.get(STYLE + "text-position", "")):
                self.raised_styles.add(node.get(STYLE + "name"))

    def row(self, line: Element) -> None:
        if not _is_sheet(next(line.iterancestors(TABLE + "table"), None)):
            return
        height, column, before = _repeats(line, "rows"), 1, self.count
        for node in line.iterchildren(TABLE + "table-cell", TABLE + "covered-table-cell"):
            width = _repeats(node, "columns")
            if (cell := self._cell(node)) and cell.value == "" and cell.formula:
                self.blank_formulas[self.next_row, column] = cell.formula
            elif cell:
                self.count += height * width
                limits.check_cells(self.count)
                for row in range(self.next_row, self.next_row + height):
                    self.cells.update({(row, column + offset): cell for offset in range(width)})
                down, across = _spanned(node, "rows"), _spanned(node, "columns")
                if down > 1 or across > 1:
                    self.merged[self.next_row, column] = self.next_row + down - 1, column + across - 1
            column += width
        if self.count > before and line.get(TABLE + "visibility") in ("collapse", "filter"):
            self.hidden_rows.update(range(self.next_row, self.next_row + height))
        self.next_row += height

    def table(self, node: Element) -> None:
        if _is_sheet(node):
            hidden = node.get(TABLE + "style-name") in self.hidden_styles
            name = node.get(TABLE + "name", "")
            self.sheets.append(
                Sheet(
                    name,
                    self.cells,
                    hidden,
                    merged=self.merged,
                    hidden_rows=self.hidden_rows,
                    blank_formulas=self.blank_formulas,
                )
            )
            self.blank_formulas = {}
            self.cells, self.merged, self.hidden_rows, self.next_row = {}, {}, set(), 1

    def name(self, node: Element) -> None:
        target = node.get(TABLE + "cell-range-address") or node.get(TABLE + "expression", "")
        if match := TARGET.fullmatch(re.sub(r"^(?:of:)?=?\[(.*)\]$", r"\1", target)):
            sheet = match[2] or match[1].replace("''", "'")
            scope = next((table.get(TABLE + "name") for table in node.iterancestors(TABLE + "table")), None)
            name = node.get(TABLE + "name", "").lower()
            self.names.append(
                DefinedName(name, sheet, int(match[4]), column_number(match[3]), scope, last_cell(target))
            )

    def _cell(self, node: Element) -> Cell | None:
        kind, formula = node.get(OFFICE + "value-type"), node.get(TABLE + "formula")
        if not (kind or formula or len(node)):
            return None
        formula = formula and re.sub(r"^\w+:", "", formula)
        # Comments and drawings have paragraphs too, but deeper down.
        paragraphs = node.findall(TEXT + "p")
        text = "\n".join("".join(self._pieces(paragraph)) for paragraph in paragraphs)
        if "error" in (kind, node.get(CALC + "value-type")) or (formula and ERROR.fullmatch(text)):
            return Cell(text or "#N/A", "error", formula=formula)
        # LibreOffice keeps a logical value from an xlsx file as a number with this formula.
        if formula in ("=TRUE()", "=FALSE()"):
            return Cell(formula == "=TRUE()", "bool")
        if kind in ("float", "percentage", "currency") and (stored := node.get(OFFICE + "value")):
            padding = len(text.replace("-", "")) if re.fullmatch("0[0-9-]*[0-9]", text) else 0
            beside = re.sub(r"[-−]?\d[\d\s.,]*(?:E[-+]?\d+)?%?", "", text, count=1).strip()
            return Cell(float(stored), "number", kind == "percentage", formula, padding, beside)
        if kind in ("date", "time"):
            return Cell(text or node.get(f"{OFFICE}{kind}-value", ""), "date", formula=formula)
        if kind == "boolean":
            return Cell(node.get(OFFICE + "boolean-value") in ("true", "1"), "bool", formula=formula)
        if formula and kind != "string" and not paragraphs:
            return Cell(None, "uncalculated", formula=formula)
        text = node.get(OFFICE + "string-value") or text
        return Cell(text if text.strip() else "", "text", formula=formula) if formula or text.strip() else None

    def _pieces(self, node: Element) -> Iterator[str]:
        yield node.text or ""
        for child in node:
            if child.tag == TEXT + "s":
                yield " " * min(int(child.get(TEXT + "c", 1)), LONGEST_SPACING)
            elif child.tag == TEXT + "tab":
                yield "\t"
            elif child.tag == TEXT + "line-break":
                yield "\n"
            elif str(child.tag).startswith(TEXT):
                text = "".join(self._pieces(child))
                yield superscript(text) if child.get(TEXT + "style-name") in self.raised_styles else text
            yield child.tail or ""


def _is_sheet(table: Element) -> bool:
    """Drawings and links to other files hold tables of their own."""
    parent = None if table is None else table.getparent()
    return parent is not None and parent.tag == OFFICE + "spreadsheet"


def _spanned(node: Element, axis: str) -> int:
    count = node.get(f"{TABLE}number-{axis}-spanned", "")
    return int(count) if count.isdecimal() else 1


def _repeats(node: Element, axis: str) -> int:
    return max(int(node.get(f"{TABLE}number-{axis}-repeated", 1)), 1)
