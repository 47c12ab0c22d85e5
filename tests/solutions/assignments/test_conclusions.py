"""Every conclusion of every variant, reasoned again from the physics and the printed numbers."""

import math
import random
from collections import defaultdict

import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

from solutions.assignments import KEYS, built_in
from solutions.model.choices import OneOf
from solutions.model.fresh import draw_tasks
from solutions.model.solver import Solution, solve
from solutions.records.scoring import Marking
from tests.helpers import marked, worked

FAN_RANGES = {"forward": (30, 60), "backward": (50, 80), "double inlet": (80, 120), "axial": (120, 200)}
FAN_SERIES = {"ВЦ 14-46": "forward", "ВР 86-77": "backward", "ВЦД": "double inlet", "ВО 06-300": "axial"}


def yes(condition):
    return {"yes" if condition else "no"}


def pump_curve(task, name):
    """Through the printed points, and on along the last two."""
    points = task.inputs["pump_points"]
    flows, values = [1000 * each.flow for each in points], [getattr(each, name) for each in points]
    slope, inside = (values[-1] - values[-2]) / (flows[-1] - flows[-2]), PchipInterpolator(flows, values)
    return lambda flow: np.where(flow <= flows[-1], inside(flow), values[-1] + slope * (flow - flows[-1]))


def pump_power(task, flow, head, at=None):
    return 998 * 9.81 * flow * head / 1e6 / pump_curve(task, "efficiency")(flow if at is None else at)


def flow_at_head(task, head):
    flows = np.linspace(0, 2000 * task.inputs["pump_points"][-1].flow, 20000)
    return flows[pump_curve(task, "head")(flows) >= head][-1]


def pump_network(task, n):
    flow, head = n["flow_a3"], n["head_a3"]
    powers = {"speed": pump_power(task, flow, head, at=n["flow_b"])}
    if (own_head := pump_curve(task, "head")(flow)) > head:  # A valve can only waste head, or flow.
        powers |= {"throttle": pump_power(task, flow, own_head)}
        powers |= {"relief valve": pump_power(task, flow_at_head(task, head), head)}
    return {"reaching_ways": {"all" if len(powers) == 3 else "speed"}, "least_power": {min(powers, key=powers.get)}}


def fan_selection(task, n):
    (series,) = (kind for name, kind in FAN_SERIES.items() if n["fan"].startswith(name))
    rpm, flow = float(n["fan"].rpartition("/")[2]), n["standard_flow"] / 3600
    trial = 53 * n["angular_speed"] * flow**0.5 / n["standard_pressure"] ** 0.75
    final = 53 * rpm * math.pi / 30 * flow**0.5 / n["fan_pressure"] ** 0.75
    return {
        "fan_type": {kind for kind, (low, high) in FAN_RANGES.items() if low <= max(trial, 30) <= high},
        "efficient": yes(n["efficiency"] >= 0.9 * n["best_efficiency"]),
        "surplus_is_small": yes(n["fan_pressure"] <= 1.1 * n["standard_pressure"]),
        "power_suffices": yes(1.1 * flow * n["fan_pressure"] / n["efficiency"] <= 1000 * n["installed_power"]),
        "final_type": {series},
        "type_confirmed": yes(FAN_RANGES[series][0] <= final <= FAN_RANGES[series][1]),
    }


def pump_selection(task, n):
    given = task.given
    head_fits = n["pump_head"] <= given["design_head"] * (1 + given["head_limit"] / 100)
    slowed = math.sqrt(given["design_head"] / n["pump_head"])
    needed = n["density"] * 9.81 * given["design_flow"] / 3600 * n["pump_head"] / n["efficiency"] / 1000
    specific = 3.65 * 2900 * (given["design_flow"] / 3600) ** 0.5 / given["design_head"] ** 0.75
    return {
        "pump_type": {"console"},
        "in_console_range": yes(60 <= specific <= 180),
        "head_within_limit": yes(head_fits),
        "power_suffices": yes(needed <= n["rated_power"]),
        "flow_within_limit": yes(slowed >= 0.9),
        "reduced_power_suffices": yes(needed * slowed**3 <= n["reduced_rated_power"]),
        "duty": {"rated" if head_fits else "reduced" if slowed >= 0.9 else "neither"},
    }


def mine_drainage(task, n):
    velocity = n["working_flow"] / 3600 / (math.pi / 4 * (bore := n["suction_bore"] / 1000) ** 2)
    vacuum = 3 + (n["suction_friction"] * 10 / bore + 4.9 + 1) * velocity**2 / (2 * 9.81)
    return {
        "stable": yes(n["estimated_head"] <= 0.95 * n["stages"] * n["stage_shutoff_head"]),
        "drainage_scheme": {"direct" if n["stages"] <= 10 else "staged"},
        "fits_inlet": yes(n["optimal_flow"] / 3600 / (math.pi / 4 * bore**2) <= 3),
        "in_working_zone": yes(0.6 <= n["working_flow"] / n["optimal_flow"] <= 1.3),
        "economical": yes(n["working_efficiency"] >= 0.85 * n["best_efficiency"]),
        "no_cavitation": yes(vacuum < n["allowed_vacuum"]),
        "pumps_in_time": yes(20 * n["working_flow"] >= 24 * task.given["normal_inflow"]),
    }


