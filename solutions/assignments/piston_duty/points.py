"""What each step or row is worth, out of the 80 points for method, and the main answers, which share the rest."""

from solutions.model.method import Method

POINTS = {
    "pump_type": 5,
    "theoretical_flow": 15,
    "volumetric_efficiency": 1,
    "flow": 9,
    "head": 13,
    "efficiency": 1,
    "shaft_power": 15,
    "transmission_efficiency": 1,
    "reserve": 1,
    "power": 11,
    "rated_flow": 4,
    "rated_head": 2,
    "rated_power": 2,
}


def declare(work: Method) -> None:
    work.award(POINTS, main_answers=("flow", "head", "power"))
