"""What the piston-pump assignments share: the lecture's formulas, ranges and slips. Values are SI."""

from dataclasses import dataclass

from solutions.model.choices import Between
from solutions.model.slips import Slip
from solutions.physics.hydraulics import circle_area, shaft_power
from variants.messages import Text, _

LECTURE = _("the lecture “Piston pumps” by G. E. Kholodnaya")


@dataclass(frozen=True)
class PumpType:
    key: str
    name: Text
    pistons: int
    chambers: int

    @property
    def double_acting(self) -> bool:
        return self.chambers > self.pistons


SINGLE_ACTING = PumpType("single-acting", _("Single-acting pump"), 1, 1)
DOUBLE_ACTING = PumpType("double-acting", _("Double-acting pump"), 1, 2)
TRIPLEX = PumpType("triplex", _("Triplex single-acting pump"), 3, 3)
DUPLEX = PumpType("duplex", _("Duplex double-acting pump"), 2, 4)
PUMP_TYPES = (SINGLE_ACTING, DOUBLE_ACTING, TRIPLEX, DUPLEX)

# Where the lecture gives several ranges for one quantity, this is their union. Defaults are its design example's.
STROKE_RATIO = Between(0.8, 2, default=1.5)
PISTON_SPEED = Between(0.5, 1, default=0.6)
VOLUMETRIC_EFFICIENCY = Between(0.7, 0.98, default=0.9)
PUMP_EFFICIENCY = Between(0.65, 0.9, default=0.8)
TRANSMISSION_EFFICIENCY = Between(0.92, 0.98, default=0.95)
RESERVE = Between(1, 1.5, default=1.15)
DELIVERY_COEFFICIENT_IN_SERVICE = Between(0.85, 0.98, default=0.9)

# The lecture writes v = 0.5·X·n, and its range and its example rest on that. The true mean speed is 2·X·n.
PISTON_SPEED_FACTOR = 0.5


def displacement(bore: float, stroke: float, pistons: float = 1, chambers: float = 1, rod_diameter: float = 0) -> float:
    """V = (z·F − (z − i)·f)·S, for one turn of the crank. A rod passes through each piston's second chamber.

    >>> round(1000 * displacement(0.1, 0.2, pistons=1, chambers=2, rod_diameter=0.05), 3)
    2.749
    """
    return (chambers * circle_area(bore) - (chambers - pistons) * circle_area(rod_diameter)) * stroke


def swept_flow(
    bore: float, stroke: float, speed: float, pistons: float = 1, chambers: float = 1, rod_diameter: float = 0
) -> float:
    """The theoretical flow, Q = V·n."""
    return displacement(bore, stroke, pistons, chambers, rod_diameter) * speed


def drive_power(shaft_power: float, reserve: float, transmission_efficiency: float) -> float:
    """N = φ·N/η: the motor's power, with a reserve for overloads."""
    return reserve * shaft_power / transmission_efficiency


def from_to(allowed: Between) -> Text:
    return _("Allowed: {low} to {high}.", low=allowed.low, high=allowed.high)


ROD_LEFT_OUT = Slip("rod_left_out", _("The rod's area seems to be left out."), {"rod_diameter": lambda _: 0})
RESERVE_LEFT_OUT = Slip("reserve_left_out", _("The reserve factor seems to be left out."), {"reserve": lambda _: 1})
ONE_DOUBLE_ACTING_CYLINDER = _(
    "The flow seems to be that of one cylinder with two chambers. Count every piston and chamber; "
    "the lecture misprints one of its formulas."
)
LEAKAGE_TWICE = _("The volumetric efficiency seems to be counted twice. The overall efficiency includes it.")
LEAKAGE_INCLUDED = _("The overall efficiency $η$ includes leakage, so the power is found from the actual flow.")


def leakage_counted_twice(
    flow: float, head: float, efficiency: float, volumetric_efficiency: float, density: float, g: float
) -> float:
    return shaft_power(flow, head, efficiency * volumetric_efficiency, density, g)


def odd_proportions(bore: float, stroke: float) -> Text | None:
    if STROKE_RATIO.allows(stroke / bore):
        return None
    return _(
        "The stroke is {ratio} of the bore, outside the lecture's {low} to {high}.",
        ratio=round(stroke / bore, 2),
        low=STROKE_RATIO.low,
        high=STROKE_RATIO.high,
    )


def piston_too_fast(stroke: float, speed: float) -> Text | None:
    piston_speed = PISTON_SPEED_FACTOR * stroke * speed
    if piston_speed <= PISTON_SPEED.high:
        return None
    return _(
        "By the lecture's formula the piston moves at {speed} m/s, above its limit of {limit} m/s.",
        speed=round(piston_speed, 2),
        limit=PISTON_SPEED.high,
    )
