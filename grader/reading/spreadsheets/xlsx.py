"""A sparse pass over xlsx and xlsm. Namespaces are ignored, which makes Strict and Transitional files read alike."""

import posixpath
import re
from dataclasses import dataclass, field
from functools import lru_cache
from urllib.parse import unquote

from grader.reading.spreadsheets import advice, limits
from grader.reading.spreadsheets.container import Container, Element
from grader.reading.spreadsheets.formulas import Pending
from grader.reading.spreadsheets.model import Book, Cell, DefinedName, Sheet, column_number
from grader.reading.spreadsheets.number_formats import GENERAL, NumberFormat, number_format, superscript
from grader.reading.spreadsheets.references import first_cell, last_cell, place_of, shifted
from variants.messages import InputError

ESCAPE = re.compile(r"_x((?![dD][89a-fA-F])[0-9a-fA-F]{4})_")
AREA = re.compile(r"([A-Z]{1,3})([0-9]{1,7}):([A-Z]{1,3})([0-9]{1,7})")
TRUE = ("1", "true")
# A dragged formula is written out for each of its cells, so long ones share an allowance of characters.
SHORT_FORMULA, LONG_FORMULAS = 300, 1_000_000


def read_xlsx(parts: Container) -> tuple[Book, Pending]:
    """The workbook as stored, and the formats of the cells whose formulas are still to be calculated."""
    main = _target(_relations(parts, ""), "officeDocument") or "xl/workbook.xml"
    root = parts.tree(main)
    if _local(root.tag) != "workbook":
        raise InputError(advice.WORD if _local(root.tag) == "document" else advice.UNKNOWN)
    relations = _relations(parts, main)
    reader = _SheetReader(
        parts,
        strings=_strings(parts, _target(relations, "sharedStrings")),
        formats=_formats(parts, _target(relations, "styles")),
        from_1904=any(node.get("date1904") in TRUE for node in root.iterfind("{*}workbookPr")),
        zeros_are_stale=any(node.get("fullCalcOnLoad") in TRUE for node in root.iterfind("{*}calcPr")),
        all_are_stale=any(node.get("calcCompleted") in ("0", "false") for node in root.iterfind("{*}calcPr")),
        may_be_stale=any(
            node.get("calcMode") == "manual" and node.get("calcOnSave") in ("0", "false")
            for node in root.iterfind("{*}calcPr")
        ),
    )
    sheets, titles = [], []
    for node in root.iterfind("{*}sheets/{*}sheet"):
        title = _unescaped(node.attrib["name"])
        titles.append(title)
        link = next((value for key, value in node.items() if key.endswith("}id")), "")
        hidden = node.get("state", "visible") != "visible"
        # Old macro modules are listed as hidden sheets with no part.
        if hidden and not link:
            continue
        kind, path = relations[link]
        if kind == "worksheet":
            sheets.append(reader.read(title, path, hidden))
    if not titles:
        raise InputError(advice.DAMAGED)
    return Book("xlsx", tuple(sheets), _names(root, titles)), Pending(reader.pending, reader.from_1904)


