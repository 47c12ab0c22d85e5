"""Known mistakes that several piston-pump assignments share."""

from solutions.model.slips import Slip
from solutions.physics import hydraulics
from variants.messages import _

ROD_LEFT_OUT = Slip("rod_left_out", _("The rod's area seems to be left out."), {"rod_diameter": lambda _: 0})
RESERVE_LEFT_OUT = Slip("reserve_left_out", _("The reserve factor seems to be left out."), {"reserve": lambda _: 1})
ONE_CYLINDER = _("Only one cylinder seems to be counted.")
LEAKAGE_TWICE = _("The volumetric efficiency seems to be counted twice. The overall efficiency includes it.")


def leakage_counted_twice(
    flow: float, head: float, efficiency: float, volumetric_efficiency: float, density: float, g: float
) -> float:
    return hydraulics.shaft_power(flow, head, efficiency * volumetric_efficiency, density, g)
