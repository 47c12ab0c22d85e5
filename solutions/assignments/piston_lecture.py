"""What the piston-pump assignments share: the lecture's name and its ranges, in SI."""

from solutions.model.choices import Between
from variants.messages import Text, _

LECTURE = _("the lecture “Piston pumps” by G. E. Kholodnaya")

LEAKAGE_INCLUDED = _("The overall efficiency $η$ includes leakage, so the power is found from the actual flow.")

# Where the lecture gives several ranges for one quantity, this is their union. Defaults are its design example's.
STROKE_RATIO = Between(0.8, 2, default=1.5)
PISTON_SPEED = Between(0.5, 1, default=0.6)
VOLUMETRIC_EFFICIENCY = Between(0.7, 0.98, default=0.9)
PUMP_EFFICIENCY = Between(0.65, 0.9, default=0.8)
TRANSMISSION_EFFICIENCY = Between(0.92, 0.98, default=0.95)
RESERVE = Between(1, 1.5, default=1.15)
DELIVERY_COEFFICIENT_IN_SERVICE = Between(0.85, 0.98, default=0.9)

MOTOR_RATINGS = tuple(
    1000.0 * rating
    for decade in (
        (0.12, 0.18, 0.25, 0.37, 0.55, 0.75, 1.1, 1.5, 2.2, 3, 4, 5.5, 7.5, 11, 15, 18.5, 22, 30, 37, 45, 55, 75, 90),
        (110, 132, 160, 200, 250, 280, 315, 355, 400, 450, 500, 560, 630, 710, 800, 900),
        (1000, 1120, 1250, 1400, 1600, 1800, 2000, 2240, 2500, 2800, 3150, 3550, 4000),
    )
    for rating in decade
)


def from_to(allowed: Between) -> Text:
    return _("Allowed: {low} to {high}.", low=allowed.low, high=allowed.high)
