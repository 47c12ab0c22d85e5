"""What the sheet and the key show."""

from solutions.figures.piston_schemes import pump_scheme
from solutions.figures.schemes import Scheme
from solutions.physics.piston_pumps import DOUBLE_ACTING, SINGLE_ACTING, PumpType
from variants.messages import _


def cylinders() -> list[Scheme]:
    """The same for every variant, so that they do not tell the pump's type."""
    return [
        pump_scheme(SINGLE_ACTING, _("A cylinder with one working chamber")),
        pump_scheme(DOUBLE_ACTING, _("A cylinder with two working chambers")),
    ]


def scheme(pump: PumpType) -> Scheme:
    return pump_scheme(pump, _("The pump in section"))
