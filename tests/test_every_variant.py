"""What holds for every variant of every assignment. A new assignment is covered as soon as it is registered."""

import math

import pytest

from hydrograde.custom.verifying import CHECKS, sheet_is_complete, workbook_marks_right
from solutions.assignments import KEYS, find_assignment
from solutions.model.solver import solve
from templates.language import LANGUAGES, Language
from tests.helpers import THOROUGH, check_values, task_for

EVERY = [(key, variant) for key in KEYS for variant in (*find_assignment(key).variants, *find_assignment(key).examples)]


def test_every_printed_variant_is_there():
    assert sum(len(find_assignment(key).variants) for key in KEYS) >= 485


@pytest.mark.parametrize(("key", "variant"), EVERY)
def test_it_solves_marks_and_prints(key, variant):
    """custom/test_assignments.py shows that each check can fail. The variants take the languages in turn.

    All are solved and judged. Every seventh is also printed and read back, or all in a thorough run.
    """
    place = EVERY.index((key, variant))
    solution, say = solve(task_for(key, variant)), Language(LANGUAGES[place % len(LANGUAGES)])
    left_out = () if THOROUGH or place % 7 == 0 else (sheet_is_complete, workbook_marks_right)
    answers = solution.answers()
    assert list(answers) == list(solution.task.method.steps)
    assert all(value if isinstance(value, str) else math.isfinite(value) for value in answers.values())
    assert [say(fault) for check in CHECKS if check not in left_out for fault in check(solution, say)] == []


@pytest.mark.parametrize("key", KEYS)
def test_it_agrees_with_an_independent_solver(key):
    rows = check_values(key)
    assert rows
    for row in rows:
        task = task_for(key, row["variant"])
        assert task.method.steps[row["key"]].unit.key == row["unit"]
        assert solve(task).answers()[row["key"]] == pytest.approx(float(row["value"]), rel=0.005), row
