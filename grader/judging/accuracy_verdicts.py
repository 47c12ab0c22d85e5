"""The further rules of a method that awards accuracy.

They are for answers in other units, slips with units that recur, equipment that does not suit the student's own
figures, and the accuracy of the main answers.
"""

from collections.abc import Mapping

from grader.judging.chains import Chain, Held
from grader.judging.expectations import Expectation
from grader.judging.mistakes import Diagnosis, another_unit, is_a_declared_slip
from grader.judging.other_units import in_unit, is_tiny_row, share_meant, unit_meant
from grader.judging.step_verdicts import Judging, StepJudge
from solutions.model.assignment import Task
from solutions.model.steps import Step
from solutions.model.units import Unit
from solutions.model.values import Value
from solutions.records.scoring import ACCURACY_MARGIN, Marking, only_carries
from solutions.records.step_results import Entry, StepResult, Verdict
from variants.messages import _

# Equipment must suit the student's own figure if that is this many times off: no slip of the pen explains it.
GROSS = 2
OTHER_UNIT_CREDIT = 0.5


def step_results_of(
    task: Task, entries: Mapping[str, Entry], marking: Marking, *, carry: bool = True
) -> dict[str, StepResult]:
    """Every step's result, in the manual's order. Without `carry`, no wrong value is carried or explained."""
    return judge_for(task, entries, marking, carry=carry).step_results()


def judge_for(task: Task, entries: Mapping[str, Entry], marking: Marking, *, carry: bool = True) -> StepJudge:
    """By the rules of the task's own edition."""
    return (AccuracyJudge if task.method.awards_accuracy else StepJudge)(task, entries, marking, carry=carry)


class AccuracyJudge(StepJudge):
    def __init__(self, task: Task, entries: Mapping[str, Entry], marking: Marking, *, carry: bool = True) -> None:
        super().__init__(task, entries, marking, carry=carry)
        self._confusions: dict[str, str] = {}
        """For each slip with units, the step that was charged for it."""

    def _judge(self, step: Step, entry: Entry) -> StepResult:
        return self._with_accuracy(step, super()._judge(step, entry))

    def _judge_value(self, at: Judging, typed: Value) -> StepResult:
        step = at.step
        if isinstance(typed, str) or isinstance(at.exact, str):
            return self._suiting(at, typed, self._accept(at, typed)) or self._reject(at, typed)
        if (share := share_meant(step, typed, at.exact)) is not None:
            return (self._accept(at, share) or self._reject(at, share))._replace(meant=step.unit.from_si(share))
        if typed and is_tiny_row(self._method, step, self._entries, at.right) and (half := self._in_unit(at, typed)):
            return half
        if accepted := self._suiting(at, typed, self._accept(at, typed)):
            unit = unit_meant(step, typed, at.right) if accepted.verdict is Verdict.CARRIED else None
            if unit and _confusion(step, unit) in self._confusions:
                return accepted._replace(meant=step.unit.from_si(in_unit(step, typed, unit)))
            return accepted
        return self._in_unit(at, typed) or self._reject(at, typed)

    def _wrong(self, at: Judging, found: Diagnosis | None) -> StepResult:
        key = at.step.key
        confusions = found.confusions if found else ()
        first = next((self._confusions[each] for each in confusions if each in self._confusions), key)
        self._confusions = dict.fromkeys(confusions, first) | self._confusions
        if first == key:
            return super()._wrong(at, found)
        if self._origins.get(key) == (key,):
            self._origins[key] = (first,)
        return StepResult(Verdict.CARRIED, at.entry, at.expected, origins=(first,))

    def _sound_value(self, at: Judging, typed: Value) -> Held:
        """Accuracy is judged by the accepted way that the student seems to have taken."""
        nearest = at.right.nearest(typed) if at.step.kind.inexact and not isinstance(typed, str) else None
        return super()._sound_value(at._replace(exact=nearest or at.exact), typed)

    def _in_unit(self, at: Judging, typed: float) -> StepResult | None:
        """The right quantity in another unit. Later steps may go on from what was meant, or from what was typed."""
        step = at.step
        if not self._carry or not typed or is_a_declared_slip(step, typed, self.own, self._marking):
            return None
        unit = unit_meant(step, typed, at.right) or (unit_meant(step, typed, at.led) if at.origins else None)
        if not unit or not (step_result := self._accept(at, meant := in_unit(step, typed, unit))):
            return None
        first = self._confusions.setdefault(_confusion(step, unit), step.key)
        if step_result.verdict is Verdict.CORRECT:
            self._hold(step, self.sound.held[step.key], Held.typed(step, typed), (first,))
        step_result = step_result._replace(meant=step.unit.from_si(meant), too_exact=False)
        if self._method.steps[first].line != step.line:  # A table's row is one step, and each cell has its half.
            return step_result._replace(verdict=Verdict.CARRIED, origins=(*step_result.origins, first))
        found = another_unit(step, typed, self.own, self._marking)
        credit = OTHER_UNIT_CREDIT * self._marking.credit(step_result)
        return step_result._replace(
            verdict=Verdict.WRONG, mistake=found.key, hint=found.hint, origins=(), credit=credit
        )

    def _suiting(self, at: Judging, typed: Value, step_result: StepResult | None) -> StepResult | None:
        """Equipment that suits the right figures, but is absurd beside the student's own, was not chosen by them."""
        step = at.step
        if not (step_result and step_result.verdict is Verdict.CORRECT and step.kind.free and step.options):
            return step_result
        for source in self._method.steps_behind(step.ways[0].rule):
            earlier, right = self._marks[source.key], self.sound.held[source.key].value
            if (
                earlier.verdict is Verdict.CORRECT
                or earlier.mistake == "unit_factor"  # The right figure, on a scale of the student's own.
                or not isinstance(earlier.taken, float)
                or not isinstance(right, float)
            ):
                continue
            own = source.unit.to_si(earlier.taken)
            chain = Chain(self.own.task, self.sound.held | {source.key: Held.typed(source, own)})
            if not right / GROSS <= own <= right * GROSS and not Expectation(step, chain, self._marking).match(typed):
                hint = _("This does not suit your own value in step {step}.", step=self._asked.numbers[source.key])
                return step_result._replace(verdict=Verdict.WRONG, mistake="against_own_value", hint=hint)
        return step_result

    def _with_accuracy(self, step: Step, step_result: StepResult) -> StepResult:
        if step.key not in self._method.main_answers or step_result.verdict is Verdict.CORRECT or not self._carry:
            return step_result
        if not isinstance(step_result.taken, float):
            return step_result
        weights = self._marking.step_weights(self._method) if self._marking.weights else {}
        if only_carries(step_result, [key for key, weight in weights.items() if not weight]):
            return step_result._replace(accuracy=1.0)
        right, typed = Expectation(step, self.sound, self._marking), step.unit.to_si(step_result.taken)
        honest = right.nearest(typed)
        near = honest is not None and abs(typed - honest) <= ACCURACY_MARGIN * abs(honest)
        return step_result._replace(
            accuracy=float(near or (step_result.meant is not None and right.match(typed) is not None))
        )


def _confusion(step: Step, unit: Unit) -> str:
    return f"an answer in {unit.key} for {step.unit.dimension}"
