"""What can be wrong with a variant."""

from solutions.assignments.pump_network.installation import Pump, ReliefValve
from solutions.model.method import Method
from variants.messages import Text, _


def declare(work: Method) -> None:
    @work.audit
    def past_the_table(pump: Pump, flow_a: float, flow_a1: float, flow_b: float, pump_flow_a2: float) -> Text | None:
        needed = {"A": flow_a, "A1": flow_a1, "A2": pump_flow_a2, "B": flow_b}
        if past := tuple(point for point, each in needed.items() if each > pump.last_flow):
            excess = round(100 * (max(needed.values()) / pump.last_flow - 1), 1)
            return _(
                "The pump works up to {excess} % past its last tabulated flow, at {points}.", excess=excess, points=past
            )
        return None

    @work.audit
    def throttle_cannot(flow_a: float, flow_a1: float) -> Text | None:
        return _("The throttle is asked to raise the flow, which no throttle can do.") if flow_a1 > flow_a else None

    @work.audit
    def valve_stays_shut(relief_valve: ReliefValve, head_a2: float) -> Text | None:
        return None if relief_valve.spill(head_a2) else _("The relief valve stays shut, so point A2 is point A.")
