"""Works a task through, as the reference does or as a student with other habits would."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from solutions.model.assignment import Task
from solutions.model.choices import Between, OneOf
from solutions.model.steps import Step, Way
from solutions.model.values import Value, Words
from solutions.physics.dead_ends import NoSolution
from variants.messages import InputError, Text, _

Habit = Callable[[Step, Value], Value]


class Solution:
    """A task's values in SI, each worked out when first asked for.

    `fixed` values stand in for the graph's own. `habit` turns each step's value into the one that is carried on.
    """

    def __init__(self, task: Task, fixed: Mapping[str, Any] | None = None, habit: Habit | None = None) -> None:
        self.task = task
        self._method = task.method
        self._values: dict[str, Any] = {**task.inputs, **(fixed or {})}
        self._habit = habit

    def __call__(self, key: str) -> Any:
        if key not in self._values:
            helper = self._method.helpers.get(key)
            self._values[key] = helper.rule.apply(self) if helper else self._work(self._method.steps[key])
        return self._values[key]

    def fix(self, key: str, value: Any) -> None:
        self._values[key] = value

    def answers(self) -> dict[str, Value]:
        """Every step that applies, in the units that users see."""
        steps = self._method.steps
        return {key: step.shown(value) for key, step in steps.items() if (value := self(key)) is not None}

    def options(self, step: Step) -> Mapping[Any, Words]:
        """A step's drop-down list: SI values or names, with their labels."""
        return self(step.options) if isinstance(step.options, str) else step.options or {}

    def spellings(self, step: Step, spell: Callable[[Words], Sequence[str]]) -> dict[str, list[str]]:
        """All the ways to write each of a step's names. `spell` gives a label in every language."""
        aliases = self(step.aliases).get if isinstance(step.aliases, str) else step.aliases or (lambda _name: ())
        return {name: [*spell(label), *aliases(name)] for name, label in self.options(step).items()}

    def notes(self) -> list[Text]:
        """What the audit finds."""
        return [note for audit in self._method.audits if (note := audit.apply(self))]

    def faults(self) -> set[object]:
        """The manual's checks that fail, the audits that find something, and the conditions that do not hold."""
        method = self._method
        return {
            *(key for key, step in method.steps.items() if step.check and self(key) != "yes"),
            *(audit for audit in method.audits if audit.apply(self)),
            *(condition for condition in method.conditions if not condition.apply(self)),
        }

    def way_to(self, step: Step) -> Way:
        return step.ways[0]

    def _work(self, step: Step) -> Value | None:
        result = self.way_to(step).rule.apply(self)
        value = step.kind.reference(result)
        if step.until:
            value = next((option for option in result.allowed if self._passes(step, option)), value)
        return self._habit(step, value) if self._habit and value is not None else value

    def _passes(self, step: Step, option: Value) -> bool:
        trial = Solution(self.task, self._values | {step.key: option})
        try:
            return all(trial(key) == "yes" for key in step.until)
        except NoSolution:
            return False


def solve(task: Task) -> Solution:
    """The reference solution, complete. Raises InputError if a pin is not allowed or the givens lead nowhere."""
    steps = task.method.steps
    solution = Solution(task, {key: steps[key].computable(value) for key, value in task.pinned.items()})
    for key, step in steps.items():
        try:
            if key in task.pinned:
                _check_pin(step, task.pinned[key], step.ways[0].rule.apply(solution))
            value = solution(key)
            if step.place:
                solution(step.place.chart)
            if isinstance(value, float) and value < 0 and not step.signed:
                raise NoSolution
        except (ArithmeticError, ValueError, LookupError) as error:
            raise InputError(
                _(
                    "{assignment}, variant {variant}: with these values the step “{step}” ({key}) has no solution.",
                    assignment=task.assignment.key,
                    variant=task.variant,
                    step=step.label,
                    key=key,
                )
            ) from error
    return solution


def _check_pin(step: Step, value: Value, offer: Between | OneOf) -> None:
    if offer.allows(step.computable(value)):
        return
    if isinstance(offer, OneOf):
        allowed = _("one of {values}", values=tuple(map(step.shown, offer.allowed)))
    elif offer.taken:
        low, high, taken = step.shown(offer.low), step.shown(offer.high), tuple(map(step.shown, offer.taken))
        allowed = _("a number from {low} to {high}, other than {taken}", low=low, high=high, taken=taken)
    else:
        allowed = _("a number from {low} to {high}", low=step.shown(offer.low), high=step.shown(offer.high))
    raise InputError(_("{key} cannot be “{value}”. It takes {allowed}.", key=step.key, value=value, allowed=allowed))


def three_digits(step: Step, value: Value) -> Value:
    return value if isinstance(value, str) else step.unit.to_si(float(f"{step.unit.from_si(value):.3g}"))
