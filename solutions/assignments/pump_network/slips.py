"""Known mistakes. A step's are tried in this order, and the first that fits gives the hint."""

from solutions.assignments.pump_network import method
from solutions.assignments.pump_network.installation import PIPES, network_curve
from solutions.model.method import Method
from solutions.model.slips import FORGOTTEN_G, Slip, forgotten_efficiency, radius_for
from solutions.physics.curves import Curve, in_series
from variants.messages import _

BENDS_LEFT_OUT = Slip("bends_left_out", _("The losses in the bends seem to be left out."), {"bends": lambda _: 0})
WRONG_SIGN = Slip(
    "sign_of_change", _("The change of flow seems to have the wrong sign."), {"flow_change": lambda m: -m}
)


def declare(work: Method) -> None:
    for pipe in PIPES:
        work.slips(f"reynolds_{pipe}", radius_for(f"bore_{pipe}"))
        work.slips(f"head_loss_{pipe}", BENDS_LEFT_OUT.on(f"bends_{pipe}"), radius_for(f"bore_{pipe}"))
    for point in ("a", "a1", "a2", "a3", "pump"):
        work.slips(f"power_{point}", FORGOTTEN_G, forgotten_efficiency(f"efficiency_{point}"))
    work.slips("piezometric_head", FORGOTTEN_G)
    work.slips("flow_a1", WRONG_SIGN)
    work.slips("flow_a3", WRONG_SIGN)

    @work.mistake(
        "network", _("Pipes 2 and 3 seem to be added as if in series. In parallel, flows add at equal heads.")
    )
    def parallel_as_series(
        geometric_head: float, piezometric_head: float, losses_1: Curve, losses_2: Curve, losses_3: Curve
    ) -> Curve:
        losses = in_series(losses_1, in_series(losses_2, losses_3))
        return Curve(losses.xs, losses.ys + geometric_head + piezometric_head)

    @work.mistake("network", _("The network's curve seems to start from zero. It starts from the static head."))
    def static_head_left_out(losses_1: Curve, losses_2: Curve, losses_3: Curve) -> Curve:
        return network_curve(0, losses_1, losses_2, losses_3)

    @work.mistake("head_a1", _("The head seems to be read on the network's curve, not the pump's."))
    def read_on_network(network: Curve, flow_a1: float) -> float:
        return network(flow_a1)

    @work.mistake("head_a3", _("The head seems to be read on the pump's curve, not the network's."))
    def read_on_pump(pump_curve: Curve, flow_a3: float) -> float:
        return pump_curve(flow_a3)

    @work.mistake("power_change_a2", _("The valve's flow seems to be left out of the pump's power."))
    def spill_left_out(power_a2: float, power_a: float) -> float:
        return method.power_change_a2(power_a2, power_a)

    @work.mistake("new_speed", _("The ratio seems to be upside down."))
    def ratio_inverted(speed: float, flow_a3: float, flow_b: float) -> float:
        return method.new_speed(speed, flow_b, flow_a3)
