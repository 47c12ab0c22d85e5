"""What the sheet and the key show."""

from solutions.drawing.piston_schemes import pump_scheme
from solutions.drawing.schemes import Scheme
from solutions.physics.piston_pumps import PumpType
from variants.messages import _


def scheme(pump: PumpType) -> Scheme:
    return pump_scheme(pump, _("The pump in section"))
