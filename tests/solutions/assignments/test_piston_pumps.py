"""The four assignments of the piston-pump lecture."""

from pathlib import Path
from statistics import mean

import pytest

from hydrograde.cli import run
from solutions.assignments import built_in
from solutions.figures.piston_schemes import pump_scheme
from solutions.figures.schemes import Symbol
from solutions.model.kinds import CHOICE, COMPUTED
from solutions.model.solver import Solution, solve, three_digits
from solutions.physics.piston_pumps import PUMP_TYPES
from templates.language import Language
from tests.helpers import lost, marked, shared_text, task_for, worked
from variants.messages import InputError

KEYS = ("piston-duty", "piston-speed", "piston-sizing", "piston-drills")


def printed_rows(width):
    lines = (line.replace(",", ".").split("\t") for line in shared_text("manuals/piston-pumps.txt").splitlines())
    return [line for line in lines if len(line) == width and line[1].isdigit()]


def numbers(rows):
    return {row[0]: list(map(float, row[1:])) for row in rows}


def stored(key):
    return {variant: list(row.values()) for variant, row in built_in(key).variants.items()}


def test_the_tables_are_the_lectures():
    _column_numbers, *duty = printed_rows(8)
    assert stored("piston-duty") == numbers(duty)
    assert stored("piston-speed") == numbers(half for row in printed_rows(20) for half in (row[:10], row[10:]))
    columns = list(zip(*printed_rows(11), strict=True))[1:]
    last, previous = numbers(column[:4] for column in columns), numbers(column[4:] for column in columns)
    assert stored("piston-sizing") == {
        tens + units: last[units] + previous[tens] for tens in previous for units in last
    }
    assert [len(stored(key)) for key in KEYS] == [28, 30, 100, 30]


def test_the_sizing_example_as_printed():
    """The lecture cuts 142.4 mm to 142 and 1.273 m/s to 1.27 before it goes on. Its 3.46 includes an unwritten /60."""
    printed = {"bore": 142, "stroke": 213, "velocity": 1.27, "head_loss": 4.03, "head": 44.03, "power": 5.4}
    task = task_for("piston-sizing", "example")
    answers = solve(task).answers()
    assert {key: answers[key] for key in printed} == pytest.approx(printed, rel=0.005)
    assert marked(task, printed | {"rod_diameter": 28})[1] == 100


def test_the_opening_examples_as_printed():
    """The lecture's 311 rpm and 42 kW are rounded: it goes on from 154 mm, not 153.6, and cuts 42.2 kW."""
    printed = {"flow_a": 407, "head_b": 45, "cylinder_flow_b": 20, "bore_b": 154, "first_stroke_b": 231}
    printed |= {"stroke_b": 240, "checked_flow_b": 20, "drawn_power_b": 36.69}
    task = task_for("piston-drills", "example")
    answers = solve(task).answers()
    assert {key: answers[key] for key in printed} == pytest.approx(printed, rel=0.005)
    assert answers["first_speed_b"] == pytest.approx(60 * 0.8 / (0.02 / 0.8482) ** 0.5, rel=1e-4)
    assert answers["power_b"] == pytest.approx(36.69 * 1.15, rel=1e-3)
    assert marked(task, answers | printed | {"first_speed_b": 311, "power_b": 42})[1] == 100


def test_exercise_5_is_misprinted():
    """No pump delivers a tenth of what it sweeps. With 1000 l/min for the printed 100, it is an ordinary one."""
    printed = solve(task_for("piston-drills", "example"))
    corrected = solve(built_in("piston-drills").task("example", {"flow_5": 1000}))
    assert (printed("coefficient_5"), len(printed.notes())) == (pytest.approx(0.0951, rel=1e-3), 1)
    assert (corrected("coefficient_5"), corrected.notes()) == (pytest.approx(0.951, rel=1e-3), [])


@pytest.mark.parametrize("way", ["actual flow", "theoretical flow"])
@pytest.mark.parametrize("choices", [(0.7, 0.8 * 0.84, 0.92, 1.5), (0.98, 0.9, 0.98, 1), (0.85, 0.65, 0.95, 1.25)])
@pytest.mark.parametrize(("variant", "pump_type"), [("1", "triplex"), ("19", "duplex")])
def test_duty_by_hand_in_either_way(variant, pump_type, choices, way):
    task = task_for("piston-duty", variant)
    given, (volumetric, efficiency, transmission, reserve) = task.given, choices
    area, rod = 3.14 * given["bore"] ** 2 / 4, 3.14 * given["rod_diameter"] ** 2 / 4
    swept = (3 * area if pump_type == "triplex" else 2 * (2 * area - rod)) * given["stroke"] * given["speed"] / 60
    head = given["pressure"] * 1e6 / 9800
    shaft = 9.8 * head * swept * (volumetric if way == "actual flow" else 1) / efficiency
    power = reserve * shaft / transmission
    values = {"theoretical_flow": 1000 * swept, "flow": 1000 * swept * volumetric, "head": head, "shaft_power": shaft}
    values |= {"power": power, "rated_flow": 3600 * swept * volumetric, "rated_head": head, "rated_power": power}
    answers = {key: float(f"{value:.3g}") for key, value in values.items()} | {"pump_type": pump_type}
    answers |= zip(("volumetric_efficiency", "efficiency", "transmission_efficiency", "reserve"), choices, strict=True)
    marks, _score = marked(task, answers)
    assert {mark.verdict for mark in marks.values()} == {"correct"}


