"""A model workbook's cells as trees, held against the results that it stores."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from grader.reading.spreadsheets.model import Book, address
from hydrograde.authoring.importing import limits
from hydrograde.authoring.importing.parsing import Parser
from solutions.imported.calculating import Calculator
from solutions.imported.cell_values import Values, is_number
from solutions.imported.trees import LEAVES, Place, Tree, areas_in, children, kind, references, subtrees
from solutions.physics.dead_ends import NoSolution
from variants.messages import InputError, Text, _

DOWN, ACROSS = (1, 0), (0, 1)
UNPRINTABLE = re.compile(r"[\x00-\x08\x0e-\x1b\x7f\u200b-\u200f\ud800-\uf8ff\ufe00-\ufe0f\U00010000-\U0010ffff]")
Direction = tuple[int, int]


def moved(place: Place, direction: Direction, count: int = 1) -> Place:
    return place[0], place[1] + direction[0] * count, place[2] + direction[1] * count


def other(direction: Direction) -> Direction:
    return direction[1], direction[0]


def agree(ours: Any, stored: Any) -> bool:
    if isinstance(ours, Exception) or isinstance(stored, Exception):
        return isinstance(ours, Exception) and isinstance(stored, Exception)
    if isinstance(ours, str) or isinstance(stored, str):
        return ours == stored
    return math.isclose(ours, stored, rel_tol=1e-6, abs_tol=1e-9)


class Grid:
    """`cells` leaves out the formulas that are in doubt, and all that depend on them."""

    def __init__(self, book: Book) -> None:
        self.book, self.doubts = book, dict[Place, Text]()
        self.cells, self.stored, self.formulas = dict[Place, Tree](), Values(), set[Place]()
        limits.require_within(sum(len(sheet.cells) + len(sheet.blank_formulas) for sheet in book.sheets), limits.CELLS)
        self._read()
        limits.require_within(self.work(self.formulas), limits.WORK // 3)
        self._compare()
        self.calculator = Calculator(self.cells)
        self.order = [place for place in self.calculator.plan(sorted(self.cells)) if kind(self.cells[place])]
        self.values = self.calculator.run(self.calculator.plan(self.cells), Values())
        self.users = defaultdict[Place, list[Place]](list)
        for place in self.order:
            for need in self.calculator.needs(place):
                self.users[need].append(place)

    def name(self, place: Place) -> str:
        return f"{self.book.sheets[place[0]].name}!{address(*place[1:])}"

    def words(self, place: Place) -> str:
        """A typed text."""
        value = self.stored.get(place)
        return one_line(value) if isinstance(value, str) and place not in self.formulas else ""

    def is_value(self, place: Place) -> bool:
        """A number, a formula, or a text that a formula uses by itself."""
        if place in self.formulas or is_number(self.stored.get(place)):
            return True
        return any(("cell", *place) in subtrees(self.cells[user]) for user in self.users.get(place, ())[:3])

    def is_per_cent(self, place: Place) -> bool:
        cell = self.book.sheets[place[0]].cells.get(place[1:])
        return bool(cell and cell.percent)

    def beside(self, place: Place) -> str:
        cell = self.book.sheets[place[0]].cells.get(place[1:])
        return cell.beside if cell else ""

    def work(self, places: Iterable[Place]) -> int:
        trees = [self.cells[place] for place in places if place in self.cells]
        return sum(sum(1 for _part in subtrees(tree)) + sum(area.size for area in areas_in(tree)) for tree in trees)

    def is_dragged(self, place: Place, direction: Direction) -> bool:
        """Whether the next cell holds this one's formula, dragged."""
        first, second = self.cells.get(place), self.cells.get(moved(place, direction))
        return bool(kind(first)) and first != second and _is_shifted(first, second, direction)

    def runs(self, direction: Direction) -> Iterator[list[Place]]:
        for place in sorted(self.order):
            if self.is_dragged(place, direction) and not self.is_dragged(moved(place, direction, -1), direction):
                run = [place]
                while self.is_dragged(run[-1], direction):
                    run.append(moved(run[-1], direction))
                yield run

    def _read(self) -> None:
        parser, written = Parser(self.book), dict[Place, str]()
        for number, sheet in enumerate(self.book.sheets):
            for position, formula in sheet.blank_formulas.items():
                self.stored[place := (number, *position)], written[place] = "", formula
            for position, cell in sheet.cells.items():
                place = (number, *position)
                if cell.kind != "uncalculated":
                    self.stored[place] = NoSolution() if cell.kind == "error" else cell.value
                if cell.formula:
                    written[place] = cell.formula
                else:
                    self.cells[place] = ("NA",) if cell.kind == "error" else cell.value
        limits.require_within(len(written), limits.FORMULAS)
        self.formulas = set(written)
        for place, formula in written.items():
            try:
                self.cells[place] = 0.0 if (tree := parser.tree(formula, place[0])) is None else tree
            except InputError as error:
                self.doubts[place] = error.text

    def _compare(self) -> None:
        """Each formula is worked from the stored values of its own cells, so a doubt names the cause alone."""
        calculator, known = Calculator(self.cells), Values(self.stored)
        plan, lost = calculator.plan(sorted(self.cells)), set(self.doubts)
        for place in calculator.circular:
            self.doubts[place] = _(
                "The formula depends on its own result. Use Goal Seek or a row for each trial instead."
            )
        for place in (each for each in plan if each in self.formulas):
            if place in calculator.circular or not lost.isdisjoint(references(self.cells[place])):
                lost.add(place)
            elif not agree(ours := calculator.value(place, known), known.setdefault(place, ours)):
                lost.add(place)
                self.doubts[place] = _(
                    "The workbook has {stored} here, but the formula gives us {ours}. Recalculate and save the "
                    "workbook; if that does not help, simplify the formula.",
                    stored=shown(known[place]),
                    ours=shown(ours),
                )
        lost.update(calculator.after(lost, plan + plan * bool(calculator.circular)))
        self.cells = {place: tree for place, tree in self.cells.items() if place not in lost}
        # A formula of plain numbers, such as =1/3, is a constant.
        for place in [each for each in self.formulas if kind(tree := self.cells.get(each)) and not references(tree)]:
            if not isinstance(value := calculator.value(place, known), Exception):
                self.cells[place] = value


def one_line(text: str) -> str:
    """Without emoji and control characters, which no sheet can print."""
    return " ".join(UNPRINTABLE.sub("", text).split())


def shown(value: Any) -> object:
    return _("an error") if isinstance(value, Exception) else value if is_number(value) else f"“{str(value)[:40]}”"


def _is_shifted(first: Tree, second: Tree, direction: Direction) -> bool:
    if kind(first) != kind(second) or not kind(first):
        return bool(first == second)
    if kind(first) in LEAVES:
        corners = ((first[at : at + 2], second[at : at + 2]) for at in range(2, len(first), 2))
        return first[1] == second[1] and all((b[0] - a[0], b[1] - a[1]) in ((0, 0), direction) for a, b in corners)
    parts = children(first), children(second)
    return len(first) == len(second) and all(_is_shifted(*pair, direction) for pair in zip(*parts, strict=True))
