"""Units at the edges. Inside, every value is SI, with speeds in revolutions per second, degrees and °C."""

from dataclasses import dataclass

from variants.messages import Text, _


@dataclass(frozen=True)
class Unit:
    """`key` is the unit's name in tables and JSON; one of it is `factor` SI units of its `dimension`."""

    key: str
    dimension: str
    factor: float
    label: Text | str

    def to_si(self, value: float) -> float:
        return value * self.factor

    def from_si(self, value: float) -> float:
        # Twelve digits drop the binary noise of a round trip, so that 4.5 l/s comes back as 4.5.
        return float(f"{value / self.factor:.12g}")


UNITS = {
    unit.key: unit
    for unit in (
        Unit("", "ratio", 1, ""),
        Unit("%", "ratio", 0.01, "%"),
        Unit("m", "length", 1, _("m")),
        Unit("cm", "length", 0.01, _("cm")),
        Unit("mm", "length", 1e-3, _("mm")),
        Unit("m2", "area", 1, _("m²")),
        Unit("cm2", "area", 1e-4, _("cm²")),
        Unit("mm2", "area", 1e-6, _("mm²")),
        Unit("m3", "volume", 1, _("m³")),
        Unit("l", "volume", 1e-3, _("l")),
        Unit("s", "time", 1, _("s")),
        Unit("min", "time", 60, _("min")),
        Unit("h", "time", 3600, _("h")),
        Unit("m/s", "velocity", 1, _("m/s")),
        Unit("m/s2", "acceleration", 1, _("m/s²")),
        Unit("m3/s", "flow", 1, _("m³/s")),
        Unit("m3/h", "flow", 1 / 3600, _("m³/h")),
        Unit("l/s", "flow", 1e-3, _("l/s")),
        Unit("l/min", "flow", 1e-3 / 60, _("l/min")),
        Unit("dm3/min", "flow", 1e-3 / 60, _("dm³/min")),
        Unit("m6/s2", "flow squared", 1, _("m⁶/s²")),
        Unit("m6/h2", "flow squared", 3600**-2, _("m⁶/h²")),
        Unit("Pa", "pressure", 1, _("Pa")),
        Unit("kPa", "pressure", 1e3, _("kPa")),
        Unit("MPa", "pressure", 1e6, _("MPa")),
        Unit("bar", "pressure", 1e5, _("bar")),
        Unit("kgf/cm2", "pressure", 98100, _("kgf/cm²")),
        Unit("W", "power", 1, _("W")),
        Unit("kW", "power", 1e3, _("kW")),
        Unit("J", "energy", 1, _("J")),
        Unit("kWh", "energy", 3.6e6, _("kW·h")),
        Unit("MWh", "energy", 3.6e9, _("MW·h")),
        Unit("rev/s", "speed", 1, _("rev/s")),
        Unit("rpm", "speed", 1 / 60, _("rpm")),
        Unit("rad/s", "angular speed", 1, _("s⁻¹")),
        Unit("kg/m3", "density", 1, _("kg/m³")),
        Unit("m2/s", "viscosity", 1, _("m²/s")),
        Unit("mm2/s", "viscosity", 1e-6, _("mm²/s")),
        Unit("s2/m5", "resistance", 1, _("s²/m⁵")),
        Unit("h2/m5", "resistance", 3600**2, _("h²/m⁵")),
        Unit("s2/m6", "resistance per length", 1, _("s²/m⁶")),
        Unit("h2/m6", "resistance per length", 3600**2, _("h²/m⁶")),
        Unit("C", "temperature", 1, "°C"),
        Unit("deg", "angle", 1, "°"),
    )
}


def si_unit(unit: Unit) -> Unit:
    """The unit in which values of this one's dimension are computed."""
    return next((other for other in UNITS.values() if other.dimension == unit.dimension and other.factor == 1), unit)
