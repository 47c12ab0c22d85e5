"""The manual's method, in its order. Numbers in brackets are the manual's formulas."""

from collections.abc import Mapping
from math import pi, sqrt
from typing import Any

from solutions.assignments.fan_selection import figures
from solutions.assignments.fan_selection.fans import LEAST_EFFICIENCY_RATIO, Fan, best_first, by_name, offered
from solutions.drawing.figures import Chart
from solutions.model.assignment import records
from solutions.model.choices import Between, OneOf
from solutions.model.method import Method
from solutions.model.slips import Slip, forgotten_efficiency
from solutions.model.steps import Draw, Place
from solutions.model.units import UNITS
from solutions.model.values import Words
from variants.loading import DataSet, Loader
from variants.messages import Text, _

Fans = Mapping[str, Fan]
Motors = tuple[Any, ...]
SMALL_SURPLUS = 0.1
TYPES = {
    "forward": (_("radial, forward blades"), 30, 60),
    "backward": (_("radial, backward blades"), 50, 80),
    "double inlet": (_("radial, double inlet"), 80, 120),
    "axial": (_("axial"), 120, 200),
}
TYPE_NAMES = {key: name for key, (name, _low, _high) in TYPES.items()}

work = Method(
    statement=[
        _(
            "A ventilation network must carry the air flow $L_design$ against the pressure loss $ΔP_design$. Choose a "
            "fan from those on this sheet, find its working point and power, and choose its motor."
        )
    ],
    formula_units=["kW", "rpm"],
)

work.given("design_flow", _("L_design"), "m3/h", _("Design flow of air"), fresh=Draw(2000, 6000, 10))
work.given("pressure_loss", _("ΔP_design"), "Pa", _("Design loss of pressure"), fresh=Draw(250, 750, 5))
work.given("temperature", _("t_design"), "C", _("Temperature of the air"), within=(-60, 200), fresh=Draw(0, 30, 1))
work.given("standard_density", "ρ_0", "kg/m3", _("Density of standard air"), default=1.2)
work.given("power_reserve", "k", "", _("Reserve factor of power"), default=1.1, within=(1, 3))
work.assume(
    _("The flow is brought to standard air by the same ratio of densities as the pressure."),
    _("A fan's name gives its series, its size, its wheel as a share of the nominal diameter, and its speed in rpm."),
)
work.figure()(figures.installation)

# Standard conditions

work.section(_("Standard conditions"), _("Fans' curves are drawn for standard air, so bring the design values to it."))


@work.computed(_("ρ_design"), "kg/m3", _("Density of the air"), r"\dfrac{353}{273 + <temperature>}")
def density(temperature: float) -> float:  # (4)
    return 353 / (273 + temperature)


@work.mistake("density", _("The temperature seems to be taken in °C, without the 273."))
def celsius_for_kelvin(temperature: float) -> float:
    return density(temperature - 273)


def to_standard(value: float, standard_density: float, density: float) -> float:
    return value * standard_density / density


def densities_inverted(value: float, standard_density: float, density: float) -> float:
    return to_standard(value, density, standard_density)


for key, given, symbol, unit, label in (
    ("standard_flow", "design_flow", "Q", "m3/h", _("Flow in standard air")),
    ("standard_pressure", "pressure_loss", "P_v", "Pa", _("Pressure in standard air")),
):
    formula = r"<value> \cdot \dfrac{<standard_density>}{<density>}"
    work.computed(symbol, unit, label, formula, key=key, uses={"value": given}, weight=2)(to_standard)
    work.mistake(key, _("The ratio of densities seems to be upside down."))(densities_inverted)

# The type of fan

work.section(
    _("The type of fan"),
    _(
        "Where two ranges overlap, either type is right. Outside them all, take the nearest. "
        "The sheet may offer no fan of your type."
    ),
)
work.figure()(lambda: figures.types_table(TYPES))
SPECIFIC_SPEED = r"53 \cdot <angular_speed> \cdot \dfrac{\sqrt{<standard_flow>}}{<pressure>^{3/4}}"
MISPRINTED_POWER = Slip(
    "exponent_inverted", _("The pressure's exponent seems to be 4/3. It is 3/4."), {"pressure": lambda p: p ** (16 / 9)}
)


@work.choice("ω", "rad/s", _("Trial angular speed"), note=_("From 70 to 310 s⁻¹; 100 is usual."), weight=0.2)
def angular_speed() -> Between:
    return Between(70, 310, default=100)


@work.computed(
    _("n_fan"),
    "",
    _("Specific speed of the fan"),
    SPECIFIC_SPEED,
    uses={"pressure": "standard_pressure"},
    slips=[MISPRINTED_POWER],
    weight=2,
)
def specific_speed(angular_speed: float, standard_flow: float, pressure: float) -> float:  # (2)
    return 53 * angular_speed * sqrt(standard_flow) / pressure**0.75


