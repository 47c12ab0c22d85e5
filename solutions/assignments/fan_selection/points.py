"""What each step or row is worth, out of the 80 points for method, and the main answers, which share the rest."""

from solutions.model.method import Method

POINTS = {
    "density": 5,
    "standard_flow": 6,
    "standard_pressure": 6,
    "angular_speed": 1,
    "specific_speed": 9,
    "fan_type": 3,
    "fan": 6,
    "fan_pressure": 6,
    "efficiency": 4,
    "best_efficiency": 2,
    "efficiency_ratio": 2,
    "efficient": 1,
    "surplus_pressure": 3,
    "surplus": 3,
    "surplus_is_small": 1,
    "power": 9,
    "motor": 3,
    "installed_power": 1,
    "power_suffices": 0,  # Every allowed motor passes.
    "fan_angular_speed": 2.5,
    "final_specific_speed": 4.5,
    "final_type": 1,
    "type_confirmed": 1,
}


def declare(work: Method) -> None:
    work.award(POINTS, main_answers=("standard_flow", "fan_pressure", "efficiency", "power"))
