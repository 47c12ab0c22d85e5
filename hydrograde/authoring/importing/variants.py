"""Finds the givens, and their values in each variant."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from hydrograde.authoring.importing import limits
from hydrograde.authoring.importing.grid import ACROSS, DOWN, Direction, Grid, agree, moved, other, shown
from hydrograde.authoring.importing.labels import Labels
from hydrograde.authoring.importing.wording import Label
from solutions.imported.cell_values import Values, is_number, text
from solutions.imported.symbols import notation
from solutions.imported.trees import Area, Place, calls, cells_in, kind, references, subtrees
from variants.messages import _

VARIANT = re.compile(
    r"вар[иі]ант|\bвар\b|шифр|зач[её]тн|зал[іи]ков|цифр|по списку|за списком|журнал|variant|version|digit|student|"
    r"record.?book|\bid\b|data ?set|\bgroup\b",
    re.IGNORECASE,
)
ORDINAL = re.compile(r"№|^n[o°]?\.?$|^#|номер|number", re.IGNORECASE)
TENS = re.compile(r"предпосл|передост|перв|перш|first|second.?(to.)?last|penult|tens", re.IGNORECASE)
FETCHING = {"VLOOKUP", "HLOOKUP", "INDEX", "CHOOSE", "OFFSET", "LOOKUP", "XLOOKUP", "SUMIF"}
COUNTING = {"MOD", "INT", "RIGHT", "LEFT", "MID", "VALUE", "MATCH", "TRUNC", "QUOTIENT", "TEXT"}
Row = dict[Place, float | str]


@dataclass
class Variants:
    """`machinery` are the cells that only pick the variant, or are other variants'. `along` is where those lie."""

    rows: dict[str, Row]
    machinery: set[Place] = field(default_factory=set)
    by_record_book: bool = False
    along: Direction | None = None
    stored: dict[str, int] = field(default_factory=dict)
    """How far along each variant's own formulas are."""

    @property
    def givens(self) -> list[Place]:
        return sorted(next(iter(self.rows.values())))


def find_variants(grid: Grid, labels: Labels) -> Variants | None:
    for find in (_by_a_number, _a_row_each, _by_headings):
        if (found := find(grid, labels)) and len(found.rows) > 1 and any(map(grid.users.get, found.givens)):
            limits.require_within(len(found.rows), limits.VARIANTS)
            return found
    return None


# A variant's number, or a record book's, is typed in a cell


def _by_a_number(grid: Grid, labels: Labels) -> Variants | None:
    typed = [place for place in grid.users if not kind(grid.cells[place]) and _is_an_id(grid.cells[place])]
    typed = [place for place in typed if any(place in cells_in(grid.cells[user]) for user in grid.users[place])]
    names = {place: f"{(label := labels.of(place)[0]).name} {label.symbol}" for place in typed[:400]}
    fed = {place: _fed_by(grid, [place])[1] for place in names}
    fetched = {place: sum(bool(calls(grid.cells[each]) & FETCHING) for each in fed[place]) for place in names}
    named = [place for place in names if VARIANT.search(names[place]) and fed[place]]
    numbered = [place for place in names if fetched[place] >= (2 if ORDINAL.search(names[place]) else 4)]
    pickers = sorted(named or numbered, key=lambda place: (-fetched[place], -len(fed[place])))[: 2 if named else 1]
    if not pickers or (not fetched[pickers[0]] and _a_row_each(grid, labels)):
        return None
    if len(pickers) == 2 and not all(grid.cells[each] in range(10) for each in pickers):
        del pickers[1:]
    pickers.sort(key=lambda place: (not TENS.search(names[place]), place))
    counters, givens = _fed_by(grid, pickers)
    plan = grid.calculator.after(pickers, grid.calculator.plan(givens))
    limits.require_within(grid.work(plan) * 100, limits.WORK)

    def row(*numbers: Any) -> Row | None:
        values = Values({place: value for place, value in grid.values.items() if place in needed})
        values.update(zip(pickers, numbers, strict=True))
        grid.calculator.run(plan, values)
        fits = all(
            type(values[each]) is type(grid.values[each]) and not isinstance(values[each], Exception) for each in givens
        )
        is_past_the_table = (
            not any(values[each] for each in givens if calls(grid.cells[each]) & FETCHING) and fetched[pickers[0]]
        )
        return {each: values[each] for each in givens} if fits and not is_past_the_table else None

    needed = {need for place in plan for need in grid.calculator.needs(place)} - {*plan}
    ids, by_digits = _ids(grid, pickers, [*counters, *givens], bounded=bool(fetched[pickers[0]]))
    rows = {name: found for name, numbers in ids.items() if (found := row(*numbers))}
    if by_digits and len(rows) == 100 and all(rows[name] == rows["0" + name[1]] for name in rows):
        rows = {name[1]: each for name, each in list(rows.items())[:10]}
    if (
        by_digits
        and len(pickers) == 1
        and is_number(number := grid.cells[pickers[0]])
        and row(number + 100) not in (None, row(number))
    ):
        grid.doubts[pickers[0]] = _("More than the last two digits pick the data. We vary only those two.")
    if not fetched[pickers[0]] and not by_digits:
        grid.doubts[pickers[0]] = _("No table says how many variants there are, so we take 30.")
    return Variants(rows, {*pickers, *counters}, by_digits and len(rows) == 100)


