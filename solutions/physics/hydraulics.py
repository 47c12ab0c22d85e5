"""Flow in a full round pipe, head and power."""

from math import inf, pi, sqrt

from solutions.physics.arrays import FloatOrArray


def circle_area(diameter: float) -> float:
    """F = πd²/4.

    Units: d in m; F in m².
    Source: the area of a circle.

    >>> round(circle_area(0.1), 6)
    0.007854
    """
    return pi * diameter**2 / 4


def mean_velocity(flow: FloatOrArray, bore: float) -> FloatOrArray:
    """v = 4Q/(πd²).

    Units: Q in m³/s, d in m; v in m/s.
    Source: the equation of continuity. The numbers are from the last example of the lecture “Piston pumps” by G. E.
        Kholodnaya.

    >>> round(mean_velocity(0.01, 0.1), 2)
    1.27
    """
    return flow / circle_area(bore)


def bore_for_velocity(flow: float, velocity: float) -> float:
    """d = √(4Q/(πv)).

    Units: Q in m³/s, v in m/s; d in m.
    Source: “Hydromechanics”, St Petersburg Mining University, (3).

    10π l/s moves at 1 m/s through 0.01π m², which is a circle of radius 0.1 m:

    >>> round(bore_for_velocity(0.031416, 1), 4)
    0.2
    """
    return sqrt(4 * flow / (velocity * pi))


def reynolds_number(flow: FloatOrArray, bore: float, viscosity: float) -> FloatOrArray:
    """Re = 4Q/(πνd).

    Units: Q in m³/s, d in m, the kinematic viscosity ν in m²/s; Re has none.
    Source: “Fluid dynamics. Fluid mechanics. Hydraulics and fluid power drives”, Vitebsk State Technological
        University, (5).

    Water at 1 m/s in a pipe of 0.1 m has Re = 1·0.1/10⁻⁶:

    >>> round(reynolds_number(0.007854, 0.1, 1e-6))
    100000
    """
    return mean_velocity(flow, bore) * bore / viscosity


def altshul_friction(reynolds: FloatOrArray, roughness: float, bore: float) -> FloatOrArray:
    """Altshul's friction factor, λ = 0.11·(Δ/d + 68/Re)^0.25.

    Units: Δ and d in m; Re and λ have none.
    Range: all turbulent flow, Re > 4000.
    Source: “Choosing a control device for hydraulic transport systems”, St Petersburg State Technological University of
        Plant Polymers, (17) and example 2.

    >>> round(altshul_friction(8.721e5, 0.075e-3, 0.6), 4)
    0.0131
    """
    return 0.11 * (roughness / bore + 68 / reynolds) ** 0.25


def shifrinson_friction(roughness: float, bore: float) -> float:
    """Shifrinson's friction factor, λ = 0.11·(Δ/d)^0.25: the limit of Altshul's.

    Units: Δ and d in m; λ has none.
    Range: fully rough flow, Re > 500·d/Δ.
    Source: “Choosing a control device for hydraulic transport systems”, St Petersburg State Technological University of
        Plant Polymers, (16) and example 1.

    >>> round(shifrinson_friction(0.075e-3, 0.25), 4)
    0.0145
    """
    return altshul_friction(inf, roughness, bore)


def pipe_head_loss(
    flow: FloatOrArray, friction: FloatOrArray, length: float, bore: float, local_losses: float, g: float
) -> FloatOrArray:
    """h = (λl/d + Σζ)·v²/(2g).

    Units: Q in m³/s, l and d in m, g in m/s²; h in m.
    Source: Darcy and Weisbach. The numbers are from the last example of the lecture “Piston pumps” by G. E. Kholodnaya,
        which rounds v and gets 4.03.

    >>> round(pipe_head_loss(0.01, 0.03, length=80, bore=0.1, local_losses=25, g=9.81), 1)
    4.0
    """
    return (friction * length / bore + local_losses) * mean_velocity(flow, bore) ** 2 / (2 * g)


def pressure_head(pressure: float, density: float, g: float) -> float:
    """H = p/(ρg).

    Units: p in Pa, ρ in kg/m³, g in m/s²; H in m.
    Source: the lecture “Piston pumps” by G. E. Kholodnaya, and its example of a triplex pump.

    >>> round(pressure_head(441_450, 1000, 9.81), 2)
    45.0
    """
    return pressure / (density * g)


def pressure_of_head(head: float, density: float, g: float) -> float:
    """p = ρgH.

    Units: H in m, ρ in kg/m³, g in m/s²; p in Pa.
    Source: “Choosing a control device for hydraulic transport systems”, St Petersburg State Technological University of
        Plant Polymers, (31) and example 2.

    >>> round(pressure_of_head(0.199, 1000, 9.81) / 1e5, 4)
    0.0195
    """
    return density * g * head


def shaft_power(flow: float, head: float, efficiency: float, density: float, g: float) -> float:
    """N = ρgQH/η.

    Units: Q in m³/s, H in m, η as a fraction, ρ in kg/m³, g in m/s²; N in W.
    Source: “Hydraulic and aerodynamic machines”, Kyiv National University of Construction and Architecture, (8) and its
        example.

    >>> round(shaft_power(47 / 3600, 32.5, 0.67, 992, 9.81) / 1000, 2)
    6.16
    """
    return density * g * flow * head / efficiency
