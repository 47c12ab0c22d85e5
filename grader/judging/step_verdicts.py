"""Gives every step its verdict.

Two chains run through the steps. The `sound` one has the student's allowed choices, accepted readings and rounding,
and the right value wherever they went wrong. The `own` one keeps their wrong values too. An answer that follows from
the first is correct, and one that follows only from the second is carried.
"""

from collections.abc import Mapping
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from grader.judging.chains import Chain, Held
from grader.judging.expectations import Expectation
from grader.judging.mistakes import Diagnosis, diagnose
from grader.judging.rounding import CONSTANTS, digits, roundings, rounds_from
from solutions.model.assignment import Task
from solutions.model.solver import Solution
from solutions.model.steps import Step
from solutions.model.values import Limits, Value
from solutions.physics.dead_ends import DEAD_ENDS
from solutions.records.scoring import Marking
from solutions.records.step_results import Entry, StepResult, Verdict
from variants.messages import _

# A wrong value this many times too large or too small is absurd, unless a known slip explains it.
ABSURD = 100
# No eye reads a chart to this part of a division.
FINEST_READING = 100


class Judging(NamedTuple):
    """One answer, with what the sound chain and the student's own lead to."""

    step: Step
    entry: Entry
    exact: Value
    right: Expectation
    led: Expectation
    origins: tuple[str, ...]

    @property
    def expected(self) -> Value:
        return self.step.shown(self.exact)


