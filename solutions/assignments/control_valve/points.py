"""What each step or row weighs, and the main answers. Lines differ in their steps, so the weights are scaled to fit."""

import re

from solutions.assignments.control_valve.lines import Line
from solutions.model.method import Method

# For each section, cone or fitting.
NUMBERED = {
    "reynolds": 1,
    "friction": 1,
    "zeta": 0.3,
    "cone_ratio": 0.5,
    "cone_loss": 1,
    "local_losses": 2.5,
    "reduced_length": 1.5,
    "resistance": 1.5,
}
REPEATED_IN_A_TABLE = 0.7
WEIGHTS = {
    "flow_kind": 0.5,
    "static_head": 4,
    "estimated_resistance": 1,
    "estimated_flow": 2,
    "estimated_head": 0.5,
    "line_loss": 2,
    "end_pressure": 4,
    "curve_flow": 0.5,
    "curve_head": 3,
    "actual_flow": 5,
    "resistance": 1.5,
    "available_head": 1,
    "max_resistance": 1.5,
    "max_flow": 3,
    "min_flow": 2,
    "flow_step": 1,
    "duty_flow": 1.5,
    "valve_head": 3,
    "drop": 2,
    "kv": 4,
    "valve": 4,
    "valve_place": 3,
    "shut_drop": 1,
    "opening": 2.5,
    "kv_below": 1.5,
    "kv_above": 1.5,
    "gain": 4,
    "controls_well": 1,
}


def declare(work: Method, line: Line) -> None:
    weights = {
        step.line: WEIGHTS.get(step.line)
        or (REPEATED_IN_A_TABLE if step.row else NUMBERED[re.sub(r"_\d$|.*_(?=zeta)", "", step.key)])
        for step in work.steps.values()
    }
    without_valve = "end_pressure" if line.pumped else "actual_flow"
    work.award(weights, main_answers=(without_valve, "max_flow", "drop_at_max_flow", "kv_min", "kv_max"))
