import csv
import io

import numpy as np
import pytest

from solutions.assignments import built_in
from solutions.assignments.fan_selection.fans import by_name
from solutions.model.assignment import records
from solutions.model.solver import solve
from tests.helpers import graded, lost, marked, shared_text, submission, task_for, with_verdict, worked
from variants.loading import load_table

VARIANTS = built_in("fan-selection").variants
FANS = by_name(records(load_table("fans")))


def task(variant):
    return task_for("fan-selection", variant)


def test_the_table_is_the_manuals():
    table = shared_text("manuals/fans-and-pumps.txt").split("РГР №1")[1].split("РГР №2")[0]
    flows, losses, temperatures = (
        list(map(float, line.split("\t")[1:])) for line in table.splitlines() if line[:2] in ("1.", "2.", "3.")
    )
    assert {
        f"{first}{second}": {
            "design_flow": flows[first],
            "pressure_loss": losses[second],
            "temperature": temperatures[first],
        }
        for first in range(10)
        for second in range(10)
    } == VARIANTS


def test_the_example_as_printed():
    printed = {
        "density": 1.17,
        "standard_flow": 2513,
        "standard_pressure": 431,
        "angular_speed": 100,
        "specific_speed": 46.8,
    }
    printed |= {
        "fan_type": "forward",
        "fan": "ВЦ 14-46 №3,15 1,05",
        "fan_pressure": 440,
        "efficiency": 0.67,
        "best_efficiency": 0.68,
    }
    printed |= {
        "efficiency_ratio": 0.99,
        "efficient": "так",
        "surplus_pressure": 9,
        "surplus": 2,
        "surplus_is_small": "так",
    }
    printed |= {
        "power": 0.49,
        "motor": "АИР71B6",
        "installed_power": 0.55,
        "power_suffices": "так",
        "fan_angular_speed": 96.3,
    }
    printed |= {"final_specific_speed": 44.4, "final_type": "вперед", "type_confirmed": "так"}
    # The manual reads η = 0.67 and then divides by 0.69. With its own reading the power is 0.504 kW.
    assert lost(graded(submission(task("example"), printed)).step_results) == ["power"]
    assert graded(submission(task("example"), printed | {"power": 0.504})).score == 100


def test_the_exponent_that_the_example_misprints_is_a_named_mistake():
    marks, _ = marked(
        task("example"), worked(task("example"), specific_speed=53 * 100 * (2507 / 3600) ** 0.5 / 429.8 ** (4 / 3))
    )
    assert marks["specific_speed"].mistake == "exponent_inverted"


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_fan_on_the_sheet_is_marked_on_its_own_curve(variant):
    solution = solve(task(variant))
    flow, needed, offered = solution("standard_flow"), solution("standard_pressure"), solution("fans")
    assert solution("efficient") == solution("power_suffices") == "yes"
    unsuitable = 0
    for name, fan in offered.items():
        ratio = np.interp(flow, [point.flow for point in fan.points], [point.pressure for point in fan.points]) / needed
        marks, _ = marked(task(variant), worked(task(variant), fan=name))
        if fan.blades == solution("chosen").blades and 1.005 < ratio < 1.24:
            assert lost(marks) == []
        elif not 0.96 < ratio < 1.3:
            unsuitable += 1
            assert lost(marks) == ["fan"]
            assert "fan_pressure" in with_verdict(marks, "carried")
    assert unsuitable >= 1


def test_the_next_motor_up_is_right_and_one_of_another_speed_is_not():
    assert (
        marked(task("example"), worked(task("example"), fan=task("example").pinned["fan"], motor="АИР80А6"))[1] == 100
    )
    assert lost(
        marked(task("example"), worked(task("example"), fan=task("example").pinned["fan"], motor="АИР71А4"))[0]
    ) == ["motor"]


def test_either_of_two_overlapping_types_is_right():
    overlapping = [variant for variant in VARIANTS if 50 <= solve(task(variant))("specific_speed") <= 60]
    assert len(overlapping) == 27
    for variant in overlapping:
        assert marked(task(variant), worked(task(variant), fan_type="backward"))[1] == 100


def test_the_audit_names_the_seven_variants_past_the_radial_range():
    noted = {
        variant
        for variant in VARIANTS
        if any("specific speed" in note.message for note in solve(task(variant)).notes())
    }
    assert noted == {variant for variant in VARIANTS if solve(task(variant))("specific_speed") > 80}
    assert len(noted) == 7


def test_the_catalogue_obeys_similarity():
    slow, fast = FANS["ВР 86-77 №5/1/920"].points[2], FANS["ВР 86-77 №5/1/1400"].points[2]
    assert (fast.flow / slow.flow, fast.pressure / slow.pressure) == pytest.approx(
        (1400 / 920, (1400 / 920) ** 2), rel=0.003
    )


@pytest.mark.parametrize(
    ("ours", "theirs", "median", "largest"),
    [("ВЦ 14-46", "ВР 280-46", 0.08, 0.26), ("ВР 86-77", "ВР 86-77", 0.03, 0.14)],
)
def test_the_deviation_from_public_figures_is_as_documented(ours, theirs, median, largest):
    rated = {"750": 710, "1000": 920, "1500": 1400, "3000": 2850}
    deviations = []
    for row in csv.DictReader(io.StringIO(shared_text("equipment/fan-points.csv"))):
        if not row["p_total_pa"]:
            continue
        size, wheel = (f"{float(row[key]):g}".replace(".", ",") for key in ("size", "d_over_dn"))
        fan, flow = FANS.get(f"{ours} №{size}/{wheel}/{rated.get(row['rpm'])}"), float(row["q_m3h"]) / 3600
        if row["series"] == theirs and fan and fan.covers(flow):
            deviations.append(abs(fan.pressure(flow) / float(row["p_total_pa"]) - 1))
    assert len(deviations) > 40
    assert np.median(deviations) < median
    assert max(deviations) < largest
