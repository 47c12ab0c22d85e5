"""Formulas that several manuals share. All take and give SI values; numpy arrays of flows work too."""

from math import pi
from typing import Any


def circle_area(diameter: float) -> float:
    """F = πd²/4.

    >>> round(circle_area(0.1), 6)
    0.007854
    """
    return pi * diameter**2 / 4


def mean_velocity(flow: Any, bore: float) -> Any:
    """v = 4Q/(πd²), in a full round pipe."""
    return flow / circle_area(bore)


def reynolds_number(flow: Any, bore: float, viscosity: float) -> Any:
    """Re = 4Q/(πνd), with the kinematic viscosity ν."""
    return mean_velocity(flow, bore) * bore / viscosity


def altshul_friction(reynolds: Any, roughness: float, bore: float) -> Any:
    """Altshul's λ = 0.11·(Δ/d + 68/Re)^0.25, for all turbulent flow (Re > 4000)."""
    return 0.11 * (roughness / bore + 68 / reynolds) ** 0.25


def pipe_head_loss(flow: Any, friction: Any, length: float, bore: float, local_losses: float, g: float) -> Any:
    """Darcy and Weisbach: h = (λl/d + Σζ)·v²/(2g)."""
    return (friction * length / bore + local_losses) * mean_velocity(flow, bore) ** 2 / (2 * g)


def pressure_head(pressure: float, density: float, g: float) -> float:
    """H = p/(ρg)."""
    return pressure / (density * g)


def shaft_power(flow: float, head: float, efficiency: float, density: float, g: float) -> float:
    """N = ρgQH/η."""
    return density * g * flow * head / efficiency
