"""What a choice step returns: the values that the method allows, and the one that the reference takes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from solutions.model.values import Value
from solutions.physics.dead_ends import NoSolution


def same(first: Value, second: Value) -> bool:
    if isinstance(first, str) or isinstance(second, str):
        return first == second
    return math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-15)


@dataclass(frozen=True)
class Between:
    """Any number from `low` to `high`, but for those that are `taken`."""

    low: float
    high: float
    default: float
    taken: tuple[float, ...] = ()

    def allows(self, value: Value) -> bool:
        if isinstance(value, str) or any(same(value, other) for other in self.taken):
            return False
        return self.low <= value <= self.high or same(value, self.low) or same(value, self.high)


@dataclass(frozen=True)
class OneOf:
    """Any of a list, which is in order of preference."""

    allowed: Sequence[Value]

    @property
    def default(self) -> Value:
        if not self.allowed:
            raise NoSolution
        return self.allowed[0]

    def allows(self, value: Value) -> bool:
        return any(same(value, option) for option in self.allowed)
