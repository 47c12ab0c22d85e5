"""Ranges for fresh variants, in the givens' own units."""

from solutions.model.steps import Draw
from solutions.physics import hydraulics


def pressures_for(bore: float) -> Draw:
    """In MPa. A frame bears a set force on its rod, 120 to 350 kN here, so a wider piston gives less pressure."""
    area = hydraulics.circle_area(bore)
    return Draw(max(0.12 / area, 5), min(0.35 / area, 40), 0.2)
