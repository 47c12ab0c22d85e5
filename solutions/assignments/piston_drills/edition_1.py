"""How the first edition differed. Its steps weighed 1, but for these; a row's weight is its whole table's."""

from solutions.model.editions import EarlierMethod

WEIGHTS = {
    "flow_a": 3,
    "stroke_ratio_b": 0.2,
    "piston_speed_b": 0.2,
    "volumetric_efficiency_b": 0.2,
    "bore_b": 2,
    "first_stroke_b": 0.5,
    "speed_b": 0.2,
    "stroke_b": 0.5,
    "checked_flow_b": 0.25,
    "efficiency_b": 0.2,
    "transmission_efficiency_b": 0.2,
    "drawn_power_b": 2,
    "reserve_b": 0.2,
    "power_b": 0.5,
    "flow_1": 3,
    "flow_2": 3,
    "flow_3": 3,
    "theoretical_flow_4": 3,
    "theoretical_flow_5": 3,
    "shaft_power_6": 3,
}


def differences(earlier: EarlierMethod) -> None:
    earlier.steps_alone(WEIGHTS)
    earlier.forget("rounded_area", "cylinders_forgotten")
    earlier.tolerate("power_b", "power_6", ratings=())
