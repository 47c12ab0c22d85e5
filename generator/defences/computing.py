"""A `compute` question: one step again, with one input changed."""

import math
import random
import re
from collections.abc import Callable, Sequence
from typing import Any

from generator.defences.soundness import is_sound, made_from
from generator.formulas.notation import terms
from generator.formulas.values import evaluate
from solutions.model.method import Method
from solutions.model.steps import Given, Quantity, Step
from solutions.records.tickets import TOLERANCE, Question, QuestionKind

FEWEST_TERMS, MOST_TERMS = 2, 7
OPERATION = re.compile(r"\\cdot|\\d?frac|\\sqrt|\\sin|\^| [-+] ")


def compute_question(
    method: Method, key: str, changed: str, value_of: Callable[[str], Any], rng: random.Random, operations: int
) -> Question | None:
    """The answer is that of the step's function. The printed formula, on the printed numbers, must give it too.

    The formula must have so many `operations`.
    """
    step = method.steps[key]
    quantities = {each.key: each for each in terms(method, step.ways[0]).values()}
    quantity = quantities[changed]
    is_a_constant = isinstance(quantity, Given) and quantity.default is not None
    feeds_another = any(quantity in made_from(method, each) for each in quantities.values())
    has_parts = step.own_units and not quantities.keys().isdisjoint(method.helpers)
    if not FEWEST_TERMS <= len(quantities) <= MOST_TERMS or is_a_constant or feeds_another or has_parts:
        return None
    values = {
        name: float(f"{each.shown(value_of(name)):.{6 if name in method.givens else 4}g}")
        for name, each in quantities.items()
    }

    def worked(shown: dict[str, float]) -> float:
        known = {name: quantities[name].computable(value) for name, value in shown.items()}
        result = step.ways[0].rule.apply(lambda name: known[name] if name in known else value_of(name))
        return step.unit.from_si(float(step.kind.reference(result)))  # type: ignore[arg-type]

    idle = sum(
        quantities[name].computable(value) == 1 and not quantities[name].unit.key.strip("%")
        for name, value in values.items()
    )
    if len(OPERATION.findall(step.ways[0].formula)) - idle < operations or not all(values.values()):
        return None
    options, before = changed_values(quantity, values[changed]), worked(values)
    for value in rng.sample(options, len(options)):
        answer = worked(shown := values | {changed: value})
        now = {changed: quantity.unit.to_si(value), key: step.unit.to_si(answer)}
        is_new = answer > 0 and abs(answer - before) > 4 * TOLERANCE * answer
        was = {name: quantities[name].computable(each) for name, each in values.items()} | {
            key: step.computable(before)
        }
        if is_new and is_sound(method, step, quantity, was, now, value_of) and _as_printed(method, key, shown, answer):
            return Question(QuestionKind.COMPUTE, key, float(f"{answer:.4g}"), {changed: value}, values)
    return None


def _as_printed(method: Method, key: str, shown: dict[str, float], answer: float) -> bool:
    if method.steps[key].own_units:  # One tree gives both.
        return True
    step = method.steps[key]
    numbers = {
        name: method.formula_unit(step, each.unit).from_si(each.unit.to_si(shown[each.key]))
        for name, each in terms(method, step.ways[0]).items()
    }
    try:
        results = [evaluate(step.ways[0].formula, pi, **numbers) for pi in (math.pi, 3.14)]
    except (ValueError, SyntaxError, NameError):  # An author's own notation, which `verify` reports.
        return True
    unit = method.formula_unit(step, step.unit)
    return all(math.isclose(step.unit.from_si(unit.to_si(each)), answer, rel_tol=TOLERANCE / 3) for each in results)


FACTORS = (0.7, 0.75, 0.8, 1.2, 1.25, 1.3)
MOST_EFFICIENT = 0.98


def changed_values(quantity: Quantity, value: float, factors: Sequence[float] = FACTORS) -> list[float]:
    """Round values that differ clearly from this one, and still make sense. All are in the quantity's own unit."""
    if quantity.key == "g" or quantity.unit.dimension == "density" or (isinstance(quantity, Given) and quantity.among):
        return []
    whole = value.is_integer() and abs(value) < 10 and not quantity.unit.key  # A count stays whole.
    values = (float(round(value * factor) if whole else f"{value * factor:.2g}") for factor in factors)
    return [
        each
        for each in dict.fromkeys(values)
        if abs(each - value) > 0.6 * min(abs(factor - 1) for factor in factors) * abs(value)
        and _is_possible(quantity, value, each)
    ]


def _is_possible(quantity: Quantity, before: float, after: float) -> bool:
    if isinstance(quantity, Given) and quantity.within and not quantity.within[0] <= after <= quantity.within[1]:
        return False
    if isinstance(quantity, Step) and quantity.at_most is not None and quantity.unit.to_si(after) > quantity.at_most:
        return False
    # A ratio keeps its side of one: an efficiency stays below it, and a reserve above.
    was, now = quantity.unit.to_si(before), quantity.unit.to_si(after)
    return after != 0 and not (quantity.unit.dimension == "ratio" and was < 2 and (was <= 1) != (now < MOST_EFFICIENT))
