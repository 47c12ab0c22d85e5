"""A `predict` question: a given changes, and the solver proves which way a later result goes."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from generator.defences.computing import changed_values
from solutions.model.assignment import Task
from solutions.model.solver import Solution, solve
from solutions.model.steps import Step, Way
from solutions.physics.dead_ends import DEAD_ENDS
from solutions.records.step_results import StepResult, Verdict
from solutions.records.tickets import Question, QuestionKind
from variants.messages import InputError

CLEAR_CHANGE, NO_CHANGE = 0.03, 1e-9
STEPS_ON_THE_WAY = 4
OPPOSITE = {"up": "down", "down": "up", "same": "same"}
FACTORS = (0.75, 0.8, 0.9, 0.95, 0.97, 1.03, 1.05, 1.1, 1.2, 1.25)


class _OtherWays(Solution):
    """Takes each step's other printed way, which is that of physics where the manual's is not."""

    def way_to(self, step: Step) -> Way:
        return next((way for way in step.ways[1:] if way.note), step.ways[0])


class Predictions:
    """A reply must hold whether the student keeps their choices or makes them anew, by either printed way,
    and for half the change too.
    """

    def __init__(self, task: Task, step_results: Mapping[str, StepResult]) -> None:
        self._task, self._method = task, task.method
        self._choices = {
            key: step.computable(taken)
            for key, step in self._method.steps.items()
            if step.kind.free
            and key in step_results
            and step_results[key].verdict is Verdict.CORRECT
            and (taken := step_results[key].taken) is not None
        }
        self._solutions: dict[tuple[str, float, bool], Solution] = {}
        self._sound: dict[tuple[str, float, tuple[str, ...]], bool] = {}

    def topics(self) -> dict[str, list[str]]:
        """For each result, the givens that are worth asking about.

        A given in the result's own formula says too much. One that never enters the result is plainly unrelated.
        Constants stay: the tables and curves of a method hold for their values alone.
        """
        printed = self._method.printed_givens.items()
        givens = [key for key, each in printed if each.default is None and not (each.among or each.steady)]
        topics = {}
        for key, step in self._method.steps.items():
            is_a_share_of_a_change = step.signed and step.unit.dimension == "ratio"  # Nobody can reason that out aloud.
            if step.kind.inexact and not (step.column or step.is_text or is_a_share_of_a_change):
                direct = {each for way in step.ways for each in way.rule.needs if step.kind.calculated}
                topics[key] = [each for each in givens if each not in direct and each in self._behind[key]]
        return topics

    def question(self, step: str, given: str, reply: str, rises: bool, *, both_ways: bool) -> Question | None:
        """With the given changed as `rises` says. With `both_ways`, only if the opposite could be asked too."""
        if both_ways and self._value(step, given, OPPOSITE[reply], rises=not rises) is None:
            return None
        if (value := self._value(step, given, reply, rises=rises)) is None:
            return None
        moves = dict.fromkeys(self._counts(step, given), 0.0) | self._moves(step, given, value)
        return Question(QuestionKind.PREDICT, step, reply, {given: value}, moves=moves)

    def _value(self, step: str, given: str, reply: str, *, rises: bool) -> float | None:
        """The largest change that proves the reply. A small one may be sound where a large one is not."""
        before = float(self._task.given[given])
        values = changed_values(self._method.givens[given], before, FACTORS)
        values = [each for each in values if (each > before) == rises and self._keeps_the_order(given, each)]
        for value in sorted(values, key=lambda each: -abs(each - before)):
            with suppress(*DEAD_ENDS, TypeError):
                if self._proves(step, given, value, reply):
                    return value
        return None

    def _keeps_the_order(self, given: str, value: float) -> bool:
        """Among like givens of one formula, as a diffuser's two bores are."""
        givens, had = self._method.givens, self._task.given
        formulas = (step.ways[0].rule.needs for step in self._method.steps.values())
        others = {key for needs in formulas if given in needs for key in needs if key in givens and key != given}
        return all(
            (had[given] - had[key]) * (value - had[key]) > 0 or had[given] == had[key]
            for key in others
            if givens[key].unit is givens[given].unit and givens[key].unit.key and not isinstance(had[key], str)
        )

    @cached_property
    def _behind(self) -> dict[str, set[str]]:
        """Every key that each step depends on, however distantly."""
        behind: dict[str, set[str]] = {}
        for key, step in self._method.steps.items():
            near = set(self._method.reached(step.ways[0].rule))
            behind[key] = near.union(
                *(behind.get(each, ()) for each in near), self._method.givens if "given" in near else ()
            )
        return behind

    def _proves(self, step: str, given: str, value: float, reply: str) -> bool:
        half = (value + self._task.given[given]) / 2
        for at, own, least in (
            (value, True, CLEAR_CHANGE),
            (value, False, CLEAR_CHANGE),
            (half, True, CLEAR_CHANGE / 4),
        ):
            share = self._share(step, given, at, own=own)
            if not {"up": share >= least, "down": share <= -least, "same": abs(share) <= NO_CHANGE}[reply]:
                return False
        before, after = self._solution("", 0, own=True), self._solution(given, value, own=True)
        choices = {key: before(key) for key, each in self._method.steps.items() if each.kind.free}
        was, now = (_OtherWays(task, choices)(step) for task in (self._task, self._changed(given, value)))
        if reply != "same" and (now > was) != (reply == "up"):
            return False
        return all(before(key) == after(key) for key in self._counts(step, given)) and self._is_sound(
            step, given, value
        )

    def _counts(self, step: str, given: str) -> list[str]:
        """The whole numbers on the way, such as a pump's stages. Nobody can foresee their jumps, so they must stay."""
        start = self._solution("", 0, own=True)
        return [
            key
            for key, each in self._method.steps.items()
            if key in self._behind[step] and given in self._behind[key] and each.kind.calculated
            if not (each.ways[0].formula or each.unit.key) and float(start(key) or 0).is_integer()
        ]

    def _share(self, step: str, given: str, value: float, *, own: bool) -> float:
        """NaN unless both values are positive: nobody agrees on which way a negative value goes."""
        before, after = self._solution("", 0, own=own)(step), self._solution(given, value, own=own)(step)
        return after / before - 1 if before > 0 and after > 0 else math.nan

    def _moves(self, step: str, given: str, value: float) -> dict[str, float]:
        """What only leads to a choice is no cause, since the choice stays."""
        steps, causes, moves = self._method.steps, {step}, {}
        for key in reversed(steps):
            if key in causes and not steps[key].kind.free:
                causes |= {*self._method.reached(steps[key].ways[0].rule)}
        for key in (key for key in steps if key in causes and key != step and not steps[key].column):
            with suppress(*DEAD_ENDS, TypeError):
                if abs(share := self._share(key, given, value, own=True)) >= CLEAR_CHANGE / 10:
                    moves[key] = round(share, 3)
        return dict([*moves.items()][-STEPS_ON_THE_WAY:]) | {step: round(self._share(step, given, value, own=True), 3)}

    def _changed(self, given: str, value: float) -> Task:
        return replace(self._task, given={**self._task.given, given: value}) if given else self._task

    def _solution(self, given: str, value: float, *, own: bool) -> Solution:
        """With `own`, every choice stays as the student has it, or else as the reference made it for the task."""
        if (given, value, own) not in self._solutions:
            fixed = self._choices if own else {}
            if own and given:
                start = self._solution("", 0, own=True)
                fixed = {key: start(key) for key, step in self._method.steps.items() if step.kind.free}
            self._solutions[given, value, own] = Solution(self._changed(given, value), fixed)
        return self._solutions[given, value, own]

    def _is_sound(self, step: str, given: str, value: float) -> bool:
        """The changed task solves to the end, with the choices on the way to the step, and has no new fault."""
        kept = tuple(key for key, each in self._method.steps.items() if each.kind.free and key in self._behind[step])
        if (case := (given, value, kept)) not in self._sound:
            start, task, self._sound[case] = self._solution("", 0, own=True), self._changed(given, value), False
            pinned = {key: self._method.steps[key].shown(start(key)) for key in kept}
            with suppress(InputError):
                solve(task)
                known = solve(replace(self._task, pinned=pinned)).faults()
                self._sound[case] = solve(replace(task, pinned=pinned)).faults() <= known
        return self._sound[case]
