"""Air, and a fan's specific speed and power."""

from math import pi, sqrt


def air_density(temperature: float) -> float:
    """ρ = 353/(273 + t).

    Units: t in °C; ρ in kg/m³.
    Range: dry air at normal atmospheric pressure.
    Source: “Hydraulic and aerodynamic machines”, Kyiv National University of Construction and Architecture, (4) and its
        example.

    >>> round(air_density(28), 2)
    1.17
    """
    return 353 / (273 + temperature)


def in_standard_air(value: float, standard_density: float, density: float) -> float:
    """x·ρ_0/ρ. The manual brings both a pressure and a flow to standard air in this way.

    Units: the densities in kg/m³; the result in the value's own.
    Source: “Hydraulic and aerodynamic machines”, Kyiv National University of Construction and Architecture, under (2),
        and its example.

    >>> round(in_standard_air(420, 1.2, 1.17))
    431
    """
    return value * standard_density / density


def angular_speed(speed: float) -> float:
    """ω = 2πn.

    Units: n in turns a second; ω in rad/s.
    Source: “Hydraulic and aerodynamic machines”, Kyiv National University of Construction and Architecture, (3) and its
        example.

    >>> round(angular_speed(920 / 60), 1)
    96.3
    """
    return 2 * pi * speed


def specific_speed(angular_speed: float, flow: float, pressure: float) -> float:
    """n = 53·ω·√Q/P^(3/4).

    Units: ω in rad/s, Q in m³/s, P in Pa; n is quoted without one.
    Range: Q and P are for standard air.
    Source: “Hydraulic and aerodynamic machines”, Kyiv National University of Construction and Architecture, (2) and its
        example.

    >>> round(specific_speed(100, 2512 / 3600, 431), 1)
    46.8
    """
    return 53 * angular_speed * sqrt(flow) / pressure**0.75


def fan_power(flow: float, pressure: float, efficiency: float, reserve: float) -> float:
    """N = k·QP/η.

    Units: Q in m³/s, P in Pa, η as a fraction; N in W.
    Source: “Hydraulic and aerodynamic machines”, Kyiv National University of Construction and Architecture, (5) and its
        example.

    >>> round(fan_power(2510 / 3600, 440, 0.69, 1.1) / 1000, 2)
    0.49
    """
    return flow * pressure / efficiency * reserve
