"""Finds answers in a student's own spreadsheet, beside their labels or symbols."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from grader.reading.entries import Spell, read_entry
from grader.reading.locating import Spot
from grader.reading.parsing.cells import Unreadable, read_number
from grader.reading.parsing.folding import fold, plain
from grader.reading.parsing.unit_spellings import units_spelled
from grader.reading.spreadsheets import Book, Cell
from solutions.model.assignment import Task
from solutions.model.solver import Solution
from solutions.model.steps import Quantity, Step
from solutions.model.units import UNITS, Unit
from solutions.records.step_results import Entry

# A value may stand behind this many cells that hold its symbol, its unit, an equals sign or nothing.
FURTHEST = 5
SEPARATORS = re.compile(r"[;:()\[\]]|,(?!\d)|(?<!\d),")
# Case tells H from h and N from n, so symbols keep it.
SYMBOL_LOOK_ALIKES = str.maketrans("АВЕКМНОРСТХаеорсху∑∆", "ABEKMHOPCTXaeopcxyΣΔ", "_ {}$")
GREEK = {"eta": "η", "lambda": "λ", "rho": "ρ", "omega": "ω", "alpha": "α", "zeta": "ζ"}


@dataclass(frozen=True)
class Mention:
    """A text cell. `parts` are the ways to cut it into a name and the rest; `value` is what follows an equals sign."""

    spot: Spot
    parts: tuple[str, ...]
    value: str


def find_entries(book: Book, task: Task, spell: Spell) -> dict[str, Entry]:
    method, solution = task.method, Solution(task)
    lines = {key: [step] for key, step in method.steps.items() if not step.row} | method.rows
    heads: dict[str, Quantity] = {
        **method.givens,
        **{key: lines[key][0] for key in sorted(lines, key=lambda key: method.numbers[lines[key][0].key])},
    }
    mentions = list(_mentions(book))
    entries: dict[str, Entry] = {}
    found: set[str] = set()
    used: set[tuple[str, int, int]] = set()
    readers: Sequence[tuple[Callable[[str], str], Callable[[str, Quantity], Sequence[str]]]] = (
        (str.strip, lambda key, _quantity: [key]),
        (lambda text: fold(text.replace("$", "")), lambda _key, quantity: spell(quantity.label)),
        (_symbol, lambda _key, quantity: spell(quantity.symbol)),
    )
    for simplify, names in readers:
        meanings = defaultdict(list)
        for key, quantity in heads.items():
            for name in filter(None, dict.fromkeys(map(simplify, names(key, quantity)))):
                meanings[name].append(key)
        for mention in mentions:
            # A name that several steps share, such as Re, goes to them in the order of the sheet.
            keys = next((meanings[name] for part in mention.parts if (name := simplify(part)) in meanings), [])
            for key in (key for key in keys if key not in found):
                steps = lines.get(key, [])
                spots, unit = _values(mention, heads[key], max(len(steps), 1))
                if not spots or spots[0].place in used:
                    continue
                found.add(key)
                used |= {spot.place for spot in spots}
                for step, spot in zip(steps, spots, strict=False):
                    entries[step.key] = _entry(step, spot, unit, solution, spell)
                break
    return entries


def _symbol(text: str) -> str:
    text = re.sub("^(?:" + "|".join(GREEK) + ")", lambda match: GREEK[match[0]], plain(text))
    text = text.translate(SYMBOL_LOOK_ALIKES)
    return text[:1] + fold(text[1:])


def _mentions(book: Book) -> Iterator[Mention]:
    for sheet in (sheet for sheet in book.sheets if not sheet.hidden):
        for (row, column), cell in sorted(sheet.cells.items()):
            if cell.kind == "text" and isinstance(cell.value, str) and len(cell.value) < 200 and not _is_number(cell):
                yield Mention(Spot(sheet, row, column), _parts(cell.value.partition("=")[0]), "")
            elif isinstance(cell.value, str) and "=" in cell.value[1:200]:
                name, _equals, value = cell.value.partition("=")
                yield Mention(Spot(sheet, row, column), _parts(name), value)


def _parts(name: str) -> tuple[str, ...]:
    """`3. Flow at point A Q_A, l/s` may name its quantity by all of it, by the part before the comma, or by a word."""
    whole, name = name.strip(), re.sub(r"^\s*\d+[.)]\s+", "", name).strip()
    pieces = [piece.strip() for piece in SEPARATORS.split(name) if piece.strip()]
    label, _space, symbol = (pieces or [""])[0].rpartition(" ")
    parts = whole, whole.rpartition(",")[0], name, name.rpartition(",")[0], *pieces, label, symbol
    return tuple(part for part in dict.fromkeys(parts) if part)


def _is_number(cell: Cell) -> bool:
    for unit in {unit.dimension: unit for unit in UNITS.values()}.values():
        with suppress(Unreadable):
            return read_number(cell, unit) is not None
    return False


def _values(mention: Mention, quantity: Quantity, count: int) -> tuple[list[Spot], Unit]:
    """The cells that hold the values, to the right or else below, and the unit written beside them."""
    start = mention.spot
    texts = list(mention.parts)
    spots = [start] * (count == 1) if mention.value else []
    for down, across in () if mention.value else ((0, 1), (1, 0)):
        line = [
            Spot(start.sheet, start.row + down * step, start.column + across * step)
            for step in range(1, (FURTHEST if across else 2) + count + 1)
        ]
        first = next(
            (index for index, spot in enumerate(line[:-count]) if spot.cell and _is_value(spot.cell, quantity)), None
        )
        between = [str(spot.cell.value) for spot in line[:first] if spot.cell]
        if (
            first is None
            or (down and any(not units_spelled(text) for text in between))
            or (across and _heads_a_column(start, line[0]))
        ):
            continue
        run = line[first : first + count + 1]
        if count > 1 and not run[1].cell:
            continue
        spots, texts = run[:count], [*texts, *between, *(str(spot.cell.value) for spot in run[count:] if spot.cell)]
        break
    units = (
        unit
        for text in texts[1:]
        for unit in units_spelled(text.strip("[]() "))
        if unit.dimension == quantity.unit.dimension
    )
    return spots, next(units, quantity.unit)


def _heads_a_column(start: Spot, right: Spot) -> bool:
    """Whether a text is one of a row of headings, with numbers beneath."""
    below = [Spot(spot.sheet, spot.row + 1, spot.column).cell for spot in (start, right)]
    return right.cell is not None and not _is_number(right.cell) and all(cell and _is_number(cell) for cell in below)


def _is_value(cell: Cell, quantity: Quantity) -> bool:
    if isinstance(quantity, Step) and quantity.is_text:
        return len(str(cell.value).strip(" =")) > 0
    return cell.kind != "text" or _is_number(cell)


def _entry(step: Step, spot: Spot, unit: Unit, solution: Solution, spell: Spell) -> Entry:
    names = solution.spellings(step, spell) if step.is_text else {}
    entry = read_entry(solution.task.method, replace(step, unit=unit), spot, names)
    if isinstance(entry.value, float):
        return entry._replace(value=step.unit.from_si(unit.to_si(entry.value)), other_value=None)
    return entry
