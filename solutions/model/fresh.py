"""Draws fresh variants from the ranges that a method declares beside its givens."""

import hashlib
import random
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solutions.model.assignment import Assignment, Givens, Task, checked
from solutions.model.method import Method
from solutions.model.readability import chart_faults
from solutions.model.solver import Solution, solve
from solutions.physics.dead_ends import DEAD_ENDS, NoSolution
from variants.loading import Loader, load_table
from variants.messages import InputError, _

PREFIX = "F-"
ALPHABET = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"
"""Without the characters that are mistaken for one another in print."""
TOLERANCE = 0.01
PATIENCE, MOST_TRIES = 100, 1000
"""After so many tries the most distant valid draw will do; and after so many with no valid one, we give up."""


def draw_tasks(
    assignment: Assignment,
    seeds: Sequence[str],
    *,
    constants: Mapping[str, float] = MappingProxyType({}),
    load: Loader = load_table,
    taken: Sequence[Task] = (),
) -> Iterator[Task]:
    """A task for each seed, in order, unlike the printed variants, those `taken` and each other.

    The same arguments give the same tasks. `constants` replace the givens that a method has.
    Raises InputError if a constant is not allowed, or if no valid task can be drawn.
    """
    if not seeds:
        return
    drawer = _Drawer(assignment, constants, cache(load))
    for task in taken:
        drawer.hold(task)
    for seed in seeds:
        yield drawer.draw(seed)


def variant_name(method: Method, given: Givens) -> str:
    """The same for the same drawn numbers, whatever a course's constants."""
    numbers = ";".join(f"{key}={given[key]:.9g}" for key in sorted(given) if method.givens[key].is_drawn)
    digest = hashlib.sha256(numbers.encode()).digest()
    return PREFIX + "".join(ALPHABET[byte % len(ALPHABET)] for byte in digest[:6])


def is_valid(task: Task) -> bool:
    """Whether a task solves, has no fault, and can be read off its charts."""
    try:
        solution, origins = solve(task.whole), (each.task(task.given, task.datasets) for each in task.method.origins)
        return not solution.faults() and not any(chart_faults(solution)) and all(map(is_valid, origins))
    except (InputError, *DEAD_ENDS):
        return False


@dataclass(frozen=True)
class MainAnswers:
    """A task's main answers in SI, and the tolerance of each: 1 %, or one division for a reading."""

    values: tuple[float, ...]
    tolerances: tuple[float, ...]

    @classmethod
    def of(cls, task: Task) -> "MainAnswers":
        solution = Solution(task.whole)
        steps = [task.whole.method.steps[key] for key in task.assignment.main_answers]
        tolerances = (
            solution(step.place.chart).axes[step.place.axis].minor
            if step.place
            else max(TOLERANCE * abs(solution(step.key)), step.unit.to_si(step.floor))
            for step in steps
        )
        return cls(tuple(solution(step.key) for step in steps), tuple(tolerances))


class Crowd:
    """The main answers of many tasks."""

    def __init__(self, assignment: Assignment) -> None:
        self._values: NDArray[np.float64] = np.empty((0, len(assignment.main_answers)))
        self._tolerances = self._values.copy()

    def add(self, answers: MainAnswers) -> None:
        self._values = np.vstack([self._values, answers.values])
        self._tolerances = np.vstack([self._tolerances, answers.tolerances])

    def distances(self, answers: MainAnswers) -> NDArray[np.float64]:
        """To each task, by the answer that differs most. Above 1, it differs by more than two tolerances."""
        gaps = np.abs(self._values - answers.values) / (2 * np.maximum(self._tolerances, answers.tolerances))
        # Rounded, so that the last bits of a platform's arithmetic do not decide between two draws.
        return np.asarray(gaps.max(axis=1, initial=0).round(6))


class _Drawer:
    """Draws one task after another, and keeps each clear of those that it holds."""

    def __init__(self, assignment: Assignment, constants: Mapping[str, float], load: Loader) -> None:
        self._assignment, self._load = assignment, load
        self._rows = list(assignment.variants.values())
        self._fixed = {
            method: {
                key: checked(given, value)
                for key, given in method.givens.items()
                if (value := constants.get(key, given.default)) is not None
            }
            for method in assignment.methods
        }
        # Equal givens have equal names, so a new name means new givens too.
        self._names: set[str] = set()
        self._crowd = Crowd(assignment)
        for row in self._rows:
            method = assignment.method_for(row)
            given = {**row, **self._fixed[method]}
            self._names.add(variant_name(method, given))
            with suppress(*DEAD_ENDS):
                self.hold(self._task(method, given))

    def hold(self, task: Task) -> None:
        self._names |= {task.variant, variant_name(task.method, task.given)}
        with suppress(*DEAD_ENDS):
            self._crowd.add(MainAnswers.of(task))

    def draw(self, seed: str) -> Task:
        rng = random.Random(f"{self._assignment.key} {seed}")
        best, furthest = None, -1.0
        for tries in range(1, MOST_TRIES + 1):
            with suppress(*DEAD_ENDS):
                task = self._candidate(rng)
                distance = self._crowd.distances(MainAnswers.of(task)).min(initial=np.inf)
                if distance > furthest and task.variant not in self._names and is_valid(task):
                    best, furthest = task, distance
            if best and (furthest > 1 or tries >= PATIENCE):
                self.hold(best)
                return best
        raise InputError(
            _(
                "{assignment}: none of {tries} fresh variants is new, solves and passes the manual's checks. "
                "Check the course's constants and catalogues, or issue the printed variants.",
                assignment=self._assignment.key,
                tries=MOST_TRIES,
            )
        )

    def _candidate(self, rng: random.Random) -> Task:
        printed = _pick(rng, self._rows)
        method = self._assignment.method_for(printed)
        known: dict[str, Any] = {**self._fixed[method], "printed": printed}

        def drawn(key: str) -> Any:
            """A given is drawn when it is first needed, so a range may depend on one that is printed after it."""
            if key not in known:
                given = method.givens[key]
                assert given.fresh, f"{key} has no range"
                known[key] = checked(given, _pick(rng, list(given.fresh.apply(drawn))))
            return known[key]

        known["drawn"] = drawn
        return self._task(method, {key: drawn(key) for key, given in method.givens.items() if not given.stated})

    def _task(self, method: Method, given: Givens) -> Task:
        return self._assignment.task_with(method, variant_name(method, given), given, self._load)


def _pick(rng: random.Random, options: Sequence[Any]) -> Any:
    """By `random` alone, since it is the one method whose sequence Python promises to keep."""
    if not options:
        raise NoSolution
    return options[int(rng.random() * len(options))]
