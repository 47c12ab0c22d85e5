"""Finds where a model solves an equation: by Goal Seek, or by a ladder of trials."""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from hydrograde.authoring.importing.grid import ACROSS, DOWN, Direction, Grid, moved
from hydrograde.authoring.importing.labels import GOAL_SEEK, Labels
from solutions.imported.calculating import compiled, outcome
from solutions.imported.cell_values import Values, is_number
from solutions.imported.trees import Place, Tree, kind
from variants.messages import _

RESIDUAL = re.compile(r"residual|невязк|нев.?язк|разност|різниц|error|balance|баланс|difference", re.IGNORECASE)
NEAR_ZERO, SETTLED = 5e-3, 0.02
Ladder = tuple[tuple[Place, ...], ...]


def goal_seeks(grid: Grid, labels: Labels, givens: Collection[Place], left_out: Collection[Place]) -> dict[Place, Tree]:
    """The tree of a root, for each typed value that makes a difference vanish which any other value would not."""
    roots: dict[Place, Tree] = {}
    for place in (each for each in grid.order if each not in left_out and len(roots) < 5):
        residual = _signed(grid.cells[place])
        if residual is None or not _vanishes(residual, grid.values):
            continue
        plan = grid.calculator.plan([place], givens)
        typed = [each for each in plan if is_number(grid.cells[each]) and grid.cells[each] and each not in givens]
        sought = [
            each for each in typed[:60] if each not in roots and not _vanishes(residual, _with_more(grid, each, plan))
        ]
        marked = [
            each
            for each in sought
            if any(GOAL_SEEK.search(grid.words(moved(each, ACROSS, gap))) for gap in range(-3, 5))
        ]
        long = [
            each
            for each in sought
            if len(f"{grid.cells[each]:.12e}".partition("e")[0].rstrip("0")) > 6 and each not in grid.formulas
        ]
        if len(found := marked or long) == 1:
            grid.cells[place] = residual
            roots[found[0]] = ("root", ("cell", *place), grid.cells[found[0]])
        elif sought and RESIDUAL.search(labels.of(place)[0].name):
            grid.doubts[place] = _(
                "This looks like the residual of a Goal Seek, but we cannot tell which value was sought. Write “Goal "
                "Seek” beside that value."
            )
    return roots


def _signed(tree: Tree) -> Tree | None:
    """Without its ABS, which would hide the side."""
    if kind(tree) == "ABS":
        return _signed(tree[1])
    if kind(tree) in ("*", "/") and (inner := _signed(tree[1])) is not None:
        return inner
    return tree if kind(tree) in ("-", "+") else None


def _vanishes(residual: Tree, values: Values) -> bool:
    whole, *terms = (outcome(compiled(each), values) for each in (residual, *residual[1:]))
    return all(map(is_number, (whole, *terms))) and abs(whole) < NEAR_ZERO * max(map(abs, terms))


def _with_more(grid: Grid, typed: Place, plan: Sequence[Place]) -> Values:
    moving = grid.calculator.after([typed], plan)
    values = Values({place: grid.values[place] for place in plan if place not in moving})
    values[typed] *= 1.2
    return grid.calculator.run(moving, values)


def ladders(grid: Grid) -> Iterator[Ladder]:
    """Dragged formulas in which each round starts from the one before, and which settle."""
    for direction in (DOWN, ACROSS):
        blocks = defaultdict[tuple[int, int], list[list[Place]]](list)
        for run in grid.runs(direction):
            blocks[run[0][0], run[-1][1 + direction[1]]].append(run)
        for runs in blocks.values():
            before = {run[-2] for run in runs}
            fed = {need for run in runs for need in grid.calculator.needs(run[-1]) if need in before}
            if max(map(len, runs)) > 2 and any(_settles(grid, run) for run in runs if run[-2] in fed):
                yield _rounds(grid, runs, direction)


def _settles(grid: Grid, run: Sequence[Place]) -> bool:
    values = [grid.values[place] for place in run]
    if not all(map(is_number, values)) or len(set(values)) == 1:
        return False
    moves = [abs(later - earlier) for earlier, later in pairwise(values)]
    return math.isclose(values[-1], values[-2], rel_tol=SETTLED) and moves[-1] < max(moves) / 4


def _rounds(grid: Grid, runs: Sequence[Sequence[Place]], direction: Direction) -> Ladder:
    """The first round has its own formulas, or typed values."""
    ends, count = sorted(run[-1] for run in runs), max(map(len, runs))
    seeds = [moved(each, direction, -count) for each in ends]
    count += all(map(grid.is_value, seeds))
    rounds = (tuple(moved(each, direction, -back) for each in ends) for back in range(count - 1, -1, -1))
    return tuple(tuple(place for place in row if place in grid.cells) for row in rounds)
