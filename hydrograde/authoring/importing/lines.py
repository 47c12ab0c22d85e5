"""Decides which cells are givens, constants and steps, and in what order and tables they stand."""

import keyword
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from hydrograde.authoring.importing import limits
from hydrograde.authoring.importing.grid import ACROSS, DOWN, Direction, Grid, moved, other
from hydrograde.authoring.importing.labels import Labels
from hydrograde.authoring.importing.wording import Label, known_unit
from solutions.imported.model import Line
from solutions.imported.symbols import GREEK, notation
from solutions.imported.trees import Place, calls, kind
from variants.messages import _

TABLE_WIDTH = 10
CYRILLIC = "абвгґдеєёжзиіїйклмнопрстуфхцчшщъыьэюя′"
SOUNDS = "a b v g g d e e e zh z i i i j k l m n o p r s t u f h c ch sh sh _ y _ e u a p"
LATIN = str.maketrans(
    {letter: name for name, letter in GREEK.items()} | dict(zip(CYRILLIC, SOUNDS.split(), strict=True))
)
RANGE = re.compile(r"(\d+(?:[.,]\d+)?) ?(?:…|\.{2,3}|÷|[-–—]|to|до) ?(\d+(?:[.,]\d+)?)")
CHECK = re.compile(r"^(?:check|проверка|перевірка|контроль)\b", re.IGNORECASE)