def control_valve(task, n):
    size = float("".join(filter(str.isdigit, n["valve"].rpartition("DN")[2])))
    bores = {f"section {key[-1]}": bore for key, bore in task.given.items() if key.startswith("bore_") and bore >= size}
    return {
        "flow_kind": {"pumped" if "pump_head" in task.given else "gravity"},
        "valve_place": {name for name, bore in bores.items() if bore == min(bores.values())},
        "controls_well": yes(all(0.5 < n[step.key] < 2 for step in task.method.rows["gain"])),
    }


def piston_duty(task, _n):
    return {"pump_type": {{(3, 3): "triplex", (2, 4): "duplex"}[task.given["pistons"], task.given["chambers"]]}}


@pytest.mark.parametrize("key", KEYS)
def test_every_conclusion_follows_from_its_numbers(key):
    reason = globals().get(key.replace("-", "_"), lambda _task, _numbers: {})
    for task in map(built_in(key).task, built_in(key).variants):
        numbers = solve(task).answers()
        right = reason(task, numbers)
        assert set(right) == {name for name, step in task.method.steps.items() if step.kind.worded}
        assert [name for name in right if numbers[name] not in right[name]] == [], task.variant


class Chooser(Solution):
    rng = random.Random(0)

    def _work(self, step):
        if not step.kind.free or step.column:
            return super()._work(step)
        offer = step.ways[0].rule.apply(self)
        return self.rng.choice(offer.allowed) if isinstance(offer, OneOf) else self.rng.uniform(offer.low, offer.high)


@pytest.mark.slow
@pytest.mark.parametrize("key", KEYS)
def test_an_answer_that_is_always_right_earns_nothing(key):
    offers, paid = defaultdict(list), set()
    for task in map(built_in(key).task, built_in(key).variants):
        points = Marking().points(task.method)
        for work in [Solution(task), *(Chooser(task) for _try in range(6))]:
            for step in (step for step in task.method.steps.values() if step.kind.worded):
                offers[step.key].append(set(step.kind.offer(step.ways[0].rule.apply(work)).allowed))
                paid |= {step.key} if points[step.key] else set()
    assert {name for name, each in offers.items() if not set.intersection(*each)} == paid


def test_the_relief_valve_is_charged_for_its_spill():
    for task in map(built_in("pump-network").task, built_in("pump-network").variants):
        n = solve(task).answers()
        power = pump_power(task, flow_at_head(task, n["head_a2"]), n["head_a2"])
        assert n["power_change_a2"] == pytest.approx(100 * (power / n["power_a"] - 1), abs=0.3)


def suction_loss_and_supply(task):
    given, flow = task.given, solve(task)("flow_a")
    velocity = flow / (math.pi / 4 * (bore := given["bore_1"] / 1000) ** 2)
    friction = 0.11 * (given["roughness"] / given["bore_1"] + 68 * 1.006e-6 / velocity / bore) ** 0.25
    loss = (friction * given["length_1"] / bore + 2 * 0.33) * velocity**2 / (2 * 9.81)
    return loss, (101325 + 1000 * given["pressure_1"]) / (998 * 9.81)


def test_a_pump_that_would_cavitate_is_named_and_never_drawn():
    assignment, named = built_in("pump-network"), 0
    for task in map(assignment.task, assignment.variants):
        loss, supply = suction_loss_and_supply(task)
        named += loss > supply
        assert any("cavitate" in note.message for note in solve(task).notes()) == (loss > supply)
    assert named == 32
    for task in draw_tasks(assignment, list(map(str, range(20)))):
        loss, supply = suction_loss_and_supply(task)
        assert loss + 3 <= supply


@pytest.mark.parametrize(
    ("key", "variant", "step"),
    [
        ("pump-network", "6", "least_power"),
        ("pump-network", "23", "least_power"),
        ("pump-network", "6", "power_change_a2"),
        ("fan-selection", "26", "final_type"),
        ("pump-selection", "00", "duty"),
    ],
)
def test_earlier_editions_accept_their_own_answer_and_the_right_one(key, variant, step):
    right = solve(built_in(key).task(variant)).answers()[step]
    for task in (built_in(key).in_edition(edition).task(variant) for edition in (1, 2)):
        if step in (answers := worked(task)):
            assert answers[step] != right
            assert [marked(task, answers | {step: each})[1] for each in (answers[step], right)] == [100, 100]
