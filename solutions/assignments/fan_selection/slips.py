"""Known mistakes. A step's are tried in this order, and the first that fits gives the hint."""

from solutions.assignments.fan_selection import method
from solutions.model.method import Method
from solutions.model.slips import Slip, forgotten_efficiency
from solutions.physics import aerodynamics
from variants.messages import _

UPSIDE_DOWN = _("The ratio of densities seems to be upside down.")
MISPRINTED_POWER = Slip(
    "exponent_inverted", _("The pressure's exponent seems to be 4/3. It is 3/4."), {"pressure": lambda p: p ** (16 / 9)}
)
RESERVE_LEFT_OUT = Slip(
    "reserve_left_out", _("The reserve of power seems to be left out."), {"power_reserve": lambda _: 1}
)


def densities_inverted(value: float, standard_density: float, density: float) -> float:
    return aerodynamics.in_standard_air(value, density, standard_density)


def declare(work: Method) -> None:
    @work.mistake("density", _("The temperature seems to be taken in °C, without the 273."))
    def celsius_for_kelvin(temperature: float) -> float:
        return method.density(temperature - 273)

    work.mistake("standard_flow", UPSIDE_DOWN, uses={"value": "design_flow"})(densities_inverted)
    work.mistake("standard_pressure", UPSIDE_DOWN, uses={"value": "pressure_loss"})(densities_inverted)
    work.slips("specific_speed", MISPRINTED_POWER.on("standard_pressure"))
    work.slips("power", forgotten_efficiency("efficiency"), RESERVE_LEFT_OUT)
    work.slips("final_specific_speed", MISPRINTED_POWER.on("fan_pressure"))
