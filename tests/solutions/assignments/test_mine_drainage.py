"""Mine drainage, against the manual, hand calculations and the ways in which students choose."""

import csv
import io
import re
from dataclasses import replace
from functools import cache

import pytest

from solutions.assignments.mine_drainage import ASSIGNMENT
from solutions.assignments.mine_drainage.method import CHECKS
from solutions.assignments.mine_drainage.pumps import catalogue
from solutions.model.assignment import records
from solutions.model.kinds import COMPUTED
from solutions.model.solver import Solution, solve, three_digits
from tests.helpers import graded, lost, marked, shared_text, submission, task_for, with_verdict, worked
from variants.loading import load_table
from variants.messages import InputError

KEY = "mine-drainage"
every_variant = pytest.mark.parametrize("variant", ASSIGNMENT.variants)


def allowed(solution, key):
    return solution.task.method.steps[key].ways[0].rule.apply(solution).allowed


@cache
def all_pumps():
    return {
        name: pump for pump in catalogue(records(load_table("mine-pumps").without("source"))) for name in pump.names
    }


def test_the_tables_are_the_manuals():
    text = shared_text("manuals/mine-drainage.txt")
    variants = re.findall(r"^(\d+)\t(\d+)\t(\d+)\t(\d+)$", text, re.MULTILINE)
    assert list(load_table(KEY).rows) == [(number, *map(float, cells)) for number, *cells in variants]
    bores = re.findall(r"^(\d+)\t(0\.\d+)\t([\d.]+)\t([\d.]+)$", text.replace(",", "."), re.MULTILINE)
    for row, printed in zip(load_table("pipe-bores").rows, bores, strict=True):
        assert (*row[:2], row[2] * 1e6, row[3] * 1e6) == pytest.approx(tuple(map(float, printed)))
    captions = re.findall(r"^Характеристик. насоса (ЦНС.*?) ?\.\.\.(\d+)$", text, re.MULTILINE)
    assert set(all_pumps()) == {"…".join(caption) for caption in captions}


@pytest.mark.parametrize("name", ["mine-pumps", "pipe-bores", "large-motors"])
def test_every_row_has_a_source(name):
    assert all(row["source"] for row in load_table(name).records())


def test_the_curves_pass_through_the_manuals_points():
    pump = all_pumps()["ЦНС 300-120…600"]
    assert (pump.heads(0), pump.heads(300 / 3600), pump.efficiencies(300 / 3600)) == pytest.approx((67, 60, 0.72), 1e-4)
    assert pump.vacuums(318 / 3600) == pytest.approx(4.3, abs=0.01)


def test_the_catalogue_deviates_from_published_nameplates_as_documented():
    pumps, deviations = all_pumps(), {}
    for row in csv.DictReader(io.StringIO(shared_text("equipment/mine-pumps.csv"))):
        if row["h_stage_m"] and row["npshr_m"]:
            flow, head = float(row["q_nom_m3h"]) / 3600, float(row["h_stage_m"])
            optima = (pump.optimum for pump in pumps.values())
            best = min(optima, key=lambda at: (abs(at.flow - flow), abs(at.stage_head - head)))
            ours = (best.flow / flow, best.stage_head / head, best.efficiency / float(row["eta"]))
            deviations[int(row["q_nom_m3h"])] = tuple(round(100 * (each - 1)) for each in ours)
    exact = dict.fromkeys((60, 105, 180, 500), (0, 0, 0))
    assert deviations == {**exact, 38: (0, 14, 0), 300: (0, 0, 3), 850: (-6, 4, 0)}


def test_the_example():
    answers = solve(task_for(KEY, "example")).answers()
    as_printed = {"min_flow": 228, "estimated_head": 316, "stages": 6, "shutoff_head": 402}
    # The manual prints 220 and 270 mm, 4.725e-6 and 105.98e-6, none of which its own numbers give.
    corrected = {
        "delivery_bore_needed": 200.8,
        "suction_bore_needed": 231.9,
        "suction_resistance": (0.07906 * 10 + 0.7871 * 4.9) * 1e-6,
        "delivery_resistance": (0.2078 * 350.8 + 1.6321 * 15.5) * 1e-6,
    }
    # Its 318 m³/h and 320 m lie on neither curve. This is the root of 402 + 0.36·Q − Q²/600 = 300 + 0.000103·Q².
    by_hand = {
        "working_flow": 362.5,
        "working_head": 313.5,
        "working_efficiency": 68.87,
        "inlet_vacuum": 4.214,
        "allowed_vacuum": 3.964,
        "motor_power": 519.3,
        "motor": 560,
        "normal_hours": 12.58,
        "peak_hours": 15.89,
        "yearly_energy": 2513,
    }
    expected = as_printed | corrected | by_hand
    assert {key: answers[key] for key in expected} == pytest.approx(expected, rel=0.005)
    assert (answers["stable"], answers["no_cavitation"]) == ("yes", "no")


