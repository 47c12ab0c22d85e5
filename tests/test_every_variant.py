"""What holds for every variant of every assignment. A new assignment is covered as soon as it is registered."""

import math
import re

import pytest

from benchmarks.printed_formulas import evaluate
from generator.blocks import pictures
from generator.charts import ChartDrawing
from generator.notation import formula_unit, in_numbers, plain
from generator.sheet import task_sheet
from generator.workbook import answer_workbook
from solutions.assignments import KEYS, find_assignment
from solutions.figures import Chart
from solutions.solver import reference_value, solve
from solutions.steps import Figure, Kind
from templates.language import LANGUAGES, Language
from tests.helpers import (
    check_values,
    fill,
    graded,
    identity_for,
    lost,
    marked,
    pdf_text,
    task_for,
    three_digits,
    worked,
)

EVERY = [(key, variant) for key in KEYS for variant in (*find_assignment(key).variants, *find_assignment(key).examples)]
every_variant = pytest.mark.parametrize(("key", "variant"), EVERY)


def language_for(key, variant):
    """The variants take the languages in turn."""
    return LANGUAGES[EVERY.index((key, variant)) % len(LANGUAGES)]


@every_variant
def test_it_solves_to_finite_values(key, variant):
    task = task_for(key, variant)
    answers = solve(task).answers()
    assert list(answers) == list(task.method.steps)
    assert all(value if isinstance(value, str) else math.isfinite(value) for value in answers.values())


@every_variant
def test_reference_answers_score_100_and_an_empty_workbook_0(key, variant):
    task = task_for(key, variant)
    blank = answer_workbook(task, identity_for(task, language_for(key, variant)))
    full, empty = graded(fill(blank, solve(task).answers())), graded(blank)
    assert (full.status, full.score, {mark.verdict for mark in full.marks.values()}) == ("graded", 100, {"correct"})
    assert (empty.status, empty.score, {mark.verdict for mark in empty.marks.values()}) == ("graded", 0, {"missing"})


@every_variant
def test_going_on_with_three_digits_loses_nothing(key, variant):
    task = task_for(key, variant)
    assert lost(marked(task, worked(task, three_digits))[0]) == []


@every_variant
def test_the_sheet_prints_every_given_and_every_step(key, variant):
    task, say = task_for(key, variant), Language(language_for(key, variant))
    text = re.sub(r"\s", "", pdf_text(task_sheet(task, identity_for(task, say.code))))

    def printed(*words):
        return re.sub(r"[\s_$]", "", "".join(map(say, words))) in text

    for name, given in task.method.givens.items():
        assert printed(
            given.label, "*" * given.assumed, given.symbol, say.number(task.given[name], 6), given.unit.label
        ), name
    assert [name for name, step in task.method.steps.items() if not printed(step.label)] == []


@every_variant
def test_printed_formulas_give_what_the_code_gives(key, variant):
    solution = solve(task_for(key, variant))
    method = solution.task.method
    for step in (step for step in method.steps.values() if step.kind is Kind.COMPUTED):
        for way in (way for way in step.ways if way.formula):
            value = formula_unit(method, step, step.unit).from_si(reference_value(step, way.rule.apply(solution)))
            assert evaluate(in_numbers(method, step, way, solution, Language(), digits=10)) == pytest.approx(
                value, rel=2e-3, abs=step.floor / 1000 + 1e-12
            ), step.key


@every_variant
def test_every_reading_lies_on_a_printed_chart_with_a_readable_grid(key, variant):
    solution = solve(task_for(key, variant))
    method = solution.task.method
    figures = [
        *method.figures,
        *(item for section in method.sections for item in section.items if isinstance(item, Figure)),
    ]
    charts = [each for each in pictures([f for f in figures if not f.worked], solution) if isinstance(each, Chart)]
    for step in (step for step in method.steps.values() if step.place):
        chart = solution(step.place.chart)
        assert any((each.title, each.axes) == (chart.title, chart.axes) for each in charts), step.key
        axis = chart.axes[step.place.axis]
        assert axis.low <= solution(step.key) <= axis.high, step.key
    for chart in charts:
        assert min(ChartDrawing(chart, Language()).divisions_in_mm()) >= 1.45, plain(Language()(chart.title))


@pytest.mark.parametrize("key", KEYS)
def test_the_sheets_figures_depend_on_no_answer(key):
    for method in find_assignment(key).methods:
        figures = [
            *method.figures,
            *(item for section in method.sections for item in section.items if isinstance(item, Figure)),
        ]
        for rule in (*(figure.rule for figure in figures if not figure.worked), *method.remarks):
            assert method.steps_behind(rule) == []


@pytest.mark.parametrize("key", KEYS)
def test_it_agrees_with_an_independent_solver(key):
    rows = check_values(key)
    assert rows
    for row in rows:
        task = task_for(key, row["variant"])
        assert task.method.steps[row["key"]].unit.key == row["unit"]
        assert solve(task).answers()[row["key"]] == pytest.approx(float(row["value"]), rel=0.005), row
