"""A centrifugal pump's specific speed and suction height, and the laws of similar duties."""

from math import sqrt

from solutions.physics.arrays import FloatOrArray
from solutions.physics.hydraulics import pressure_head

RPM = 1 / 60


def specific_speed(speed: float, flow: float, head: float) -> float:
    """n_s = 3.65·n·√Q/H^(3/4), with n in rpm.

    Units: the speed in turns a second, Q in m³/s, H in m; n_s is quoted without one.
    Source: “Hydraulic and aerodynamic machines”, Kyiv National University of Construction and Architecture, (7) and its
        example.

    >>> round(specific_speed(2900 / 60, 47 / 3600, 27))
    102
    """
    return 3.65 * (speed / RPM) * sqrt(flow) / head**0.75


def suction_height(
    atmosphere: float, vapour_pressure: float, density: float, g: float, npsh: float, head_loss: float
) -> float:
    """H = (P_a − P_s)/(ρg) − Δh − Σh: how high above the water a pump may stand. Below zero, it must stand lower.

    Units: pressures in Pa, ρ in kg/m³, g in m/s², Δh and Σh in m; H in m.
    Source: “Hydraulic and aerodynamic machines”, Kyiv National University of Construction and Architecture, (9) and its
        example.

    >>> round(suction_height(101_325, 7500, 992, 9.81, npsh=4, head_loss=4.36), 2)
    1.28
    """
    return pressure_head(atmosphere - vapour_pressure, density, g) - npsh - head_loss


def similar_head(constant: float, flow: FloatOrArray) -> FloatOrArray:
    """H = C·Q²: the parabola on which one duty moves as the speed changes.

    Units: C in s²/m⁵, Q in m³/s; H in m.
    Source: “Fluid dynamics. Fluid mechanics. Hydraulics and fluid power drives”, Vitebsk State Technological
        University, (15).

    >>> similar_head(80, 0.5)  # 80/4
    20.0
    """
    return constant * flow**2


def speed_for_flow(speed: float, flow: float, new_flow: float) -> float:
    """n′ = n·Q′/Q.

    Units: both flows in m³/s; both speeds in turns a second.
    Range: similar duties.
    Source: “Fluid dynamics. Fluid mechanics. Hydraulics and fluid power drives”, Vitebsk State Technological
        University, (12) and (16).

    >>> speed_for_flow(20, flow=4, new_flow=3)  # Three quarters of 20.
    15.0
    """
    return speed * new_flow / flow


def speed_for_head(speed: float, head: float, new_head: float) -> float:
    """n′ = n·√(H′/H).

    Units: both heads in m; both speeds in turns a second.
    Range: similar duties.
    Source: “Hydraulic and aerodynamic machines”, Kyiv National University of Construction and Architecture, (10) and
        its example.

    >>> round(60 * speed_for_head(2900 / 60, head=32.5, new_head=27))
    2643
    """
    return speed * sqrt(new_head / head)


def flow_at_speed(flow: float, speed: float, new_speed: float) -> float:
    """Q′ = Q·n′/n.

    Units: both speeds in turns a second; both flows in m³/s.
    Range: similar duties.
    Source: “Hydraulic and aerodynamic machines”, Kyiv National University of Construction and Architecture, (11) and
        its example.

    >>> round(3600 * flow_at_speed(47 / 3600, speed=2900 / 60, new_speed=2643 / 60), 1)
    42.8
    """
    return flow * new_speed / speed


def power_at_speed(power: float, speed: float, new_speed: float) -> float:
    """N′ = N·(n′/n)³.

    Units: both speeds in turns a second; both powers in W.
    Range: similar duties, with one efficiency.
    Source: the affinity law for power.

    >>> power_at_speed(8000, speed=50, new_speed=25)  # Half the speed takes an eighth.
    1000.0
    """
    return power * (new_speed / speed) ** 3