def _is_an_id(value: Any) -> bool:
    return len(value) <= 20 if isinstance(value, str) else is_number(value) and value >= 0 and float(value).is_integer()


def _fed_by(grid: Grid, pickers: Sequence[Place]) -> tuple[list[Place], list[Place]]:
    """The cells that take a digit or find a row, and the givens that they or the pickers feed."""
    counters, givens, waiting = list[Place](), list[Place](), list(pickers)
    while waiting:
        for user in grid.users.get(waiting.pop(), ()):
            tree, value = grid.cells[user], grid.values[user]
            if user in counters or user in givens or ("&" in calls(tree) and not grid.users.get(user)):
                continue
            only_counts = all(each in (*pickers, *counters) for each in cells_in(tree)) and not calls(tree) & FETCHING
            is_an_index = (
                calls(tree) & COUNTING
                or not calls(tree)
                or (calls(tree) <= {"+", "-", "IF", "="} and _only_picks(grid, user))
            )
            if (
                only_counts
                and is_an_index
                and _is_an_id(value)
                and (_only_picks(grid, user) or not calls(tree) & {"*", "+"})
            ):
                counters.append(user)
                waiting.append(user)
            else:
                givens.append(user)
    return counters, sorted(givens)


def _only_picks(grid: Grid, place: Place) -> bool:
    return all(calls(grid.cells[user]) & (FETCHING | COUNTING) for user in grid.users.get(place, ()))


def _ids(
    grid: Grid, pickers: Sequence[Place], cells: Sequence[Place], *, bounded: bool
) -> tuple[dict[str, tuple[Any, ...]], bool]:
    """What to type for each variant that there may be, and whether that is a record book's digits."""
    if len(pickers) == 2:
        return {f"{tens}{ones}": (float(tens), float(ones)) for tens, ones in product(range(10), repeat=2)}, True
    picker, typed = ("cell", *pickers[0]), grid.cells[pickers[0]]
    parts = [part for place in cells for part in subtrees(grid.cells[place]) if kind(part)]
    for part in parts:
        if part[0] in ("VLOOKUP", "HLOOKUP", "MATCH", "LOOKUP", "XLOOKUP", "SUMIF") and part[1:3].count(picker):
            for rows in (Area(*each[1:]).rows for each in part[1:3] if kind(each) == "area"):
                keys = rows[0] if part[0] == "HLOOKUP" or len(rows) == 1 else [row[0] for row in rows]
                values = (grid.values.get(place) for place in keys)
                return {text(each): (each,) for each in values if type(each) is type(typed)}, False
    if any(part[0] in ("MOD", "RIGHT", "MID", "LEFT") for part in parts):
        start = text(typed)[:-2]
        names = (f"{number:02}" for number in range(100))
        return {name: (start + name if isinstance(typed, str) else float(start + name),) for name in names}, True
    return {str(number): (float(number),) for number in range(1, 201 if bounded else 31)}, False


