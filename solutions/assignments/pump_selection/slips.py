"""Known mistakes. A step's are tried in this order, and the first that fits gives the hint."""

from solutions.assignments.pump_selection import method
from solutions.model.method import Method
from solutions.model.slips import FORGOTTEN_G, Slip, forgotten_efficiency, radius_for
from variants.messages import _

LOCAL_LOSSES_OMITTED = Slip(
    "local_losses_left_out", _("The local losses seem to be left out of the sum."), {"local_losses": lambda _: 0}
)
NPSH_LEFT_OUT = Slip("npsh_left_out", _("The cavitation margin seems to be left out."), {"npsh": lambda _: 0})
LOSSES_LEFT_OUT = Slip("losses_left_out", _("The losses in the pipes seem to be left out."), {"head_loss": lambda _: 0})
VAPOUR_LEFT_OUT = Slip(
    "vapour_left_out",
    _("The vapour pressure seems to have had no effect on the result."),
    {"vapour_pressure": lambda _: 0},
)


def declare(work: Method) -> None:
    work.slips("power", FORGOTTEN_G, forgotten_efficiency("efficiency"))

    @work.mistake("power", _("The design head seems to stand where the formula takes the pump's own."))
    def design_head_for_pump_head(
        design_flow: float, design_head: float, efficiency: float, density: float, g: float
    ) -> float:
        return method.power(design_flow, design_head, efficiency, density, g)

    work.slips("reynolds", radius_for("inlet"))
    work.slips("head_loss", LOCAL_LOSSES_OMITTED, radius_for("inlet"), FORGOTTEN_G)
    work.slips("suction_height", NPSH_LEFT_OUT, LOSSES_LEFT_OUT, VAPOUR_LEFT_OUT)

    @work.mistake("reduced_speed", _("The ratio seems to be upside down."))
    def ratio_inverted(rated_speed: float, design_head: float, pump_head: float) -> float:
        return method.reduced_speed(rated_speed, pump_head, design_head)

    @work.mistake("reduced_speed", _("The root seems to be left out. Head goes with the square of the speed."))
    def root_left_out(rated_speed: float, design_head: float, pump_head: float) -> float:
        return method.reduced_speed(rated_speed, design_head**2, pump_head**2)

    work.slips("reduced_power", FORGOTTEN_G, forgotten_efficiency("reduced_efficiency"))
    work.slips("reduced_reynolds", radius_for("inlet"))
    work.slips("reduced_head_loss", LOCAL_LOSSES_OMITTED, radius_for("inlet"), FORGOTTEN_G)
    work.slips("reduced_suction_height", NPSH_LEFT_OUT, LOSSES_LEFT_OUT.on("reduced_head_loss"), VAPOUR_LEFT_OUT)