class Lines:
    """`along` is the direction in which other variants stand, if they do."""

    def __init__(self, grid: Grid, labels: Labels, along: Direction | None) -> None:
        self._grid, self._labels, self._along = grid, labels, along
        self._keys = {"given", "column", "earlier", *keyword.kwlist}
        self._first_rows = [min(sheet.cells, default=(0, 0))[0] for sheet in grid.book.sheets]

    def given(self, place: Place, role: str) -> Line | None:
        """A constant with no label stays a plain number in its formulas."""
        label, heading = self._label(place)
        if not label and role == "constant":
            return None
        if (
            role == "constant"
            and not heading
            and any(self._grid.is_value(moved(place, ACROSS, gap)) for gap in (-1, 1))
        ):
            heading = "" if self._labels.along(place, DOWN) else self._position(place)
        line = self._line(place, role, label, heading)
        value = self._grid.values[place]
        near = (self._grid.words(moved(place, ACROSS, gap)) for gap in (-3, -2, -1, 1, 2, 3))
        for found in (each for words in near for each in RANGE.finditer(words)) if role == "constant" else ():
            low, high = (float(each.replace(",", ".")) for each in found.groups())
            if (
                isinstance(value, float)
                and low <= value <= high
                and low < high
                and not self._grid.is_value(moved(place, ACROSS))
            ):
                return replace(line, offered_choice=(low, high))
        return line

    def steps(self, formulas: Collection[Place]) -> list[Line]:
        """Each stands after those that it needs."""
        left, items = {place for place in formulas if not self._is_a_sentence(place)}, list[list[Line]]()
        for direction in (ACROSS, DOWN) if self._along is None else ():
            items += self._tables(left, direction)
        for place in sorted(left):
            label, heading = self._label(place)
            tree, is_used = self._grid.cells[place], bool(self._grid.users.get(place))
            is_a_copy = kind(tree) == "cell" and not (is_used and tree[1:] in formulas)
            if label and not is_a_copy and kind(tree) != "MATCH":
                line, value = self._line(place, "step", label, heading), self._grid.values[place]
                is_a_check = CHECK.match(value if isinstance(value, str) else line.label) and not is_used
                items.append([replace(line, asked=not is_a_check)])
        lines = [line for item in self._in_order(items) for line in item]
        for line in lines[limits.STEPS : limits.STEPS + 1]:
            self._grid.doubts[line.place] = _(
                "An assignment has at most {limit} answers. Those from here on are not asked.", limit=limits.STEPS
            )
        dropped = {line.name for line in lines[limits.STEPS :]}
        return [line for line in lines if line.name not in dropped]

    def _is_a_sentence(self, place: Place) -> bool:
        return "&" in calls(self._grid.cells[place]) and isinstance(self._grid.values[place], str)

    def _label(self, place: Place) -> tuple[Label, str]:
        if self._along and self._grid.is_value(moved(place, self._along)):
            return self._labels.along(place, self._along), ""
        return self._labels.of(place)

    def _position(self, place: Place) -> str:
        return str(next(gap for gap in range(1, place[2] + 1) if not self._grid.is_value(moved(place, ACROSS, -gap))))

    def _tables(self, left: set[Place], direction: Direction) -> Iterator[list[Line]]:
        """Takes their cells out of those that are `left`."""
        rows = []
        for run in self._grid.runs(direction):
            label = self._labels.along(run[0], direction)
            own = [self._labels.along(place, other(direction)) for place in run]
            # Formulas of two labelled lines may happen to look dragged.
            is_by_chance = (
                all(each.symbol for each in own) and len({each.symbol for each in own}) == len(run) and not label.symbol
            )
            is_by_chance = is_by_chance or (
                direction == DOWN
                and not all(map(self._is_in_a_grid, run))
                and all(own)
                and not self._grid.words(moved(run[0], DOWN, -1))
            )
            are_totals = not label.unit and len({each.unit for each in own}) > 1 and all(each.unit for each in own)
            if left.issuperset(run) and not is_by_chance and not are_totals:
                left.difference_update(run)
                if label and len(run) > limits.COLUMNS:
                    self._grid.doubts[run[0]] = _(
                        "This table has more than {limit} values in a row, so it is not asked.", limit=limits.COLUMNS
                    )
                elif label:
                    rows.append((run, label))
        axis, groups = 1 + direction[1], list[list[tuple[list[Place], Label]]]()
        for run, label in sorted(rows, key=lambda row: (row[0][0][0], row[0][0][axis], len(row[0]), row[0][0])):
            last = groups[-1][-1][0] if groups else None
            if (
                last
                and len(last) == len(run)
                and any(moved(last[0], other(direction), gap) == run[0] for gap in (1, 2))
            ):
                groups[-1].append((run, label))
            else:
                groups.append([(run, label)])
        for group in groups:
            count = len(group[0][0])
            width = -(-count // -(-count // TABLE_WIDTH))
            headings = [self._labels.heading(place, direction) for place in group[0][0]]
            headings = (
                headings if all(headings) and len({*headings}) == count else [str(each + 1) for each in range(count)]
            )
            for start in range(0, count, width):
                table, part = self._grid.name(group[0][0][start]), slice(start, start + width)
                yield [cell for run, label in group for cell in self._row(run[part], label, headings[part], table)]

    def _is_in_a_grid(self, place: Place) -> bool:
        return any(self._grid.is_value(moved(place, ACROSS, gap)) for gap in (-1, 1))

    def _row(self, run: Sequence[Place], label: Label, headings: Sequence[str], table: str) -> list[Line]:
        first = self._line(run[0], "step", label, "", len(run))
        return [
            replace(
                first,
                key=f"{first.key}_{column}",
                place=place,
                cell=self._grid.name(place),
                table=table,
                row=first.key,
                heading=heading,
            )
            for column, (place, heading) in enumerate(zip(run, headings, strict=True), 1)
        ]

    def _line(self, place: Place, role: str, label: Label, heading: str, cells: int = 0) -> Line:
        is_share = self._grid.is_per_cent(place)
        unit = "" if is_share and label.unit == "%" else label.unit or ""
        return Line(
            self._key(label, cells, "step_" * (role == "step")),
            place,
            self._grid.name(place),
            role,  # type: ignore[arg-type]
            label.name or label.symbol or self._grid.name(place),
            label.symbol,
            unit,
            known_unit(unit),
            self._section(place) if role == "step" else "",
            heading=heading,
            is_share=is_share,
        )

    def _key(self, label: Label, cells: int, prefix: str) -> str:
        """From its symbol, so that it stays when rows are inserted. No student's note has its prefix."""
        words = notation(label.symbol).replace("_", "") or "_".join(label.name.split()[:2])
        stem = prefix + (in_latin(words) or "x")
        for key in (stem, *(f"{stem}{'x' * stem[-1].isdigit()}{number}" for number in range(2, 10_000))):
            if self._keys.isdisjoint(taken := {key, *(f"{key}_{column + 1}" for column in range(cells))}):
                break
        self._keys |= taken
        return key

    def _section(self, place: Place) -> str:
        """The nearest short text above that stands alone over the names and the values, but for the sheet's title."""
        grid, (sheet, row, column) = self._grid, place
        rows = (
            [each for at in range(max(1, column - 4), column + 2) if (each := (sheet, above, at)) in grid.stored]
            for above in range(row - 1, max(row - 150, self._first_rows[sheet]), -1)
        )
        alone = (grid.words(each[0]) for each in rows if len(each) == 1 and each[0][2] < column)
        words = next(filter(None, alone), "")
        return "" if len(words) > 70 or self._along else re.sub(r"^\d+[.)] ", "", words).rstrip(":")

    def _in_order(self, items: Iterable[list[Line]]) -> list[list[Line]]:
        items = sorted(items, key=lambda item: item[0].place)
        owner = {line.place: number for number, item in enumerate(items) for line in item}
        done: dict[int, None] = {}
        for place in self._grid.calculator.plan(line.place for item in items for line in item):
            if place in owner:
                done.pop(owner[place], None)  # A table stands where its last cell can be worked out.
                done[owner[place]] = None
        return [items[number] for number in done]


def in_latin(words: str) -> str:
    """Small letters, digits and underscores, from a letter on."""
    latin = unicodedata.normalize("NFKD", words.lower().translate(LATIN))
    return re.sub(r"^\d", r"x\g<0>", re.sub("[^a-z0-9]+", "_", latin).strip("_")[:24].rstrip("_"))
