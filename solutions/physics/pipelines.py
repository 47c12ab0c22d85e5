"""A pipeline's resistance and its curve, and the local losses of cones."""

from math import pi, radians, sin, sqrt

from solutions.physics.arrays import FloatOrArray
from solutions.physics.dead_ends import NoSolution
from solutions.physics.hydraulics import pipe_head_loss


def area_ratio(wide: float, narrow: float) -> float:
    """n = (D/d)², for the two ends of a cone.

    Units: D and d in m; n has none.
    Source: “Choosing a control device for hydraulic transport systems”, St Petersburg State Technological University of
        Plant Polymers, example 1.

    >>> round(area_ratio(0.6, 0.4), 2)
    2.25
    """
    return (wide / narrow) ** 2


def confuser_loss(friction: float, cone_angle: float, ratio: float) -> float:
    """ζ = λ/(8·sin(θ/2))·(1 − 1/n²), for a narrowing cone with the ratio of areas n.

    Units: the full angle θ in degrees; the others have none.
    Range: n ≥ 1, and 0 < θ ≤ 180.
    Source: “Choosing a control device for hydraulic transport systems”, St Petersburg State Technological University of
        Plant Polymers, example 1.

    >>> round(confuser_loss(0.0116, 60, 2.25), 5)
    0.00233
    """
    return friction / (8 * sin(radians(cone_angle / 2))) * (1 - 1 / ratio**2)


def diffuser_loss(friction: float, cone_angle: float, ratio: float, shock_factor: float) -> float:
    """ζ = λ/(8·sin(θ/2))·(1 − 1/n²) + k·(1 − 1/n)², for a widening cone: friction, and the shock of widening.

    Units: the full angle θ in degrees; the others have none.
    Range: n ≥ 1, and 0 < θ ≤ 180.
    Source: “Choosing a control device for hydraulic transport systems”, St Petersburg State Technological University of
        Plant Polymers, example 2.

    >>> round(diffuser_loss(0.0131, 60, 2.56, 1.12), 3)
    0.419
    """
    return confuser_loss(friction, cone_angle, ratio) + shock_factor * (1 - 1 / ratio) ** 2


def reduced_length(length: float, local_losses: float, bore: float, friction: FloatOrArray) -> FloatOrArray:
    """L = l + Σζ·d/λ: the straight pipe that loses as much as this one with its fittings.

    Units: l and d in m; L in m.
    Source: “Choosing a control device for hydraulic transport systems”, St Petersburg State Technological University of
        Plant Polymers, (12), (13) and example 2.

    >>> round(reduced_length(37, 0.5 + 0.419 + 0.348 + 2 * 1.2 + 0.01 + 1, 0.6, 0.0131), 1)
    251.2
    """
    return length + local_losses * bore / friction


def resistance(friction: FloatOrArray, reduced_length: FloatOrArray, bore: float, g: float) -> FloatOrArray:
    """a = 8λL/(π²gd⁵).

    Units: L and d in m, g in m/s²; a in s²/m⁵.
    Source: “Choosing a control device for hydraulic transport systems”, St Petersburg State Technological University of
        Plant Polymers, (19) and example 2.

    >>> round(resistance(0.0131, 251.2, 0.6, 9.81), 3)
    3.497
    """
    return friction * 8 * reduced_length / (pi**2 * g * bore**5)


def length_resistance(friction: float, bore: float, g: float) -> float:
    """A = 8λ/(π²gd⁵): the resistance of one metre of pipe.

    Units: d in m, g in m/s²; A in s²/m⁶.
    Source: “Hydromechanics”, St Petersburg Mining University, (6) and its example, which is in 10⁻⁶ h²/m⁶.

    >>> round(length_resistance(0.03183, 0.25, 9.81) / 3600**2 * 1e6, 4)
    0.2078
    """
    return pipe_head_loss(1, friction, 1, bore, 0, g)


def local_resistance(bore: float, g: float) -> float:
    """A = 8/(π²gd⁴): the resistance of a fitting with ζ = 1.

    Units: d in m, g in m/s²; A in s²/m⁵.
    Source: “Hydromechanics”, St Petersburg Mining University, (7) and its example, which is in 10⁻⁶ h²/m⁵.

    >>> round(local_resistance(0.3, 9.81) / 3600**2 * 1e6, 4)
    0.7871
    """
    return pipe_head_loss(1, 0, 0, bore, 1, g)


def resistance_with_fittings(per_metre: float, length: float, local: float, local_losses: float) -> float:
    """R = A_len·l + A_loc·Σζ.

    Units: A_len in s²/m⁶, l in m, A_loc in s²/m⁵; R in s²/m⁵.
    Source: “Hydromechanics”, St Petersburg Mining University, under (5).

    >>> resistance_with_fittings(2, 10, 30, 5)  # 20 + 150
    170
    """
    return per_metre * length + local * local_losses


def head_loss(resistance: FloatOrArray, flow: FloatOrArray) -> FloatOrArray:
    """h = aQ².

    Units: a in s²/m⁵, Q in m³/s; h in m.
    Source: “Choosing a control device for hydraulic transport systems”, St Petersburg State Technological University of
        Plant Polymers, (19).

    >>> head_loss(32, 0.5)  # 32/4
    8.0
    """
    return resistance * flow**2


def network_head(static_head: float, resistance: float, flow: float) -> float:
    """H = H_st + aQ². Where the two terms cancel, it is exactly zero.

    Units: H_st in m, a in s²/m⁵, Q in m³/s; H in m.
    Source: “Choosing a control device for hydraulic transport systems”, St Petersburg State Technological University of
        Plant Polymers, (28) and example 1.

    >>> round(network_head(-8.2, 32.274, 0.504), 4)
    -0.0019
    """
    head = static_head + head_loss(resistance, flow)
    return head if abs(head) > 1e-9 else 0.0


def flow_at(available_head: float, resistance: float) -> float:
    """Q = √(H/a): the flow at which a pipeline loses all of a head.

    Units: H in m, a in s²/m⁵; Q in m³/s.
    Range: H > 0. Otherwise it raises NoSolution.
    Source: “Choosing a control device for hydraulic transport systems”, St Petersburg State Technological University of
        Plant Polymers, the formula before (30), and example 1.

    >>> round(flow_at(8.2, 32.274), 3)
    0.504
    """
    if available_head <= 0:
        raise NoSolution
    return sqrt(available_head / resistance)
