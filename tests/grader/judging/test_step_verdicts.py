"""The marking rules, on a method small enough to work in the head."""

import pytest

from grader.judging.accuracy_verdicts import judge_for
from grader.judging.expectations import Expectation
from solutions.figures.charts import Axis, Chart, Panel
from solutions.model.assignment import Assignment
from solutions.model.choices import Between
from solutions.model.method import Method
from solutions.model.slips import radius_for
from solutions.model.steps import Place
from solutions.physics.curves import Curve
from solutions.records.scoring import Marking
from solutions.records.step_results import Entry
from tests.helpers import lost, marked, task_for, worked
from variants.messages import Text

work = Method(["A test"])
work.given("side", "a", "mm", "Side", default=1234)
work.given("limit", "F_0", "m2", "Limit", default=1.3)
work.section("All")
work.choice("k", "", "Share", key="share")(lambda: Between(0.8, 0.95, 0.9))
work.computed("F", "m2", "Area", "", key="area", slips=[radius_for("side")])(lambda side, share: share * side**2)
work.computed("ΔF", "m2", "Surplus", "", key="surplus", signed=True, floor=0.001)(lambda area, limit: area - limit)
work.computed("V", "m3", "Volume", "", key="volume")(lambda area: 2 * area)
work.helper("chart")(
    lambda: Chart("", Axis.fitting("x", "V", "m3", 10, 100), (Panel(Axis.fitting("y", "H", "m", 50, 100)),))
)
work.reading("H", "m", "Head", Place("chart", "y", at="volume"), key="head")(
    lambda volume: Curve.of(lambda x: 40 - x, 0, 10)(volume)
)
work.conclusion("Enough", key="enough")(lambda area, limit: area > limit)
TASK = Assignment("toy", Text("Toy"), Text("None"), work, lambda: {"1": {}}).task("1")
RIGHT = {"share": 0.9, "area": 1.37048, "surplus": 0.07048, "volume": 2.74096, "head": 37.26, "enough": "yes"}


def verdicts(marking=None, **changes):
    answers = {key: value for key, value in (RIGHT | changes).items() if value is not None}
    return {key: mark.verdict for key, mark in marked(TASK, answers, marking)[0].items() if mark.verdict != "correct"}


def test_the_tolerance_is_one_per_cent():
    assert verdicts(volume=2.74096 * 1.009) == {}
    assert verdicts(volume=2.74096 * 1.012) == {"volume": "wrong"}
    assert verdicts(Marking(tolerances={"volume": 2}), volume=2.74096 * 1.012) == {}


def test_an_allowed_choice_is_used_from_there_on():
    assert verdicts(share=0.8, area=1.2182, surplus=-0.0818, volume=2.436, head=37.6, enough="no") == {}
    assert verdicts(share=0.8)["area"] == "wrong"


@pytest.mark.parametrize(("share", "verdict"), [(0.79, "wrong"), (0.8, None), (0.95, None), (0.96, "wrong")])
def test_a_choice_is_allowed_to_both_ends_of_its_range_and_no_further(share, verdict):
    assert verdicts(share=share).get("share") == verdict


def test_a_forbidden_choice_is_wrong_and_carries():
    found = verdicts(share=0.5, area=0.7614, surplus=-0.5386, volume=1.523, head=38.5, enough="no")
    assert found == {"share": "wrong"} | dict.fromkeys(("area", "surplus", "volume", "head", "enough"), "carried")


@pytest.mark.parametrize("surplus", [0.1, 0.0705])
def test_either_the_rounded_or_the_exact_value_may_be_carried_on(surplus):
    assert verdicts(area=1.4, surplus=surplus) == {}


def test_one_significant_digit_is_too_few():
    assert verdicts(volume=3.0) == {"volume": "wrong"}
    assert verdicts(volume=2.7) == {}


def test_rounding_does_not_excuse_a_wrong_difference():
    assert verdicts(surplus=0.08) == {"surplus": "wrong"}
    assert verdicts(area=1.3) == {"area": "wrong"}


