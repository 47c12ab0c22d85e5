"""What each step or row is worth, out of the 80 points for method, and the main answers, which share the rest."""

from solutions.model.method import Method

POINTS = {
    "min_flow": 3.5,
    "pipe_efficiency": 0.5,
    "estimated_head": 3.5,
    "pump": 3,
    "optimal_flow": 0.5,
    "best_efficiency": 0.5,
    "stage_head": 1,
    "stage_shutoff_head": 1,
    "stages_needed": 2,
    "stages": 1.5,
    "shutoff_head": 2,
    "stable": 0,  # Every allowed pump passes.
    "drainage_scheme": 0,  # Likewise: one lift will do.
    "delivery_velocity": 0.5,
    "delivery_bore_needed": 2.5,
    "delivery_bore": 1,
    "suction_velocity": 0.5,
    "suction_bore_needed": 2.5,
    "suction_bore": 1,
    "fits_inlet": 0,  # Likewise.
    "suction_fittings": 0.5,
    "delivery_fittings": 0.5,
    "delivery_length": 1,
    "suction_friction": 0.5,
    "suction_length_resistance": 1.5,
    "suction_local_resistance": 1,
    "suction_resistance": 1.5,
    "delivery_friction": 0.5,
    "delivery_length_resistance": 1.5,
    "delivery_local_resistance": 1,
    "delivery_resistance": 2.5,
    "resistance": 1,
    "flow": 0.5,
    "flow_squared": 0.5,
    "head_loss": 2,
    "pipeline_head": 2,
    "head_per_stage": 1.5,
    "working_flow": 8,
    "working_stage_head": 1.5,
    "working_head": 1.5,
    "working_efficiency": 2,
    "in_working_zone": 0.5,
    "economical": 0,  # Likewise.
    "inlet_vacuum": 3,
    "allowed_vacuum": 1,
    "no_cavitation": 0.5,
    "motor_power": 4,
    "motor": 1,
    "normal_hours": 2,
    "peak_hours": 2,
    "pumps_in_time": 0.5,
    "yearly_energy": 4,
    "working_pumps": 1,
    "pump_count": 1,
}


def declare(work: Method) -> None:
    work.award(POINTS, main_answers=("working_flow", "working_head", "motor_power", "normal_hours", "yearly_energy"))
