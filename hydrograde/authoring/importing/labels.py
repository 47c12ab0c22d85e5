"""Finds what a cell is called, from the texts beside and above it."""

import re
from collections.abc import Sequence

from hydrograde.authoring.importing.grid import ACROSS, DOWN, Direction, Grid, moved, other
from hydrograde.authoring.importing.wording import (
    NO_UNIT,
    Label,
    is_surely_unit,
    is_symbol,
    is_unit,
    may_be_unit,
    read_label,
)
from solutions.imported.trees import Place

FARTHEST, LONGEST_NAME = 8, 160
# These head a column of anything, and name nothing.
GENERIC = re.compile(
    r"(?:значени[ея]|значення|величина|результат\w*|расч[её]т|розрахунок|решение|розв.?язання|дано|ответ|відповідь|"
    r"value|results?|answers?|given|solution|calculation|input|data|числов\w+ значен\w+)[.:]?",
    re.IGNORECASE,
)
FORMULA_AS_TEXT = re.compile(r"[=^√≤≥]|\S[*·]\S.*[/(]|[+−] ?\w.*[·*/]")
GOAL_SEEK = re.compile(r"goal|seek|solver|подб[ои]р|підб[іи]р|поиск|пошук|trial|guess", re.IGNORECASE)
POINTER = re.compile(r"^(?:<-+|←|<=) ?")


class Labels:
    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._merged = {
            (number, row, column): (number, top, left)
            for number, sheet in enumerate(grid.book.sheets)
            for (top, left), (bottom, right) in sheet.merged.items()
            if (bottom - top + 1) * (right - left + 1) <= 200
            for row in range(top, bottom + 1)
            for column in range(left, right + 1)
        }

    def of(self, place: Place) -> tuple[Label, str]:
        """Its label, and the heading that tells it from others that share that."""
        grid, left = self._grid, moved(place, ACROSS, -1)
        beside, above = self.along(place, ACROSS), self.along(place, DOWN)
        in_a_row = grid.is_value(left) or grid.is_value(moved(place, ACROSS))
        is_headed = bool(self._text(moved(place, DOWN, -1)))
        if not beside:
            is_listed = place not in grid.formulas and grid.is_value(moved(place, DOWN, -1))
            return (above if in_a_row or is_headed or is_listed else Label()), ""
        if not ((in_a_row or (above.unit and beside.unit is None and self._is_under_a_heading(place))) and above):
            return (above, "") if is_headed and above.symbol and not self._before(place, ACROSS) else (beside, "")
        if (above.symbol or above.unit) and not (beside.symbol and beside.unit):
            return above, beside.name or beside.symbol
        return beside, above.name or above.symbol

    def along(self, place: Place, direction: Direction) -> Label:
        """From the texts before a cell in its row or its column, and from those after it."""
        before, after = self._before(place, direction), self._after(place, direction)
        before = [text for each in before if not GENERIC.fullmatch(each) and (text := _without_a_formula(each))]
        unit = after[0] if after and (may_be_unit(after[0]) or self._stands_among_units(place, after[0])) else None
        notes = [POINTER.sub("", each) for each in after[unit is not None :] if direction == ACROSS]
        label = _parts(before or notes, has_unit=unit is not None)
        if not label.name and (note := next(filter(_is_a_name, notes), "")):
            label.name, label.unit = note, label.unit or read_label(note).unit
        label.unit = label.unit if unit is None or (label.unit and not is_surely_unit(unit)) else unit
        label.unit = "" if label.unit and NO_UNIT.fullmatch(label.unit) else label.unit
        if label.unit is None and is_unit(self._grid.beside(place)):
            label.unit = self._grid.beside(place)
        label.name = label.name[:LONGEST_NAME]
        return label

    def heading(self, place: Place, direction: Direction) -> str:
        """What stands at the head of a table's column: a text, or a typed number."""
        for count in range(1, 4):
            ahead = moved(place, other(direction), -count)
            if text := self._text(ahead):
                return "" if is_surely_unit(text) else text[:30]
            if isinstance(value := self._grid.cells.get(ahead), float):
                return f"{value:g}"
        return ""

    def _is_under_a_heading(self, place: Place) -> bool:
        while self._grid.is_value(place := moved(place, DOWN, -1)):
            pass
        return bool(self._text(place))

    def _stands_among_units(self, place: Place, text: str) -> bool:
        column = (self._text(moved(moved(place, ACROSS), DOWN, gap)) for gap in range(-4, 5))
        return text == self._text(moved(place, ACROSS)) and len(text) < 8 and sum(map(may_be_unit, column)) > 1

    def _text(self, place: Place) -> str:
        place = self._merged.get(place, place)
        return "" if self._grid.is_value(place) else self._grid.words(place)

    def _before(self, place: Place, direction: Direction) -> list[str]:
        """Past the values that it stands among, and up to those of the block before."""
        grid, texts, blanks = self._grid, list[str](), 0
        while min((place := moved(place, direction, -1))[1:]) > 0:
            is_a_title = direction == DOWN and self._is_alone(place) and (texts or len(self._text(place)) > 40)
            if grid.is_value(place) and direction == ACROSS and (self._is_first(place) if texts else blanks):
                return []  # Those texts are that value's, or a gap parts us from it.
            if grid.is_value(place) and texts:
                del texts[: 1 if is_unit(texts[0]) and (texts[1:] or is_surely_unit(texts[0])) else 0]
                break
            if is_a_title or (blanks := blanks + (place not in grid.stored and place not in self._merged)) > FARTHEST:
                break
            if direction == DOWN and blanks > (0 if texts else 1):
                break
            if (text := self._text(place)) and text not in texts[:1]:
                texts.insert(0, text)
        return texts[-4:]

    def _is_first(self, place: Place) -> bool:
        """Nothing stands before it in its row, so its name comes after it. A line's number has no name."""
        grid = self._grid
        is_used = place in grid.formulas or place in grid.users
        return is_used and not any((*place[:2], column) in grid.stored for column in range(1, min(place[2], 50)))

    def _after(self, place: Place, direction: Direction) -> list[str]:
        """What heads another value is that one's."""
        grid, texts, is_first = self._grid, list[str](), self._is_first(place)
        while grid.is_value(place := moved(place, direction)):
            if direction == DOWN:
                return []
        for count in range(3 if direction == ACROSS else 1):
            if not (text := self._text(moved(place, direction, count))):
                continue
            leads = any(
                grid.is_value(moved(place, direction, count + gap)) for gap in (1, 2)[: 1 + bool(texts or count)]
            )
            if (
                leads and (texts or not is_surely_unit(text)) and not (direction == ACROSS and is_first)
            ) or text.endswith("="):
                break
            texts.append(text)
        return texts

    def _is_alone(self, place: Place) -> bool:
        first = self._merged.get(place, place)
        return not any(moved(first, ACROSS, gap) in self._grid.stored for gap in (-2, -1, 1, 2))


