"""Known mistakes. A step's are tried in this order, and the first that fits gives the hint."""

from solutions.assignments.piston_slips import ONE_CYLINDER, RESERVE_LEFT_OUT, ROD_LEFT_OUT
from solutions.model.method import Method
from solutions.model.slips import FORGOTTEN_G, forgotten_efficiency, radius_for, rounded_areas
from solutions.physics.piston_pumps import swept_flow
from variants.messages import _

ONE_DOUBLE_ACTING_CYLINDER = _(
    "The flow seems to be that of one cylinder with two chambers. Count every piston and chamber; "
    "the lecture misprints one of its formulas."
)


def declare(work: Method) -> None:
    work.slips("theoretical_flow", ROD_LEFT_OUT, radius_for("bore", "rod_diameter"))

    @work.mistake("theoretical_flow", ONE_DOUBLE_ACTING_CYLINDER)
    def one_double_acting_cylinder(bore: float, stroke: float, speed: float, rod_diameter: float) -> float:
        return swept_flow(bore, stroke, speed, 1, 2, rod_diameter)

    @work.mistake("theoretical_flow", _("The rod seems to be subtracted in chambers that it does not pass through."))
    def rod_in_every_chamber(bore: float, stroke: float, speed: float, chambers: float, rod_diameter: float) -> float:
        return chambers * (swept_flow(bore, stroke, speed) - swept_flow(rod_diameter, stroke, speed))

    @work.mistake("theoretical_flow", ONE_CYLINDER)
    def one_cylinder(
        bore: float, stroke: float, speed: float, pistons: float, chambers: float, rod_diameter: float
    ) -> float:
        return swept_flow(bore, stroke, speed, pistons, chambers, rod_diameter) / pistons

    work.slips("theoretical_flow", *rounded_areas("bore", "rod_diameter"))
    work.slips("head", FORGOTTEN_G)
    work.slips("shaft_power", FORGOTTEN_G, forgotten_efficiency("efficiency"))
    work.slips("power", RESERVE_LEFT_OUT, forgotten_efficiency("transmission_efficiency"))
