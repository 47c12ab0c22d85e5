import csv
import io

import pytest

from solutions.assignments import built_in
from solutions.assignments.control_valve.line_scheme import draw
from solutions.assignments.control_valve.lines import LINES
from solutions.figures.schemes import Label, Symbol
from solutions.model.solver import Solution, solve
from templates.language import Language
from tests.helpers import graded, lost, marked, shared_text, submission, task_for, with_verdict, worked
from variants.loading import load_table

VARIANTS = list(built_in("control-valve").variants)


def task(variant):
    return task_for("control-valve", variant)


def test_the_lines_are_seventeen_different_ones_and_the_manuals_five_have_pumps():
    lines = [LINES[int(variant)] for variant in VARIANTS]
    assert len({(line.start, line.end, line.routes) for line in lines}) == 17
    assert [line.number for line in lines if line.pumped] == [7, 9, 11, 15, 16]


def test_the_catalogue_is_its_sources():
    source = [
        row
        for row in csv.DictReader(io.StringIO(shared_text("equipment/valves.csv")))
        if "Siemens 2-way" in row["valve"]
    ]
    assert [row[2] for row in load_table("control-valves").rows] == pytest.approx(
        [float(row["kv_m3h"]) for row in source], rel=5e-4, abs=0.05
    )


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_valve_passes_and_the_drawing_shows_the_lines_numbers(variant):
    solution = solve(task(variant))
    assert (solution("controls_well"), solution.notes()) == ("yes", [])
    assert solution("max_flow") < solution("pipework").actual_flow
    scheme, given = draw(LINES[int(variant)], solution("given")), task(variant).given
    labels = [Language()(part.text) for part in scheme.parts if isinstance(part, Label)]
    for symbol, key, unit in (("Z_0", "start_level", "m"), ("l_1", "length_1", "m"), ("d_2", "bore_2", "mm")):
        assert f"${symbol}$ = {given[key]:g} {unit}" in labels
    pumps = [part for part in scheme.parts if isinstance(part, Symbol) and part.kind == "pump"]
    assert pumps or "pump_flow" not in given


def test_example_1_as_far_as_the_manual_is_right():
    answers = worked(task("example-1"))
    printed = {
        "friction_1": 0.0116,
        "friction_2": 0.0145,
        "cone_loss_1": 0.00233,
        "cone_loss_2": 0.003067,
        "resistance_2": 32.274,
    }
    assert {key: answers[key] for key in printed} == pytest.approx(printed, rel=0.005)
    # The manual's 156.8 m leaves out the entry's 25.8 m, and its flow of 0.504 uses the narrow pipe's resistance alone.
    assert answers["reduced_length_1"] == pytest.approx(156.845 + 0.5 * 0.6 / 0.0116, rel=0.005)
    marks, _ = marked(task("example-1"), worked(task("example-1"), estimated_flow=0.504))
    assert marks["estimated_flow"].mistake == "one_section_only"
    # It then prints 0.442 for √(8.2/45.539), which is 0.424, and so its table of drops is wrong too.
    assert answers["max_flow"] == pytest.approx(0.424, rel=0.005)
    assert (answers["valve"], answers["valve_place"]) == ("DN 250", "section 2")
    assert (answers["opening_1"], answers["opening_4"]) == pytest.approx((69, 83), abs=0.5)


def test_example_2_holds_but_for_the_sign_under_its_root():
    # The manual prints 9.35 − (4.1 − 13) under the root, and works with 9.35 − (13 − 4.1).
    printed = {
        "reynolds_1": 8.721e5,
        "friction_1": 0.0131,
        "cone_loss_1": 0.419,
        "cone_loss_2": 0.348,
        "reduced_length_1": 251.2,
    }
    printed |= {"resistance": 3.497, "max_flow": 0.3146, "duty_flow_1": 962.6, "drop_2": 0.0166, "drop_3": 0.0135}
    answers = worked(task("example-2"))
    assert {key: answers[key] for key in printed} == pytest.approx(printed, rel=0.005)
    assert answers["end_pressure"] == pytest.approx(9.81 * (0.45 - 3.497 * 0.33**2), rel=0.005)
    assert answers["valve"] == "DN 450"


def test_the_gain_of_example_2_by_hand():
    # DN 450 gives 8304 at 70° and 12976 at 80°; at 75°, the largest flow, it takes 0.0102 of 0.0441 bar.
    assert worked(task("example-2"))["gain_4"] == pytest.approx(
        0.010164 / 0.04414 * 9 * (12976 - 8304) / 10657, rel=0.01
    )


def test_the_exact_kv_factor_is_accepted_and_decides_the_valve():
    reference = worked(task("16"))
    exact = {key: reference[key] * 0.0316 / 0.03 for key in ("kv_min", "kv_2", "kv_3", "kv_max")}
    answers = worked(task("16"), **exact)
    assert (reference["valve"], answers["valve"]) == ("DN 250", "DN 300")
    assert marked(task("16"), answers)[1] == 100


def test_a_larger_valve_is_marked_on_its_own_curve_and_in_its_own_place():
    answers = worked(task("1"), valve="DN 200")
    assert (answers["valve_place"], answers["controls_well"]) == ("section 1", "yes")
    assert answers["opening_4"] < worked(task("1"))["opening_4"] - 10
    marks, _ = marked(task("1"), answers)
    assert (lost(marks), marks["valve"].mistake) == (["valve"], "oversized_valve")


@pytest.mark.parametrize(
    ("variant", "right"),
    [
        ("1", {"DN 125"}),
        ("2", {"DN 125", "DN 150"}),  # The smallest that is large enough fails the check of its gain.
        ("4", {"DN 200", "DN 250"}),  # The smallest passes with a gain of 0.51, which a reading may put below 0.5.
    ],
)
def test_no_valve_beyond_the_first_that_surely_controls_well_is_right(variant, right):
    names = Solution(task(variant))("valves")
    answers = worked(task(variant))
    assert {
        each for each in names if marked(task(variant), answers | {"valve": each})[0]["valve"].verdict == "correct"
    } == right


def test_too_small_a_valve_costs_that_step():
    marks, _ = marked(task("1"), worked(task("1"), valve="DN 100"))
    assert lost(marks) == ["valve"]
    assert "opening_1" in with_verdict(marks, "carried")


@pytest.mark.parametrize("name", ["dn125", "Ду 125", 125])
def test_the_valve_and_its_place_are_read_as_people_type_them(name):
    assert (
        graded(
            submission(task("1"), worked(task("1")) | {"valve": name, "valve_place": 2, "controls_well": "так"})
        ).score
        == 100
    )