def test_the_manuals_working_point_leads_to_its_results():
    point = {"working_flow": 318, "working_head": 320, "working_efficiency": 72}
    answers = worked(task_for(KEY, "example"), pump="ЦНС 300-120…600", suction_bore=300, **point)
    printed = {"inlet_vacuum": 4.05, "motor_power": 445, "normal_hours": 14.3, "peak_hours": 18.11}  # Printed: 18.2.
    assert {key: answers[key] for key in printed} == pytest.approx(printed, rel=0.005)


def test_every_variant_passes_the_checks_and_audit_names_long_peaks():
    solutions = {variant: solve(task_for(KEY, variant)) for variant in ASSIGNMENT.variants}
    assert {solution(check) for solution in solutions.values() for check in CHECKS} == {"yes"}
    assert [variant for variant, solution in solutions.items() if solution.notes()] == ["4", "17", "19"]
    assert len(solve(task_for(KEY, "example")).notes()) == 1


@every_variant
def test_any_allowed_pump_scores_100_and_any_other_costs_that_step(variant):
    task = task_for(KEY, variant)
    reference, unsuitable = solve(task), 0
    near = task.method.steps["pump"].ways[1].rule.apply(reference).allowed
    for name in reference("series_names"):
        answers = worked(task, three_digits, pump=str(name))
        missed = lost(marked(task, answers)[0])
        if all_pumps()[name].remoteness(reference("min_flow"), reference("estimated_head")) > 0.1 and name not in near:
            unsuitable += 1
            assert missed == ["pump"], name
        # Just past a division from the edge, the point's own tolerance decides.
        assert missed in ([[]] if name in near else [[], ["pump"]]), name
        if name in near:
            chart = reference("pump_charts")[name]
            for key, axis in (("working_stage_head", "head"), ("working_efficiency", "efficiency")):
                assert chart.axes[axis].low <= task.method.steps[key].computable(answers[key]) <= chart.axes[axis].high
    assert unsuitable


@every_variant
def test_the_sheet_has_every_pump_that_suits(variant):
    task = task_for(KEY, variant)
    flow, solution = task.given["normal_inflow"] * 1.2 / 3600, Solution(task)
    for efficiency in (0.9, 0.92, 0.95):
        head = task.given["geometric_head"] / efficiency
        assert {name for name, pump in all_pumps().items() if pump.holds(flow, head)} <= set(solution("series_names"))


@every_variant
def test_any_allowed_bore_or_motor_scores_100(variant):
    task = task_for(KEY, variant)
    reference = solve(task)
    for key in ("delivery_bore", "suction_bore", "motor"):
        for option in allowed(reference, key)[1:]:
            fixed = {"pump": reference("pump"), key: task.method.steps[key].shown(option)}
            assert lost(marked(task, worked(task, three_digits, **fixed))[0]) == [], fixed


@pytest.mark.parametrize(
    ("key", "value"), [("delivery_bore", 175), ("delivery_bore", 220), ("suction_bore", 450), ("motor", 500)]
)
def test_an_unsuitable_bore_or_motor_costs_that_step(key, value):
    task = task_for(KEY, "2")
    assert lost(marked(task, worked(task, pump="ЦНС 300-120…600", **{key: value}))[0]) == [key]


@pytest.mark.parametrize(
    "fixed",
    [
        {"pipe_efficiency": 0.9, "delivery_velocity": 1.5, "suction_velocity": 1.75},
        {"delivery_friction": 0.0244, "suction_friction": 0.0230},  # Altshul's, by hand.
        {"g": 9.8},
        {"stage_head": 59.2, "stages": 9},
        {"flow_1": 50, "flow_2": 100, "flow_3": 200, "flow_4": 300, "flow_5": 350, "flow_6": 400},
    ],
)
def test_other_honest_ways_score_100(fixed):
    task = task_for(KEY, "2")
    assert lost(marked(task, worked(task, pump="ЦНС 300-120…600", **fixed))[0]) == []