def test_a_slip_of_the_pen_that_is_not_carried_costs_one_step():
    assert verdicts(area=1.73) == {"area": "wrong"}


def test_carried_credit_is_a_setting():
    slipped = RIGHT | {"area": 2.0, "surplus": 0.7, "volume": 4.0, "head": 36.0}
    assert marked(TASK, slipped)[1] == 83.3
    assert marked(TASK, slipped, Marking(carried_credit=0.5))[1] == 58.3
    assert marked(TASK, slipped, Marking(weights={"area": 0}))[1] == 100


@pytest.mark.parametrize("area", [0.0, -2.0, 777777.0])
def test_nothing_carries_from_an_impossible_value(area):
    assert verdicts(area=area, volume=2 * area, surplus=area - 1.3) == dict.fromkeys(
        ("area", "volume", "surplus"), "wrong"
    )


def test_a_missing_step_is_replaced_by_what_the_earlier_ones_lead_to():
    assert verdicts(area=None) == {"area": "missing"}
    assert verdicts(share=0.5, area=None, surplus=None, volume=1.523, head=None, enough=None)["volume"] == "carried"


def test_a_reading_may_be_one_division_off():
    # One division is 0.5 m, and half a division along the curve adds 0.05 m.
    assert verdicts(head=37.8) == verdicts(head=36.72) == {}
    assert verdicts(head=37.85) == {"head": "wrong"}
    assert verdicts(Marking(reading_divisions=2), head=38.2) == {}


def test_at_the_boundary_either_conclusion_does():
    near = {"share": 0.857, "area": 1.305, "surplus": 0.005, "volume": 2.61, "head": 37.4}
    assert verdicts(**near, enough="yes") == verdicts(**near, enough="no") == {}
    assert verdicts(enough="no") == {"enough": "wrong"}


@pytest.mark.parametrize(
    ("share", "area", "enough", "right"),
    [(0.86, 1.31, "no", True), (0.848, 1.29, "yes", True), (0.875, 1.33, "no", False), (0.835, 1.27, "yes", False)],
)
def test_the_boundary_is_as_wide_as_the_tolerance(share, area, enough, right):
    # The limit is 1.3. Rounding reaches it from neither 1.29 nor 1.31, but 1 % does. The others are 2.3 % away.
    marks, _ = marked(TASK, {"share": share, "area": area, "enough": enough})
    assert (marks["area"].verdict, marks["enough"].verdict) == ("correct", "correct" if right else "wrong")


@pytest.mark.parametrize(
    ("key", "value", "mistake"),
    [
        ("area", 0.34262, "radius_for_diameter"),
        ("volume", 2741, "answer_unit"),
        ("share", 90, "per_cent_for_fraction"),
        ("area", 1.9, ""),
    ],
)
def test_a_known_slip_is_named(key, value, mistake):
    marks, _ = marked(TASK, RIGHT | {key: value})
    assert (lost(marks), marks[key].mistake) == ([key], mistake)


def test_a_later_slip_does_not_move_the_allowance_of_a_blank_step():
    task = task_for("pump-network", "7")
    answers, blank = worked(task, piezometric_head=9.0), task.method.steps["flow_a"]
    entries = {key: Entry(value) for key, value in answers.items() if key != blank.key}
    behind = filter(None, map(task.method.helpers.get, task.method.reached(blank.ways[0].rule)))
    helper = next(each for each in behind if each.mistakes)
    plain, slipped = judge_for(task, entries, Marking()), judge_for(task, entries, Marking())
    for marker in plain, slipped:
        marker._step_result(blank)
    slipped.own.slip(helper.key, helper.mistakes[0].rule)
    low, high = slipped.own.held[blank.key].limits
    assert (low, high) == plain.own.held[blank.key].limits != Expectation(blank, slipped.own, Marking()).limits()
    assert low < blank.computable(answers[blank.key]) < high
