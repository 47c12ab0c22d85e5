"""A line of work through the steps, and the value that it holds at each."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

from grader.judging.rounding import digits, roundings, rounds_from
from solutions.model.assignment import Task
from solutions.model.steps import Rule, Step
from solutions.model.values import Limits, Value


class Held:
    """A step's value in a chain. The student may have gone on with any number within `limits`."""

    def __init__(self, value: Value | None, find_limits: Callable[[], Limits] | None = None) -> None:
        self.value = value
        self._find_limits = find_limits
        self.unrounded = find_limits is None
        """Whether no rounding went into it, here or earlier."""
        self.entered = value
        self.is_unseen = False
        """The step is not asked, so nothing shows what the student had."""
        self.others: tuple[Value, ...] = ()
        """For such a conclusion, all that would be right."""

    @classmethod
    def typed(cls, step: Step, typed: Value, exact: float | None = None, *, unrounded: bool = False) -> "Held":
        """A student goes on with what they typed, with its three digits, or with what they rounded it from."""
        if step.kind.free or isinstance(typed, str):
            return cls(typed)

        def limits() -> Limits:
            shown = step.unit.from_si(typed)
            near = [*roundings(shown, 3), *(() if unrounded else rounds_from(shown, max(digits(shown), 3)))]
            values = [*map(step.unit.to_si, near), typed if exact is None else exact]
            return min(values), max(values)

        held = cls(typed if exact is None else exact, limits)
        held.unrounded, held.entered = unrounded, typed
        return held

    @cached_property
    def limits(self) -> Limits | None:
        return self._find_limits() if self._find_limits and isinstance(self.value, float) else None


class Chain:
    """The values of one line of work. `slips` replaces the rules of helpers in which the student went wrong."""

    def __init__(
        self, task: Task, held: dict[str, Held] | None = None, slips: Mapping[str, Rule] | None = None
    ) -> None:
        self.task = task
        self.held = {} if held is None else held
        self.slips: Mapping[str, Rule] = slips or {}
        self._values = _Values(task, self.held, self.slips)

    def hold(self, key: str, held: Held) -> None:
        self.held[key] = held
        if key in self._values:
            self._values = _Values(self.task, self.held, self.slips)

    def slip(self, helper: str, rule: Rule) -> None:
        self.slips = {**self.slips, helper: rule}
        self._values = _Values(self.task, self.held, self.slips)

    def with_slip(self, helper: str, rule: Rule) -> "Chain":
        return Chain(self.task, self.held, {**self.slips, helper: rule})

    def reader(self, changes: Mapping[str, Any] | None = None) -> Callable[[str], Any]:
        """Gives any key's value in this chain, with some of them changed."""
        return (_Changed(self._values, changes) if changes else self._values).__getitem__


class _Values(dict[str, Any]):
    """Each is worked out when it is first asked for."""

    def __init__(self, task: Task, held: Mapping[str, Held], slips: Mapping[str, Rule]) -> None:
        super().__init__(task.inputs)
        self.method, self.slips, self._held = task.method, slips, held

    def __missing__(self, key: str) -> Any:
        helper = self.method.helpers.get(key)
        value = self[key] = (
            self.slips.get(key, helper.rule).apply(self.__getitem__) if helper else self._held[key].value
        )
        return value


class _Changed(dict[str, Any]):
    """Only the helpers that a change reaches are worked out again; in a chain with a slip, all are."""

    def __init__(self, values: _Values, changes: Mapping[str, Any]) -> None:
        super().__init__(changes)
        self._values, self._changed = values, set(changes)

    def __missing__(self, key: str) -> Any:
        values = self._values
        helper = values.method.helpers.get(key)
        if not helper or (not values.slips and self._changed.isdisjoint(values.method.reached(helper.rule))):
            return values[key]
        value = self[key] = values.slips.get(key, helper.rule).apply(self.__getitem__)
        return value
