"""Ranges for fresh variants, in the givens' own units."""

from solutions.physics import hydraulics

USUAL_VELOCITY = 3  # m/s, the most that a water pipe is usually sized for


def pipes_for(flow: float) -> list[float]:
    """The usual bores, in mm, in which a flow in l/s moves at a usual speed."""
    speeds = {bore: hydraulics.mean_velocity(flow / 1000, bore / 1000) for bore in (100, 125, 150, 175, 200, 250, 300)}
    return [bore for bore, speed in speeds.items() if 1 <= speed <= USUAL_VELOCITY]
