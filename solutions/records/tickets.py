"""A question of the defence, as data. Its words follow from this and from the task."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from solutions.model.values import Value

DIRECTIONS = ("up", "down", "same")
TOLERANCE = 0.02
"""Of a computed answer. Every question moves its step by several times as much."""


class QuestionKind(StrEnum):
    COMPUTE = "compute"
    PREDICT = "predict"
    EXPLAIN = "explain"


@dataclass(frozen=True)
class Question:
    """Values are in the units that users see. `changed` is the one input or given that differs from the work.

    `values` are a formula's terms as the work has them. An `explain` question has its place in the bank for an answer.
    """

    kind: QuestionKind
    step: str
    answer: Value
    changed: Mapping[str, float] = field(default_factory=dict)
    values: Mapping[str, float] = field(default_factory=dict)
    moves: Mapping[str, float] = field(default_factory=dict)
    """For `predict`: the share by which the step, and those on the way to it, change. 0 is a count that stays."""

    @property
    def topic(self) -> tuple[object, ...]:
        """What two questions share if one gives the other away."""
        return self.kind, self.step, *(self.changed or [self.answer])

    def accepts(self, reply: Value | None) -> bool:
        if isinstance(reply, float) and isinstance(self.answer, float):
            return abs(reply - self.answer) <= TOLERANCE * abs(self.answer) or reply == float(f"{self.answer:.2g}")
        return reply == self.answer
