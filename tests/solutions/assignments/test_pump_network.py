import re

import numpy as np
import pytest
from fluids.core import Reynolds, head_from_K
from fluids.friction import Alshul_1952

from solutions.assignments import built_in
from solutions.model.solver import solve
from solutions.physics.curves import Join
from tests.helpers import in_turn, lost, marked, shared_text, task_for, with_verdict, worked

VARIANTS = list(built_in("pump-network").variants)


def task(variant):
    return task_for("pump-network", variant)


def test_the_tables_are_the_manuals():
    lines = [line.replace(",", ".").split("\t") for line in shared_text("manuals/pump-network.txt").splitlines()]
    rows = {line[0]: list(map(float, line[1:])) for line in lines if len(line) == 15 and line[0].isdigit()}
    assert {variant: list(row.values()) for variant, row in built_in("pump-network").variants.items()} == rows
    curves = [list(map(float, line[2:])) for line in lines if len(line) > 2 and re.match("<i>", line[1])]
    for pump in range(7):
        tables = task(str(pump + 1)).datasets
        assert np.array(tables["pump_points"].rows).T[1:].tolist() == curves[3 * pump : 3 * pump + 3]
        assert np.array(tables["valve_points"].rows).T[1:].tolist() == curves[21 + 2 * pump : 23 + 2 * pump]


def test_a_pipe_table_agrees_with_the_fluids_library():
    answers = worked(task("1"), flow_3=3.0)
    velocity = 0.003 / (np.pi * 0.04**2 / 4)
    reynolds = Reynolds(V=velocity, D=0.04, nu=1.006e-6)
    friction = Alshul_1952(reynolds, 0.06 / 40)
    assert answers["reynolds_1_3"] == pytest.approx(reynolds)
    assert answers["friction_1_3"] == pytest.approx(friction)
    assert answers["head_loss_1_3"] == pytest.approx(head_from_K(friction * 10 / 0.04 + 0.66, velocity, g=9.81))


def by_hand(task, flows):
    """A student with a ruler who keeps three digits. It uses none of the product's formulas or curves."""
    g, answers = task.given, {}

    def keep(key, value):
        answers[key] = float(f"{value:.3g}")
        return answers[key]

    def ruler(xs, ys):
        slope = (ys[-1] - ys[-2]) / (xs[-1] - xs[-2])
        return lambda x: np.where(x <= xs[-1], np.interp(x, xs, ys), ys[-1] + slope * (x - xs[-1]))

    losses = {}
    for pipe in "123":
        d, losses[pipe] = g[f"bore_{pipe}"] / 1000, [0]
        for column, q in enumerate(flows, 1):
            q = keep(f"flow_{column}", q) / 1000
            re_ = keep(f"reynolds_{pipe}_{column}", 4 * q / (3.14 * 1.006e-6 * d))
            lam = keep(f"friction_{pipe}_{column}", 0.11 * (g["roughness"] / 1000 / d + 68 / re_) ** 0.25)
            zeta = 0.66 if pipe == "1" else 0
            losses[pipe].append(
                keep(f"head_loss_{pipe}_{column}", 0.0827 * (lam * g[f"length_{pipe}"] / d**5 + zeta / d**4) * q**2)
            )
    static = g["geometric_head"] + keep("piezometric_head", (g["pressure_2"] - g["pressure_1"]) * 1000 / (998 * 9.8))
    qs, heads = [0, *flows], np.linspace(0, 100, 20001)
    together = ruler(losses["2"], qs)(heads) + ruler(losses["3"], qs)(heads)
    _, pump_q, pump_h, pump_eta = np.array(task.datasets["pump_points"].rows).T
    pump, efficiency = ruler(pump_q, pump_h), ruler(pump_q, pump_eta)
    (_, _, opens), (_, valve_q, valve_h) = task.datasets["valve_points"].rows
    grid = np.linspace(0, 1.6 * pump_q[-1], 20001)

    def network(q):
        return static + ruler(qs, losses["1"])(q) + np.interp(q, together, heads)

    def point(name, flow, curve):
        q = keep(f"flow_{name}", flow)
        h, eta = keep(f"head_{name}", float(curve(q))), keep(f"efficiency_{name}", float(efficiency(q)))
        keep(f"power_{name}", q / 1000 * h * 998 * 9.8 / (10 * eta))
        return q, h

    flow_a, _ = point("a", grid[np.argmax(pump(grid) < network(grid))], pump)
    point("a1", flow_a * (1 + g["flow_change"] / 100), pump)
    delivered = grid - np.maximum(pump(grid) - opens, 0) * valve_q / (valve_h - opens)
    point("a2", delivered[np.argmax(pump(grid) < network(np.maximum(delivered, 0)))], network)
    flow_a3, head_a3 = point("a3", flow_a * (1 + g["flow_change"] / 100), network)
    constant = keep("parabola_constant", head_a3 / (flow_a3 / 1000) ** 2)
    flow_b = keep("flow_b", grid[np.argmax(pump(grid) < constant * (grid / 1000) ** 2)])
    keep("head_b", float(pump(flow_b)))
    keep("new_speed", 1250 * flow_a3 / flow_b)
    own = keep("flow_pump", grid[np.argmax(pump(grid) < network(np.maximum(delivered, 0)))])
    eta = keep("efficiency_pump", float(efficiency(own)))
    keep("power_pump", own / 1000 * answers["head_a2"] * 998 * 9.8 / (10 * eta))
    for number, name in enumerate(("a1", "pump", "a3"), 1):
        keep(f"power_change_a{number}", 100 * (answers[f"power_{name}"] / answers["power_a"] - 1))
    answers |= {"reaching_ways": "all" if g["flow_change"] < 0 else "speed", "least_power": "speed"}
    return answers


