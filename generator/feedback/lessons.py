"""What a marked work has to teach, for the PDF, the page and the console alike.

All of it comes from the givens and from what the student typed, so none of it tells an expected value.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from generator.feedback.verdicts import comment, entered_text, name_with_symbol, step_name
from generator.formulas.notation import PLACEHOLDER, symbol_of, terms
from generator.formulas.one_line import in_a_line
from solutions.figures.charts import Chart, reading_point
from solutions.model.assignment import Task
from solutions.model.steps import Step
from solutions.physics.dead_ends import DEAD_ENDS
from solutions.records.results import Result
from solutions.records.scoring import accuracy_credit
from solutions.records.step_results import StepResult, Verdict
from templates.language import Language
from variants.messages import _

MOST_REPEATS = 3
"""A number that is wrong in more steps than this is a filler."""


@dataclass(frozen=True)
class MainAnswer:
    """`accuracy` tells its points for that, in a task that has them."""

    number: int
    name: str
    entered: str
    verdict: Verdict
    accuracy: str


@dataclass(frozen=True)
class Lesson:
    """A numbered step that lost points. For a table's row, the answer and the working are of its first lost cell."""

    number: int
    name: str
    entered: str
    verdict: Verdict
    lost: float
    causes: list[str]
    """They may quote the student, so nothing in them is markup."""
    working: list[str]


@dataclass(frozen=True)
class Lessons:
    main_answers: list[MainAnswer]
    lost_steps: list[Lesson]
    lost_for_accuracy: float


class OwnValues:
    """A key's value in SI, from what the student typed alone. Raises LookupError where they left a step out."""

    def __init__(self, task: Task, step_results: Mapping[str, StepResult]) -> None:
        self._method, self._known = task.method, dict(task.inputs)
        for key, step_result in step_results.items():
            if step_result.taken is not None:
                self._known[key] = task.method.steps[key].computable(step_result.taken)

    def __call__(self, key: str) -> Any:
        if key not in self._known:
            self._known[key] = self._method.helpers[key].rule.apply(self)
        return self._known[key]


def lessons(task: Task, result: Result, say: Language, *, released: bool) -> Lessons:
    assert result.identity is not None
    method, step_results, marking = task.method, dict(result.step_results.items()), result.identity.marking
    points, shares, own = marking.points(method), marking.points_for_accuracy(method), OwnValues(task, step_results)
    repeats = Counter(each.taken for each in step_results.values() if each.verdict is Verdict.WRONG)

    def main_answer(key: str) -> MainAnswer:
        step, step_result = method.steps[key], step_results[key]
        earned = _(
            "{earned} of {points}", earned=shares.get(key, 0) * accuracy_credit(step_result), points=shares.get(key)
        )
        name = name_with_symbol(method, step, say)
        return MainAnswer(
            method.numbers[key],
            name,
            _with_unit(step, step_result, say),
            step_result.verdict,
            say(earned) if key in shares else "",
        )

    def lesson(cells: Sequence[Step]) -> Lesson:
        step = min(cells, key=lambda cell: step_results[cell.key].verdict is not Verdict.WRONG)
        step_result = step_results[step.key]
        lost = sum(points[cell.key] * (1 - marking.credit(step_results[cell.key])) for cell in cells)
        causes = dict.fromkeys(_cause(task, cell, step_results[cell.key], say) for cell in cells)
        # With its numbers put in, a step that the student has not tried would be done for them.
        tried = step_result.taken and repeats[step_result.taken] <= MOST_REPEATS and not step.formula_hidden
        shown = step_result.verdict is not Verdict.CORRECT and (released or tried)
        return Lesson(
            method.numbers[step.key],
            step_name(method, step, say),
            _with_unit(step, step_result, say),
            step_result.verdict,
            round(lost, 2),
            list(filter(None, causes)),
            list(_working(task, step, own, say)) if shown else [],
        )

    losing = [step for key, step in method.steps.items() if points[key] and marking.credit(step_results[key]) < 1]
    return Lessons(
        [main_answer(key) for key in method.main_answers or task.assignment.main_answers if key in method.steps],
        [lesson(list(cells)) for _line, cells in groupby(losing, lambda step: step.line)],
        round(sum(share * (1 - accuracy_credit(step_results[key])) for key, share in shares.items()), 1),
    )


def misread_charts(task: Task, step_results: Mapping[str, StepResult]) -> list[Chart]:
    """The charts of the wrong readings, with the student's points on them and nothing else."""
    own, charts = OwnValues(task, step_results), dict[object, Chart]()
    caption = _("The dots are your readings that lost points, by the step's number.")
    for key, step in task.method.steps.items():
        if step.place and step_results[key].verdict is Verdict.WRONG and isinstance(step_results[key].taken, float):
            with suppress(*DEAD_ENDS):
                blank, at = own(step.place.chart), None
                with suppress(*DEAD_ENDS):
                    at = own(step.place.at) if step.place.at else None
                chart = charts.get(blank.title, replace(blank, points=(), caption=caption))
                point = reading_point(chart, step.place.axis, own(key), at, str(task.method.numbers[key]))
                if not chart.holds(point):
                    off = _(
                        "{caption} That of step {step} lies off the chart.", caption=chart.caption, step=point.label
                    )
                    chart = replace(chart, caption=off)
                charts[blank.title] = replace(chart, points=(*chart.points, replace(point, guides=True)))
    return list(charts.values())


def _with_unit(step: Step, step_result: StepResult, say: Language) -> str:
    number = isinstance(step_result.entry.value, float) and step_result.meant is None
    return f"{entered_text(step, step_result, say)}\xa0{say(step.unit.label) if number else ''}".strip()


def _cause(task: Task, step: Step, step_result: StepResult, say: Language) -> str:
    if step_result.verdict is Verdict.MISSING:
        return ""
    return comment(task.method, step_result, say) or (
        say(step.kind.advice) if step_result.verdict is Verdict.WRONG else ""
    )


def _working(task: Task, step: Step, own: OwnValues, say: Language) -> Iterator[str]:
    """The formula in symbols, and with the student's numbers. It is never worked out."""
    way = step.ways[0]
    if not way.formula or not step.kind.calculated:
        yield from filter(None, [say(step.note)])
        return
    quantities, symbol = terms(task.method, way), symbol_of(step, say)

    def number(name: str) -> str:
        quantity = quantities[name]
        with suppress(*DEAD_ENDS):
            return say.number(task.method.formula_unit(step, quantity.unit).from_si(own(quantity.key)), 6)
        return symbol_of(quantity, say)

    symbols = in_a_line(way.formula, lambda name: symbol_of(quantities[name], say), say)
    numbers = in_a_line(way.formula, number, say)
    yield f"{symbol} = {symbols}"
    # With one bare term, the number would be the answer.
    if numbers != symbols and not PLACEHOLDER.fullmatch(way.formula.lstrip("-")):
        unit = task.method.formula_unit(step, step.unit)
        yield f"{symbol} = {numbers} = …\xa0{say(unit.label)}".strip()
        if unit != step.unit:
            yield say(_("Then convert the result to {unit}.", unit=step.unit.label))
