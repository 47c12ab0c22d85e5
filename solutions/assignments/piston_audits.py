"""What can be wrong with a variant of several piston-pump assignments."""

from solutions.assignments.piston_lecture import PISTON_SPEED, STROKE_RATIO
from solutions.physics import piston_pumps
from variants.messages import Text, _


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
    piston_speed = piston_pumps.piston_speed(stroke, speed)
    if piston_speed <= PISTON_SPEED.high:
        return None
    return _(
        "By the lecture's formula the piston moves at {speed} m/s, above its limit of {limit} m/s.",
        speed=round(piston_speed, 2),
        limit=PISTON_SPEED.high,
    )
