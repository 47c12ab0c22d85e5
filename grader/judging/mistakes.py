"""Finds the known slip that reproduces a wrong value."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from operator import mul

from grader.judging.chains import Chain
from grader.judging.expectations import Expectation
from grader.judging.other_units import usual_units
from solutions.model.slips import Slip
from solutions.model.solver import Solution
from solutions.model.steps import Mistake, Rule, Step
from solutions.model.units import UNITS, si_unit
from solutions.model.values import Value, Words
from solutions.physics.dead_ends import DEAD_ENDS
from solutions.records.scoring import Marking
from variants.messages import _


@dataclass(frozen=True)
class Diagnosis:
    """`helper` and `rule` are set where the slip lies in a shared curve, so that later steps can carry it.

    `confusion` names a slip with units that would be one and the same wherever it recurs.
    """

    key: str
    hint: Words
    helper: str = ""
    rule: Rule | None = None
    confusion: str = ""


def diagnose(step: Step, typed: Value, chain: Chain, marking: Marking, led: Expectation) -> Diagnosis | None:
    """`led` is what the chain leads to at this step."""
    method = chain.task.method
    if isinstance(typed, str) and typed not in Solution(chain.task).options(step):
        return Diagnosis("not_on_the_sheet", _("This is not one of those offered on your sheet."))
    if found := declared_slip(step, typed, chain, marking):
        return found
    if isinstance(typed, float) and typed and (found := _unit_slip(step, typed, chain, marking, led)):
        return found
    for key in method.reached(step.ways[0].rule):
        for mistake in method.helpers[key].mistakes if key in method.helpers else ():
            if Expectation(step, chain.with_slip(key, mistake.rule), marking).match(typed) is not None:
                return Diagnosis(mistake.key, mistake.hint, key, mistake.rule)
    return None


def declared_slip(step: Step, typed: Value, chain: Chain, marking: Marking) -> Diagnosis | None:
    for mistake in step.mistakes:
        if Expectation(step, chain, marking, [mistake.rule]).match(typed) is not None:
            return Diagnosis(mistake.key, mistake.hint)
    return None


def another_unit(step: Step) -> Diagnosis:
    if step.unit.dimension == "ratio":
        return Diagnosis("per_cent_for_fraction", _("Per cent and fractions seem to be mixed up."))
    return Diagnosis(
        "answer_unit", _("The answer seems to be in another unit. Give it in {unit}.", unit=step.unit.label)
    )


def _unit_slip(step: Step, typed: float, chain: Chain, marking: Marking, expectation: Expectation) -> Diagnosis | None:
    """The hints name no factor and no direction, since either would give the value away."""
    others = {unit.factor for unit in UNITS.values() if unit.dimension == step.unit.dimension} - {step.unit.factor}
    if chain.task.method.awards_accuracy:
        others = {unit.factor for unit in usual_units(step, typed)}
    if step.kind.free and step.unit.dimension != "ratio":
        return None
    if any(expectation.match(typed / step.unit.factor * factor) is not None for factor in others):
        return another_unit(step)
    if not step.kind.calculated:
        return None
    for unit, mistake in _unconverted_inputs(step, chain):
        if Expectation(step, chain, marking, [mistake.rule]).match(typed) is not None:
            return Diagnosis(mistake.key, mistake.hint, confusion=f"{unit} put in")
    for mistake in _flows_mixed_up(step, chain) if chain.task.method.awards_accuracy else ():
        if Expectation(step, chain, marking, [mistake.rule]).match(typed) is not None:
            return Diagnosis(mistake.key, mistake.hint, confusion="m3/h for l/s")
    for factor in (1e3, 1e6, 60, 3600):
        if any(expectation.match(each) is not None for each in (typed * factor, typed / factor)):
            hint = _("A unit seems not to be converted. Check the unit of every term.")
            return Diagnosis("unit_factor", hint, confusion=f"{factor} in {step.line}")
    return None


def _flows_mixed_up(step: Step, chain: Chain) -> Iterator[Mistake]:
    rule, method = step.ways[0].rule, chain.task.method
    quantities = {**method.givens, **method.steps}
    flows = [
        name for name, key in rule.sources.items() if key in quantities and quantities[key].unit.dimension == "flow"
    ]
    hint = _("A flow in m³/h seems to stand for one in l/s, or the reverse.")
    for factor in (3.6, 1 / 3.6) if flows else ():
        yield Slip("input_unit", hint, dict.fromkeys(flows, partial(mul, factor))).of(rule)


def _unconverted_inputs(step: Step, chain: Chain) -> Iterator[tuple[str, Mistake]]:
    """The step's formula with the inputs that are printed in one unit, such as mm, put in as they stand."""
    rule = step.ways[0].rule
    by_unit: dict[str, list[str]] = {}
    for name, source in rule.sources.items():
        with suppress(*DEAD_ENDS):
            if isinstance(source, str) and (unit := chain.task.method.quantity(source).unit).factor != 1:
                by_unit.setdefault(unit.key, []).append(name)
    for key, names in by_unit.items():
        unit = UNITS[key]
        if unit.dimension == "ratio":
            hint = _("Per cent and fractions seem to be mixed up.")
        else:
            hint = _(
                "A value in {unit} seems not to be converted, as to {base}.", unit=unit.label, base=si_unit(unit).label
            )
        for group in dict.fromkeys((tuple(names), *((name,) for name in names))):
            yield key, Slip("input_unit", hint, dict.fromkeys(group, unit.from_si)).of(rule)
