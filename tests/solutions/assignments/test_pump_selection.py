"""pump-selection, against the manual's example, hand calculations and public figures for the pumps."""

import csv
import re

import pytest

from solutions.assignments import built_in
from solutions.assignments.pump_selection.pumps import by_name
from solutions.model.assignment import records
from solutions.model.solver import solve, three_digits
from tests.helpers import graded, lost, marked, shared_text, submission, task_for, with_verdict, worked
from variants.loading import DataSet, load_table
from variants.messages import InputError

KEY = "pump-selection"
ASSIGNMENT = built_in(KEY)
PUMPS = by_name(records(load_table("console-pumps")))
EXAMPLE = task_for(KEY, "example")
PRINTED = {
    "specific_speed": 102,
    "pump_type": "console",
    "pump": "КМ 80-65-160",
    "pump_head": 32.5,
    "rated_power": 6.25,
    "efficiency": 0.67,
    "npsh": 4.0,
    "surplus_head": 5.5,
    "surplus": 20,
    "inlet": 80,
    "density": 992,
    "vapour_pressure": 7.5,
    "viscosity": 0.659,
    "power": 6.16,
    "power_suffices": "yes",
    "reynolds": 315464,
    "friction": 0.0251,
    "head_loss": 4.36,
    "suction_height": 1.28,
    "reduced_speed": 2643,
    "reduced_flow": 42.8,
    "lost_flow": 4.2,
    "shortfall": 9,
    "flow_within_limit": "yes",
    "reduced_efficiency": 0.66,
    "reduced_power": 4.73,
    "reduced_rated_power": 6.0,
    "reduced_power_suffices": "yes",
    "reduced_reynolds": 287274,
    "reduced_head_loss": 3.71,
    "reduced_suction_height": 1.93,
    "duty": "reduced",
}


def variants_where(test):
    return [variant for variant in ASSIGNMENT.variants if test(solve(task_for(KEY, variant)))]


def manual_rows(after, pattern):
    lines = shared_text("manuals/fans-and-pumps.txt").split(after)[1].splitlines()
    cells = [line.replace(",", ".").split("\t")[1:] for line in lines if re.match(pattern, line)]
    return [tuple(map(float, row)) for row in cells]


def test_the_tables_are_the_manuals():
    rows = manual_rows("Вихідні дані до РГР №2", r"\d\. |Сума")
    assert [row[1:] for row in load_table(KEY).rows] == list(zip(*rows, strict=True))
    water = load_table("water")
    printed = manual_rows("Окремі фізичні властивості води", r"\d+\t")
    assert list(water.without("vapour_pressure", "source").rows) == printed
    corrected = water.where(lambda row: row["vapour_pressure"] != row["printed_vapour_pressure"])
    assert {row["temperature"]: row["vapour_pressure"] for row in corrected.records()} == {30: 4.25, 60: 19.9}


def test_each_digit_gives_its_own_values():
    assert ASSIGNMENT.variants["47"] == {
        **{"design_flow": 42, "temperature": 70, "local_losses": 6},
        **{"design_head": 33, "length": 10, "head_limit": 15},
    }


def test_the_example_agrees_with_the_manual():
    exact = {
        # The manual rounds the flow to 0.013 and 0.012 m³/s, and per cent to whole numbers.
        **{"head_loss": 4.39, "suction_height": 1.25, "reduced_head_loss": 3.65, "reduced_suction_height": 1.99},
        **{"surplus": 20.37, "lost_flow": 4.16, "shortfall": 8.85},
        # Its readings of power are rough: 47 m³/h, 32.5 m and 0.67 give 6.21 kW.
        **{"rated_power": 6.21, "reduced_rated_power": 5.87},
    }
    answers = solve(EXAMPLE).answers()
    for key, value in (PRINTED | exact).items():
        assert answers[key] == (value if isinstance(value, str) else pytest.approx(value, rel=0.005)), key


