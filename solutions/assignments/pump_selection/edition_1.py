"""How the first edition differed. Its steps weighed 1, but for these; a row's weight is its whole table's."""

from solutions.model.editions import EarlierMethod

WEIGHTS = {
    "specific_speed": 2,
    "pump_type": 0.2,
    "in_console_range": 0.2,
    "pump": 1.5,
    "pump_head": 1.5,
    "efficiency": 0.7,
    "npsh": 0.7,
    "surplus_head": 0.5,
    "surplus": 0.5,
    "head_within_limit": 0.3,
    "inlet": 0.2,
    "density": 0.2,
    "vapour_pressure": 0.5,
    "viscosity": 0.5,
    "power": 2,
    "power_suffices": 0.2,
    "reynolds": 1.5,
    "head_loss": 2,
    "suction_height": 2.5,
    "reduced_speed": 1.5,
    "lost_flow": 0.5,
    "shortfall": 0.5,
    "flow_within_limit": 0.3,
    "reduced_efficiency": 0.2,
    "reduced_power": 2,
    "reduced_rated_power": 0.5,
    "reduced_power_suffices": 0.2,
    "reduced_reynolds": 1.5,
    "reduced_head_loss": 2,
    "reduced_suction_height": 2.5,
    "duty": 0.3,
}


def differences(earlier: EarlierMethod) -> None:
    earlier.drawings.clear()
    earlier.steps_alone(WEIGHTS)
