"""Known mistakes. A step's are tried in this order, and the first that fits gives the hint."""

from solutions.assignments.mine_drainage import method
from solutions.assignments.mine_drainage.pumps import Pump
from solutions.model.method import Method
from solutions.model.slips import FORGOTTEN_G, Slip, forgotten_efficiency, radius_for
from variants.messages import _

FITTINGS_LEFT_OUT = Slip("fittings_left_out", _("The fittings' losses seem to be left out."), {"losses": lambda _: 0})
VELOCITY_HEAD_LEFT_OUT = Slip(
    "velocity_head_left_out",
    _("The velocity head at the pump's inlet seems to be left out."),
    {"suction_fittings": lambda losses: losses - 1},
)
FRESH_WATER = Slip("fresh_water", _("The density seems to be that of clean water."), {"density": lambda _: 1000})
RESERVE_LEFT_OUT = Slip(
    "power_reserve_left_out",
    _("The motor's reserve seems to be left out."),
    {"density": lambda density: density / method.POWER_RESERVE},
)


def declare(work: Method) -> None:
    one_bend = Slip(
        "elbows_counted_once", _("Only one elbow seems to be counted."), {"bend_loss": lambda loss: loss / 2}
    )
    work.slips("suction_fittings", one_bend)

    @work.mistake("min_flow", _("The peak inflow seems to stand where the formula takes the normal one."))
    def peak_for_normal(peak_inflow: float) -> float:
        return method.min_flow(peak_inflow)

    work.slips("estimated_head", forgotten_efficiency("pipe_efficiency"))

    @work.mistake("stages", _("The number of stages seems to be rounded down."))
    def rounded_down(stages_needed: float) -> float:
        return int(stages_needed)

    for side in ("suction", "delivery"):
        work.slips(f"{side}_length_resistance", radius_for(f"{side}_bore"), FORGOTTEN_G)
        work.slips(f"{side}_local_resistance", radius_for(f"{side}_bore"), FORGOTTEN_G)
        work.slips(f"{side}_resistance", FITTINGS_LEFT_OUT.on(f"{side}_fittings"))

    @work.mistake("pipeline_head", _("The estimated head seems to stand where the formula takes the geometric one."))
    def estimated_for_geometric(estimated_head: float, head_loss: float) -> float:
        return method.pipeline_head(estimated_head, head_loss)

    @work.mistake("working_flow", _("This seems to be the flow at the best efficiency, not where the curves meet."))
    def optimum_for_working_point(chosen: Pump) -> float:
        return chosen.optimum.flow

    work.slips("inlet_vacuum", VELOCITY_HEAD_LEFT_OUT)
    work.slips("motor_power", FRESH_WATER, RESERVE_LEFT_OUT, FORGOTTEN_G, forgotten_efficiency("working_efficiency"))
    work.slips("yearly_energy", forgotten_efficiency("motor_efficiency"))