def _parts(texts: Sequence[str], *, has_unit: bool) -> Label:
    """The nearest text comes last."""
    label, texts = Label(), list(texts)
    units = [each for place, each in enumerate(texts) if is_surely_unit(each) or (place > 1 and may_be_unit(each))]
    if len(texts) == 2 and read_label(texts[0]).symbol and may_be_unit(texts[1]):
        units = texts[1:]
    if units and (not has_unit or is_surely_unit(units[-1])):
        label.unit = units[-1]
        texts.reverse()
        texts.remove(units[-1])
        texts.reverse()
    read = [read_label(each) for each in texts]
    for text, each in zip(texts, read, strict=True):
        if text.endswith("=") and len(text) <= 12 and not each.symbol:
            each.name, each.symbol = "", text.rstrip(" =")
    named = [each for each in read if each.name]
    named = [each for each in named if not (each.symbol and each.name.startswith(each.symbol))] or named
    label.name = next((each.name for each in named[::-1] if len(each.name) > 3), named[-1].name if named else "")
    label.symbol = next((each.symbol for each in sorted(read, key=lambda each: not each.name)[::-1] if each.symbol), "")
    label.unit = label.unit or next((each.unit for each in read[::-1] if each.unit), None)
    return label


def _is_a_formula(text: str) -> bool:
    """Written out for the reader, beside the real one."""
    return bool(FORMULA_AS_TEXT.search(text.rstrip(" ="))) and not re.search(r"[^\W\d_]{6}", text) and not is_unit(text)


def _without_a_formula(text: str) -> str:
    """Of “Ft = 2T/d”, the symbol is left."""
    symbol, equals, _rest = text.partition("=")
    return text if not _is_a_formula(text) else symbol + equals if equals and len(symbol) < 10 else ""


def _is_a_name(text: str) -> bool:
    return not (GOAL_SEEK.search(text) or _is_a_formula(text) or is_symbol(text)) and len(text) > 3