def test_the_appendixs_misprint_is_not_penalised():
    task = task_for(KEY, "9")
    assert worked(task, suction_bore=450)["suction_length_resistance"] == pytest.approx(0.0092e-6, rel=0.005)
    assert lost(marked(task, worked(task, suction_bore=450, suction_length_resistance=0.0042e-6))[0]) == []


@pytest.mark.parametrize(
    ("typed", "series"),
    [
        *(
            (typed, "ЦНС 300-120…600")
            for typed in ("ЦНС 300-360", "цнс300х360", "ЦHC 300x360", "CNS 300-360", "TsNS 300÷360", "300-360")
        ),
        *((typed, "ЦНС 300-120…600") for typed in ("ЦНС 300-120...600", "ЦНС 300-120-600", "ЦНС 300")),
        ("ЦНСК 300-360", "ЦНСК 300-120…600"),
        ("ЦНС 300-390", "ЦНСК 300-125…1300"),
        ("ЦНС 180-340", "ЦНС 180-85…425"),
    ],
)
def test_a_name_is_recognised_as_people_type_it(typed, series):
    task = task_for(KEY, "example")
    result = graded(submission(task, worked(task, pump=series) | {"pump": typed}))
    assert (result.step_results["pump"].entry.value, result.score) == (series, 100)


def test_no_two_series_share_the_name_of_a_model():
    models = [
        (name.partition("-")[0], round(stages * pump.optimum.stage_head))
        for name, pump in all_pumps().items()
        for stages in pump.stages
    ]
    assert len(models) == len(set(models))


def test_a_value_5_per_cent_off_costs_that_step_alone():
    task = task_for(KEY, "5")
    answers = solve(task).answers()
    for key, step in task.method.steps.items():
        if step.kind is COMPUTED and answers[key]:
            off = worked(task, **{"pump": answers["pump"], key: 1.05 * answers[key]})
            assert lost(marked(task, off)[0]) == [key]


@every_variant
def test_a_working_point_misread_by_a_tenth_is_wrong(variant):
    task = task_for(KEY, variant)
    answers = solve(task).answers()
    for key in ("working_flow", "working_stage_head"):
        for share in (0.9, 1.1):
            assert key in lost(marked(task, answers | {key: share * answers[key]})[0])


@pytest.mark.parametrize(
    ("key", "value", "mistake"),
    [
        ("min_flow", 288, "peak_for_normal"),
        ("stages", 5, "rounded_down"),
        ("delivery_resistance", 72.9e-6, "fittings_left_out"),
        ("pipeline_head_1", 315.8, "estimated_for_geometric"),
        ("working_flow", 300, "optimum_for_working_point"),
        ("inlet_vacuum", 4.111, "velocity_head_left_out"),
        ("motor_power", 494.6, "fresh_water"),
        ("motor_power", 472.1, "power_reserve_left_out"),
    ],
)
def test_known_mistakes_are_named_and_carried(key, value, mistake):
    task = task_for(KEY, "example")
    marks, _score = marked(task, worked(task, **task.pinned, **{key: value}))
    assert (with_verdict(marks, "wrong"), marks[key].mistake) == ([key], mistake)


def test_guessing_earns_little_and_copying_shows():
    task = task_for(KEY, "2")
    assert max(marked(task, dict.fromkeys(task.method.steps, number))[1] for number in (0, 1, 2, 8, 300)) < 10
    marks, _score = marked(task, solve(task_for(KEY, "9")).answers())
    assert {"min_flow", "estimated_head"} <= set(lost(marks))


def test_a_task_that_no_pump_suits_has_no_solution():
    with pytest.raises(InputError, match="pump"):
        solve(ASSIGNMENT.task("1", {"geometric_head": 3000}))


def test_another_catalogue_can_take_the_place_of_ours():
    def load(name):
        table = load_table(name)
        if name != "mine-pumps":
            return table
        rows = table.where(lambda row: row["series"] == "ЦНС 300-120…600" and row["flow"] in (0, 180, 300, 420)).rows
        return replace(table, rows=tuple(("Our own", *row[1:]) for row in rows))

    task = ASSIGNMENT.task("2", load=load)
    assert graded(submission(task, solve(task).answers())).score == 100
