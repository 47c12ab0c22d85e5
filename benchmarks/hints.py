"""Plants each input's usual slips with units in every printed formula, and counts the hints that they get.

python -m benchmarks.hints [--variants N] [--faults] [ASSIGNMENT...]
"""

import argparse
import math
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from benchmarks.fairness import judged_answers
from generator.formulas.notation import terms
from generator.formulas.values import evaluate
from solutions.assignments import KEYS, built_in
from solutions.model.assignment import Task
from solutions.model.solver import Solution
from solutions.model.steps import Step
from solutions.model.units import si_unit
from solutions.physics.dead_ends import DEAD_ENDS
from solutions.records.step_results import Verdict
from templates.language import Language

SAY = Language("en")
DIAMETERS = ("bore", "diameter", "inlet")
# These name the kind of slip, and not its term.
GENERAL = ("Check the unit of every term", "or a term's unit")


def planted(task: Task, step: Step, right: Solution) -> Iterator[tuple[str, float]]:
    """The words that name a slip, and what the printed formula then gives, in SI."""
    method, formula = task.method, step.ways[0].formula
    quantities = terms(method, step.ways[0])
    numbers = {name: method.formula_unit(step, each.unit).from_si(right(each.key)) for name, each in quantities.items()}
    for name, each in quantities.items():
        taken, slips = method.formula_unit(step, each.unit), {}
        for unit in (unit for unit in (each.unit, si_unit(each.unit)) if unit != taken):
            slips["Per cent" if unit.dimension == "ratio" else f"in {SAY(unit.label)} "] = unit.from_si(right(each.key))
        if taken.key == "rad/s":
            slips["in rpm "] = numbers[name] * 60 / (2 * math.pi)
        if each.unit.dimension == "length" and any(word in each.key for word in DIAMETERS):
            slips["radius"] = numbers[name] / 2
        for words, number in slips.items():
            with suppress(ArithmeticError, ValueError):
                if isinstance(result := evaluate(formula, math.pi, **numbers | {name: number}), float):
                    yield words, method.formula_unit(step, step.unit).to_si(result)


def outcomes(task: Task) -> Iterator[tuple[str, str]]:
    """For each slip that costs its step: right, general, absent or wrong, and what it was."""
    right, steps = Solution(task), task.method.steps
    answers = right.answers()
    for key, step in steps.items():
        if not (step.kind.calculated and step.ways[0].formula and step.column in (0, 2)):
            continue
        before = {each: answers[each] for each in list(steps)[: list(steps).index(key)] if each in answers}
        with suppress(*DEAD_ENDS, TypeError):
            for words, value in planted(task, step, right):
                typed = float(f"{step.shown(value):.3g}")
                result = judged_answers(task, before | {key: typed}).step_results[key]
                if result.verdict is Verdict.WRONG:
                    hint = SAY(result.hint) if result.hint else ""
                    is_general = words != "radius" and any(each in hint for each in GENERAL)
                    kind = "right" if words in hint else "general" if is_general else "wrong" if hint else "absent"
                    yield kind, f"{task.variant} {key} [{words}] {typed}: {hint}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("assignments", nargs="*", default=KEYS)
    parser.add_argument("--variants", type=int, default=100, help="the most variants of an assignment")
    parser.add_argument("--faults", action="store_true", help="list the hints that are wrong or absent")
    options = parser.parse_args()
    for key in options.assignments:
        variants = list(built_in(key).variants)
        spaced = variants[:: math.ceil(len(variants) / options.variants)]
        found = [each for variant in spaced for each in outcomes(built_in(key).task(variant))]
        counts = Counter(kind for kind, _what in found)
        shares = (f"{100 * counts[kind] / len(found):.1f} %" for kind in ("right", "general", "absent", "wrong"))
        print("| " + " | ".join((f"`{key}`", str(len(found)), *shares)) + " |", flush=True)
        for kind, what in found if options.faults else ():
            if kind in ("wrong", "absent"):
                print(kind, what)


if __name__ == "__main__":
    main()