@pytest.mark.parametrize("shortfall", [9, 9.7])
@pytest.mark.parametrize("within", ["yes", "no"])
def test_the_example_as_printed_scores_100(shortfall, within):
    answers = solve(EXAMPLE).answers() | PRINTED | {"shortfall": shortfall, "head_within_limit": within}
    assert graded(submission(EXAMPLE, answers)).score == 100


def test_a_variant_worked_by_hand():
    # 25 m³/h at 30 °C: v = 2.093 m/s, Re = 169 000, λ = 0.0267, Σh = (1.644 + 9)·0.2232 m, and 9.938 m of pressure.
    answers = worked(task_for(KEY, "30"), pump="КМ 65-40-200а", pump_head=42.3, efficiency=0.58, npsh=3.8)
    expected = {"power": 4.947, "head_loss": 2.376, "suction_height": 3.762, "reduced_speed": 2638}
    assert {key: answers[key] for key in expected} == pytest.approx(expected, rel=0.002)


@pytest.mark.parametrize(("variant", "right", "misprinted"), [("30", 4.25, 5.1), ("20", 5.875, 6.3)])
def test_the_misprinted_vapour_pressure_costs_nothing(variant, right, misprinted):
    task = task_for(KEY, variant)
    assert solve(task).answers()["vapour_pressure"] == pytest.approx(right)
    assert marked(task, worked(task, vapour_pressure=misprinted))[1] == 100


@pytest.mark.parametrize("variant", ASSIGNMENT.variants)
def test_every_pump_on_the_sheet_is_marked_on_its_own_curves(variant):
    task = task_for(KEY, variant)
    solution = solve(task)
    flow, head, offered = solution("design_flow"), solution("design_head"), solution("pumps")
    suitable = {name for name, pump in PUMPS.items() if pump.suits(flow, head)}
    assert suitable < set(offered)
    for name, pump in offered.items():
        marks, score = marked(task, worked(task, three_digits, pump=name))
        if pump.suits(flow, head, flow_slack=0.5 / 3600, head_slack=0.5):
            assert score == 100, name
        else:
            assert lost(marks) == ["pump"], name
            assert with_verdict(marks, "carried"), name


@pytest.mark.parametrize("variant", list(ASSIGNMENT.variants)[::7])
def test_other_habits_lose_nothing(variant):
    task = task_for(KEY, variant)
    exact = solve(task).answers()
    cube = exact["rated_power"] * (exact["reduced_speed"] / 2900) ** 3
    for habits in (
        {"g": 9.8},
        {"pump_head": exact["pump_head"] + 0.4, "npsh": exact["npsh"] - 0.15},
        {"reduced_efficiency": exact["efficiency"] - 0.02, "reduced_rated_power": cube},
    ):
        assert lost(marked(task, worked(task, **habits))[0]) == [], habits


@pytest.mark.parametrize("typed", ["К80-65-160б", "km 80-65-160b", "80х65х160 Б", "K 80/65/160 b", "К(КМ) 80-65-160б"])
def test_a_name_is_recognised_as_people_type_it(typed):
    mark = graded(submission(EXAMPLE, {"pump": typed})).step_results["pump"]
    assert mark.entry.value == "КМ 80-65-160б"


def test_a_latin_a_marks_the_trimmed_wheel():
    answers = worked(EXAMPLE, pump="КМ 80-65-160а") | {"pump": "K80-65-160a"}
    assert graded(submission(EXAMPLE, answers)).score == 100


def test_a_value_5_per_cent_off_costs_its_step_alone():
    task = task_for(KEY, "30")
    exact = solve(task).answers()
    for key in (key for key, step in task.method.steps.items() if step.kind == "computed"):
        assert lost(marked(task, worked(task, **{key: exact[key] * 0.95}))[0]) == [key]


def test_a_head_misread_by_a_tenth_is_wrong():
    for variant in ASSIGNMENT.variants:
        task = task_for(KEY, variant)
        head = solve(task)("pump_head")
        assert lost(marked(task, worked(task, pump_head=0.9 * head))[0]) == ["pump_head"]


