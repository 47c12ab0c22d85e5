"""Whether a step still makes sense with one input changed."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from generator.formulas.notation import terms
from solutions.model.choices import Between
from solutions.model.method import Method
from solutions.model.steps import Quantity, Rule, Step
from solutions.physics.dead_ends import DEAD_ENDS

Values = Callable[[str], Any]


def made_from(method: Method, quantity: Quantity) -> list[Quantity]:
    return list(terms(method, quantity.ways[0]).values()) if isinstance(quantity, Step) else []


def is_sound(
    method: Method, step: Step, changed: Quantity, was: Mapping[str, Any], now: Mapping[str, float], value_of: Values
) -> bool:
    """`was` has the formula's terms and its result, and `now` the two that change. All are in SI."""

    def before(key: str) -> Any:
        return was[key] if key in was else value_of(key)

    def after(key: str) -> Any:
        return now[key] if key in now else before(key)

    if isinstance(changed, Step):
        offer = changed.kind.offer(changed.ways[0].rule.apply(value_of)) if changed.kind.free else None
        # An efficiency on a chart is near the best that its machine has.
        too_good = changed.kind.read_by_eye and changed.at_most and after(changed.key) > before(changed.key)
        if too_good or (isinstance(offer, Between) and not offer.allows(after(changed.key))):
            return False
    # Like quantities keep their order: a reduced speed stays below the rated one, and a rod within its piston.
    own = made_from(method, step)
    pairs = [*((changed, other) for other in (*own, *made_from(method, changed))), *((step, other) for other in own)]
    keeps_order = all(
        (before(one.key) - before(other.key)) * (after(one.key) - after(other.key)) > 0
        for one, other in pairs
        if other.unit.dimension == one.unit.dimension != "ratio" and other is not one
    )
    # A fault that the variant has may stay, but not with a result that has grown.
    known = {*_broken(method, now, before)} if after(step.key) < before(step.key) else set()
    return keeps_order and {*_broken(method, now, after)} <= known


def _broken(method: Method, keys: Mapping[str, float], value_of: Values) -> Iterator[Rule]:
    """The checks, conditions and audits that bear on these keys and find fault."""
    checks = (step.ways[0].rule for step in method.steps.values() if step.check)
    for rule in (*checks, *method.conditions, *method.audits):
        with suppress(*DEAD_ENDS):  # The work may lack a value that the rule needs.
            if keys.keys() & {*rule.needs} and bool(rule.apply(value_of)) == (rule in method.audits):
                yield rule
