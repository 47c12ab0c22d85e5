"""What an edition is pinned by: its steps, every variant's answers, and the marks of many imperfect works.

Pin a new edition once, with `python -m tests.solutions.assignments.editions.pins ASSIGNMENT`. A pin is never remade.
"""

import json
import sys
from contextlib import suppress
from pathlib import Path

from grader.judging.judgement import judge
from solutions.assignments import built_in
from solutions.model.solver import Solution
from solutions.physics.dead_ends import DEAD_ENDS
from solutions.records.scoring import Marking, score
from solutions.records.step_results import Entry

PINS = Path(__file__).parents[3] / "data" / "editions"
LETTERS = {"correct": ".", "carried": "c", "wrong": "x", "missing": "-", "unreadable": "?"}


def declared(method):
    points = Marking().points(method)
    return {
        "givens": {key: [given.unit.key, given.default] for key, given in method.givens.items()},
        "steps": {
            key: [str(step.kind), step.unit.key, method.numbers[key], round(points[key], 6), step.floor, step.signed]
            for key, step in method.steps.items()
        },
    }


def answers(task):
    return [_short(value) for value in Solution(task).answers().values()]


def marks_of(task, work):
    """`work` has the values that the student took, in the units shown, and carried on from; and the steps left out."""
    steps = task.method.steps
    typed = Solution(task, {key: steps[key].computable(value) for key, value in work["took"].items()}).answers()
    entries = {
        key: Entry(value if isinstance(value, str) else float(f"{value:.4g}"))
        for key, value in typed.items()
        if key not in work.get("left", ())
    }
    judged = judge(task, entries, Marking())
    return {
        "score": score(judged.step_results, task.method, Marking()),
        "verdicts": "".join(LETTERS[mark.verdict] for mark in judged.step_results.values()),
        "mistakes": sorted({mark.mistake for mark in judged.step_results.values()} - {""}),
        "review": bool(judged.doubts),
    }


def imperfect_works(task):
    """Each known slip and other way, a misjudged value in every line, and a work half done."""
    method, solution = task.method, Solution(task)
    for index, (key, step) in enumerate(each for each in method.steps.items() if each[1].column in (0, 2)):
        for rule in step.rules[1:]:
            with suppress(*DEAD_ENDS):
                yield {"took": {key: _short(step.shown(step.kind.reference(rule.apply(solution))))}}
        if isinstance(value := solution(key), float):
            yield {"took": {key: _short(step.shown(value) * (1.3, 0.97, 1.06)[index % 3])}}
    for key, helper in method.helpers.items():
        for mistake in helper.mistakes:
            slipped = Solution(task, {key: mistake.rule.apply(solution)})
            with suppress(*DEAD_ENDS):
                yield {"took": {name: _short(value) for name, value in slipped.answers().items()}}
    yield {"took": {}, "left": list(method.steps)[1::2]}


def pin(assignment):
    tasks = [assignment.task(variant) for variant in assignment.variants]
    samples = {task.method: task for task in reversed(tasks)}
    by_length = sorted(samples.values(), key=lambda task: len(task.method.steps))
    works = []
    for task in dict.fromkeys((by_length[0], by_length[-1])):
        for work in imperfect_works(task):
            with suppress(*DEAD_ENDS):
                works.append({"variant": task.variant, **work, "marks": marks_of(task, work)})
    return {
        "methods": [{"variant": task.variant, **declared(method)} for method, task in samples.items()],
        "answers": [{"variant": task.variant, "values": answers(task)} for task in tasks],
        "works": works,
    }


def _short(value):
    return value if isinstance(value, str) else float(f"{value:.6g}")


def _as_lines(parts):
    def lines(items):
        return ",\n".join(json.dumps(item, ensure_ascii=False, separators=(",", ":")) for item in items)

    return "{\n" + ",\n".join(f'"{name}": [\n{lines(items)}\n]' for name, items in parts.items()) + "\n}\n"


if __name__ == "__main__":
    for newest in map(built_in, sys.argv[1:]):
        with (PINS / f"{newest.key}.{newest.edition}.json").open("x", encoding="utf-8") as file:
            file.write(_as_lines(pin(newest)))
