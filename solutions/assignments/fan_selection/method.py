"""The manual's method, in its order. Numbers in brackets are the manual's formulas."""

from collections.abc import Mapping

from solutions.assignments.fan_selection import figures
from solutions.assignments.fan_selection.fans import (
    LEAST_EFFICIENCY_RATIO,
    Fan,
    Fans,
    Motors,
    by_name,
    motor_spellings,
    offered,
    series_of,
    short_type,
    shorter_names,
    suitable_fans,
)
from solutions.figures.charts import DataTable
from solutions.model.assignment import records
from solutions.model.choices import Between, OneOf
from solutions.model.method import Method
from solutions.model.steps import Draw, Place
from solutions.model.units import UNITS
from solutions.physics import aerodynamics
from variants.loading import DataSet, Loader
from variants.messages import _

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
    _(
        "Scale the flow by the same ratio of densities as the pressure. That is the manual's way, and not physics: a "
        "fan moves the same volume of any air, and only its pressure and power change with the density."
    ),
    _("A fan's name gives its series, its size, its wheel as a share of the nominal diameter, and its speed in rpm."),
)
work.show(figures.installation)

# Standard conditions

work.section(_("Standard conditions"), _("Fans' curves are drawn for standard air, so bring the design values to it."))


@work.computed(_("ρ_design"), "kg/m3", _("Density of the air"), r"\dfrac{353}{273 + <temperature>}")
def density(temperature: float) -> float:  # (4)
    return aerodynamics.air_density(temperature)


@work.computed("Q", "m3/h", _("Flow in standard air"), r"<design_flow> \cdot \dfrac{<standard_density>}{<density>}")
def standard_flow(design_flow: float, standard_density: float, density: float) -> float:
    return aerodynamics.in_standard_air(design_flow, standard_density, density)


@work.computed(
    "P_v", "Pa", _("Pressure in standard air"), r"<pressure_loss> \cdot \dfrac{<standard_density>}{<density>}"
)
def standard_pressure(pressure_loss: float, standard_density: float, density: float) -> float:
    return aerodynamics.in_standard_air(pressure_loss, standard_density, density)


# The type of fan

work.section(
    _("The type of fan"),
    _(
        "Where two ranges overlap, either type is right. Outside them all, take the nearest. "
        "The sheet may offer no fan of your type."
    ),
)


@work.figure()
def types_of_fan(fans: Fans) -> DataTable:
    series = [", ".join(series_of(key, fans)) for key in TYPES]
    return figures.with_column(figures.types_table(TYPES), 2, _("Series of fans"), series)


@work.choice("ω", "rad/s", _("Trial angular speed"), note=_("From 70 to 310 s⁻¹; 100 is usual."))
def angular_speed() -> Between:
    return Between(70, 310, default=100)


@work.computed(
    _("n_fan"),
    "",
    _("Specific speed of the fan"),
    r"53 \cdot <angular_speed> \cdot \dfrac{\sqrt{<standard_flow>}}{<standard_pressure>^{3/4}}",
)
def specific_speed(angular_speed: float, standard_flow: float, standard_pressure: float) -> float:  # (2)
    return aerodynamics.specific_speed(angular_speed, standard_flow, standard_pressure)


@work.conclusion(_("Type of fan"), TYPE_NAMES, aliases=short_type)
def fan_type(specific_speed: float) -> tuple[str, ...]:  # Appendix 1, table 1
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
    densities = given["standard_density"], density(given["temperature"])
    flow = standard_flow(UNITS["m3/h"].to_si(given["design_flow"]), *densities)
    pressure = standard_pressure(given["pressure_loss"], *densities)
    names = offered(list(by_name(records(catalogue)).values()), flow, pressure)
    return catalogue.where(lambda row: row["fan"] in names)


work.show(figures.fans_table)
work.show(figures.all_charts)


@work.choice("", "", _("Fan"), options="fan_names", aliases=shorter_names)
def fan(fans: Fans, fan_type: str, standard_flow: float, standard_pressure: float) -> OneOf:
    return suitable_fans(fans, fan_type, standard_flow, standard_pressure)


@work.helper()
def chosen(fan: str, fans: Fans) -> Fan:
    return fans[fan]


work.draws("flow_line", _("The vertical line of your flow, up to the fan's curve"), Place("chart", "pressure"),
           figures.flow_line, among="fan_charts")  # fmt: skip


@work.reading(_("P_fan"), "Pa", _("Total pressure of the fan"), Place("chart", "pressure", at="standard_flow"))
def fan_pressure(chosen: Fan, standard_flow: float) -> float:
    return chosen.pressure(standard_flow)


