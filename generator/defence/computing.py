"""A `compute` question: one step again, with one input changed."""

import math
import random
from collections.abc import Callable
from typing import Any

from generator.defence.changes import changed_values
from generator.formula_values import evaluate
from generator.notation import formula_unit, terms
from solutions.model.method import Method
from solutions.model.steps import Given
from solutions.records.tickets import TOLERANCE, Question, QuestionKind

FEWEST_TERMS, MOST_TERMS = 2, 7


def compute_question(
    method: Method, key: str, changed: str, value_of: Callable[[str], Any], rng: random.Random
) -> Question | None:
    """The answer is that of the step's function. The printed formula, on the printed numbers, must give it too."""
    step = method.steps[key]
    quantities = {each.key: each for each in terms(method, step.ways[0]).values()}
    quantity = quantities[changed]
    is_a_constant = isinstance(quantity, Given) and quantity.default is not None
    if not FEWEST_TERMS <= len(quantities) <= MOST_TERMS or is_a_constant:
        return None
    values = {
        name: float(f"{each.shown(value_of(name)):.{6 if name in method.givens else 4}g}")
        for name, each in quantities.items()
    }

    def worked(shown: dict[str, float]) -> float:
        known = {name: quantities[name].computable(value) for name, value in shown.items()}
        result = step.ways[0].rule.apply(lambda name: known[name] if name in known else value_of(name))
        return step.unit.from_si(float(step.kind.reference(result)))  # type: ignore[arg-type]

    options, before = changed_values(quantity, values[changed]), worked(values)
    for value in rng.sample(options, len(options)):
        answer = worked(shown := values | {changed: value})
        if answer > 0 and abs(answer - before) > 4 * TOLERANCE * answer and _as_printed(method, key, shown, answer):
            return Question(QuestionKind.COMPUTE, key, float(f"{answer:.4g}"), {changed: value}, values)
    return None


def _as_printed(method: Method, key: str, shown: dict[str, float], answer: float) -> bool:
    step = method.steps[key]
    numbers = {
        name: formula_unit(method, step, each.unit).from_si(each.unit.to_si(shown[each.key]))
        for name, each in terms(method, step.ways[0]).items()
    }
    try:
        results = [evaluate(step.ways[0].formula, pi, **numbers) for pi in (math.pi, 3.14)]
    except (ValueError, SyntaxError, NameError):  # An author's own notation, which `verify` reports.
        return True
    unit = formula_unit(method, step, step.unit)
    return all(math.isclose(step.unit.from_si(unit.to_si(each)), answer, rel_tol=TOLERANCE / 3) for each in results)
