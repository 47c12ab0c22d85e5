"""A formula of an xlsx or an ods file, as a tree."""

import re
from collections.abc import Mapping

from grader.reading.spreadsheets.model import Book, column_number
from hydrograde.authoring.importing import limits
from solutions.imported.calculating import KNOWN
from solutions.imported.trees import Area, Tree, kind, subtrees
from variants.messages import InputError, _

SHEET = r"'(?:[^']|'')+'|[^\s'\"!.:;,()\[\]{}+\-*/^&=<>%$]+"
CELL = r"\$?[A-Za-z]{1,3}\$?\d{1,7}"
TOKEN = re.compile(
    rf"""\s*(?:(?P<text>"(?:[^"]|"")*")
    |\[\$?(?P<ods_sheet>{SHEET})?\.(?P<ods_first>{CELL})(?::\$?(?:{SHEET})?\.(?P<ods_last>{CELL}))?\]
    |(?:(?P<sheet>{SHEET}|[\w.]+)!)?(?:(?P<first>{CELL})(?::(?P<last>{CELL}))?
        |(?P<columns>\$?[A-Z]{{1,3}}:\$?[A-Z]{{1,3}})|(?P<rows>\$?\d{{1,7}}:\$?\d{{1,7}}))(?![\w(.])
    |(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)
    |(?:(?:{SHEET})!)?(?P<name>[^\W\d][\w.]*)(?P<call>\()?
    |(?P<sign><>|<=|>=|[-+*/^&=<>%(),;:{{}}]))""",
    re.VERBOSE,
)
BINDING = {
    **dict.fromkeys(("=", "<>", "<", "<=", ">", ">="), 1),
    "&": 2,
    "+": 3,
    "-": 3,
    "*": 4,
    "/": 4,
    "^": 5,
    ":": 7,
}
PREFIX = re.compile(r"^(_XLFN\.|_XLWS\.|COM\.MICROSOFT\.)+|\.(LINEAR|MATH|PRECISE|S)$")
ALIASES = {"POWER": "^", "CONCATENATE": "&", "CONCAT": "&", "IFNA": "IFERROR", "ISNA": "ISERROR", "ISERR": "ISERROR"}
ARGUMENTS = {"^": 2, "IF": 3, "IFERROR": 2, "ISNUMBER": 1, "ISTEXT": 1, "ISERROR": 1, "SQRT": 1, "EXP": 1, "ABS": 1}
BY_CHANCE = ("RAND", "RANDBETWEEN", "NOW", "TODAY")
UNREADABLE = _("We cannot read this formula. Write it with plain references to cells, and without a table's names.")
LINK = _("The formula takes a value from another file. Copy that value, or its table, into this workbook.")


