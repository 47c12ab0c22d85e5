"""Ranges for fresh variants, in the givens' own units."""

from solutions.assignments.piston_lecture import DELIVERY_COEFFICIENT_IN_SERVICE, STROKE_RATIO
from solutions.model.steps import Draw
from solutions.model.units import UNITS
from solutions.physics.piston_pumps import DUPLEX, TRIPLEX, PumpType, swept_flow


def rods(bore: float) -> Draw:
    return Draw(0.35 * bore, 0.5 * bore, 5)


def strokes(bore: float) -> Draw:
    return Draw(STROKE_RATIO.low * bore, min(STROKE_RATIO.high * bore, 600), 5 if bore < 80 else 10)


def flows_4(bore_4: float, stroke_4: float, speed_4: float) -> Draw:
    return _real_flows(TRIPLEX, bore_4, stroke_4, speed_4)


def flows_5(bore_5: float, stroke_5: float, speed_5: float, rod_diameter_5: float) -> Draw:
    return _real_flows(DUPLEX, bore_5, stroke_5, speed_5, rod_diameter_5)


def _real_flows(pump: PumpType, bore: float, stroke: float, speed: float, rod_diameter: float = 0) -> Draw:
    """Those that give a delivery coefficient which real pumps have."""
    bore, stroke, rod_diameter = map(UNITS["mm"].to_si, (bore, stroke, rod_diameter))
    flow = swept_flow(bore, stroke, UNITS["rpm"].to_si(speed), pump.pistons, pump.chambers, rod_diameter)
    swept, real = UNITS["l/min"].from_si(flow), DELIVERY_COEFFICIENT_IN_SERVICE
    return Draw(real.low * swept, real.high * swept, 1 if swept < 300 else 10)
