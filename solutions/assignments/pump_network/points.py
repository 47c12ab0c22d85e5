"""What each step or row is worth, out of the 80 points for method, and the main answers, which share the rest."""

from solutions.model.method import Method

POINTS = {
    "flow": 1,
    "reynolds_1": 1,
    "friction_1": 1,
    "head_loss_1": 2.5,
    "reynolds_2": 1,
    "friction_2": 1,
    "head_loss_2": 2.5,
    "reynolds_3": 1,
    "friction_3": 1,
    "head_loss_3": 2.5,
    "piezometric_head": 5,
    "flow_a": 13,
    "head_a": 1,
    "efficiency_a": 0.5,
    "power_a": 1.5,
    "flow_a1": 1,
    "head_a1": 0.5,
    "efficiency_a1": 0.5,
    "power_a1": 1.5,
    "flow_a2": 11,
    "head_a2": 2,
    "efficiency_a2": 0.5,
    "power_a2": 1.5,
    "flow_a3": 0.5,
    "head_a3": 7,
    "efficiency_a3": 0.5,
    "power_a3": 1.5,
    "parabola_constant": 1,
    "flow_b": 7.5,
    "head_b": 0.5,
    "new_speed": 2,
    "power_change_a1": 0.5,
    "flow_pump": 1.5,
    "efficiency_pump": 0.5,
    "power_pump": 1,
    "power_change_a2": 0.5,
    "power_change_a3": 0.5,
    "reaching_ways": 1,
    "least_power": 0,  # It is the same in every variant.
}


def declare(work: Method) -> None:
    work.award(
        POINTS,
        main_answers=("flow_a", "power_a", "flow_a1", "power_a1", "flow_a2", "power_a2", "power_a3", "new_speed"),
    )
