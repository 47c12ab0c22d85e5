"""What can be wrong with a variant."""

from solutions.assignments.pump_network.installation import Pump, ReliefValve
from solutions.model.method import Method
from solutions.physics.curves import Curve
from solutions.physics.hydraulics import circle_area, pressure_head
from variants.messages import Text, _

ATMOSPHERE = 101325
VAPOUR_HEAD = 0.24
CAVITATION_MARGIN = 3.0
"""Metres, for the vapour pressure and for what a small pump needs at its inlet."""


def head_of_the_supply(pressure_1: float, density: float, g: float) -> float:
    """What the supply tank and the atmosphere give. The manual has no level for the tank, so it is the pump's."""
    return pressure_head(ATMOSPHERE + pressure_1, density, g)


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
    def cavitates(
        losses_1: Curve, flow_a: float, bore_1: float, pressure_1: float, density: float, g: float
    ) -> Text | None:
        loss, head = losses_1(flow_a), head_of_the_supply(pressure_1, density, g)
        if loss + (flow_a / circle_area(bore_1)) ** 2 / (2 * g) + VAPOUR_HEAD <= head:
            return None
        if loss <= head:
            return _("At point A, pipe 1 leaves so little of the supply's head that the water would boil at the inlet.")
        return _(
            "At point A the suction pipe, pipe 1, loses {loss} m, but the tank and the atmosphere give only {head} m. "
            "A real pump would cavitate. The manual does not check this, and we follow it.",
            loss=round(loss, 1),
            head=round(head, 1),
        )

    @work.condition
    def draws_water(
        losses_1: Curve, flow_a: float, flow_a3: float, pump_flow_a2: float, pressure_1: float, density: float, g: float
    ) -> bool:
        loss = losses_1(max(flow_a, flow_a3, pump_flow_a2))
        return loss + CAVITATION_MARGIN <= head_of_the_supply(pressure_1, density, g)

    @work.audit
    def throttle_cannot(flow_a: float, flow_a1: float) -> Text | None:
        return _("The throttle is asked to raise the flow, which no throttle can do.") if flow_a1 > flow_a else None

    @work.audit
    def valve_stays_shut(relief_valve: ReliefValve, head_a2: float) -> Text | None:
        return None if relief_valve.spill(head_a2) else _("The relief valve stays shut, so point A2 is point A.")
