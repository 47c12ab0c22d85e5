"""The manual's formulas, by its numbers. Their parameters are the names that the method's steps give them."""

from collections.abc import Callable, Mapping
from inspect import Parameter, Signature
from math import pi, radians, sin

from solutions.physics.hydraulics import altshul_friction, reynolds_number

BAR = 1e5


def reynolds(flow: float, bore: float, viscosity: float) -> float:
    return reynolds_number(flow, bore, viscosity)


def rough_friction(roughness: float, bore: float) -> float:  # (16), Shifrinson
    return altshul_friction(float("inf"), roughness, bore)


def area_ratio(wide: float, narrow: float) -> float:
    return (wide / narrow) ** 2


def confuser_loss(friction: float, cone_angle: float, ratio: float) -> float:
    return friction / (8 * sin(radians(cone_angle / 2))) * (1 - 1 / ratio**2)


def diffuser_loss(friction: float, cone_angle: float, ratio: float, shock_factor: float) -> float:
    return confuser_loss(friction, cone_angle, ratio) + shock_factor * (1 - 1 / ratio) ** 2


def reduced_length(length: float, local_losses: float, bore: float, friction: float) -> float:  # (12), (13)
    return length + local_losses * bore / friction


def resistance(friction: float, reduced_length: float, bore: float, g: float) -> float:  # (19)
    return friction * 8 * reduced_length / (pi**2 * g * bore**5)


def flow_coefficient(flow: float, density: float, drop: float, factor: float = 0.03) -> float:  # (32)
    return factor * flow * (density / (drop / BAR)) ** 0.5


def total(counts: Mapping[str, int]) -> tuple[Callable[..., float], str]:
    """The function that adds up the named terms, each so many times, and its formula. Lines differ in their terms."""

    def add(**terms: float) -> float:
        return sum(counts[name] * term for name, term in terms.items())

    add.__signature__ = Signature([Parameter(name, Parameter.KEYWORD_ONLY) for name in counts])  # type: ignore[attr-defined]
    return add, " + ".join(f"<{name}>" if count == 1 else rf"{count} \cdot <{name}>" for name, count in counts.items())
