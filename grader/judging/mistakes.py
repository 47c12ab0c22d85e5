"""Finds the known slip that reproduces a wrong value."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from grader.judging.chains import Chain
from grader.judging.expectations import Expectation
from grader.judging.other_units import usual_units
from grader.judging.unit_slips import PER_CENT, InputSlip, input_slips
from solutions.model.solver import Solution
from solutions.model.steps import Mistake, Rule, Step
from solutions.model.units import UNITS
from solutions.model.values import Value, Words
from solutions.records.scoring import Marking
from variants.messages import _, sentences

SOME_UNIT = _("A unit seems not to be converted. Check the unit of every term.")
MOST_NAMED = 3


@dataclass(frozen=True)
class Diagnosis:
    """`helper` and `rule` are set where the slip lies in a shared curve, so that later steps can carry it.

    `confusions` name the slips with units that it may be, each of which is one and the same wherever it recurs.
    """

    key: str
    hint: Words
    helper: str = ""
    rule: Rule | None = None
    confusions: tuple[str, ...] = ()


def diagnose(step: Step, typed: Value, chain: Chain, marking: Marking, led: Expectation) -> Diagnosis | None:
    """`led` is what the chain leads to at this step."""
    method = chain.task.method
    if isinstance(typed, str) and typed not in Solution(chain.task).options(step):
        return Diagnosis("not_on_the_sheet", _("This is not one of those offered on your sheet."))
    if found := _own_slip(step, typed, chain, marking, led):
        return found
    for key in method.reached(step.ways[0].rule):
        for mistake in method.helpers[key].mistakes if key in method.helpers else ():
            if Expectation(step, chain.with_slip(key, mistake.rule), marking).match(typed) is not None:
                return Diagnosis(mistake.key, mistake.hint, key, mistake.rule)
    return None


def is_a_declared_slip(step: Step, typed: Value, chain: Chain, marking: Marking) -> bool:
    return any(_fits(each, step, typed, chain, marking) for each in step.mistakes)


def another_unit(step: Step, typed: float, chain: Chain, marking: Marking) -> Diagnosis:
    key = "per_cent_for_fraction" if step.unit.dimension == "ratio" else "answer_unit"
    if any(_fitting_inputs(step, typed, chain, marking)):
        return Diagnosis(key, _("Either the answer's unit or a term's unit seems not to be converted. Check both."))
    if step.unit.dimension == "ratio":
        return Diagnosis(key, PER_CENT)
    return Diagnosis(key, _("The answer seems to be in another unit. Give it in {unit}.", unit=step.unit.label))


def _own_slip(step: Step, typed: Value, chain: Chain, marking: Marking, led: Expectation) -> Diagnosis | None:
    """A slip in the step itself. The hints name no factor and no direction, since either would give the value away."""
    declared = [each for each in step.mistakes if _fits(each, step, typed, chain, marking)]
    if isinstance(typed, str) or not typed:
        return _one_of(declared, [])
    if not declared and _is_in_another_unit(step, typed, chain, led):
        return another_unit(step, typed, chain, marking)
    if (found := _one_of(declared, list(_fitting_inputs(step, typed, chain, marking)))) or not step.kind.calculated:
        return found
    for factor in (1e3, 1e6, 60, 3600):
        if any(led.match(each) is not None for each in (typed * factor, typed / factor)):
            return Diagnosis("unit_factor", SOME_UNIT, confusions=(f"{factor} in {step.line}",))
    return None


def _one_of(declared: Sequence[Mistake], inputs: Sequence[InputSlip]) -> Diagnosis | None:
    """Where several slips give one number, none of them is named alone."""
    if not (mistakes := [*declared, *(each.mistake for each in inputs)]):
        return None
    hints = list(dict.fromkeys(each.hint for each in mistakes))
    confusions = tuple(each.confusion for each in inputs if each.confusion)
    if len(hints) > MOST_NAMED:
        hint: Words = (
            SOME_UNIT if len(confusions) == len(mistakes) else _("Several slips give this value. Work it out again.")
        )
    else:
        hint = sentences([_("One of these is the likely cause."), *hints]) if hints[1:] else hints[0]
    return Diagnosis(mistakes[0].key, hint, confusions=confusions)


def _fits(mistake: Mistake, step: Step, typed: Value, chain: Chain, marking: Marking) -> bool:
    return Expectation(step, chain, marking, [mistake.rule]).match(typed) is not None


def _fitting_inputs(step: Step, typed: float, chain: Chain, marking: Marking) -> Iterator[InputSlip]:
    slips = input_slips(chain.task.method, step) if step.kind.calculated else ()
    return (each for each in slips if _fits(each.mistake, step, typed, chain, marking))


def _is_in_another_unit(step: Step, typed: float, chain: Chain, led: Expectation) -> bool:
    others = {unit.factor for unit in UNITS.values() if unit.dimension == step.unit.dimension} - {step.unit.factor}
    if chain.task.method.awards_accuracy:
        others = {unit.factor for unit in usual_units(step, typed)}
    if step.kind.free and step.unit.dimension != "ratio":
        return False
    return any(led.match(typed / step.unit.factor * factor) is not None for factor in others)