class Parser:
    """Raises InputError with the cause, and what to do about it."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._sheets = {sheet.name.casefold(): number for number, sheet in enumerate(book.sheets)}
        self._ends = [
            (max((row for row, _c in each.cells), default=1), max((column for _r, column in each.cells), default=1))
            for each in book.sheets
        ]
        self._names = {(name.name, name.scope): name for name in book.names}
        self._tokens: list[re.Match[str]] = []
        self._sheet = 0

    def tree(self, formula: str, sheet: int) -> Tree:
        text, self._sheet, self._tokens = formula.removeprefix("=").rstrip(), sheet, []
        at = 0
        while at < len(text):
            if not (token := TOKEN.match(text, at)) or len(self._tokens) > limits.TERMS:
                raise InputError(LINK if re.search(r"\[\d+\]|\.xls|\.ods|file:", text) else UNREADABLE)
            self._tokens.append(token)
            at = token.end()
        self._tokens.reverse()
        tree = self._expression(0, 0)
        if self._tokens or _depth(tree) > limits.NESTING:
            raise InputError(UNREADABLE)
        return tree

    def _next_is(self, *signs: str) -> bool:
        return bool(self._tokens) and self._tokens[-1]["sign"] in signs

    def _skip(self, *signs: str) -> bool:
        if found := self._next_is(*signs):
            self._tokens.pop()
        return found

    def _expression(self, least: int, depth: int) -> Tree:
        if not self._tokens or depth > limits.NESTING:
            raise InputError(UNREADABLE)
        tree = self._term(self._tokens.pop(), depth + 1)
        while self._skip("%"):
            tree = tree / 100 if isinstance(tree, float) else ("/", tree, 100.0)
        while self._tokens and BINDING.get(sign := self._tokens[-1]["sign"], 0) > least:
            self._tokens.pop()
            tree = (sign, tree, self._expression(BINDING[sign], depth + 1))
        return tree

    def _term(self, token: re.Match[str], depth: int) -> Tree:
        if token["text"]:
            return token["text"][1:-1].replace('""', '"')
        if token["number"]:
            return float(token["number"])
        if token["call"]:
            name = PREFIX.sub("", token["name"].upper())
            return self._call(ALIASES.get(name, name), self._listed(")", depth))
        if token["name"]:
            return self._name(token["name"])
        if token["sign"] in ("-", "+"):  # In a spreadsheet, -x^2 is (-x)^2.
            tree = self._expression(BINDING["^"], depth)
            return tree if token["sign"] == "+" else -tree if isinstance(tree, float) else ("NEG", tree)
        if token["sign"] == "{":
            return ("ARRAY", *self._listed("}", depth))
        if token["sign"] == "(" and len(inner := self._listed(")", depth)) == 1:
            return inner[0]
        if token["sign"]:
            raise InputError(UNREADABLE)
        return self._reference(token.groupdict())

    def _listed(self, closing: str, depth: int) -> list[Tree]:
        found: list[Tree] = []
        while not self._skip(closing):
            if found and not self._skip(",", ";"):
                raise InputError(UNREADABLE)
            found.append(None if self._next_is(",", ";", closing) else self._expression(0, depth))
        return found

    def _call(self, name: str, arguments: list[Tree]) -> Tree:
        if name in ("TRUE", "FALSE"):
            return name == "TRUE"
        if name == "IFS" and 0 < len(arguments) < limits.NESTING:
            rest = self._call(name, arguments[2:]) if arguments[2:] else ("NA",)
            return arguments[1] if arguments[0] is True else self._call("IF", [*arguments[:2], rest])
        if name in BY_CHANCE:
            raise InputError(
                _("{function} gives another value each time. Put a fixed value in its place.", function=name)
            )
        if name not in KNOWN:
            raise InputError(
                _(
                    "We do not know the function {function}. It may be a macro's. Write the formula with the usual "
                    "functions, or type its value.",
                    function=name[:40],
                )
            )
        arguments += [False] * (name == "IF" and len(arguments) == 2)
        if len(arguments) != ARGUMENTS.get(name, len(arguments)) or not (arguments or name in ("PI", "NA")):
            raise InputError(UNREADABLE)
        return self._offset(arguments) if name == "OFFSET" else (name, *arguments)

    def _offset(self, arguments: list[Tree]) -> Tree:
        """It may reach as far as the filled cells go on, in each direction in which it moves or grows."""
        filled: list[Tree] = [*arguments, None, None, None, None]
        start, down, across, height, width = filled[:5]
        if kind(start) not in ("cell", "area"):
            raise InputError(UNREADABLE)
        area = Area(*start[1:], *start[2:] * (kind(start) == "cell"))
        cells, bottom, right = self._book.sheets[area.sheet].cells, area.bottom, area.right
        if isinstance(down, float) and isinstance(height or 1.0, float):
            bottom += int(max(down + (height or 1) - 1, 0))
        if isinstance(across, float) and isinstance(width or 1.0, float):
            right += int(max(across + (width or 1) - 1, 0))
        while (kind(down) or kind(height)) and any((bottom + gap, right) in cells for gap in (1, 2)):
            bottom += 1
        while (kind(across) or kind(width)) and (bottom, right + 1) in cells:
            right += 1
        top, left = (
            at + int(min(by, 0)) if isinstance(by, float) else at for at, by in ((area.top, down), (area.left, across))
        )
        return ("OFFSET", _area(Area(area.sheet, top, left, bottom, right)), _area(area), *arguments[1:])

    def _name(self, typed: str) -> Tree:
        if typed.upper() in ("TRUE", "FALSE"):
            return typed.upper() == "TRUE"
        scopes = (self._book.sheets[self._sheet].name, None)
        if not (name := next(filter(None, (self._names.get((typed.lower(), each)) for each in scopes)), None)):
            raise InputError(
                _("The name “{name}” stands for no cell. Put its value in a cell, and use that.", name=typed)
            )
        place = self._sheets[name.sheet.casefold()], name.row, name.column
        return _area(Area(*place, *name.last)) if name.last else ("cell", *place)

    def _reference(self, parts: Mapping[str, str]) -> Tree:
        title = parts["sheet"] or parts["ods_sheet"]
        sheet = self._sheets.get(title.strip("'").replace("''", "'").casefold()) if title else self._sheet
        if sheet is None:
            raise InputError(LINK)
        if whole := parts["columns"] or parts["rows"]:
            low, high = whole.replace("$", "").split(":")
            rows, columns = self._ends[sheet]
            if parts["rows"]:
                return _area(Area(sheet, int(low), 1, int(high), columns))
            return _area(Area(sheet, 1, column_number(low), rows, column_number(high)))
        first, last = parts["first"] or parts["ods_first"], parts["last"] or parts["ods_last"]
        if not last:
            return ("cell", sheet, *_place(first))
        (top, bottom), (left, right) = map(sorted, zip(_place(first), _place(last), strict=True))
        return _area(Area(sheet, top, left, bottom, right))


def _area(area: Area) -> Tree:
    if area.size > limits.AREA:
        raise InputError(_("The formula reads more than {limit} cells. Give it just its table.", limit=limits.AREA))
    return ("area", *area)


def _place(reference: str) -> tuple[int, int]:
    letters = (plain := reference.replace("$", "")).rstrip("0123456789")
    return int(plain[len(letters) :]), column_number(letters)


def _depth(tree: Tree) -> int:
    depths: dict[int, int] = {}
    for each in reversed(list(subtrees(tree))):
        depths[id(each)] = 1 + max((depths.get(id(part), 0) for part in each[1:]), default=0) if kind(each) else 0
    return depths[id(tree)]
