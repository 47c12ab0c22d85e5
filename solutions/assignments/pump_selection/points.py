"""What each step or row is worth, out of the 80 points for method, and the main answers, which share the rest."""

from solutions.model.method import Method

POINTS = {
    "specific_speed": 6,
    "pump_type": 0,  # К (КМ) is always right.
    "in_console_range": 0.5,
    "pump": 4,
    "pump_head": 3,
    "rated_power": 2,
    "efficiency": 2,
    "npsh": 2,
    "surplus_head": 1.5,
    "surplus": 1.5,
    "head_within_limit": 0.5,
    "inlet": 0.5,
    "density": 1,
    "vapour_pressure": 1.5,
    "viscosity": 1.5,
    "power": 5.5,
    "power_suffices": 0,  # Every allowed pump passes.
    "reynolds": 3,
    "friction": 3,
    "head_loss": 5,
    "suction_height": 6,
    "reduced_speed": 5,
    "reduced_flow": 3,
    "lost_flow": 1,
    "shortfall": 1,
    "flow_within_limit": 0.5,
    "reduced_efficiency": 0.5,
    "reduced_power": 4,
    "reduced_rated_power": 1.5,
    "reduced_power_suffices": 0.5,
    "reduced_reynolds": 2,
    "reduced_head_loss": 4,
    "reduced_suction_height": 5,
    "duty": 2,
}


def declare(work: Method) -> None:
    work.award(
        POINTS, main_answers=("power", "suction_height", "reduced_speed", "reduced_power", "reduced_suction_height")
    )
