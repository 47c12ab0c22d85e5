"""Draws tickets for simulated classes, and looks for shared workbooks among honest students.

python -m benchmarks.defence [--classes N] [--pair-classes N] [ASSIGNMENT...]
"""

import argparse
import random
import re
from collections import Counter, defaultdict
from dataclasses import replace
from functools import cache

from benchmarks.fairness import judged_answers, result_of
from benchmarks.students import Student
from generator.defences.tickets import Candidate, practice, ticket
from generator.formulas.notation import terms
from generator.formulas.values import as_expression
from grader.copying.habits import habits_of
from grader.copying.shared_habits import agreements
from solutions.assignments import KEYS, built_in
from solutions.model.assignment import Task
from solutions.model.choices import Between
from solutions.model.solver import solve
from solutions.model.steps import Step
from solutions.model.values import Value
from solutions.records.results import Result
from solutions.records.tickets import Question, QuestionKind

CLASS = 30


class Chooser(Student):
    """Most people choose round values, and so agree often. Some give three digits."""

    def _choose(self, step: Step) -> Value:
        offer = step.ways[0].rule.apply(self)
        if isinstance(offer, Between) and not step.column:
            digits = self.remembered("digits of choices", lambda: self.rng.choice((2, 2, 2, 3)))
            wish = step.unit.from_si(self.rng.triangular(offer.low, offer.high))
            if offer.allows(value := step.unit.to_si(float(f"{wish:.{digits}g}"))):
                return value
        return super()._choose(step)


def formulas(task: Task, rng: random.Random) -> dict[str, str]:
    """The printed formulas over a workbook's cells, in a style that the student keeps throughout."""
    method = task.method
    cells = {key: f"D{row}" for row, key in enumerate((*method.givens, *method.steps), 5)}
    pi, square = rng.choice(("PI()", "3.14", "3.1416")), rng.choices((r"\1^2", r"\1*\1", r"POWER(\1,2)"), (8, 1, 1))[0]
    around = rng.choices(("={}", "=+{}", "=({})", "=ROUND({},3)", "=SUM({})"), (14, 1, 2, 2, 1))[0]
    swaps, typed, written = rng.random() < 0.15, rng.choices(("none", "constants", "givens"), (7, 2, 1))[0], {}
    for key, given in method.printed_givens.items():
        if typed == "givens" or (typed == "constants" and given.default is not None):
            cells[key] = str(task.given[key])
    for key, step in method.steps.items():
        if way := rng.choice([each for each in step.ways if each.formula] or [None]):
            names = {name: cells.get(each.key, name) for name, each in terms(method, way).items()} | {"pi": pi}
            text = as_expression(way.formula)
            text = re.sub(r"[A-Za-z_]\w*", lambda found, names=names: names.get(found[0], found[0]), text)
            text = re.sub(r"(D\d+)\^2", square, text.replace(" ", "").replace("**", "^"))
            written[key] = around.format(re.sub(r"(D\d+)\*(D\d+)", r"\2*\1", text) if swaps else text)
    return written


def simulated_class(key: str, seed: int) -> list[tuple[Task, Result]]:
    assignment, rng = built_in(key), random.Random(f"{key} {seed}")
    variants, works = list(assignment.variants), []
    rng.shuffle(variants)
    for number in range(CLASS):
        task = assignment.task(variants[number % len(variants)])
        judged = judged_answers(task, Chooser(task, f"{key} {seed} {number}").answers())
        habits = habits_of(task, judged.step_results, formulas(task, rng))
        works.append((task, replace(result_of(task, f"Student {number}", judged), habits=habits)))
    return works


def solved_again(task: Task, question: Question) -> str:
    """The reply by two whole solutions, as `solve --set` gives them."""
    before, after = solve(task), solve(replace(task, given={**task.given, **question.changed}))
    ratio = after(question.step) / before(question.step)
    return "up" if ratio > 1.02 else "down" if ratio < 0.98 else "same" if abs(ratio - 1) < 1e-6 else "unclear"


def tickets_row(key: str, classes: int) -> list[str]:
    whole = confirmed = overlaps = best = 0
    for seed in range(classes):
        replies: Counter[Value] = Counter()
        for number, (task, result) in enumerate(simulated_class(key, seed), 1):
            candidate = Candidate(task, result.step_results, f"secret {seed}", number)
            questions = ticket(candidate, 0)
            whole += [each.kind for each in questions] == list(QuestionKind)
            overlaps += bool({each.topic for each in questions} & {each.topic for each in practice(candidate, 1)})
            for each in (each for each in questions if each.kind is QuestionKind.PREDICT):
                replies[each.answer] += 1
                confirmed += solved_again(task, each) == each.answer
        best = max([best, *replies.values()])
    return [f"{whole} of {classes * CLASS}", str(confirmed), f"{100 * best / CLASS:.0f} %", str(overlaps)]


def rules_of_thumb(key: str, size: int = 300) -> dict[str, float]:
    """The share of right replies to `predict` that each rule gets. It is learnt on one class, and tried on another."""
    assignment = built_in(key)
    variants = list(assignment.variants)

    def asked(secret: str) -> list[tuple[dict[str, object], Value]]:
        order, found = random.Random(secret).sample(variants, len(variants)), []
        for number in range(size):
            task = assignment.task(order[number % len(order)])
            for each in ticket(Candidate(task, {}, secret, number + 1), 0):
                for given, value in each.changed.items() if each.kind is QuestionKind.PREDICT else ():
                    related = given in _behind(task, each.step)
                    signs = {
                        "step": each.step,
                        "given": given,
                        "unrelated": related,
                        "follow": value > task.given[given],
                    }
                    found.append((signs, each.answer))
        return found

    learnt, tried, shares = asked("first class"), asked("second class"), {}
    for rule in learnt[0][0]:
        replies = defaultdict[object, Counter[Value]](Counter)
        for signs, answer in learnt:
            replies[signs[rule]][answer] += 1
        best = {sign: counts.most_common(1)[0][0] for sign, counts in replies.items()}
        shares[rule] = sum(best.get(signs[rule], "up") == answer for signs, answer in tried) / len(tried)
    return shares


@cache
def _behind(task: Task, key: str) -> set[str]:
    near = set(task.method.reached(task.method.steps[key].ways[0].rule))
    return near.union(
        task.given if "given" in near else (), *(_behind(task, each) for each in near & {*task.method.steps})
    )


def flagged_pairs(key: str, classes: int) -> str:
    results = ([result for _task, result in simulated_class(key, seed)] for seed in range(classes))
    flagged = sum(len({frozenset((each.own, each.other)) for each in agreements(works)}) for works in results)
    return f"{flagged} of {classes * CLASS * (CLASS - 1) // 2}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("assignments", nargs="*", default=KEYS)
    parser.add_argument("--classes", type=int, default=3, help="classes that get tickets")
    parser.add_argument("--pair-classes", type=int, default=25, help="classes that are searched for shared workbooks")
    options = parser.parse_args()
    for key in options.assignments:
        thumbs = " / ".join(f"{100 * share:.0f}" for share in rules_of_thumb(key).values())
        cells = (f"`{key}`", *tickets_row(key, options.classes), thumbs, flagged_pairs(key, options.pair_classes))
        print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
