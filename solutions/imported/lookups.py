"""A spreadsheet's functions that look into tables."""

import re
import statistics
from collections.abc import Callable
from typing import Any

from solutions.imported.cell_values import Block, is_number, number, order, single, spread, whole
from solutions.physics.dead_ends import NoSolution

COMPARISONS = {"=": (0,), "<>": (-1, 1), "<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}


def match(wanted: Any, among: Any, mode: Any = 1.0) -> float:
    """From 1. Mode 0 is exact, 1 the last that is not more, and -1 the last that is not less."""
    wanted, mode, found = single(wanted), whole(mode), 0
    for place, each in enumerate(spread(among), 1):
        if each is not None and isinstance(each, str) == isinstance(wanted, str):
            sign = order(each, wanted)
            if not mode and not sign:
                return float(place)
            if sign * mode > 0:
                break
            found = place if mode else 0
    if not found:
        raise NoSolution
    return float(found)


def index(block: Block, row: Any, column: Any = None) -> Block:
    (height, width), row, across = block.shape, whole(row), whole(column)
    if column is None and height == 1:
        row, across = 1, row
    return block.part(max(row - 1, 0), max(across - 1, 0), 1 if row else height, 1 if across else width)


def vlookup(wanted: Any, block: Block, column: Any, nearest: Any = True) -> Block:
    row = match(wanted, block.part(0, 0, height=block.shape[0]), float(bool(number(nearest))))
    return block.part(int(row) - 1, whole(column) - 1)


def hlookup(wanted: Any, block: Block, row: Any, nearest: Any = True) -> Block:
    column = match(wanted, block.part(0, 0, width=block.shape[1]), float(bool(number(nearest))))
    return block.part(whole(row) - 1, int(column) - 1)


def lookup(wanted: Any, among: Any, results: Any = None) -> Any:
    if results is None and isinstance(among, Block):
        height, width = among.shape
        return vlookup(wanted, among, width) if height >= width else hlookup(wanted, among, height)
    return spread(results)[int(match(wanted, among)) - 1]


def xlookup(wanted: Any, among: Any, results: Any, otherwise: Any = None, mode: Any = None) -> Any:
    wanted, side = single(wanted), whole(mode)
    pairs = zip(spread(among), spread(results), strict=True)
    fitting = [pair for pair in pairs if isinstance(pair[0], type(wanted)) and order(pair[0], wanted) in (0, side)]
    if not fitting and otherwise is not None:
        return otherwise
    return (max if side < 0 else min)(fitting, key=lambda pair: pair[0])[1]


def offset(reach: Block, start: Block, down: Any, across: Any, height: Any = None, width: Any = None) -> Block:
    """Its `reach` is all that it may read, which is worked out when the formula is."""
    down, across = start.area.top - reach.area.top + whole(down), start.area.left - reach.area.left + whole(across)
    return reach.part(down, across, whole(height) or start.shape[0], whole(width) or start.shape[1])


def between(first: Block, last: Block) -> Block:
    return Block(first.values, first.area._replace(bottom=last.area.bottom, right=last.area.right))


def line(ys: Any, xs: Any) -> tuple[float, float]:
    """The slope and the intercept."""
    pairs = [pair for pair in zip(spread(xs), spread(ys), strict=True) if all(map(is_number, pair))]
    slope, intercept = statistics.linear_regression(*zip(*pairs, strict=True))
    return slope, intercept


def forecast(x: Any, ys: Any, xs: Any) -> float:
    slope, intercept = line(ys, xs)
    return slope * number(x) + intercept


def meeting(values: Any, criterion: Any, results: Any = None) -> list[Any]:
    """The `results` whose `values` meet a criterion such as "<5"."""
    sign, wanted = "=", single(criterion)
    if isinstance(wanted, str) and (parts := re.fullmatch(r"(<>|[<>]?=|[<>])?(.*)", wanted, re.DOTALL)):
        sign, wanted = parts[1] or "=", number(parts[2]) if re.fullmatch(r"-?\d[\d.,e+-]*", parts[2]) else parts[2]
    return [
        result
        for each, result in zip(spread(values), spread(values if results is None else results), strict=True)
        if each is not None and isinstance(each, str) == isinstance(wanted, str)
        if order(each, wanted) in COMPARISONS[sign]
    ]


LOOKUPS: dict[str, Callable[..., Any]] = {
    "MATCH": match,
    "INDEX": index,
    "VLOOKUP": vlookup,
    "HLOOKUP": hlookup,
    "LOOKUP": lookup,
    "XLOOKUP": xlookup,
    "OFFSET": offset,
    ":": between,
    "FORECAST": forecast,
    "TREND": lambda ys, xs, x: forecast(x, ys, xs),
    "SLOPE": lambda ys, xs: line(ys, xs)[0],
    "INTERCEPT": lambda ys, xs: line(ys, xs)[1],
    "COUNTIF": lambda values, criterion: float(len(meeting(values, criterion))),
    "SUMIF": lambda *arguments: float(sum(filter(is_number, meeting(*arguments)))),
    "MINIFS": lambda results, values, criterion: min(meeting(values, criterion, results), default=0.0),
    "MAXIFS": lambda results, values, criterion: max(meeting(values, criterion, results), default=0.0),
    "SMALL": lambda values, place: sorted(filter(is_number, spread(values)))[range(whole(place))[-1]],
    "LARGE": lambda values, place: sorted(filter(is_number, spread(values)))[::-1][range(whole(place))[-1]],
}