@pytest.mark.parametrize("end", ["low", "high"])
def test_the_design_takes_its_choices_at_either_end(end):
    task = task_for("piston-drills", "3")
    solution = Solution(task, habit=three_digits)
    for key, step in task.method.steps.items():
        if step.kind is CHOICE:
            solution.fix(key, getattr(step.ways[0].rule.apply(solution), end))
    assert marked(task, solution.answers())[1] == 100


@pytest.mark.parametrize(
    ("key", "variant", "step", "value", "mistake"),
    [
        ("piston-duty", "1", "theoretical_flow", 27.04, "one_double_acting_cylinder"),  # The misprinted formula.
        ("piston-duty", "1", "theoretical_flow", 38.17, "rod_in_every_chamber"),
        ("piston-duty", "5", "theoretical_flow", 54.45, "rod_left_out"),
        ("piston-duty", "5", "reserve", 1.6, ""),
        ("piston-duty", "5", "pump_type", "double-acting", ""),
        ("piston-speed", "16", "speed", 114.7, "taken_as_double_acting"),
        ("piston-speed", "16", "pressure_head", 41.8, "bar_for_kgf"),
        ("piston-speed", "16", "head", 61, "losses_left_out"),
        ("piston-speed", "16", "shaft_power", 10.0, "leakage_counted_twice"),
        ("piston-sizing", "07", "bore", 399.3, "taken_as_single_acting"),
        ("piston-sizing", "07", "head_loss", 13.22, "local_losses_left_out"),
        ("piston-sizing", "07", "power", 83.6, "leakage_counted_twice"),
        ("piston-drills", "example", "bore_b", 266, "whole_flow_in_one_cylinder"),
        ("piston-drills", "example", "flow_2", 22.27, "one_cylinder"),
        ("piston-drills", "example", "coefficient_4", 1.113, "ratio_inverted"),
        ("piston-drills", "example", "shaft_power_6", 291.4, "multiplied_by_efficiency"),
    ],
)
def test_a_mistake_is_named_and_costs_one_step(key, variant, step, value, mistake):
    task = task_for(key, variant)
    marks, _score = marked(task, worked(task, **{step: value}))
    assert (lost(marks), marks[step].mistake) == ([step], mistake)


@pytest.mark.parametrize("key", KEYS)
def test_five_per_cent_off_costs_that_step_alone(key):
    task = task_for(key, "16")
    for name, value in solve(task).answers().items():
        if task.method.steps[name].kind is COMPUTED:
            assert lost(marked(task, worked(task, **{name: 1.05 * value}))[0]) == [name]


@pytest.mark.parametrize("key", KEYS)
def test_guessing_earns_little(key):
    """Here and there a true answer does round to 10, 100 or 1000, so the guess is judged over a class."""
    tasks = [task_for(key, str(variant)) for variant in range(10, 29)]
    for number in (0.9, 0.95, 1, 10, 100, 1000):
        assert mean(marked(task, dict.fromkeys(task.method.steps, number))[1] for task in tasks) < 10
    assert marked(task_for(key, "16"), solve(task_for(key, "23")).answers())[1] < 35


def test_the_audit():
    def troubled(key):
        return [variant for variant in built_in(key).variants if solve(task_for(key, variant)).notes()]

    assert troubled("piston-speed") == ["7", "14", "23", "30"]
    assert [len(troubled(key)) for key in KEYS] == [15, 4, 60, 0]
    assert len(solve(task_for("piston-duty", "19")).notes()) == 2
    (too_fast,) = solve(built_in("piston-speed").task("16", {"flow": 2000})).notes()
    assert "1.43 m/s" in Language()(too_fast)


@pytest.mark.parametrize("changes", [{"pistons": 1}, {"rod_diameter": 0.2}])
def test_an_impossible_pump_is_refused(changes):
    with pytest.raises(InputError):
        solve(built_in("piston-duty").task("5", changes))


@pytest.mark.parametrize("pump", PUMP_TYPES, ids=lambda pump: pump.key)
def test_a_scheme_has_two_valves_a_chamber_and_three_joints_a_piston(pump):
    circles = [part for part in pump_scheme(pump).parts if isinstance(part, Symbol) and part.kind == "circle"]
    assert len(circles) == 2 * pump.chambers + 3 * pump.pistons


def test_the_duty_scheme_does_not_name_the_type():
    tasks = [task_for("piston-duty", variant) for variant in ("1", "5")]
    triplex, duplex = (task.method.figures[0].rule.apply(Solution(task)) for task in tasks)
    assert triplex == duplex
    assert [figure.worked for figure in tasks[0].method.figures] == [False, True]


def test_a_record_book_picks_the_sizing_variant(cli, capsys):
    Path("roster.csv").write_text("name,record_book\nAnn Lee,21-1407\nBo Kim,190070\nCy Ray,\n", encoding="utf-8")
    command = ("issue", "piston-sizing", "roster.csv", "--course", "course")
    assert run(list(command)) == 0
    told = capsys.readouterr().err
    assert told.count("has no record book number") == 1
    assert "Cy Ray has no record book number" in told
    ann, bo, cy = cli(*command, "--json")
    assert (ann["variant"], ann["given"]["flow"], ann["given"]["pipe_bore"]) == ("07", 90, 150)
    assert (bo["variant"], bo["given"]["flow"], bo["given"]["pipe_bore"]) == ("70", 55, 300)
    assert cy["variant"] not in ("07", "70")