@pytest.mark.parametrize("variant", VARIANTS)
def test_straight_segments_and_three_digits_score_100(variant):
    suggested = [worked(task(variant))[f"flow_{column}"] for column in range(1, 6)]
    last = task(variant).datasets["pump_points"].rows[-1][1]
    over_the_pumps_range = [float(f"{last * column / 5:.3g}") for column in range(1, 6)]
    for flows in (suggested, over_the_pumps_range):
        marks, score = marked(task(variant), by_hand(task(variant), flows))
        assert (lost(marks), score) == ([], 100)


EARLY_SLIPS = {"piezometric_head": 3, "reynolds_1_4": 0.5, "head_loss_1_4": 1.3, "flow_a": 0.8}


@pytest.mark.parametrize(("variant", "key"), in_turn(VARIANTS, EARLY_SLIPS))
def test_one_early_slip_costs_that_step_alone(variant, key):
    factor = EARLY_SLIPS[key]
    slipped = worked(task(variant), pipe_join=Join.STRAIGHT, **{key: worked(task(variant))[key] * factor})
    assert lost(marked(task(variant), slipped)[0]) == [key]


def test_a_flow_of_zero_needs_no_friction_factor():
    answers = worked(task("6"), flow_1=0.0)
    assert "friction_1_1" not in answers
    assert marked(task("6"), answers)[1] == 100


def test_a_repeated_flow_is_no_new_point():
    rows = [f"{row}_{pipe}" for pipe in "123" for row in ("reynolds", "friction", "head_loss")]
    marks, _ = marked(task("6"), worked(task("6"), flow_1=5.0, flow_2=5.0))
    assert lost(marks) == [f"{row}_2" for row in ("flow", *rows)]


def test_the_physical_answers_for_the_valve_and_the_speed_are_accepted():
    # At 44.64 m the valve spills (44.64 − 30)/30 × 33.4 = 16.3 l/s, so the pump gives 32.5 l/s at η ≈ 66.9 %.
    answers = worked(task("6"), efficiency_a3=65.0, efficiency_a2=66.9, power_a2=21.2)
    assert marked(task("6"), answers)[1] == 100
    assert lost(marked(task("6"), answers | {"power_a2": 17.0})[0]) == ["power_a2"]


def test_parallel_pipes_added_in_series_cost_one_step():
    solution = solve(task("2"))
    wrong_curve = task("2").method.helpers["network"].mistakes[0].rule.apply(solution)
    marks, _ = marked(task("2"), worked(task("2"), network=wrong_curve))
    assert lost(marks) == ["flow_a"]
    assert marks["flow_a"].mistake == "parallel_as_series"
    assert {"flow_a2", "head_a3"} <= set(with_verdict(marks, "carried"))


def test_the_audit_finds_what_is_troubled():
    notes = {variant: solve(task(variant)).notes() for variant in VARIANTS}

    def having(words):
        return {int(variant) for variant in VARIANTS if any(words in note.message for note in notes[variant])}

    assert having("stays shut") == {50}
    assert having("throttle") == {variant for variant in range(1, 51) if 1 <= variant % 10 <= 5}
    at_a_or_a1 = {1, 8, 9, 10, 12, 29, 50, 2, 3, 4, 5, 11, 15, 22, 32, 33, 43, 44, 45}
    assert at_a_or_a1 < having("past its last")
    assert len(having("past its last")) == 19 + 8
