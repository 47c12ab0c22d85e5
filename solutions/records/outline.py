"""What a task's marks depend on, apart from its data. Tests pin ours; an instructor's own file is held to this."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from solutions.model.assignment import Task
from solutions.model.method import Method
from solutions.model.solver import Solution
from solutions.model.values import Value
from variants.messages import Text, _, first_few

MOST_NAMED = 5


class StepOutline(NamedTuple):
    kind: str
    unit: str
    weight: float
    row: str


UNKNOWN_STEP = StepOutline("", "", 0, "")
"""Stands for a step of which only the key was recorded."""


@dataclass(frozen=True)
class Outline:
    """`givens` are their units. Only a course's record keeps the `answers`; a workbook never does."""

    givens: Mapping[str, str]
    steps: Mapping[str, StepOutline]
    answers: Mapping[str, Value] = field(default_factory=dict)
    main_answers: tuple[str, ...] = ()

    def unasked_in(self, now: "Outline") -> Iterator[str]:
        """The givens and steps of which a workbook with this outline says nothing, or says another unit."""
        yield from self._rescaled_givens(now)
        for key, step in now.steps.items():
            if key not in self.steps or self.steps[key] not in (UNKNOWN_STEP, self.steps[key]._replace(unit=step.unit)):
                yield key

    def changes(self, now: "Outline") -> Iterator[Text]:
        kept = [key for key, step in self.steps.items() if key in now.steps and step != UNKNOWN_STEP]
        rescaled = [key for key in kept if self.steps[key].unit != now.steps[key].unit]
        found = {
            _("new steps"): [key for key in now.steps if key not in self.steps],
            _("steps that are gone"): [key for key in self.steps if key not in now.steps],
            _("other units"): [*self._rescaled_givens(now), *rescaled],
            _("other kinds of step"): [key for key in kept if self.steps[key].kind != now.steps[key].kind],
            _("other weights"): [
                key for key in kept if not math.isclose(self.steps[key].weight, now.steps[key].weight)
            ],
            _("other main answers"): sorted({*self.main_answers} ^ {*now.main_answers}),
            _("other answers"): [
                key
                for key in kept
                if key in self.answers and key not in rescaled and not _alike(self.answers[key], now.answers.get(key))
            ],
        }
        for what, keys in found.items():
            if keys:
                yield _("{what}: {keys}", what=what, keys=first_few(keys, MOST_NAMED))

    def _rescaled_givens(self, now: "Outline") -> list[str]:
        return [key for key, unit in self.givens.items() if now.givens.get(key, unit) != unit]


@lru_cache(maxsize=256)
def outline_of(method: Method) -> Outline:
    return Outline(
        {key: given.unit.key for key, given in method.givens.items()},
        {
            key: StepOutline(str(step.kind), step.unit.key, method.weight(step), step.row)
            for key, step in method.steps.items()
        },
        main_answers=method.main_answers,
    )


def solved_outline(task: Task) -> Outline:
    return replace(outline_of(task.method), answers=Solution(task).answers())


def _alike(first: Value, second: Value | None) -> bool:
    """Another computer's arithmetic, or the same formula written another way, is no change."""
    if isinstance(first, str) or second is None or isinstance(second, str):
        return first == second
    return math.isclose(first, second, rel_tol=1e-6, abs_tol=1e-12)
