"""How the first edition differed. Its steps weighed 1, but for these; a row's weight is its whole table's."""

from solutions.model.editions import EarlierMethod

WEIGHTS = {
    "min_flow": 2,
    "pipe_efficiency": 0.2,
    "estimated_head": 2,
    "pump": 1.5,
    "optimal_flow": 0.3,
    "best_efficiency": 0.3,
    "stage_head": 0.5,
    "stage_shutoff_head": 0.5,
    "stages_needed": 1.5,
    "shutoff_head": 1.5,
    "stable": 0.3,
    "delivery_velocity": 0.2,
    "delivery_bore_needed": 2,
    "delivery_bore": 0.5,
    "suction_velocity": 0.2,
    "suction_bore_needed": 2,
    "suction_bore": 0.5,
    "suction_friction": 0.3,
    "suction_local_resistance": 0.7,
    "delivery_friction": 0.3,
    "delivery_local_resistance": 0.7,
    "delivery_resistance": 2,
    "resistance": 1.5,
    "flow": 4,
    "working_flow": 3,
    "working_head": 2,
    "working_efficiency": 0.7,
    "in_working_zone": 0.3,
    "economical": 0.3,
    "inlet_vacuum": 2,
    "allowed_vacuum": 0.7,
    "no_cavitation": 0.5,
    "motor_power": 3,
    "motor": 0.7,
    "normal_hours": 2,
    "peak_hours": 2,
    "pumps_in_time": 0.3,
    "yearly_energy": 3,
}


def differences(earlier: EarlierMethod) -> None:
    earlier.drawings.clear()
    earlier.steps_alone(WEIGHTS)
    earlier.drop("working_pumps", "pump_count")
