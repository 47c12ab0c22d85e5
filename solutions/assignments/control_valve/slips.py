"""Known mistakes. A step's are tried in this order, and the first that fits gives the hint."""

from collections.abc import Mapping
from itertools import product
from math import sqrt

from solutions.assignments.control_valve import method
from solutions.assignments.control_valve.lines import Line
from solutions.model.choices import OneOf
from solutions.model.method import Method
from solutions.model.slips import FORGOTTEN_G, LOCAL_LOSSES_LEFT_OUT, Slip, radius_for
from solutions.physics import control_valves, pipelines
from solutions.physics.curves import Curve
from variants.messages import _

WHOLE_ANGLE = Slip(
    "whole_angle", _("The cone's whole angle seems to stand for its half."), {"cone_angle": lambda a: 2 * a}
)
BORES_FOR_AREAS = Slip(
    "bores_for_areas", _("The ratio of bores seems not to be squared."), dict.fromkeys(("wide", "narrow"), sqrt)
)
RESERVE_LEFT_OUT = Slip(
    "reserve_left_out",
    _("The valve's 30 % seems to be left out."),
    {"max_resistance": lambda a: a / control_valves.RESERVE},
)
HALF_INTERVAL = Slip("half_interval", _("The slope seems to be taken over 5°, not 10°."), {"kv": lambda kv: kv / 2})


def counted_once(elbows: int) -> Slip:
    hint = _("Only one elbow seems to be counted.")
    return Slip("elbows_counted_once", hint, {"elbow_loss": lambda loss: loss / elbows})


def declare(work: Method, line: Line) -> None:
    if work.givens.keys() & {"start_pressure", "outlet_pressure"}:
        work.mistake("static_head", _("The pressure seems to be left out."), name="pressure_left_out")(
            method.geometric_head
        )

    for number in line.cones.values():
        work.slips(f"cone_ratio_{number}", BORES_FOR_AREAS)
        work.slips(f"cone_loss_{number}", WHOLE_ANGLE)
    for prefix, section in product(("", "curve_", "duty_"), line.sections):
        # The first estimate of a flow by gravity has no Reynolds number.
        if prefix or line.pumped:
            work.slips(f"{prefix}reynolds_{section}", radius_for("bore"))
        work.slips(f"{prefix}reduced_length_{section}", LOCAL_LOSSES_LEFT_OUT)
        work.slips(f"{prefix}resistance_{section}", FORGOTTEN_G, radius_for("bore"))

    if line.pumped:
        work.slips("end_pressure", FORGOTTEN_G)
    else:

        @work.mistake("estimated_flow", _("Only one section's resistance seems to be used."))
        def one_section_only(static_head: float, resistance_1: float, resistance_2: float) -> float:
            return pipelines.flow_at(-static_head, max(resistance_1, resistance_2))

    for section in line.sections:
        if (elbows := line.fittings(section)["elbow"]) > 1:
            work.slips(f"local_losses_{section}", counted_once(elbows))
        if cones := [f"cone_loss_{line.cones[part]}" for part in line.sections[section] if part in line.cones]:
            hint = _("A cone's loss seems to be left out of the sum.")
            work.slips(f"local_losses_{section}", Slip("cones_left_out", hint, dict.fromkeys(cones, lambda _: 0)))

    @work.mistake("valve", _("This valve is oversized: a smaller one passes the flow and controls it well."))
    def oversized_valve(valve_curves: Mapping[str, Curve], kv_max: float) -> OneOf:
        return OneOf([name for name, curve in valve_curves.items() if curve(method.WIDEST_OPENING) >= kv_max])

    work.slips("max_flow", RESERVE_LEFT_OUT)
    work.slips("drop", FORGOTTEN_G)
    work.slips("shut_drop", FORGOTTEN_G)
    work.slips("gain", HALF_INTERVAL)