def short_type(key: str) -> list[str]:
    return {"forward": ["вперед", "вперёд"], "backward": ["назад"]}.get(key, [])


@work.conclusion(_("Type of fan"), TYPE_NAMES, aliases=short_type, weight=0.5)
def fan_type(specific_speed: float) -> tuple[str, ...]:
    misses = {key: max(low - specific_speed, specific_speed - high, 0) for key, (_name, low, high) in TYPES.items()}
    return tuple(key for key, miss in misses.items() if miss == min(misses.values()))


# The fan and its working point

work.section(
    _("The fan and its working point"),
    _(
        "On the summary chart, find a fan of your type that gives at least $P_v$ at $Q$, and at most 25 % more. If "
        "none of your type does, take one of another type. Any such fan is right. Then read that fan's own chart "
        "at $Q$. If a check below fails, answer “no” and go on with the same fan."
    ),
)


@work.dataset
def fan_points(given: Mapping[str, float], load: Loader) -> DataSet:
    catalogue = load("fans").without("source")
    flow, pressure = (
        to_standard(value, given["standard_density"], density(given["temperature"]))
        for value in (UNITS["m3/h"].to_si(given["design_flow"]), given["pressure_loss"])
    )
    names = offered(list(by_name(records(catalogue)).values()), flow, pressure)
    return catalogue.where(lambda row: row["fan"] in names)


work.helper("fans", uses={"points": "fan_points"})(by_name)
work.helper("fan_charts")(figures.fan_charts)
work.figure()(lambda fans: figures.fans_table(fans, TYPE_NAMES))
work.figure()(figures.all_charts)


@work.helper()
def fan_names(fans: Fans) -> Mapping[str, Words]:
    return {name: name for name in fans}


def shorter_names(name: str) -> list[str]:
    """People leave out the speed or the wheel. That will do while no other fan on the sheet has the same short name."""
    parts = name.split("/")
    names = ["/".join(parts[:count]) for count in range(1, len(parts) + 1)] + ["/".join(parts[::2])]
    return [*names, *(each.replace("ВЦ", latin).replace("ВР", "VR") for each in names for latin in ("VC", "VTs"))]


def suitable_fans(fans: Fans, fan_type: str, flow: float, pressure: float, slack: Mapping[str, float]) -> OneOf:
    """`slack` is how far off each fan's pressure may be read. Whether the type has a fan may turn on that too."""
    surely = [fan for fan in fans.values() if fan.suits(flow, pressure, -slack[fan.name]) and fan.blades == fan_type]
    possibly = [fan for fan in fans.values() if fan.suits(flow, pressure, slack[fan.name])]
    return OneOf([fan.name for fan in best_first(possibly, flow) if fan.blades == fan_type or not surely])


@work.choice("", "", _("Fan"), options="fan_names", aliases=shorter_names, weight=1.5)
def fan(fans: Fans, fan_type: str, standard_flow: float, standard_pressure: float) -> OneOf:
    return suitable_fans(fans, fan_type, standard_flow, standard_pressure, dict.fromkeys(fans, 0))


@work.also("fan")
def within_a_reading(
    fans: Fans, fan_type: str, standard_flow: float, standard_pressure: float, fan_charts: Mapping[str, Chart]
) -> OneOf:
    divisions = {name: chart.axes["pressure"].minor for name, chart in fan_charts.items()}
    return suitable_fans(fans, fan_type, standard_flow, standard_pressure, divisions)


@work.helper()
def chosen(fan: str, fans: Fans) -> Fan:
    return fans[fan]


@work.helper()
def chart(fan: str, fan_charts: Mapping[str, Chart]) -> Chart:
    return fan_charts[fan]


@work.reading(
    _("P_fan"), "Pa", _("Total pressure of the fan"), Place("chart", "pressure", at="standard_flow"), weight=1.5
)
def fan_pressure(chosen: Fan, standard_flow: float) -> float:
    return chosen.pressure(standard_flow)


@work.reading(
    "η", "", _("Efficiency at the working point"), Place("chart", "efficiency", at="standard_flow"), at_most=1
)
def efficiency(chosen: Fan, standard_flow: float) -> float:
    return chosen.efficiency(standard_flow)


@work.reading("η_max", "", _("The fan's best efficiency"), Place("chart", "efficiency"), at_most=1, weight=0.3)
def best_efficiency(chosen: Fan) -> float:
    return chosen.best_efficiency


@work.computed("ε", "", _("Ratio of efficiencies"), r"\dfrac{<efficiency>}{<best_efficiency>}", weight=0.3)
def efficiency_ratio(efficiency: float, best_efficiency: float) -> float:
    return efficiency / best_efficiency


@work.conclusion(_("Is the efficiency at least 0.9 of the best?"), weight=0.3, check=True)
def efficient(efficiency_ratio: float) -> bool:
    return efficiency_ratio >= LEAST_EFFICIENCY_RATIO


