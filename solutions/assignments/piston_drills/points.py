"""What each step or row is worth, out of the 80 points for method, and the main answers, which share the rest."""

from solutions.model.method import Method

POINTS = {
    "flow_a": 7,
    "head_b": 3,
    "cylinder_flow_b": 2,
    "stroke_ratio_b": 0.5,
    "piston_speed_b": 0.5,
    "volumetric_efficiency_b": 0.5,
    "bore_b": 5,
    "first_stroke_b": 1.5,
    "first_speed_b": 3,
    "speed_b": 0.5,
    "stroke_b": 2,
    "checked_flow_b": 2,
    "efficiency_b": 0.5,
    "transmission_efficiency_b": 0.5,
    "drawn_power_b": 5,
    "reserve_b": 0.5,
    "power_b": 2,
    "flow_1": 5,
    "flow_2": 6,
    "flow_3": 7,
    "theoretical_flow_4": 5,
    "coefficient_4": 3,
    "theoretical_flow_5": 6,
    "coefficient_5": 3,
    "shaft_power_6": 6,
    "power_6": 3,
}


def declare(work: Method) -> None:
    work.award(
        POINTS,
        main_answers=(
            "flow_a",
            "bore_b",
            "stroke_b",
            "power_b",
            "flow_1",
            "flow_2",
            "flow_3",
            "coefficient_4",
            "coefficient_5",
            "power_6",
        ),
    )
