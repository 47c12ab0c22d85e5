"""Simulated students. They work from the printed formulas, with their own choices, constants, rounding and drawings."""

import math
import random
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from benchmarks import drawing
from generator.formulas.notation import terms
from generator.formulas.values import evaluate
from solutions.model.assignment import Task
from solutions.model.choices import Between
from solutions.model.kinds import CHOICE, COMPUTED, CONCLUSION, READING
from solutions.model.steps import Step, Way
from solutions.model.values import Span, Value


class Student:
    """`slip` is a step's key and the factor by which the student gets it wrong. They carry on correctly from there."""

    def __init__(self, task: Task, seed: object, slip: tuple[str, float] = ("", 1)) -> None:
        self._asked = task.method.steps
        self.task, self.rng, self._slip = task.whole, random.Random(str(seed)), slip
        self._pi = self.rng.choice((3.14, math.pi))
        self._digits = self.rng.choice((3, 4))
        self._goes_on_rounded = self.rng.choice((0, 0.5, 1))
        self._known = dict(task.inputs) | (
            {"g": self.rng.choice((9.8, 9.81))} if task.given.get("g", 9.81) == 9.81 else {}
        )
        self._typed: dict[str, Value] = {}
        self.slip_is_allowed = False
        """Whether the slipped value is one that honest work gives too: by another formula, or by rounding."""

    def __call__(self, key: str) -> Any:
        """The value that the student goes on with, in SI."""
        method = self.task.method
        return self.remembered(
            key,
            lambda: method.helpers[key].rule.apply(self) if key in method.helpers else self._work(method.steps[key]),
        )

    def remembered(self, key: str, make: Callable[[], Any]) -> Any:
        if key not in self._known:
            self._known[key] = make()
        return self._known[key]

    def row(self, name: str) -> tuple[float, ...]:
        method = self.task.method
        dropped = [key for key in method.helpers if key.removeprefix(f"{name}_").isdecimal()]
        return tuple(map(self, dropped or method.cells(f"{name}_row")))

    def answers(self) -> dict[str, Value]:
        """Raises ArithmeticError if a slip leaves the student with curves that do not meet, or nothing to choose."""
        for key in self.task.method.steps:
            self(key)
        return {key: value for key, value in self._typed.items() if key in self._asked}

    def placed(self, step: Step, coordinate: float) -> float:
        """Where the student's finger lands on the other axis: within half a division."""
        assert step.place is not None
        chart = self(step.place.chart)
        axis = chart.panels[0].left if step.place.axis == chart.x.name else chart.x
        return coordinate + self.rng.uniform(-0.5, 0.5) * axis.minor

    def _work(self, step: Step) -> Value | None:
        work = {
            CHOICE: self._choose,
            COMPUTED: self._compute,
            READING: self._read,
            CONCLUSION: self._conclude,
        }
        value = work[step.kind](step)
        if value is None:
            return None
        if isinstance(value, str) or step.kind is CHOICE:
            self._typed[step.key] = step.shown(value)
            return value
        if step.key == self._slip[0]:
            self.slip_is_allowed = step.kind is COMPUTED and self._honest_work_gives(step, value * self._slip[1])
            value *= self._slip[1]
        self._typed[step.key] = typed = float(f"{step.unit.from_si(value):.{self._digits}g}")
        return step.unit.to_si(typed) if self.rng.random() < self._goes_on_rounded else value

    def _choose(self, step: Step) -> Value:
        offer = step.ways[0].rule.apply(self)
        if not isinstance(offer, Between):
            return self.rng.choice(offer.allowed or [offer.default])
        if step.column:
            return self._table_flow(step, offer)
        candidates = (
            float(f"{step.unit.from_si(self.rng.uniform(offer.low, offer.high)):.{digits}g}") for digits in (2, 3, 6)
        )
        return next(value for value in map(step.unit.to_si, candidates) if offer.allows(value))

    def _table_flow(self, step: Step, offer: Between) -> float:
        """The suggested flows, or the student's own even ones; for a pump, also those of its table, from zero."""
        habit = self.remembered(f"habit for {step.row}", lambda: (self.rng.randrange(4), self.rng.uniform(0.9, 1.15)))
        wish = offer.default * (habit[1] if habit[0] else 1)
        if self.task.assignment.key == "pump-network" and habit[0] > 1:
            flows = [point.flow for point in self("pump_points")]
            wish = flows[step.column - 1] if habit[0] == 2 else flows[-1] * step.column / 5
        wish = step.unit.to_si(float(f"{step.unit.from_si(wish):.3g}"))
        return wish if offer.allows(wish) else offer.default

    def _compute(self, step: Step) -> float | None:
        printed = [way for way in step.ways if way is step.ways[0] or way.note or way.formula]
        return self._by(
            step,
            printed[self.remembered(f"way to {step.line}", lambda: self.rng.randrange(len(printed)))],
            self,
        )

    def _by(self, step: Step, way: Way, value_of: Callable[[str], Any]) -> Any:
        method = self.task.method
        if step.own_units or not way.formula or any(value_of(each.key) is None for each in terms(method, way).values()):
            return step.kind.reference(way.rule.apply(value_of))
        numbers = {
            name: method.formula_unit(step, each.unit).from_si(value_of(each.key))
            for name, each in terms(method, way).items()
        }
        try:
            result = evaluate(way.formula, self._pi, **numbers)
        except ZeroDivisionError:
            return None
        if isinstance(result, complex):
            raise ArithmeticError("a root of a negative number")
        return method.formula_unit(step, step.unit).to_si(result)

    def _read(self, step: Step) -> float:
        place = step.place
        assert place is not None
        if reader := drawing.reader(self.task.assignment.key, step):
            value = reader(self, step)
        else:
            value = step.kind.reference(step.ways[0].rule.apply(self))
            if place.at and (line := drawing.printed_line(self, step, self(place.at), value)):
                value = line(self.placed(step, self(place.at)))
        value = float(value) + self.rng.uniform(-0.5, 0.5) * self(place.chart).axes[place.axis].minor
        return min(value, step.at_most or math.inf)

    def _conclude(self, step: Step) -> Value | None:
        allowed = CONCLUSION.offer(step.ways[0].rule.apply(self)).allowed
        return self.rng.choice(allowed) if allowed else None

    def _honest_work_gives(self, step: Step, value: float) -> bool:
        """Whether an accepted way gives the value, to 1 %, from any inputs that have the student's three digits."""
        for way in step.ways:
            sources = [each for each in self.task.method.steps_behind(way.rule) if each.kind in (COMPUTED, READING)]
            with suppress(ArithmeticError, LookupError, StopIteration, TypeError):
                rounded = {
                    each.key: each.unit.to_si(float(f"{each.unit.from_si(self(each.key)):.3g}")) for each in sources
                }
                centre = self._by(step, way, self._with(rounded))
                reach = 0.01 * abs(centre) + step.unit.to_si(step.floor)
                if isinstance(read := way.rule.apply(self), Span):  # It takes a value that is read off the chart.
                    reach += max(read.high - read.value, read.value - read.low)
                for source in (each for each in sources if rounded[each.key]):
                    power = math.floor(math.log10(abs(source.unit.from_si(rounded[source.key]))))
                    nudged = rounded | {source.key: rounded[source.key] + source.unit.to_si(0.5 * 10 ** (power - 2))}
                    reach += abs(self._by(step, way, self._with(nudged)) - centre)
                if abs(value - centre) <= reach:
                    return True
        return False

    def _with(self, changes: dict[str, float]) -> Callable[[str], Any]:
        return lambda key: changes[key] if key in changes else self(key)