def test_guessing_and_copying_score_little():
    task = task_for(KEY, "30")
    for number in (0.6, 1, 4, 10, 25, 65):
        assert marked(task, dict.fromkeys(task.method.steps, number))[1] < 10
    assert marked(task, solve(task_for(KEY, "47")).answers())[1] < 30


@pytest.mark.parametrize(
    ("key", "value", "mistake"),
    [
        ("power", 5.12, "design_head_for_pump_head"),
        ("head_loss", 1.295, "local_losses_left_out"),
        ("suction_height", 5.25, "npsh_left_out"),
        ("suction_height", 5.64, "losses_left_out"),
        ("suction_height", 2.02, "vapour_left_out"),
        ("reduced_speed", 3182, "ratio_inverted"),
        ("reduced_speed", 2409, "root_left_out"),
    ],
)
def test_known_mistakes_are_named(key, value, mistake):
    marks, _score = marked(EXAMPLE, worked(EXAMPLE, pump="КМ 80-65-160", **{key: value}))
    assert (lost(marks), marks[key].mistake) == ([key], mistake)


def test_the_audit():
    slow = variants_where(lambda solution: solution("specific_speed") < 60)
    strong = variants_where(lambda solution: solution("head_within_limit") == "no")
    flooded = variants_where(lambda solution: solution("suction_height") < 0)
    assert (len(slow), len(strong), flooded) == (37, 16, ["91", "92", "95"])
    assert set(variants_where(lambda solution: solution.notes())) == {*slow, *strong, *flooded}
    checks = ("flow_within_limit", "power_suffices", "reduced_power_suffices")
    assert variants_where(lambda solution: "no" in map(solution, checks)) == []


def test_limits_that_no_speed_keeps_are_said_so():
    solution = solve(ASSIGNMENT.task("example", {"flow_limit": 5}))
    assert (solution("duty"), len(solution.notes())) == ("neither", 2)


def own_catalogue(rows):
    header = load_table("console-pumps").header
    return lambda name: DataSet(header, rows) if name == "console-pumps" else load_table(name)


def test_an_instructors_catalogue_takes_the_place_of_ours():
    points = ((0, 42, 0, 2), (25, 37, 0.6, 3), (40, 28, 0.55, 5))
    rows = tuple(("NB 50", "NB", 50, 2950, *point, "a maker") for point in points)
    task = ASSIGNMENT.task("30", load=own_catalogue(rows))
    answers = solve(task).answers()
    assert (answers["pump"], answers["inlet"]) == ("NB 50", 50)
    assert answers["reduced_speed"] == pytest.approx(2869, abs=1)
    assert marked(task, answers)[1] == 100
    for unfit in (rows, ()):
        with pytest.raises(InputError):
            solve(ASSIGNMENT.task("31", load=own_catalogue(unfit)))


def deviations(name, quantity, points):
    pump = PUMPS.get(re.sub("^КМ?", "КМ ", name))
    if pump is None:
        return []
    flows = 3600 * pump.working_part.xs
    return [abs(pump.read(quantity, q / 3600) / value - 1) for q, value in points if flows[0] <= q <= flows[-1]]


def test_the_curves_keep_near_the_public_figures():
    """The limits are the figures in the docs."""
    points = list(csv.DictReader(shared_text("equipment/console-pump-points.csv").splitlines()))
    for quantity, column, limit in (("head", "h_m", 0.09), ("efficiency", "eta", 0.07)):
        found = [deviations(row["model"], quantity, [(float(row["q_m3h"]), float(row[column]))]) for row in points]
        assert max(each for row in found for each in row) < limit
    compared = 0
    for row in csv.DictReader(shared_text("equipment/console-pumps.csv").splitlines()):
        c0, b, a, rated = (float(row[column]) for column in ("c0", "b", "a", "q_nom_m3h"))
        curve = [(q, c0 + b * q + a * q * q) for q in (0.7 * rated, rated, 1.2 * rated)]
        limit = 0.06 if row["model"][-1].isdigit() else 0.17
        found = deviations(row["model"], "head", curve)
        assert max(found, default=0) < limit, row["model"]
        compared += bool(found)
    assert compared >= 11
