"""Known mistakes. A step's are tried in this order, and the first that fits gives the hint."""

from solutions.assignments.piston_slips import ONE_CYLINDER, RESERVE_LEFT_OUT, ROD_LEFT_OUT
from solutions.model.method import Method
from solutions.model.slips import FORGOTTEN_G, Slip, forgotten_efficiency, radius_for, rounded_areas
from solutions.physics import piston_pumps
from solutions.physics.piston_pumps import DUPLEX, TRIPLEX, swept_flow
from variants.messages import _

UPSIDE_DOWN = _("The ratio seems to be upside down.")
WHOLE_FLOW_IN_ONE_CYLINDER = Slip(
    "whole_flow_in_one_cylinder",
    _("One cylinder seems to be sized for the whole pump's flow."),
    {"cylinder_flow_b": lambda flow: TRIPLEX.pistons * flow},
)
CYLINDERS_FORGOTTEN = _("The number of cylinders seems to be left out.")
MULTIPLIED_BY_EFFICIENCY = Slip(
    "multiplied_by_efficiency",
    _("The power seems to be multiplied by an efficiency. Divide by both: the lecture omits the brackets."),
    {"mechanical_efficiency_6": lambda efficiency: 1 / efficiency},
)


def one_of_three(bore: float, stroke: float, speed: float) -> float:
    return swept_flow(bore, stroke, speed)


def one_of_two(bore: float, stroke: float, speed: float, rod_diameter: float) -> float:
    flow = piston_pumps.theoretical_flow(bore, stroke, speed, DUPLEX.pistons, DUPLEX.chambers, rod_diameter)
    return flow / DUPLEX.pistons


def ratio_inverted(flow: float, theoretical_flow: float) -> float:
    return 1 / piston_pumps.delivery_coefficient(flow, theoretical_flow)


def _of(problem: int) -> dict[str, str]:
    """Feeds the functions above from one problem's keys."""
    return {
        name: f"{name}_{problem}" for name in ("bore", "stroke", "speed", "rod_diameter", "flow", "theoretical_flow")
    }


def declare(work: Method) -> None:
    work.slips("flow_a", radius_for("bore_a"), forgotten_efficiency("volumetric_efficiency_a"))

    work.slips("head_b", FORGOTTEN_G)
    work.slips("bore_b", forgotten_efficiency("volumetric_efficiency_b"), WHOLE_FLOW_IN_ONE_CYLINDER)
    work.slips("drawn_power_b", forgotten_efficiency("motor_efficiency_b"), forgotten_efficiency("efficiency_b"))

    work.slips("flow_1", radius_for("bore_1"))

    work.slips("flow_2", radius_for("bore_2"))
    work.mistake("flow_2", ONE_CYLINDER, name="one_cylinder", uses=_of(2))(one_of_three)

    work.slips("flow_3", ROD_LEFT_OUT.on("rod_diameter_3"), radius_for("bore_3", "rod_diameter_3"))
    work.mistake("flow_3", ONE_CYLINDER, name="one_cylinder", uses=_of(3))(one_of_two)

    work.slips("theoretical_flow_4", radius_for("bore_4"))
    work.mistake("theoretical_flow_4", ONE_CYLINDER, name="one_cylinder", uses=_of(4))(one_of_three)
    work.mistake("coefficient_4", UPSIDE_DOWN, uses=_of(4))(ratio_inverted)

    work.slips("theoretical_flow_5", ROD_LEFT_OUT.on("rod_diameter_5"), radius_for("bore_5", "rod_diameter_5"))
    work.mistake("theoretical_flow_5", ONE_CYLINDER, name="one_cylinder", uses=_of(5))(one_of_two)
    work.mistake("coefficient_5", UPSIDE_DOWN, uses=_of(5))(ratio_inverted)

    work.slips("shaft_power_6", FORGOTTEN_G.on("g_6"), MULTIPLIED_BY_EFFICIENCY)
    work.slips("power_6", RESERVE_LEFT_OUT.on("reserve_6"), forgotten_efficiency("transmission_efficiency_6"))

    work.slips("cylinder_flow_b", Slip("cylinders_forgotten", CYLINDERS_FORGOTTEN, {"flow_b": lambda flow: 3 * flow}))
    work.slips("drawn_power_b", Slip("cylinders_forgotten", CYLINDERS_FORGOTTEN, {"cylinder_flow_b": lambda q: q / 3}))
    for key in ("flow_a", "checked_flow_b", "flow_1", "flow_2", "theoretical_flow_4"):
        work.slips(key, *rounded_areas(f"bore_{key[-1]}"))
    for key in ("flow_3", "theoretical_flow_5"):
        work.slips(key, *rounded_areas(f"bore_{key[-1]}", f"rod_diameter_{key[-1]}"))
