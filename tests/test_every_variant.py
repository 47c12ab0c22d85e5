"""What holds for every variant of every assignment. A new assignment is covered as soon as it is registered."""

import math

import pytest

from hydrograde.authoring.verifying import CHECKS, sheet_is_complete, workbook_is_graded_right
from solutions.assignments import KEYS, built_in
from solutions.model.solver import solve
from templates.language import LANGUAGES, Language
from tests.helpers import check_values, sampled, task_for

EVERY = [(key, variant) for key in KEYS for variant in (*built_in(key).variants, *built_in(key).examples)]


def test_every_printed_variant_is_there():
    assert sum(len(built_in(key).variants) for key in KEYS) >= 485


@pytest.mark.parametrize(("key", "variant"), EVERY)
def test_it_solves_marks_and_prints(key, variant):
    """authoring/test_assignments.py shows that each check can fail. The variants take the languages in turn."""
    place = EVERY.index((key, variant))
    solution, say = solve(task_for(key, variant)), Language(LANGUAGES[place % len(LANGUAGES)])
    left_out = (sheet_is_complete, workbook_is_graded_right)
    answers = solution.answers()
    assert list(answers) == list(solution.task.method.steps)
    assert all(value if isinstance(value, str) else math.isfinite(value) for value in answers.values())
    assert [say(fault) for check in CHECKS if check not in left_out for fault in check(solution, say)] == []


@pytest.mark.parametrize(("key", "variant"), sampled(EVERY, EVERY[::7]))
@pytest.mark.slow
def test_its_sheet_and_its_workbook(key, variant):
    solution, say = solve(task_for(key, variant)), Language(LANGUAGES[EVERY.index((key, variant)) % len(LANGUAGES)])
    assert [
        say(fault) for check in (sheet_is_complete, workbook_is_graded_right) for fault in check(solution, say)
    ] == []


@pytest.mark.parametrize("key", KEYS)
def test_it_agrees_with_an_independent_solver(key):
    rows = check_values(key)
    assert rows
    for row in rows:
        task = task_for(key, row["variant"])
        assert task.method.steps[row["key"]].unit.key == row["unit"]
        assert solve(task).answers()[row["key"]] == pytest.approx(float(row["value"]), rel=0.005), row
