"""What the sheet and the key show."""

from solutions.figures.piston_schemes import pump_scheme
from solutions.figures.schemes import Scheme
from solutions.physics.piston_pumps import DUPLEX, SINGLE_ACTING, TRIPLEX


def single_acting_pump() -> Scheme:
    return pump_scheme(SINGLE_ACTING)


def triplex_pump() -> Scheme:
    return pump_scheme(TRIPLEX)


def duplex_pump() -> Scheme:
    return pump_scheme(DUPLEX)
