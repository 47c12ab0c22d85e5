"""Other accepted ways to a step. Those with a note or a formula are printed on the sheet."""

from solutions.assignments.pump_network import method
from solutions.assignments.pump_network.installation import ReliefValve
from solutions.model.method import Method
from solutions.model.values import Span
from solutions.physics import centrifugal_pumps
from solutions.physics.curves import Curve
from variants.messages import _


def declare(work: Method) -> None:
    @work.also("head_a")
    def head_where_the_curves_meet(pump_curve: Curve, network: Curve) -> float:
        return pump_curve(method.flow_a(pump_curve, network))

    @work.also("head_a2")
    def head_on_the_network(network: Curve, flow_a2: float) -> float:
        return network(flow_a2)

    @work.also("head_a2")
    def head_on_the_joint_curve(pump_curve: Curve, relief_valve: ReliefValve, flow_a2: float) -> float:
        return relief_valve.beside(pump_curve)(flow_a2)

    @work.helper(symbol=_("Q_pump"), unit="l/s")
    def pump_flow_a2(flow_a2: float, head_a2: float, relief_valve: ReliefValve) -> float:
        return method.flow_pump(flow_a2, head_a2, relief_valve)

    @work.also(
        "efficiency_a2", _("Also accepted: at the pump's own flow $Q_pump$, which is $Q_A2$ plus the valve's flow.")
    )
    def efficiency_with_the_spill(efficiency_curve: Curve, pump_flows_a2: Span) -> Span:
        ends = sorted(map(efficiency_curve, (pump_flows_a2.low, pump_flows_a2.high)))
        return Span(efficiency_curve(pump_flows_a2.value), *ends)

    @work.also(
        "power_a2",
        _("Also accepted: with the pump's own flow."),
        r"\dfrac{<pump_flow_a2> \cdot <head_a2> \cdot <density> \cdot <g>}{1000 \cdot <efficiency_a2>}",
    )
    def power_with_the_spill(
        pump_flow_a2: float, pump_flows_a2: Span, head_a2: float, efficiency_a2: float, density: float, g: float
    ) -> Span:
        flows = (pump_flow_a2, pump_flows_a2.low, pump_flows_a2.high)
        return Span(*(method.power_a2(each, head_a2, efficiency_a2, density, g) for each in flows))

    @work.also("flow_pump")
    def on_the_pumps_curve(pump_curve: Curve, head_a2: float) -> float:
        return pump_curve.falls_through(lambda flows: 0 * flows + head_a2)

    @work.also("flow_pump")
    def beside_where_the_curves_meet(pump_curve: Curve, relief_valve: ReliefValve, network: Curve) -> float:
        flow = method.flow_a2(pump_curve, relief_valve, network)
        return method.flow_pump(flow, network(flow), relief_valve)

    @work.also("flow_a3")
    def as_at_the_throttle(flow_a1: float) -> float:
        return flow_a1

    @work.also("efficiency_a3", _("Also accepted: at $Q_B$, since similar duties have one efficiency."))
    def efficiency_at_point_b(efficiency_curve: Curve, flow_b: float) -> float:
        return efficiency_curve(flow_b)

    @work.also("head_b")
    def head_where_the_parabola_meets(pump_curve: Curve, parabola_constant: float) -> float:
        return pump_curve(method.flow_b(pump_curve, parabola_constant))

    @work.also("new_speed", _("Or from the heads."), r"<speed> \cdot \sqrt{\dfrac{<head_a3>}{<head_b>}}")
    def new_speed_by_heads(speed: float, head_a3: float, head_b: float) -> float:  # (17)
        return centrifugal_pumps.speed_for_head(speed, head=head_b, new_head=head_a3)