# Each variant has a row, or a column, with the formulas dragged


def _a_row_each(grid: Grid, labels: Labels) -> Variants | None:
    families = defaultdict[tuple[Direction, int, int], list[list[Place]]](list)
    for direction in (DOWN, ACROSS):
        for run in grid.runs(direction):
            if len(run) >= 3 and not _is_chained(grid, run, direction):
                families[direction, run[0][0], run[0][1 + direction[1]]].append(run)
    for (direction, _sheet, _start), runs in sorted(families.items(), key=lambda each: -sum(map(len, each[1]))):
        first, count = [run[0] for run in runs], max(map(len, runs))
        for run in grid.runs(direction):  # A run that a typed-over cell has cut short goes on after it.
            if any(run[0][0] == each[0] and run[0][2 - direction[1]] == each[2 - direction[1]] for each in first):
                start = run[0][1 + direction[1]] - first[0][1 + direction[1]]
                count = max(count, start + len(run)) if 0 < start <= count + 1 else count
        shifted = {need for place in first for need in _moving(grid, place, direction)}
        inputs = sorted(
            each
            for each in shifted
            if each in grid.cells and each not in first and not grid.is_dragged(each, direction)
        )
        ids, is_named = _row_ids(grid, labels, min([*inputs, *first]), direction, count)
        own = {moved(place, direction, step) for place in (*first, *inputs) for step in range(count)}
        share = len(own & {*grid.order}) / len(grid.order)
        if inputs and (share > 0.5 if is_named else share > 0.8 and len(inputs) > 1 and count > 3):
            rows = {
                name: {each: grid.values.get(moved(each, direction, step)) for each in inputs}
                for step, name in enumerate(ids)
            }
            whole = {
                name: row
                for name, row in rows.items()
                if all(type(row[each]) is type(grid.values[each]) for each in inputs)
            }
            for name in (
                name for name in rows if name not in whole and any(each is not None for each in rows[name].values())
            ):
                cell = next(each for each in inputs if type(rows[name][each]) is not type(grid.values[each]))
                grid.doubts[moved(cell, direction, ids.index(name))] = _(
                    "Variant {variant} is left out: this cell holds {value}.",
                    variant=name,
                    value=shown(rows[name][cell] or ""),
                )
            others = own - {*first, *inputs}
            others |= {*grid.calculator.after(others, grid.order)}
            return Variants(whole, others, along=direction, stored={name: ids.index(name) for name in whole})  # type: ignore[arg-type]
    return None


def _moving(grid: Grid, place: Place, direction: Direction) -> Iterator[Place]:
    """The cells that its formula takes anew at each step of the drag."""
    now, following = references(grid.cells[place]), references(grid.cells[moved(place, direction)])
    return (each for each, later in zip(now, following, strict=False) if each != later)


def _is_chained(grid: Grid, run: Sequence[Place], direction: Direction) -> bool:
    axis = 1 + direction[1]
    return any(each[0] == run[1][0] and each[axis] == run[0][axis] for each in _moving(grid, run[1], direction))


def _row_ids(grid: Grid, labels: Labels, first: Place, direction: Direction, count: int) -> tuple[list[str], bool]:
    """Those before the data, or else numbers from 1; and whether a heading says that they are variants."""
    for gap in range(1, 6):
        start = moved(first, other(direction), -gap)
        ids = [grid.values.get(moved(start, direction, step)) for step in range(count)]
        heading = labels.along(start, direction)
        words = " ".join((heading.name, heading.symbol, grid.words(start)))
        if all(map(_is_an_id, ids)) and len(set(ids)) == count and (is_number(ids[0]) or VARIANT.search(words)):
            names = [digits[0] if (digits := re.search(r"\d+$", text(each))) else text(each) for each in ids]
            return names if len(set(names)) == count else list(map(text, ids)), bool(VARIANT.search(words))
    return [str(number) for number in range(1, count + 1)], False


