"""A formula as a tree, which both calculates a step and prints it.

A tree is a number, a text, a truth value, None for an argument that is left out, or a tuple. A tuple starts with
"cell", "area", "root", an operator or a function's name.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

Tree = Any
Place = tuple[int, int, int]
"""The sheet, from 0, and the row and the column, from 1."""
LEAVES = ("cell", "area")


class Area(NamedTuple):
    sheet: int
    top: int
    left: int
    bottom: int
    right: int

    @property
    def rows(self) -> list[list[Place]]:
        columns = range(self.left, self.right + 1)
        return [[(self.sheet, row, column) for column in columns] for row in range(self.top, self.bottom + 1)]

    @property
    def places(self) -> list[Place]:
        return [place for row in self.rows for place in row]

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    def holds(self, place: Place) -> bool:
        return place[0] == self.sheet and self.top <= place[1] <= self.bottom and self.left <= place[2] <= self.right


def kind(tree: Tree) -> str:
    return tree[0] if isinstance(tree, tuple) else ""


def children(tree: Tree) -> tuple[Tree, ...]:
    return tree[1:] if isinstance(tree, tuple) and tree[0] not in LEAVES else ()


def subtrees(tree: Tree) -> Iterator[Tree]:
    waiting = [tree]
    while waiting:
        yield (each := waiting.pop())
        waiting += children(each)[::-1]


def cells_in(tree: Tree) -> list[Place]:
    """Those that it names one by one."""
    return [each[1:] for each in subtrees(tree) if kind(each) == "cell"]


def areas_in(tree: Tree) -> list[Area]:
    return [Area(*each[1:]) for each in subtrees(tree) if kind(each) == "area"]


def references(tree: Tree) -> list[Place]:
    return [*cells_in(tree), *(place for area in dict.fromkeys(areas_in(tree)) for place in area.places)]


def calls(tree: Tree) -> set[str]:
    return {*map(kind, subtrees(tree))} - {"", *LEAVES}


def rewritten(tree: Tree, change: Callable[[Tree], Tree | None]) -> Tree:
    """From the top down. `change` gives None for a part that stays."""
    if (new := change(tree)) is not None:
        return new
    return (tree[0], *(rewritten(each, change) for each in tree[1:])) if children(tree) else tree


def outcomes(tree: Tree) -> Iterator[Tree]:
    """The branches that may give its value."""
    branches = {"IF": slice(2, 4), "IFERROR": slice(1, 3), "IFNA": slice(1, 3), "CHOOSE": slice(2, None)}
    if kind(tree) in branches:
        yield from (each for branch in tree[branches[tree[0]]] for each in outcomes(branch))
    else:
        yield tree


def from_json(value: Any) -> Tree:
    return tuple(map(from_json, value)) if isinstance(value, list | tuple) else value
