"""The usual slips with a formula's inputs: a number in another unit than the formula takes, a radius for a diameter."""

import math
import re
from collections.abc import Iterator
from functools import lru_cache, partial
from operator import mul
from typing import NamedTuple

from solutions.model.method import Method
from solutions.model.slips import Slip, radius_for
from solutions.model.steps import Mistake, Quantity, Step
from solutions.model.units import UNITS, Unit, si_unit
from variants.messages import Text, _

PER_CENT = _("Per cent and fractions seem to be mixed up.")
FLOWS_MIXED_UP = "m3/h for l/s"
DIAMETER = re.compile(r"[dD]′?(_.*)?")
RPM, RADIANS = UNITS["rpm"], UNITS["rad/s"]


class InputSlip(NamedTuple):
    """`confusion` is the same wherever the slip recurs."""

    mistake: Mistake
    confusion: str


@lru_cache(maxsize=1024)
def input_slips(method: Method, step: Step) -> tuple[InputSlip, ...]:
    """Each for one input, and for all the inputs that it suits."""
    rule, known = step.ways[0].rule, {**method.givens, **method.helpers, **method.steps}
    names: dict[tuple[str, Text, float, str], list[str]] = {}
    for name, source in rule.sources.items():
        for slip in _slips(method, step, known[source]) if isinstance(source, str) and source in known else ():
            names.setdefault(slip, []).append(name)
    return tuple(
        InputSlip(Slip(key, hint, dict.fromkeys(group, partial(mul, factor))).of(rule), confusion)
        for (key, hint, factor, confusion), alike in names.items()
        for group in dict.fromkeys((tuple(alike), *((name,) for name in alike if confusion != FLOWS_MIXED_UP)))
    )


def _slips(method: Method, step: Step, term: Quantity) -> Iterator[tuple[str, Text, float, str]]:
    """The key, the hint, the factor by which the input is off, and the confusion."""
    taken = method.formula_unit(step, term.unit)
    for unit in dict.fromkeys((term.unit, si_unit(term.unit))):
        if unit.factor != taken.factor:
            hint = PER_CENT if unit.dimension == "ratio" else _not_converted(unit, taken)
            yield "input_unit", hint, taken.factor / unit.factor, f"{unit.key} put in"
    if step.own_units and taken.factor != 1:  # Such a formula converts the value itself.
        hint = PER_CENT if taken.dimension == "ratio" else _not_converted(taken, si_unit(taken))
        yield "input_unit", hint, 1 / taken.factor, f"{taken.key} put in"
    if taken is RADIANS:
        yield "input_unit", _not_converted(RPM, RADIANS), 30 / math.pi, "rpm for rad/s"
    if taken is RPM:
        yield "input_unit", _not_converted(RADIANS, RPM), math.pi / 30, "rpm for rad/s"
    if taken.dimension == "flow" and method.awards_accuracy:
        hint = _("A flow in m³/h seems to stand for one in l/s, or the reverse.")
        yield from (("input_unit", hint, factor, FLOWS_MIXED_UP) for factor in (3.6, 1 / 3.6))
    symbol = term.symbol if isinstance(term.symbol, str) else term.symbol.message
    if taken.dimension == "length" and DIAMETER.fullmatch(symbol):
        radius = radius_for()
        yield radius.key, radius.hint, 0.5, ""


def _not_converted(unit: Unit, taken: Unit) -> Text:
    return _("A value in {unit} seems not to be converted, as to {base}.", unit=unit.label, base=taken.label)
