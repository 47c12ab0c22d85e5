"""Whether scores rank simulated works as a lecturer would. Each ladder is six works on one task, from best to worst."""

import random
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache
from itertools import combinations

from benchmarks.students import Student
from solutions.assignments import built_in
from solutions.model.assignment import Task
from solutions.model.fresh import draw_tasks
from solutions.model.kinds import CHOICE, COMPUTED
from solutions.model.solver import Solution
from solutions.model.values import Value

RUNGS = ("flawless", "harmless slip", "spoiling slip", "half done", "guessed", "copied")
Answers = Mapping[str, Value]
HARMLESS, SPOILING = 0.025, 0.4
CLASSMATES = 40


def works(task: Task, seed: str) -> dict[str, Answers] | None:
    """None where no step of the task can take both kinds of slip."""
    flawless = Student(task, seed).answers()
    if not (slips := next(_slips(task, seed, flawless), None)):
        return None
    numbers = task.method.numbers
    half = {key: value for key, value in flawless.items() if 2 * numbers[key] <= max(numbers.values())}
    source = random.Random(seed).choice(classmates(task.assignment.key))
    rungs = (flawless, *slips, half, _guessed(task, seed, flawless), Student(source, seed).answers())
    return dict(zip(RUNGS, rungs, strict=True))


def in_order(scores: Mapping[str, float]) -> Iterator[tuple[str, str, bool]]:
    """Each pair of rungs, and whether the better work has the higher score."""
    return ((better, worse, scores[better] > scores[worse]) for better, worse in combinations(RUNGS, 2))


@cache
def classmates(key: str) -> list[Task]:
    return list(draw_tasks(built_in(key), [f"classmate {number}" for number in range(CLASSMATES)]))


def _slips(task: Task, seed: str, flawless: Answers) -> Iterator[tuple[Answers, Answers]]:
    """A small and a large slip in one step. By the student's own figures, only the large one spoils a main answer."""
    rng, method = random.Random(seed), task.method
    keys = [key for key, step in method.steps.items() if step.kind is COMPUTED and flawless.get(key)]

    def worst(answers: Answers) -> float:
        return max(abs(float(answers[key]) / float(flawless[key]) - 1) for key in method.main_answers if flawless[key])

    for key in rng.sample(keys, len(keys)):
        sign = rng.choice((-1, 1))
        small, large = (Student(task, seed, (key, 1 + sign * share)) for share in (HARMLESS, SPOILING))
        with suppress(ArithmeticError, ValueError, LookupError):
            if worst(large.answers()) > 0.15 and worst(small.answers()) < 0.04 and not small.slip_is_allowed:
                yield small.answers(), large.answers()


def _guessed(task: Task, seed: str, flawless: Answers) -> Answers:
    """Allowed choices, any answer from each list, and numbers of the right size, within a factor of two."""
    rng, solution = random.Random(seed + "guess"), Solution(task)

    def guess(key: str, value: Value) -> Value:
        step = task.method.steps[key]
        if isinstance(value, str):
            return rng.choice(list(solution.options(step)))
        return value if step.kind is CHOICE else float(f"{value * 2 ** rng.uniform(-1, 1):.3g}")

    return {key: guess(key, value) for key, value in flawless.items()}
