"""A small seeded part of benchmarks/fairness.py, and what every assignment owes to feedback."""

import re
import statistics

import pytest

from benchmarks.fairness import judged_answers, measure, ranked_pairs
from benchmarks.students import Student
from solutions.assignments import KEYS, built_in
from solutions.model.kinds import COMPUTED
from solutions.model.solver import Solution
from solutions.physics.dead_ends import DEAD_ENDS
from templates.language import Language
from tests.helpers import lost, marked, task_for, worked

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("key", KEYS)
def test_simulated_students_are_marked_fairly(key):
    tally = measure((key, 24, 1))
    assert [fault for fault in tally.faults if "not caught" not in fault and "out of order" not in fault] == []
    assert len(tally.honest_lost) == 48
    assert len(tally.real_slips_caught) >= 15
    # Targets of 99 % and 90 % leave room for this many misses in two dozen.
    assert tally.real_slips_caught.count(False) <= 1
    assert tally.misreadings_caught.count(False) <= 3
    assert len(tally.misreadings_caught) >= (0 if key.startswith("piston") else 15)
    assert all(tally.copies_named)
    assert statistics.median(tally.copy_scores) < 35
    assert max(tally.filler_scores) < 10
    assert not any(tally.pairs_flagged)
    assert len(tally.ladders) >= 12
    assert ranked_pairs(tally.ladders).count(False) <= 2
    assert statistics.median(each["copied"] for each in tally.ladders) < 35


@pytest.mark.parametrize("key", KEYS)
def test_at_least_three_own_mistakes_are_named_and_cost_one_step(key):
    named = set()
    for variant in list(built_in(key).variants)[4:7]:
        task = task_for(key, variant)
        for step in (step for step in task.method.steps.values() if step.column <= 2):
            for mistake in (each for each in step.mistakes if each.key not in named):
                try:
                    value = step.shown(step.kind.reference(mistake.rule.apply(Solution(task))))
                    marks, _ = marked(task, worked(task, **{step.key: value}))
                except DEAD_ENDS:
                    continue
                if marks[step.key].mistake == mistake.key and lost(marks) == [step.key]:
                    named.add(mistake.key)
                    hint, expected = Language()(marks[step.key].hint), marks[step.key].expected
                    numbers = map(float, re.findall(r"\d+(?:\.\d+)?", hint))
                    assert pytest.approx(abs(expected), rel=0.005) not in numbers, hint
    assert len(named - {"g_forgotten", "radius_for_diameter", "efficiency_forgotten"}) >= 3, named


@pytest.mark.parametrize("key", KEYS)
def test_a_factor_of_a_thousand_is_named_in_every_computed_step(key):
    task = task_for(key, next(iter(built_in(key).variants)))
    answers = worked(task)
    steps = task.method.steps.values()
    computed = [step.key for step in steps if step.kind is COMPUTED and step.column <= 1 and answers[step.key]]
    assert computed
    for name in computed:
        marks, _ = marked(task, answers | {name: answers[name] * 1000})
        assert lost(marks) == [name]
        assert marks[name].mistake, name


def test_a_curve_is_read_through_the_points_that_the_student_has_typed():
    """The chord through (0.0964, -0.982) and (0.120, -0.332) meets the axis at 0.13205. A division is 0.001."""
    task = built_in("control-valve").in_edition(2).task("8")
    answers = Student(task, "control-valve 8 738 again again again Second").answers()
    assert [answers[key] for key in ("curve_head_3", "curve_head_4", "actual_flow")] == [-0.982, -0.332, 0.133]
    assert judged_answers(task, answers).step_results["actual_flow"].verdict == "correct"
    assert judged_answers(task, answers | {"actual_flow": 0.134}).step_results["actual_flow"].verdict == "wrong"