class StepJudge:
    def __init__(self, task: Task, entries: Mapping[str, Entry], marking: Marking, *, carry: bool = True) -> None:
        self._asked, task = task.method, task.whole
        self._method = task.method
        self._entries = entries
        self._marking = marking
        self._carry = carry
        self.sound = Chain(task)
        self.own = Chain(task)
        self._reference = Solution(task)
        self._marks: dict[str, StepResult] = {}
        self._origins: dict[str, tuple[str, ...]] = {}
        """For each step or helper where the chains differ, the wrong steps that part them."""

    def step_results(self) -> dict[str, StepResult]:
        """Steps that are not asked are worked too, as if they were left empty."""
        results = {key: self._step_result(step) for key, step in self._method.steps.items()}
        return results if self._asked is self._method else {key: results[key] for key in self._asked.steps}

    def count_wrong(self, at_most: int) -> int:
        """Stops grading once so many steps are wrong."""
        verdicts = (self._step_result(step).verdict for step in self._method.steps.values())
        return len(list(islice((each for each in verdicts if each is Verdict.WRONG), at_most)))

    def _step_result(self, step: Step) -> StepResult:
        if step.key not in self._marks:
            for earlier in self._method.prerequisites[step.key]:
                if earlier.key not in self._marks:
                    self._step_result(earlier)
            self._marks[step.key] = self._judge(step, self._entries.get(step.key, Entry()))
        return self._marks[step.key]

    def _judge(self, step: Step, entry: Entry) -> StepResult:
        origins = self._origins_behind(step) if self._origins else ()
        right = Expectation(step, self.sound, self._marking)
        led = Expectation(step, self.own, self._marking) if origins else right
        exact = self._default(step, right)
        if step.may_be_blank and (result := self._blank(step, entry, exact, led, origins)):
            return result
        if exact is None:
            self._hold(step, Held(None))
            return StepResult(Verdict.CORRECT, entry, hint=_("This step does not apply to your values."))
        if entry.value is None:
            stand_in = self._stand_in(step, right, exact)
            self._hold(step, stand_in, self._own_stand_in(step) if origins else None, origins)
            verdict = Verdict.UNREADABLE if entry.problem else Verdict.MISSING
            return StepResult(verdict, entry, step.shown(exact), hint=entry.problem)

        if entry.other_value is not None and self._nearer(step, entry.other_value, entry.value, exact):
            entry = entry._replace(value=entry.other_value)
        assert entry.value is not None
        return self._judge_value(Judging(step, entry, exact, right, led, origins), step.computable(entry.value))

    def _blank(
        self, step: Step, entry: Entry, exact: Value | None, led: Expectation, origins: tuple[str, ...]
    ) -> StepResult | None:
        """Where there is no answer, an empty cell earns the step only in a work that has come that far."""
        if entry.value is None and not entry.problem:
            behind = [self._marks[each.key].verdict for each in self._method.prerequisites[step.key]]
            is_meant = Verdict.MISSING not in behind and any(each.value is not None for each in self._entries.values())
            with suppress(*DEAD_ENDS):
                if exact is None or (is_meant and origins and led.value is None):
                    self._hold(step, Held(exact), Held(None) if exact is not None else None, origins)
                    verdict = Verdict.CORRECT if exact is None else Verdict.CARRIED
                    return StepResult(
                        verdict if is_meant else Verdict.MISSING, entry, origins=origins * (exact is not None)
                    )
        if exact is not None:
            return None
        typed = None if entry.value is None else step.computable(entry.value)
        carried = led.match(typed) if origins and typed is not None else None
        self._hold(step, Held(None), carried, origins)
        if carried:
            return StepResult(Verdict.CARRIED, entry, origins=origins)
        return StepResult(Verdict.UNREADABLE if entry.problem else Verdict.WRONG, entry, hint=entry.problem)

    def _origins_behind(self, step: Step) -> tuple[str, ...]:
        reached = (key for way in step.ways for key in self._method.reached(way.rule))
        return tuple(dict.fromkeys(origin for key in reached for origin in self._origins.get(key, ())))

    def _judge_value(self, at: Judging, typed: Value) -> StepResult:
        return self._accept(at, typed) or self._reject(at, typed)

    def _accept(self, at: Judging, typed: Value) -> StepResult | None:
        """The result of a value that is correct or carried."""
        step, entry, origins = at.step, at.entry, at.origins
        matched = at.right.match(typed) or (Held.typed(step, typed) if self._is_the_reference(step, typed) else None)
        if matched:
            # An error too small to show here may still be in the value that the student went on with.
            self._hold(step, matched, at.led.match(typed) if origins and step.kind.calculated else None, origins)
            if step.kind.free:
                self._reference.fix(step.key, typed)
            if step.kind.read_by_eye:
                too_exact = self._is_too_exact(step, typed, at.right)
                return StepResult(Verdict.CORRECT, entry, at.expected, too_exact=too_exact)
            return StepResult(Verdict.CORRECT, entry, step.shown(typed if matched.value is None else matched.value))
        if origins and (own := self._carried(step, typed, at.led)):
            self._hold(step, self._sound_value(at, typed), own, origins)
            return StepResult(Verdict.CARRIED, entry, at.expected, origins=origins)
        return None

    def _reject(self, at: Judging, typed: Value) -> StepResult:
        return self._wrong(at, self._hold_wrong(at.step, typed, self._sound_value(at, typed), at.led, at.origins))

    def _wrong(self, at: Judging, found: Diagnosis | None) -> StepResult:
        return StepResult(
            Verdict.WRONG, at.entry, at.expected, found.key if found else "", found.hint if found else None
        )

    def _sound_value(self, at: Judging, typed: Value) -> Held:
        """For a step that is not correct. A reading is known to be another, so the sound chain keeps the exact one."""
        return Held(at.exact) if at.step.kind.read_by_eye else self._stand_in(at.step, at.right, at.exact)

    def _hold_wrong(
        self, step: Step, typed: Value, sound: Held, led: Expectation, origins: tuple[str, ...]
    ) -> Diagnosis | None:
        """Lets later steps carry a wrong value, unless it is absurd. Returns the slip that explains it, if any does."""
        found = diagnose(step, typed, self.own, self._marking, led) if self._carry else None
        own_stand_in = self._own_stand_in(step) if origins else None
        if (
            self._carry
            and self._is_physical(step, typed)
            and (found or self._is_near(step, typed, own_stand_in or sound))
        ):
            self._hold(step, sound, Held.typed(step, typed), (step.key,))
            if found and found.rule:
                self.own.slip(found.helper, found.rule)
                self._origins[found.helper] = (step.key,)
        else:
            self._hold(step, sound, own_stand_in, origins)
        return found

    def _carried(self, step: Step, typed: Value, led: Expectation) -> Held | None:
        own = led.match(typed)
        if own is None and self.own.slips:
            # A misreading may only have happened to look like a slip in a curve.
            own = Expectation(step, Chain(self.own.task, self.own.held), self._marking).match(typed)
        return own

    def _hold(self, step: Step, sound: Held, own: Held | None = None, origins: tuple[str, ...] = ()) -> None:
        self.sound.hold(step.key, sound)
        self.own.hold(step.key, own or sound)
        if own:
            self._origins[step.key] = origins

    def _default(self, step: Step, expectation: Expectation) -> Value | None:
        """The value that a chain leads to. Of a choice's options, that is the reference's if it is allowed."""
        if step.until:
            with suppress(*DEAD_ENDS):
                if expectation.result.allows(preferred := self._reference(step.key)):
                    return preferred
        return expectation.value

    def _stand_in(self, step: Step, expectation: Expectation, value: Value | None) -> Held:
        """A value that the student did not give. They may have had any that honest work gives."""
        if step.key in self._asked.steps:
            return Held(value, expectation.limits if step.kind.inexact else None)

        def limits() -> Limits:
            """Nothing shows how it was rounded, or with which constants it was found."""
            low, high = expectation.limits()
            slack = CONSTANTS * any(each in step.ways[0].formula for each in ("π", "<g>"))
            exact = low - slack * abs(low), high + slack * abs(high)
            ends = [*exact, *(step.unit.to_si(it) for end in exact for it in roundings(step.unit.from_si(end), 3))]
            return min(ends), max(ends)

        held = Held(value, limits if step.kind.inexact else None)
        held.is_unseen = True
        held.others = tuple(each for each in self._reference.options(step) if expectation.match(each))
        return held

    def _own_stand_in(self, step: Step) -> Held | None:
        """Its limits are worked out when first needed, by which time the chain may have gained a later slip."""
        led = Expectation(step, Chain(self.own.task, self.own.held, self.own.slips), self._marking)
        with suppress(*DEAD_ENDS):
            if (value := self._default(step, led)) is not None:
                return self._stand_in(step, led, value)
        return None

    def _is_the_reference(self, step: Step, typed: Value) -> bool:
        """The solver's own value, to the digits typed, is right even beside a rougher reading."""
        if not step.kind.inexact or isinstance(typed, str):
            return False
        with suppress(*DEAD_ENDS):
            shown = step.unit.from_si(typed)
            low, high = rounds_from(shown, min(max(digits(shown), 3), 4))
            return (value := self._reference(step.key)) is not None and low <= step.unit.from_si(value) <= high
        return False

    def _is_too_exact(self, step: Step, typed: Value, right: Expectation) -> bool:
        shown = step.unit.from_si(float(typed))
        low, high = map(step.unit.to_si, rounds_from(shown, min(digits(shown), 7)))
        with suppress(*DEAD_ENDS):
            return high - low < right.division / FINEST_READING and low <= self._reference(step.key) <= high
        return False

    def _is_physical(self, step: Step, typed: Value) -> bool:
        if isinstance(typed, str):
            return typed in self._reference.options(step)
        return (step.signed or typed > 0) and (step.at_most is None or typed <= step.at_most)

    @staticmethod
    def _is_near(step: Step, typed: Value, held: Held) -> bool:
        if isinstance(typed, str) or not isinstance(held.value, float):
            return True
        if step.signed:
            return typed != 0 and abs(typed) <= ABSURD * max(abs(held.value), ABSURD * step.unit.to_si(step.floor))
        return held.value / ABSURD <= typed <= held.value * ABSURD

    @staticmethod
    def _nearer(step: Step, first: float, second: Value, exact: Value) -> bool:
        """Of two readings of `1,250`, a thousand times apart, whether the first is of the step's magnitude."""
        if isinstance(second, str) or isinstance(exact, str):
            return False
        return abs(first * second) < step.unit.from_si(exact) ** 2
