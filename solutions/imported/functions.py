"""A spreadsheet's operators and functions. Each takes the values of its arguments."""

import math
import operator
import statistics
from collections.abc import Callable, Iterable
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from functools import partial
from typing import Any

from solutions.imported.cell_values import is_number, number, numbers, single, spread, text, whole
from solutions.imported.lookups import LOOKUPS
from solutions.imported.roots import root_near

LONGEST_TEXT = 2000


def _of_numbers(function: Callable[..., Any]) -> Callable[..., float]:
    return lambda *arguments: float(function(*map(number, arguments)))


def _of_many(function: Callable[[list[float]], Any]) -> Callable[..., float]:
    return lambda *arguments: float(function(list(numbers(arguments))))


def _rounded(way: str, value: Any, digits: Any = 0.0) -> float:
    places = max(-30, min(whole(digits), 30))
    return float(Decimal(f"{number(value):.12g}").scaleb(places).to_integral_value(way).scaleb(-places))


def _to_a_multiple(way: Callable[[float], float]) -> Callable[..., float]:
    return _of_numbers(lambda value, step=1.0: step and float(f"{way(round(value / step, 9)) * step:.14g}"))


def _power(base: float, exponent: float) -> float:
    if base < 0 and 0 < abs(exponent) < 1 and round(1 / exponent, 9) % 2 == 1:  # An odd root.
        return -math.pow(-base, exponent)
    return math.pow(base, exponent)


def _joined(*parts: Any) -> str:
    return "".join(text(each) for part in parts for each in spread(part))[:LONGEST_TEXT]


def _padded(value: Any, form: Any) -> str:
    """Only a format of zeros, as a record book's number has."""
    if set(zeros := text(form)) != {"0"}:
        raise ValueError(zeros)
    return f"{_rounded(ROUND_HALF_UP, value):0{len(zeros)}.0f}"


def _present_value(rate: float, flows: Iterable[float]) -> float:
    return math.fsum(flow / (1 + rate) ** year for year, flow in enumerate(flows, 1))


def _rate_of_return(flows: Any, _guess: Any = None) -> float:
    return root_near(lambda growth: _present_value(growth - 1, numbers([flows])), 1.1) - 1


def _annuity(rate: float, years: float, in_advance: float) -> float:
    """What payments of one come to at the end."""
    return (1 + rate * bool(in_advance)) * (math.pow(1 + rate, years) - 1) / rate if rate else years


ARITHMETIC: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": _power,
}
OF_ONE_NUMBER = "sqrt exp log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh degrees radians erf erfc"
FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name.upper(): _of_numbers(getattr(math, name)) for name in OF_ONE_NUMBER.split()},
    **LOOKUPS,
    "NEG": _of_numbers(operator.neg),
    "PI": lambda: math.pi,
    "ABS": _of_numbers(abs),
    "LN": _of_numbers(math.log),
    "LOG": _of_numbers(lambda value, base=10.0: math.log(value, base)),
    "COT": _of_numbers(lambda angle: 1 / math.tan(angle)),
    "ATAN2": _of_numbers(lambda x, y: math.atan2(y, x)),
    "SIGN": _of_numbers(lambda value: (value > 0) - (value < 0)),
    "FACT": _of_numbers(lambda value: math.gamma(int(value) + 1)),
    "MOD": _of_numbers(operator.mod),
    "QUOTIENT": _of_numbers(lambda value, by: math.trunc(value / by)),
    "INT": _to_a_multiple(math.floor),
    "FLOOR": _to_a_multiple(math.floor),
    "CEILING": _to_a_multiple(math.ceil),
    "MROUND": _to_a_multiple(partial(_rounded, ROUND_HALF_UP)),
    "EVEN": _of_numbers(lambda value: 2 * _rounded(ROUND_UP, value / 2)),
    "ROUND": partial(_rounded, ROUND_HALF_UP),
    "ROUNDUP": partial(_rounded, ROUND_UP),
    "ROUNDDOWN": partial(_rounded, ROUND_DOWN),
    "TRUNC": partial(_rounded, ROUND_DOWN),
    "SUM": _of_many(math.fsum),
    "SUMSQ": _of_many(lambda values: math.fsum(each**2 for each in values)),
    "PRODUCT": _of_many(math.prod),
    "MIN": _of_many(partial(min, default=0)),
    "MAX": _of_many(partial(max, default=0)),
    "COUNT": _of_many(len),
    "AVERAGE": _of_many(statistics.fmean),
    "MEDIAN": _of_many(statistics.median),
    "GEOMEAN": _of_many(statistics.geometric_mean),
    "STDEV": _of_many(statistics.stdev),
    "SUMPRODUCT": lambda *rows: math.fsum(
        math.prod(each if is_number(each) else 0 for each in column) for column in zip(*map(spread, rows), strict=True)
    ),
    "NPV": lambda rate, *flows: _present_value(number(rate), numbers(flows)),
    "IRR": _rate_of_return,
    "PMT": _of_numbers(lambda r, n, now, end=0.0, early=0.0: -(now * math.pow(1 + r, n) + end) / _annuity(r, n, early)),
    "PV": _of_numbers(
        lambda r, n, paid, end=0.0, early=0.0: -(paid * _annuity(r, n, early) + end) / math.pow(1 + r, n)
    ),
    "FV": _of_numbers(lambda r, n, paid, now=0.0, early=0.0: -now * math.pow(1 + r, n) - paid * _annuity(r, n, early)),
    "ARRAY": lambda *values: list(values),
    "AND": lambda *tests: all(number(each) for test in tests for each in spread(test)),
    "OR": lambda *tests: any(number(each) for test in tests for each in spread(test)),
    "NOT": lambda test: not number(test),
    "ISBLANK": lambda value: single(value) is None,
    "ISEVEN": lambda value: whole(value) % 2 == 0,
    "ISODD": lambda value: whole(value) % 2 == 1,
    "NA": lambda: number(math.nan),
    "&": _joined,
    "VALUE": number,
    "TEXT": _padded,
    "LEN": lambda value: float(len(text(value))),
    "TRIM": lambda value: " ".join(text(value).split()),
    "LEFT": lambda value, count=1.0: text(value)[: whole(count)],
    "RIGHT": lambda value, count=1.0: text(value)[max(len(text(value)) - whole(count), 0) :],
    "MID": lambda value, start, count: text(value)[range(whole(start))[-1] :][: whole(count)],
}