@work.reading("η", "", _("Efficiency at the working point"), Place("chart", "efficiency", at="standard_flow"))
def efficiency(chosen: Fan, standard_flow: float) -> float:
    return chosen.efficiency(standard_flow)


@work.reading("η_max", "", _("The fan's best efficiency"), Place("chart", "efficiency"))
def best_efficiency(chosen: Fan) -> float:
    return chosen.best_efficiency


@work.computed("ε", "", _("Ratio of efficiencies"), r"\dfrac{<efficiency>}{<best_efficiency>}")
def efficiency_ratio(efficiency: float, best_efficiency: float) -> float:
    return efficiency / best_efficiency


@work.conclusion(_("Is the efficiency at least 0.9 of the best?"), check=True)
def efficient(efficiency_ratio: float) -> bool:
    return efficiency_ratio >= LEAST_EFFICIENCY_RATIO


@work.computed("δP", "Pa", _("Surplus pressure"), "<fan_pressure> - <standard_pressure>")
def surplus_pressure(fan_pressure: float, standard_pressure: float) -> float:
    return fan_pressure - standard_pressure


@work.computed("δ", "%", _("Relative surplus of pressure"), r"\dfrac{<surplus_pressure>}{<standard_pressure>}")
def surplus(surplus_pressure: float, standard_pressure: float) -> float:
    return surplus_pressure / standard_pressure


@work.conclusion(_("Is the surplus at most 10 %?"), check=True)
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


work.show(figures.motors_table)


@work.computed(
    "N",
    "kW",
    _("Power that the fan needs"),
    r"\dfrac{<standard_flow> \cdot <fan_pressure>}{1000 \cdot <efficiency>} \cdot <power_reserve>",
)
def power(standard_flow: float, fan_pressure: float, efficiency: float, power_reserve: float) -> float:  # (5)
    return aerodynamics.fan_power(standard_flow, fan_pressure, efficiency, power_reserve)


@work.choice("", "", _("Motor of the fan"), options="motor_names", aliases=motor_spellings)
def motor(motors: Motors, chosen: Fan, power: float) -> OneOf:
    speed = min(each.synchronous_speed for each in motors if each.synchronous_speed >= chosen.speed)
    strong = sorted(
        (each.power, each.motor) for each in motors if each.synchronous_speed == speed and each.power >= power
    )
    return OneOf([name for _power, name in strong[:2]])


@work.computed(_("N_inst"), "kW", _("Installed power"), "", note=_("From the table of motors."))
def installed_power(motor: str, motors: Motors) -> float:
    return next(each.power for each in motors if each.motor == motor)


@work.conclusion(_("Does the installed power cover the need?"), check=True)
def power_suffices(power: float, installed_power: float) -> bool:
    return power <= installed_power


# The specific speed again

work.section(
    _("The type of fan, checked"), _("Work out the specific speed again, for the fan's own speed and pressure.")
)


@work.helper(symbol="n", unit="rpm")
def fan_speed(chosen: Fan) -> float:
    return chosen.speed


@work.computed(_("ω_fan"), "rad/s", _("Angular speed of the fan"), r"\dfrac{2 \cdot π \cdot <fan_speed>}{60}")
def fan_angular_speed(fan_speed: float) -> float:  # (3)
    return aerodynamics.angular_speed(fan_speed)


@work.computed(
    _("n_fan"),
    "",
    _("Specific speed at the working point"),
    r"53 \cdot <fan_angular_speed> \cdot \dfrac{\sqrt{<standard_flow>}}{<fan_pressure>^{3/4}}",
)
def final_specific_speed(fan_angular_speed: float, standard_flow: float, fan_pressure: float) -> float:  # (2)
    return aerodynamics.specific_speed(fan_angular_speed, standard_flow, fan_pressure)


@work.conclusion(
    _("Type of the fan that you chose"),
    TYPE_NAMES,
    aliases=short_type,
    note=_("By its series, in the table of types. It stays, even if the specific speed now points to another."),
)
def final_type(chosen: Fan) -> str:
    return chosen.blades


@work.conclusion(
    _("Is the new specific speed within that type's range?"),
    note=_("If not, answer “no” and keep the fan: the ranges are only a guide."),
    check=True,
)
def type_confirmed(final_type: str, final_specific_speed: float) -> bool:
    _name, low, high = TYPES[final_type]
    return low <= final_specific_speed <= high


work.show(figures.worked_chart, worked=True)