@work.computed("δP", "Pa", _("Surplus pressure"), "<fan_pressure> - <standard_pressure>", signed=True, floor=0.1)
def surplus_pressure(fan_pressure: float, standard_pressure: float) -> float:
    return fan_pressure - standard_pressure


@work.computed(
    "δ",
    "%",
    _("Relative surplus of pressure"),
    r"\dfrac{<surplus_pressure>}{<standard_pressure>}",
    signed=True,
    floor=0.02,
)
def surplus(surplus_pressure: float, standard_pressure: float) -> float:
    return surplus_pressure / standard_pressure


@work.also("surplus", _("Whole per cent will do."))
def in_whole_per_cent(surplus_pressure: float, standard_pressure: float) -> float:
    return round(surplus(surplus_pressure, standard_pressure), 2)


@work.conclusion(_("Is the surplus at most 10 %?"), weight=0.3, check=True)
def surplus_is_small(surplus: float) -> bool:
    return surplus <= SMALL_SURPLUS


# The motor

work.section(
    _("The fan's motor"),
    _(
        "The wheel sits on the motor's shaft, so take the synchronous speed just above the fan's. Take the smallest "
        "motor that has the power, or the next one."
    ),
)


@work.dataset
def motors(given: Mapping[str, float], load: Loader) -> DataSet:
    return load("motors").without("source")


@work.helper()
def motor_names(motors: Motors) -> Mapping[str, Words]:
    return {each.motor: each.motor for each in motors}


work.figure()(figures.motors_table)


@work.computed(
    "N",
    "kW",
    _("Power that the fan needs"),
    r"\dfrac{<standard_flow> \cdot <fan_pressure>}{1000 \cdot <efficiency>} \cdot <power_reserve>",
    slips=[
        forgotten_efficiency("efficiency"),
        Slip("reserve_left_out", _("The reserve of power seems to be left out."), {"power_reserve": lambda _: 1}),
    ],
    weight=2.5,
)
def power(standard_flow: float, fan_pressure: float, efficiency: float, power_reserve: float) -> float:  # (5)
    return standard_flow * fan_pressure / efficiency * power_reserve


@work.choice("", "", _("Motor of the fan"), options="motor_names", aliases=lambda name: [name.replace("АИР", "AIR")])
def motor(motors: Motors, chosen: Fan, power: float) -> OneOf:
    speed = min(each.synchronous_speed for each in motors if each.synchronous_speed >= chosen.speed)
    strong = sorted(
        (each.power, each.motor) for each in motors if each.synchronous_speed == speed and each.power >= power
    )
    return OneOf([name for _power, name in strong[:2]])


@work.computed(_("N_inst"), "kW", _("Installed power"), "", note=_("From the table of motors."), weight=0.2)
def installed_power(motor: str, motors: Motors) -> float:
    return next(each.power for each in motors if each.motor == motor)


@work.conclusion(_("Does the installed power cover the need?"), weight=0.2, check=True)
def power_suffices(power: float, installed_power: float) -> bool:
    return power <= installed_power


# The specific speed again

work.section(
    _("The type of fan, checked"), _("Work out the specific speed again, for the fan's own speed and pressure.")
)


@work.helper(symbol="n", unit="rpm")
def fan_speed(chosen: Fan) -> float:
    return chosen.speed


@work.computed(
    _("ω_fan"), "rad/s", _("Angular speed of the fan"), r"\dfrac{2 \cdot π \cdot <fan_speed>}{60}", weight=0.5
)
def fan_angular_speed(fan_speed: float) -> float:  # (3)
    return 2 * pi * fan_speed


work.computed(
    _("n_fan"),
    "",
    _("Specific speed at the working point"),
    SPECIFIC_SPEED,
    key="final_specific_speed",
    uses={"angular_speed": "fan_angular_speed", "pressure": "fan_pressure"},
    slips=[MISPRINTED_POWER],
    weight=1.5,
)(specific_speed)
work.conclusion(
    _("Type of fan for this specific speed"),
    TYPE_NAMES,
    key="final_type",
    uses={"specific_speed": "final_specific_speed"},
    aliases=short_type,
    weight=0.3,
)(fan_type)
work.figure(worked=True)(figures.worked_chart)

# What can be wrong with a variant


@work.audit
def type_not_on_offer(chosen: Fan, specific_speed: float) -> Text | None:
    if chosen.blades in fan_type(specific_speed):
        return None
    return _(
        "The trial specific speed, {value}, points to a type of which no fan suits.", value=round(specific_speed, 1)
    )


@work.audit
def fails_a_check(efficient: str, surplus_is_small: str, surplus: float) -> Text | None:
    if efficient == "no":
        return _("The best fan of its type works below 0.9 of its best efficiency.")
    if surplus_is_small == "no":
        return _("The best fan of its type has {surplus} % of pressure to spare.", surplus=round(100 * surplus, 1))
    return None
