"""Reads a cell as a number in a given unit, or as one of a list of options."""

import math
import re
from collections.abc import Mapping, Sequence

from grader.reading.parsing.folding import fold, plain
from grader.reading.parsing.numerals import MONTHS, Numeral, parse_numeral
from grader.reading.parsing.unit_spellings import units_spelled
from grader.reading.spreadsheets import Cell
from solutions.model.units import Unit
from variants.messages import Text, _

YES_AND_NO = {
    "yes": ("y", "true", "да", "так", "истина", "істина", "+"),
    "no": ("n", "false", "нет", "ні", "ложь", "хибність", "хиба"),
}
MONTH = "|".join(MONTHS)
# How a CSV file keeps a number that became a date.
DATE = re.compile(
    rf"\d\d?([./-])\d\d?\1(?:\d\d|\d{{4}})|\d{{4}}-\d\d-\d\d|0[1-9]\.(?:0[1-9]|1[0-2])"
    rf"|\d\d?[ ./-](?:{MONTH})\w*\.?(?:[ ./-]\d+)?|(?:{MONTH})\w*[ ./-]+\d+",
    re.IGNORECASE,
)
THREE_PLACES = re.compile(r"[.][0-9]{3}(?![0-9])")
LONGEST_QUOTE = 60


class Unreadable(Exception):
    """The cell holds something, but not a value. `text` gives the cause, and the caller names the cell."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text


def shown(cell: Cell) -> str:
    """The entry as text, with a decimal point and every digit that a spreadsheet shows."""
    value = cell.value
    if cell.kind == "uncalculated":
        return cell.formula or ""
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return str(value).upper()
    return f"{value * 100:.15g}%" if cell.percent else f"{value + 0.0:.15g}".zfill(cell.padding)


def read_number(cell: Cell, unit: Unit, *, lenient: bool = True) -> float | None:
    """The value in `unit`, or None if the cell is blank. A lone comma or point is always a decimal mark.

    It is not `lenient` for a task that the first release could issue, whose score must stay as it was.
    """
    _require_value(cell)
    if isinstance(cell.value, (float, int)) and not isinstance(cell.value, bool):
        value = float(f"{cell.value * 100:.15g}") if cell.percent and unit.key == "%" else float(cell.value)
    elif _is_blank(cell):
        return None
    else:
        numeral = _numeral(cell, lenient)
        value = _converted(numeral.value, numeral.rest, cell, unit, lenient)
    if not math.isfinite(value):
        raise _not_a_number(cell)
    return value


def other_reading(cell: Cell, unit: Unit, *, lenient: bool = True) -> float | None:
    """For text such as "1,234", the value in `unit` if its mark parts thousands. Otherwise None.

    A spreadsheet makes a number of "37.969" or "37,969" where that is its decimal mark.
    """
    if cell.kind != "text" and not (lenient and cell.kind == "number" and _may_be_thousands(cell)):
        return None
    try:
        numeral = _numeral(cell, lenient)
        return None if numeral.thousands is None else _converted(numeral.thousands, numeral.rest, cell, unit, lenient)
    except Unreadable:
        return None


def read_option(cell: Cell, spellings: Mapping[str, Sequence[str]]) -> str | None:
    """The key of the option that the cell names; the text itself if it names none; None if the cell is blank."""
    _require_value(cell)
    if _is_blank(cell):
        return None
    typed = shown(cell).strip()
    # From the strictest comparison to the loosest, so that options which fold alike can still be told apart.
    for same, extra in ((plain, {}), (fold, {}), (fold, YES_AND_NO)):
        wanted = same(typed)
        keys = [key for key, own in spellings.items() if wanted in map(same, (key, *own, *extra.get(key, ())))]
        if wanted and len(keys) > 1:
            raise Unreadable(
                _(
                    "“{entry}” fits several options: {options}. Pick one from the list.",
                    entry=_quote(cell),
                    options=tuple(keys),
                )
            )
        if wanted and keys:
            return keys[0]
    return typed


def _may_be_thousands(cell: Cell) -> bool:
    """Most are told by their size, without the text."""
    if isinstance(cell.value, float) and not cell.percent and not 0.999 < abs(cell.value) < 1000:
        return False
    return bool(THREE_PLACES.search(shown(cell)))


def _require_value(cell: Cell) -> None:
    if cell.kind == "error":
        raise Unreadable(_("The cell shows the error {entry}. Mend the formula or type the value.", entry=_quote(cell)))
    if cell.kind == "date":
        raise _date(cell)
    if cell.kind == "uncalculated":
        raise Unreadable(
            _(
                "The formula {entry} has no stored result and could not be calculated. Open the file in a spreadsheet "
                "program and save it again.",
                entry=_quote(cell),
            )
        )


def _is_blank(cell: Cell) -> bool:
    return not plain(shown(cell)).strip("-")


def _numeral(cell: Cell, lenient: bool) -> Numeral:
    text = shown(cell)
    if DATE.fullmatch(text.strip()):
        raise _date(cell)
    if numeral := parse_numeral(text, lenient=lenient):
        return numeral
    raise _not_a_number(cell)


def _converted(value: float, rest: str, cell: Cell, unit: Unit, lenient: bool) -> float:
    spelling = rest.strip(" .,;")
    if not spelling or (isinstance(unit.label, str) and fold(spelling) == fold(unit.label) != ""):
        return value
    meanings = units_spelled(spelling, lenient=lenient)
    for typed in meanings:
        if typed.dimension == unit.dimension:
            return value if typed.factor == unit.factor else unit.from_si(typed.to_si(value))
    entry = _quote(cell)
    if meanings and unit.key:
        raise Unreadable(_("The unit in “{entry}” cannot be converted to {unit}.", entry=entry, unit=unit.label))
    if meanings:
        raise Unreadable(_("“{entry}” has a unit, but this quantity has none.", entry=entry))
    if re.search(r"(?<![\w^])\d|^\^", spelling):
        raise Unreadable(_("“{entry}” holds more than one number. Leave only the answer.", entry=entry))
    raise Unreadable(
        _("The text after the number in “{entry}” is not a known unit. Leave only the number.", entry=entry)
    )


def _date(cell: Cell) -> Unreadable:
    return Unreadable(
        _(
            "The spreadsheet turned the entry into a date or a time ({entry}). Set the cell's format to General and "
            "type it again, with the decimal mark that your spreadsheet uses.",
            entry=_quote(cell),
        )
    )


def _not_a_number(cell: Cell) -> Unreadable:
    return Unreadable(_("“{entry}” is not a number.", entry=_quote(cell)))


def _quote(cell: Cell) -> str:
    text = " ".join(shown(cell).split())
    return text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE] + "…"
