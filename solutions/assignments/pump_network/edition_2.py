"""How the second edition differed. It had one chart, ranked powers at unlike flows, and left the spill out."""

from dataclasses import replace

from solutions.assignments.pump_network import figures, method
from solutions.model.editions import EarlierMethod
from solutions.model.values import Span
from solutions.physics.curves import Curve
from variants.messages import _

ADDED = ("flow_pump", "efficiency_pump", "power_pump", "reaching_ways")
POINTS = {"flow_a": 14, "flow_a2": 12, "flow_b": 8, "least_power": 1.5}
READING_OF_EFFICIENCY = 0.01


def differences(earlier: EarlierMethod) -> None:
    earlier.written.clear()
    on_one_chart(earlier)
    earlier.drop(*ADDED, "power_change_a2")
    earlier.points |= POINTS
    earlier.said(
        "least_power", _("Find how each way changes the power that the pump takes at point A. A saving is negative.")
    )
    with earlier.after("power_change_a1"):
        label = _("Change of power with the relief valve")
        earlier.computed("δN_2", "%", label, method.CHANGE, uses={"power": "power_a2"})(method.power_change_a2)
    earlier.tolerate("power_change_a2", signed=True, floor=0.05)
    note = _("Also accepted, and the true change: from the pump's own power, with the valve's flow.")
    earlier.also("power_change_a2", note, method.CHANGE, uses={"power": "power_pump"})(change_with_the_spill)
    earlier.revise("least_power", label=_("Way of control that takes the least power"), note="")
    earlier.worked_by("least_power", least_at_unlike_flows)
    note = _("Also accepted, and the fair comparison: among the ways that can deliver $Q_A3$, at that flow.")
    earlier.also("least_power", note)(method.least_power)


def on_one_chart(earlier: EarlierMethod) -> None:
    kept = ("network", "pipe_1", "pipe_2", "pipe_3", "parallel", "relief", "parabola")
    earlier.drawings = {key: replace(earlier.drawings[key], place=method.HEADS) for key in kept}
    earlier.showed(figures.blank_chart, for_=figures.blank_charts)
    one_chart = _("Use the chart on the last page; curves may run off its top.")
    for key, opening in (("flow_a", [one_chart]), ("flow_a2", []), ("flow_a3", [])):
        texts = next(each.texts for each in earlier.sections if earlier.steps[key] in each.steps)
        earlier.said(key, *opening, *texts[1:])


def change_with_the_spill(
    power: float, power_a: float, pump_flows_a2: Span, flow_pump: float, efficiency_pump: float, efficiency_curve: Curve
) -> Span:
    """No step asks for the pump's own flow and efficiency, so each may be misread by a little."""
    changes = [
        method.power_change_a2(power * flow / flow_pump * efficiency_pump / (efficiency_curve(flow) + off), power_a)
        for flow in (pump_flows_a2.low, pump_flows_a2.high)
        for off in (-READING_OF_EFFICIENCY, READING_OF_EFFICIENCY)
    ]
    return Span(method.power_change_a2(power, power_a), min(changes), max(changes))


def least_at_unlike_flows(power_a1: float, power_a2: float, power_a3: float) -> tuple[str, ...]:
    powers = {"throttle": power_a1, "relief valve": power_a2, "speed": power_a3}
    return tuple(way for way, power in powers.items() if power == min(powers.values()))
