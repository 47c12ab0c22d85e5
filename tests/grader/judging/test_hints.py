"""A hint names the true slip, or none. A check works no step that the student has not tried."""

import math
from collections import Counter

import pytest

from benchmarks.hints import outcomes
from generator.feedback.lessons import lessons
from solutions.assignments import KEYS, built_in
from templates.language import Language
from tests.helpers import graded, marked, submission, task_for, worked

SAY = Language("en")


def hint(task, step, value):
    return SAY(marked(task, worked(task) | {step: value})[0][step].hint)


def test_a_flow_in_cubic_metres_an_hour_is_not_blamed_on_the_speed():
    task = task_for("pump-selection", "41")
    said = hint(
        task, "specific_speed", 3.65 * 2900 * task.given["design_flow"] ** 0.5 / task.given["design_head"] ** 0.75
    )
    assert "m³/h" in said and "rpm" not in said


def test_a_vapour_pressure_in_kilopascals_is_named_and_charged_once():
    task = task_for("pump-selection", "41")
    n = worked(task)
    more = 999 * n["vapour_pressure"] / (n["density"] * 9.81)
    steps = ("suction_height", "reduced_suction_height")
    first, second = map(marked(task, n | {each: round(n[each] + more, 2) for each in steps})[0].get, steps)
    assert (first.verdict, second.verdict) == ("wrong", "carried")
    assert "kPa" in SAY(first.hint) and "left out" not in SAY(first.hint)


def test_rpm_for_radians_and_a_radius_for_a_diameter_are_named():
    fan, mine = task_for("fan-selection", "00"), task_for("mine-drainage", "1")
    assert "rpm" in hint(fan, "final_specific_speed", worked(fan)["final_specific_speed"] * 30 / math.pi)
    assert "radius" in hint(mine, "suction_local_resistance", worked(mine)["suction_local_resistance"] * 16)


@pytest.mark.parametrize("key", KEYS)
def test_planted_slips_get_no_wrong_hint(key):
    counts = Counter(kind for kind, _what in outcomes(built_in(key).task(list(built_in(key).variants)[1])))
    assert counts["right"] > 3 and not counts["wrong"]


@pytest.mark.parametrize("filler", [None, "?", 0, 1])
def test_only_a_step_that_was_tried_gets_its_numbers_put_in(filler):
    task = task_for("piston-speed", "1")
    answers = dict.fromkeys(task.method.steps if filler is not None else (), filler) | {"swept_volume": 123.0}
    result = graded(submission(task, answers))
    for released in (False, True):
        taught = lessons(task, result, SAY, released=released).lost_steps
        assert len(taught) > 3
        assert sum(bool(each.working) for each in taught) == (len(taught) if released else 1)
