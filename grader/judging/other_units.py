"""What a bare number means, if the student had another unit in mind than the step asks for."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

from grader.judging.expectations import Expectation
from solutions.model.choices import Between
from solutions.model.method import Method
from solutions.model.steps import Step
from solutions.model.units import UNITS, Unit
from solutions.physics.dead_ends import DEAD_ENDS
from solutions.records.step_results import Entry

# Nobody gives a longer length, such as a pump's head, in centimetres or millimetres.
LONGEST_IN_SMALL_UNITS = 2.0
# A free value is in another unit only if it is this far below, or above, the largest that is allowed.
FAR_BELOW, FAR_ABOVE = 500, 30


def in_unit(step: Step, typed: float, unit: Unit) -> float:
    """In SI, the number that was typed, taken in another unit."""
    return unit.to_si(step.unit.from_si(typed))


def usual_units(step: Step, typed: float) -> Iterator[Unit]:
    """Those that people use for such a value. One as near as kgf/cm² is to a bar would excuse a miscalculation."""
    if step.unit.key:
        for unit in UNITS.values():
            if unit.dimension == step.unit.dimension and not 0.5 < unit.factor / step.unit.factor < 2:
                small = unit.dimension == "length" and unit.factor < 1
                if not small or abs(in_unit(step, typed, unit)) <= LONGEST_IN_SMALL_UNITS:
                    yield unit


def share_meant(step: Step, typed: float, exact: float) -> float | None:
    """An efficiency of 0.72 % is 72 %, and one of 72 is 0.72. None where the entry stands as it is."""
    if not step.is_share or typed <= 0:
        return None
    other = typed * 100 if step.unit.key == "%" else typed / 100
    return other if exact / 3 <= other <= exact * 3 and not exact / 10 <= typed <= exact * 10 else None


def is_tiny_row(method: Method, step: Step, entries: Mapping[str, Entry], right: Expectation) -> bool:
    """Whether a row of free values is allowed only because any small value is. One alone may stand for zero."""
    if not (step.kind.free and step.row and isinstance(offer := right.result, Between)):
        return False
    row = [entries[cell.key].value for cell in method.rows[step.row] if cell.key in entries]
    values = [step.unit.to_si(value) for value in row if isinstance(value, float) and value]
    return len(values) > 1 and all(0 < value < offer.high / FAR_BELOW for value in values)


def unit_meant(step: Step, typed: float, expectation: Expectation) -> Unit | None:
    """The usual unit in which a number is what a chain leads to."""
    with suppress(*DEAD_ENDS):
        units = [unit for unit in usual_units(step, typed) if expectation.match(in_unit(step, typed, unit))]
        if units and step.kind.free and isinstance(offer := expectation.result, Between):
            if offer.high / FAR_BELOW <= typed <= offer.high * FAR_ABOVE:
                return None
            return min(units, key=lambda unit: abs(in_unit(step, typed, unit) - offer.default))
        return next(iter(units), None)
    return None
