"""Notices answers that belong to another task, or to no task at all."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache, lru_cache, partial

from grader.judging.accuracy_verdicts import judge_for
from grader.judging.rounding import CONSTANTS, digits, rounds_from
from solutions.model.assignment import Assignment, Task
from solutions.model.method import Method
from solutions.model.solver import Solution
from solutions.model.steps import Step
from solutions.model.values import Value
from solutions.physics.dead_ends import DEAD_ENDS
from solutions.records.scoring import Marking
from solutions.records.step_results import Entry, StepResult, Verdict
from variants.messages import InputError

# Variants that come near on the first wrong step are ranked on several, and the nearest are graded in full.
NEAR, FAR, PROBES, SHORTLIST = 0.03, 0.25, 10, 10


def number_everywhere(task: Task, entries: Mapping[str, Entry]) -> Value | None:
    """The number that fills most cells, if one does. Choices do not count, since several may well be equal."""
    steps = task.method.steps
    numbers = Counter(
        entry.value for key, entry in entries.items() if isinstance(entry.value, float) and not steps[key].kind.free
    )
    return next((number for number, count in numbers.most_common(1) if count >= max(4, 0.6 * numbers.total())), None)


def carried_from_other_data(task: Task, step_results: Mapping[str, StepResult]) -> bool:
    """Whether errors are carried, though most steps that start from the variant's own data are wrong for no known
    cause.

    So looks a copy of a fresh task, which is in no table. So does a very careless work, and only a person can tell.
    """
    if not any(each.verdict is Verdict.CARRIED for each in step_results.values()):
        return False
    starts = _starts(task, step_results)
    wrong = {step.line for step, each in starts if each.verdict is Verdict.WRONG and not each.mistake}
    return len(wrong) > max(1, len({step.line for step, _step_result in starts}) / 2)


def starts_from_other_data(task: Task, step_results: Mapping[str, StepResult]) -> bool:
    """Whether most steps that start from the variant's own data are wrong for no known cause, one of them far off.

    Two tasks may share some data, which one long table takes many times. So steps are also counted by the data that
    they take. A few slips in arithmetic must not cost what is carried from them.
    """
    if not any(each.verdict is Verdict.WRONG for each in step_results.values()):
        return False
    starts = _starts(task, step_results)
    wrong = {step.key for step, each in starts if each.verdict is Verdict.WRONG and not each.mistake}
    by_data: dict[frozenset[str], list[bool]] = defaultdict(list)
    for step, _step_result in starts:
        by_data[_own_data(task.whole.method, step)].append(step.key in wrong)
    counts = (
        (
            len({step.line for step, _step_result in starts if step.key in wrong}),
            len({step.line for step, _step_result in starts}),
        ),
        (sum(2 * sum(each) > len(each) for each in by_data.values()), len(by_data)),
    )
    return any(_is_far(step_results[key]) for key in wrong) and any(
        failed > max(1, tried / 2) for failed, tried in counts
    )


def _is_far(step_result: StepResult) -> bool:
    typed, expected = step_result.taken, step_result.expected
    return isinstance(typed, float) and isinstance(expected, float) and abs(typed - expected) > NEAR * abs(expected)


def _starts(task: Task, step_results: Mapping[str, StepResult]) -> list[tuple[Step, StepResult]]:
    """The answered calculations that take the variant's own data."""
    return [
        (step, step_results[key])
        for key, step in task.whole.method.steps.items()
        if key in task.method.steps and step.kind.calculated and step_results[key].entry.value is not None
        if _own_data(task.whole.method, step)
    ]


@lru_cache(maxsize=4096)
def _own_data(method: Method, step: Step) -> frozenset[str]:
    """The givens that a step takes, of those that differ between variants."""
    reached, givens = method.reached(step.ways[0].rule), method.givens
    return frozenset(key for key in reached if key == "given" or (key in givens and givens[key].default is None))


def fitting_variant(
    task: Task, entries: Mapping[str, Entry], step_results: Mapping[str, StepResult], marking: Marking
) -> str | None:
    """The printed variant whose data explain the wrong answers, if one does."""
    wrong = [key for key, each in step_results.items() if each.verdict is Verdict.WRONG and not each.credit]
    if not wrong:
        return None
    steps = task.method.steps
    # A value from another variant may only happen to look like one in another unit.
    values = {key: each.taken if steps[key].is_share else each.entry.value for key, each in step_results.items()}
    typed = {key: value for key, value in values.items() if value is not None}
    lines = list({steps[key].line: steps[key] for key in wrong if steps[key].kind.calculated}.values())
    probes = lines[:: math.ceil(len(lines) / PROBES) or 1]
    if not probes:
        return None
    constants = tuple((key, task.given[key]) for key, given in task.method.givens.items() if given.default is not None)
    others = (other for other in _printed(task.assignment, constants) if other.given != task.given)
    inputs = cache(partial(_inputs, typed))

    def gap(other: Task, probe: Step) -> float:
        return _gap(other, probe, float(typed[probe.key]), inputs(other.method, probe))

    near = (other for other in others if gap(other, probes[0]) <= NEAR)
    gaps = {other: sum(gap(other, probe) for probe in probes) for other in near}
    # One wrong value may be a slip that happens to land near another row's, so it must be that row's to the digit.
    furthest = CONSTANTS if len(wrong) == 1 else FAR * len(probes)
    best, fewest = None, len(wrong) / 3
    for other in sorted(gaps, key=gaps.__getitem__)[:SHORTLIST]:
        if not fewest or gaps[other] > furthest:
            break
        if (left := judge_for(other, entries, marking).count_wrong(at_most=math.ceil(fewest))) < fewest:
            best, fewest = other.variant, left
    return best


def _inputs(typed: Mapping[str, Value], method: Method, probe: Step) -> list[dict[str, Value]]:
    """What a step may have been worked from: all the student's own values, or only their choices and readings."""
    steps = method.steps
    known = {key: steps[key].computable(value) for key, value in typed.items() if key != probe.key and key in steps}
    return [known, {key: value for key, value in known.items() if steps[key].kind.free or steps[key].kind.read_by_eye}]


def _gap(other: Task, probe: Step, number: float, possible_inputs: Iterable[Mapping[str, Value]]) -> float:
    """By what share another task misses a typed number, beyond its rounding."""
    gaps, (low, high) = [1.0], rounds_from(number, max(digits(number), 3))
    for inputs in possible_inputs:
        with suppress(*DEAD_ENDS, TypeError):
            solution = Solution(other, inputs)
            value = probe.unit.from_si(solution(probe.key))
            gaps.append(max(low - value, value - high, 0) / (abs(value) or 1))
    return min(gaps)


@lru_cache(maxsize=32)
def _printed(assignment: Assignment, constants: tuple[tuple[str, float], ...]) -> list[Task]:
    """Every printed variant, with the constants of the student's course."""
    tasks = []
    for variant, row in assignment.variants.items():
        givens = assignment.method_for(row).givens
        with suppress(InputError):
            tasks.append(assignment.task(variant, {key: value for key, value in constants if key in givens}))
    return tasks