# A table that no formula links, whose headings are the givens' labels


def _by_headings(grid: Grid, labels: Labels) -> Variants | None:
    typed = [place for place in grid.users if not kind(grid.cells[place]) and grid.is_value(place)]
    own = {place: labels.of(place)[0] for place in typed[:400]}
    wanted = {sign: place for place, label in sorted(own.items(), reverse=True) for sign in _signs(label)}
    heads = defaultdict[tuple[Direction, int, int], dict[Place, tuple[Place, Label]]](dict)
    for place, direction in product((each for each in grid.cells if each not in grid.users), (DOWN, ACROSS)):
        if _starts_a_list(grid, place, direction) and (label := labels.along(place, direction)):
            for given in [wanted[sign] for sign in _signs(label) if sign in wanted][:1]:
                heads[direction, place[0], place[1 + direction[1]]].setdefault(given, (place, label))
    if not heads:
        return None
    (direction, _sheet, _start), columns = max(heads.items(), key=lambda each: len(each[1]))
    starts, count = [place for place, _label in columns.values()], 0
    while all(moved(each, direction, count) in grid.cells for each in starts) and count <= limits.VARIANTS:
        count += 1
    ids, is_named = _row_ids(grid, labels, min(starts), direction, count)
    if len(columns) < 2 and not is_named:
        return None
    for given, (start, label) in columns.items():
        if label.unit and own[given].unit and _plain(label.unit) != _plain(own[given].unit or ""):
            grid.doubts[start] = _(
                "This column is in {unit}, but {cell} is in another unit. Make them the same.",
                unit=label.unit,
                cell=grid.name(given),
            )
            return None
    # A text in the table goes with a cell that holds one.
    rows = {
        name: {given: grid.values[moved(start, direction, step)] for given, (start, _l) in columns.items()}
        for step, name in enumerate(ids)
    }
    rows = {
        name: row
        for name, row in rows.items()
        if all(type(value) is type(grid.values[each]) for each, value in row.items())
    }
    if not any(all(agree(value, grid.values[each]) for each, value in row.items()) for row in rows.values()):
        grid.doubts[min(starts)] = _(
            "We take this for the table of variants by its headings, though the solution has none of its rows. "
            "Check that it is."
        )
    _tell_of_columns_left_over(grid, starts, direction)
    return Variants(rows)


def _starts_a_list(grid: Grid, place: Place, direction: Direction) -> bool:
    following = [grid.cells.get(moved(place, direction, step)) for step in range(3)]
    before = moved(place, direction, -1)
    is_first = bool(grid.words(before)) or before not in grid.cells
    if isinstance(following[0], str):
        beside = (moved(place, other(direction), gap) for gap in (-1, 1))
        return all(isinstance(each, str) for each in following) and any(
            is_number(grid.cells.get(each)) and _starts_a_list(grid, each, direction) for each in beside
        )
    return is_first and all(map(is_number, following))


def _tell_of_columns_left_over(grid: Grid, starts: Sequence[Place], direction: Direction) -> None:
    place = min(starts)
    while (place := moved(place, other(direction))) in grid.cells:
        if place not in starts:
            grid.doubts[place] = _(
                "No cell of the solution has this column's heading, so the column is not used. "
                "Give the two the same symbol."
            )


def _signs(label: Label) -> list[str]:
    return [each for each in (notation(label.symbol), _plain(label.name).casefold()) if each]


def _plain(words: str) -> str:
    return re.sub(r"[\s.^]", "", words).translate(str.maketrans("²³", "23"))
