"""How the first edition differed. Its steps weighed 1, but for these; a row's weight is its whole table's."""

from solutions.assignments.piston_duty import figures
from solutions.model.editions import EarlierMethod
from variants.messages import _

WEIGHTS = {
    "theoretical_flow": 9,
    "volumetric_efficiency": 0.2,
    "head": 6,
    "efficiency": 0.2,
    "shaft_power": 2.5,
    "transmission_efficiency": 0.2,
    "reserve": 0.2,
    "power": 1.25,
    "rated_flow": 0.1,
    "rated_head": 0.1,
    "rated_power": 0.1,
}


def differences(earlier: EarlierMethod) -> None:
    earlier.steps_alone(WEIGHTS)
    earlier.forget("one_cylinder", "rounded_area")
    earlier.tolerate("power", "rated_power", ratings=())
    earlier.showed(figures.scheme, for_=figures.cylinders)
    earlier.figures[:] = [figure for figure in earlier.figures if not figure.worked]
    earlier.sections[0].texts = (_("Follow the liquid through the scheme during one turn of the crank."),)