@dataclass
class _SheetReader:
    parts: Container
    strings: list[str]
    formats: dict[str, NumberFormat]
    from_1904: bool
    # XlsxWriter stores 0 for every formula, and asks whoever opens the file to calculate.
    zeros_are_stale: bool
    # Excel says so when it saves before it has calculated everything.
    all_are_stale: bool
    # Calculation is manual, even on saving. A stored result serves only where we cannot calculate.
    may_be_stale: bool
    pending: dict[tuple[str, int, int], NumberFormat] = field(default_factory=dict)
    count: int = 0
    allowance: int = LONG_FORMULAS

    def read(self, title: str, path: str, hidden: bool) -> Sheet:
        sheet = Sheet(title, {}, hidden)
        cells = sheet.cells
        shared: dict[str, tuple[str, int, int]] = {}
        row = 0
        for line in self.parts.elements(path, "{*}row", "{*}mergeCell"):
            if _local(line.getparent().tag) != "sheetData":
                area = AREA.fullmatch(line.get("ref", ""))
                if area and (first := (int(area[2]), column_number(area[1]))) in cells:
                    sheet.merged[first] = int(area[4]), column_number(area[3])
                continue
            row, column, before = int(line.get("r", row + 1)), 0, len(cells)
            for node in line.iterchildren("{*}c"):
                if reference := node.get("r"):
                    row, column = place_of(reference)
                else:
                    column += 1
                if not len(node) or not (cell := self._cell(node, row, column, shared)):
                    continue
                if cell.value == "":
                    sheet.blank_formulas[row, column] = cell.formula or ""
                else:
                    cells[row, column] = cell
                    if cell.kind == "uncalculated" or (self.may_be_stale and cell.formula):
                        self.pending[title, row, column] = self.formats.get(node.get("s", "0"), GENERAL)
            if len(cells) > before and line.get("hidden") in TRUE:
                sheet.hidden_rows.add(row)
            limits.check_cells(self.count + len(cells) + len(sheet.blank_formulas))
        self.count += len(cells)
        return sheet

    def _cell(self, node: Element, row: int, column: int, shared: dict[str, tuple[str, int, int]]) -> Cell | None:
        kind = node.get("t", "n")
        stored = formula = None
        for child in node[:]:  # A slice is quicker to make than an iterator.
            tag = _local(child.tag)
            if tag == "v":
                stored = stored or child.text or ""
            elif tag == "is":
                stored, kind = _rich_text(child), "inlineStr"
            elif tag == "f":
                formula = self._formula(child, row, column, shared)
        # An empty result is a real one only if it is text, as from =IF(A1="";"";A1).
        if formula and (self.all_are_stale or stored is None or (not stored and kind not in ("str", "inlineStr"))):
            return Cell(None, "uncalculated", formula=formula)
        if not stored:
            return Cell("", "text", formula=formula) if formula else None
        if kind == "n":
            value = float(stored)
            if formula and value == 0 and self.zeros_are_stale:
                return Cell(None, "uncalculated", formula=formula)
            return self.formats.get(node.get("s", "0"), GENERAL).cell(value, formula, self.from_1904)
        if kind == "b":
            return Cell(stored.strip().lower() in TRUE, "bool", formula=formula)
        if kind == "e":
            return Cell(stored, "error", formula=formula)
        if kind == "d":
            return Cell(re.sub(r"^(\d{4})-(\d\d)-(\d\d).*", r"\3.\2.\1", stored), "date", formula=formula)
        if kind == "s":
            if int(stored) < 0:
                raise InputError(advice.DAMAGED)
            stored = self.strings[int(stored)]
        elif kind == "str":
            stored = _unescaped(stored)
        return Cell(stored if stored.strip() else "", "text", False, formula) if formula or stored.strip() else None

    def _formula(self, node: Element, row: int, column: int, shared: dict[str, tuple[str, int, int]]) -> str:
        """A formula that was dragged over a range is stored in its first cell alone."""
        text, group = node.text or "", node.get("si")
        if text and group is not None:
            shared[group] = text, row, column
        elif group in shared:
            text, first_row, first_column = shared[group]
            if len(text) > SHORT_FORMULA:
                self.allowance -= len(text)
                if self.allowance < 0:
                    return "="
            text = shifted(text, row - first_row, column - first_column)
        return "=" + text.removeprefix("=")


def _relations(parts: Container, source: str) -> dict[str, tuple[str, str]]:
    """The type and the path of each part that `source` links to, by the link's id."""
    folder, name = posixpath.split(source)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    relations = {}
    for node in parts.tree(listing).iterfind("{*}Relationship") if listing in parts else ():
        path = posixpath.normpath(posixpath.join(folder, node.get("Target", "").replace("\\", "/")))
        relations[node.get("Id")] = node.get("Type", "").rpartition("/")[2], path if path in parts else unquote(path)
    return relations


def _target(relations: dict[str, tuple[str, str]], wanted: str) -> str:
    return next((path for kind, path in relations.values() if kind == wanted), "")


def _strings(parts: Container, path: str) -> list[str]:
    strings = []
    for node in parts.elements(path, "{*}si") if path in parts else ():
        strings.append(_rich_text(node))
        limits.check_cells(len(strings))
    return strings


def _rich_text(node: Element) -> str:
    pieces = []
    for child in node[:]:
        tag = _local(child.tag)
        if tag == "t":
            pieces.append(child.text or "")
        elif tag == "r":
            pieces.append(_run(child))
    return _unescaped("".join(pieces))


def _run(node: Element) -> str:
    text, raised = "", False
    for part in node.iter("{*}t", "{*}vertAlign"):
        text, raised = text or part.text or "", raised or part.get("val") == "superscript"
    return superscript(text) if raised else text


def _formats(parts: Container, path: str) -> dict[str, NumberFormat]:
    if not path:
        return {}
    root = parts.tree(path)
    codes = {node.get("numFmtId"): node.get("formatCode") for node in root.iterfind("{*}numFmts/{*}numFmt")}
    # Where a style comes in two alternative forms, the fallback is the one that every program must understand.
    styles = (node for node in root.iterfind("{*}cellXfs//{*}xf") if _local(node.getparent().tag) != "Choice")
    indices = (node.get("numFmtId", "0") for node in styles)
    return {str(style): number_format(int(index), codes.get(index)) for style, index in enumerate(indices)}


def _names(root: Element, titles: list[str]) -> tuple[DefinedName, ...]:
    known = {title.casefold(): title for title in titles}
    scopes = {str(index): title for index, title in enumerate(titles)}
    names = []
    for node in root.iterfind("{*}definedNames/{*}definedName"):
        target = first_cell(_unescaped(node.text or ""))
        if target and (sheet := known.get(target[0].casefold())):
            names.append(
                DefinedName(
                    node.get("name", "").lower(),
                    sheet,
                    *target[1:],
                    scopes.get(node.get("localSheetId")),
                    last_cell(node.text or ""),
                )
            )
    return tuple(names)


def _unescaped(text: str) -> str:
    return ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


@lru_cache(maxsize=64)
def _local(tag: object) -> str:
    return str(tag).rpartition("}")[2]
