"""The manual's method, in its order. Numbers in brackets are the manual's formulas."""

import re
from collections.abc import Mapping
from math import sqrt
from typing import Any

import numpy as np

from solutions.assignments.pump_selection import figures
from solutions.assignments.pump_selection.pumps import Pump, by_name, offered_sizes
from solutions.drawing.figures import Chart
from solutions.model.assignment import records
from solutions.model.choices import Between, OneOf
from solutions.model.method import Method
from solutions.model.slips import FORGOTTEN_G, Slip, forgotten_efficiency, radius_for
from solutions.model.steps import Draw, Place
from solutions.model.units import UNITS
from solutions.model.values import Words
from solutions.physics.dead_ends import NoSolution
from solutions.physics.hydraulics import altshul_friction, pipe_head_loss, pressure_head, reynolds_number, shaft_power
from variants.loading import DataSet, Loader
from variants.messages import Text, _

Pumps = Mapping[str, Pump]
Water = tuple[Any, ...]
EFFICIENCY_FALL = 0.02
TYPES = {
    "console": (_("centrifugal, К (КМ)"), 60, 180),
    "cni": (_("centrifugal, ЦНІ"), 80, 120),
    "double entry": (_("centrifugal, Д"), 60, 120),
    "multistage": (_("multistage, БС"), 70, 70),
    "diagonal": (_("diagonal"), 170, 230),
    "axial": (_("axial, ПРОН"), 320, 400),
    "vortex": (_("vortex, В"), 9, 27),
    "centrifugal-vortex": (_("centrifugal-vortex"), 50, 50),
}
SERIES = {
    "console": ("К", "КМ", "К(КМ)"),
    "cni": ("ЦНІ", "ЦНИ"),
    "double entry": ("Д",),
    "multistage": ("БС",),
    "axial": ("ПРОН",),
    "vortex": ("В",),
}
SPEED_WORDS = {"reduced": ("сниженная", "зменшена"), "rated": ("номинальная", "номінальна")}

work = Method(
    statement=[
        _(
            "A pipe network needs the flow $Q$ at the head $H$. Choose a centrifugal pump from those on this sheet, "
            "and find its power and its allowed suction height. Then lower its speed until it gives just the head "
            "$H$, find them again, and say how the pump should run."
        )
    ],
    formula_units=["kW", "rpm"],
)

work.given("design_flow", "Q", "m3/h", _("Design flow of the pump"), fresh=Draw(18, 60, 1))
work.given("design_head", "H", "m", _("Design head of the pump"), fresh=Draw(20, 50, 0.5))
work.given("temperature", "t", "C", _("Temperature of the water"), within=(0, 90), fresh=Draw(5, 70, 5))
work.given("length", "l", "m", _("Length of the network's pipes"), fresh=Draw(3, 24, 1))
work.given("local_losses", "Σζ", "", _("Sum of the local loss coefficients"), within=(0, 1000), fresh=Draw(4, 14, 1))
work.given("head_limit", _("δ_Hmax"), "%", _("Limit on the surplus of head"), within=(0, 100), fresh=(10, 15, 20))
work.given("flow_limit", _("δ_Qmax"), "%", _("Limit on the shortfall of flow"), default=10, within=(0, 100))
work.given("roughness", "Δ", "mm", _("Absolute roughness of the pipes"), default=0.2, within=(0, 5), assumed=True)
work.given("speed", "n", "rpm", _("Trial speed of the pump"), default=2900, assumed=True)
work.given("atmosphere", _("P_atm"), "Pa", _("Pressure of the atmosphere"), default=101325)
work.given("g", "g", "m/s2", _("Acceleration of gravity"), default=9.81)
work.assume(
    _("The limit on the surplus of head goes by the variant's second digit, as the head does."),
    _("All the pipes have the bore of the pump's inlet, and all their losses count against the suction height."),
    _("К and КМ pumps of one size have the same curves. A letter after the size marks a trimmed wheel."),
)
work.figure()(figures.installation)

# The type of pump

work.section(
    _("The type of pump"),
    _(
        "Any series whose range holds your $n_s$ is right; if none does, name the nearest or К (КМ). "
        "Whichever you name, go on with a К (КМ) pump."
    ),
)
work.figure()(lambda: figures.types_table(TYPES))


@work.computed(
    "n_s",
    "",
    _("Specific speed of the pump"),
    r"3.65 \cdot <speed> \cdot \dfrac{\sqrt{<design_flow>}}{<design_head>^{3/4}}",
    weight=2,
)
def specific_speed(speed: float, design_flow: float, design_head: float) -> float:  # (7)
    return 3.65 * UNITS["rpm"].from_si(speed) * sqrt(design_flow) / design_head**0.75


@work.conclusion(
    _("Series of pump"),
    {key: name for key, (name, _low, _high) in TYPES.items()},
    aliases=lambda key: SERIES.get(key, ()),
    weight=0.2,
)
def pump_type(specific_speed: float) -> tuple[str, ...]:
    # The table has whole numbers, and only one for some series.
    whole = round(specific_speed)
    misses = {key: max(low - whole, whole - high, 0) for key, (_name, low, high) in TYPES.items()}
    nearest = tuple(key for key, miss in misses.items() if miss == min(misses.values()))
    return tuple(dict.fromkeys(("console", *nearest)))


@work.conclusion(_("Is $n_s$ within the range of К (КМ) pumps?"), weight=0.2, check=True)
def in_console_range(specific_speed: float) -> bool:
    _name, low, high = TYPES["console"]
    return low <= specific_speed <= high


# The pump and its working point

work.section(
    _("The pump and its working point"),
    _(
        "On the chart of fields, find a pump whose line at $Q$ gives at least $H$, and at most 25 % more. Any such "
        "pump is right, and the nearest is the best. Then read its own curves at $Q$."
    ),
)


@work.dataset
def pump_points(given: Mapping[str, float], load: Loader) -> DataSet:
    catalogue = load("console-pumps").without("source")
    flow = UNITS["m3/h"].to_si(given["design_flow"])
    sizes = offered_sizes(by_name(records(catalogue)).values(), flow, given["design_head"])
    return catalogue.where(lambda row: row["size"] in sizes)


work.helper("pumps", uses={"points": "pump_points"})(by_name)
work.helper("field_chart")(figures.field_chart)
work.helper("size_charts")(figures.size_charts)
work.figure()(figures.pumps_table)
work.figure()(figures.all_charts)


@work.helper()
def pump_names(pumps: Pumps) -> Mapping[str, Words]:
    return {name: name for name in pumps}


def other_spellings(name: str) -> list[str]:
    """With either prefix or none, and with a Latin b for the wheel's б, which is no look-alike."""
    bare = re.sub(r"^[КK][МM]?\s*(?=\d)", "", name)
    return [prefix + each for prefix in ("", "К ", "КМ ", "К(КМ) ") for each in (bare, bare.replace("б", "b"))]


def suitable_pumps(pumps: Pumps, flow: float, head: float, flow_slack: float = 0, head_slack: float = 0) -> OneOf:
    suitable = [each for each in pumps.values() if each.suits(flow, head, flow_slack, head_slack)]
    return OneOf([each.name for each in sorted(suitable, key=lambda each: each.read("head", flow))])


@work.choice("", "", _("Pump unit"), options="pump_names", aliases=other_spellings, weight=1.5)
def pump(pumps: Pumps, design_flow: float, design_head: float) -> OneOf:
    return suitable_pumps(pumps, design_flow, design_head)


@work.also("pump")
def within_a_reading(pumps: Pumps, design_flow: float, design_head: float, field_chart: Chart) -> OneOf:
    return suitable_pumps(pumps, design_flow, design_head, field_chart.x.minor, field_chart.axes["head"].minor)


@work.helper()
def chosen(pump: str, pumps: Pumps) -> Pump:
    return pumps[pump]


@work.helper()
def chart(chosen: Pump, size_charts: Mapping[str, Chart]) -> Chart:
    return size_charts[chosen.size]


@work.reading(_("H_rated"), "m", _("Head at the working point"), Place("chart", "head", at="design_flow"), weight=1.5)
def pump_head(chosen: Pump, design_flow: float) -> float:
    return chosen.read("head", design_flow)


@work.reading(
    _("N_rated"),
    "kW",
    _("Rated power at the working point"),
    Place("chart", "power", at="design_flow"),
    uses={"flow": "design_flow"},
)
def rated_power(chosen: Pump, flow: float) -> float:
    return chosen.read("power", flow)


@work.reading(
    "η", "", _("Efficiency at the working point"), Place("chart", "efficiency", at="design_flow"), at_most=1, weight=0.7
)
def efficiency(chosen: Pump, design_flow: float) -> float:
    return chosen.read("efficiency", design_flow)


@work.reading(
    figures.NPSH, "m", _("Allowed cavitation margin (NPSH)"), Place("chart", "npsh", at="design_flow"), weight=0.7
)
def npsh(chosen: Pump, design_flow: float) -> float:
    return chosen.read("npsh", design_flow)


@work.computed("ΔH", "m", _("Surplus of head"), "<pump_head> - <design_head>", signed=True, floor=0.01, weight=0.5)
def surplus_head(pump_head: float, design_head: float) -> float:
    return pump_head - design_head


@work.computed(
    "δ_H",
    "%",
    _("Relative surplus of head"),
    r"\dfrac{<surplus_head>}{<design_head>}",
    signed=True,
    floor=0.02,
    weight=0.5,
)
def surplus(surplus_head: float, design_head: float) -> float:
    return surplus_head / design_head


@work.conclusion(_("Is the surplus of head within its limit?"), weight=0.3, check=True)
def head_within_limit(surplus: float, head_limit: float) -> bool:
    return surplus <= head_limit


@work.computed(_("d_inlet"), "mm", _("Bore of the pump's inlet"), "", note=_("From the table of pumps."), weight=0.2)
def inlet(chosen: Pump) -> float:
    return chosen.inlet


# Water

work.section(_("Properties of water"), _("Between two temperatures of the table, interpolate along a straight line."))


@work.dataset
def water(given: Mapping[str, float], load: Loader) -> DataSet:
    return load("water").without("source")


work.figure()(figures.water_table)


def interpolated(water: Water, name: str, temperature: float) -> float:
    temperatures, values = zip(*sorted((row.temperature, getattr(row, name)) for row in water), strict=True)
    if not temperatures[0] <= temperature <= temperatures[-1]:
        raise NoSolution
    return float(np.interp(temperature, temperatures, values))


@work.computed("ρ", "kg/m3", _("Density of water"), "", weight=0.2)
def density(water: Water, temperature: float) -> float:
    return interpolated(water, "density", temperature)


@work.computed("P_s", "kPa", _("Vapour pressure of water"), "", weight=0.5)
def vapour_pressure(water: Water, temperature: float) -> float:
    return interpolated(water, "vapour_pressure", temperature)


@work.also("vapour_pressure")
def as_the_manual_misprints_it(water: Water, temperature: float) -> float:
    return interpolated(water, "printed_vapour_pressure", temperature)


@work.computed("ν", "mm2/s", _("Kinematic viscosity"), "", note=_("1 mm²/s is 10⁻⁶ m²/s."), weight=0.5)
def viscosity(water: Water, temperature: float) -> float:
    return interpolated(water, "viscosity", temperature)


# Power, losses and the suction height are worked out twice: at the rated speed, and at the reduced one.


def find_power(prefix: str, symbol: Words, label: Words, **uses: str) -> None:  # (8)
    formula = r"\dfrac{<density> \cdot <g> \cdot <flow> \cdot <head>}{1000 \cdot <efficiency>}"
    slips = [FORGOTTEN_G, forgotten_efficiency("efficiency")]
    work.computed(symbol, "kW", label, formula, key=f"{prefix}power", uses=uses, slips=slips, weight=2)(shaft_power)


def power_suffices(power: float, rated_power: float) -> bool:
    return power <= rated_power


def find_reynolds(prefix: str, symbol: Words, label: Words, flow: str) -> None:
    formula = r"\dfrac{4 \cdot <flow>}{π \cdot <bore> \cdot <viscosity>}"
    uses = {"flow": flow, "bore": "inlet"}
    work.computed(
        symbol, "", label, formula, key=f"{prefix}reynolds", uses=uses, slips=[radius_for("bore")], weight=1.5
    )(reynolds_number)


def loss_at_a_rounded_flow(
    flow: float, friction: float, length: float, bore: float, local_losses: float, g: float
) -> float:
    """The manual's example puts the flow into this formula with two digits, as 0.013 m³/s."""
    return pipe_head_loss(float(f"{flow:.2g}"), friction, length, bore, local_losses, g)


def find_loss(prefix: str, symbol: Words, label: Words, flow: str) -> None:
    work.computed(
        symbol,
        "m",
        label,
        r"\left(<friction> \cdot \dfrac{<length>}{<bore>} + <local_losses>\right)"
        r" \cdot \dfrac{8 \cdot <flow>^2}{π^2 \cdot <g> \cdot <bore>^4}",
        key=f"{prefix}head_loss",
        uses={"flow": flow, "bore": "inlet"},
        slips=[
            Slip(
                "local_losses_left_out",
                _("The local losses seem to be left out of the sum."),
                {"local_losses": lambda _: 0},
            ),
            radius_for("bore"),
            FORGOTTEN_G,
        ],
        weight=2,
    )(pipe_head_loss)
    work.also(f"{prefix}head_loss")(loss_at_a_rounded_flow)


def suction_height(
    atmosphere: float, vapour_pressure: float, density: float, g: float, npsh: float, head_loss: float
) -> float:  # (9)
    return pressure_head(atmosphere - vapour_pressure, density, g) - npsh - head_loss


def find_suction_height(prefix: str, symbol: Words, label: Words) -> None:
    work.computed(
        symbol,
        "m",
        label,
        r"\dfrac{<atmosphere> - <vapour_pressure>}{<density> \cdot <g>} - <npsh> - <head_loss>",
        key=f"{prefix}suction_height",
        uses={"head_loss": f"{prefix}head_loss"},
        slips=[
            Slip("npsh_left_out", _("The cavitation margin seems to be left out."), {"npsh": lambda _: 0}),
            Slip("losses_left_out", _("The losses in the pipes seem to be left out."), {"head_loss": lambda _: 0}),
            Slip("vapour_left_out", _("The vapour pressure seems to be left out."), {"vapour_pressure": lambda _: 0}),
        ],
        signed=True,
        floor=0.015,
        weight=2.5,
    )(suction_height)


# At the rated speed

work.section(
    _("Power and suction height at the rated speed"),
    _("A negative suction height is a valid answer: the pump must then stand below the water's level."),
)
find_power("", _("N_need"), _("Power that the pump needs"), flow="design_flow", head="pump_head")
work.mistake(
    "power",
    _("The design head seems to stand where the formula takes the pump's own."),
    name="design_head_for_pump_head",
    uses={"head": "design_head"},
)(shaft_power)
work.conclusion(_("Is that power at most the rated one?"), weight=0.2, check=True)(power_suffices)
find_reynolds("", "Re", _("Reynolds number"), "design_flow")
work.computed(
    "λ",
    "",
    _("Friction factor"),
    r"0.11 \cdot \left(\dfrac{68}{<reynolds>} + \dfrac{<roughness>}{<bore>}\right)^{0.25}",
    key="friction",
    uses={"bore": "inlet"},
)(altshul_friction)
find_loss("", "Σh", _("Head lost in the network"), "design_flow")
find_suction_height("", _("H_suction"), _("Allowed suction height of the installation"))

# At the reduced speed

work.section(
    _("Control by speed"),
    _(
        "Lower the speed until the working point has the design head. Its flow falls too. Keep $λ$ and $Δh_allow$ "
        "as they were. Work this part even if the surplus of head is within its limit."
    ),
)


@work.helper(symbol=_("n_rated"), unit="rpm")
def rated_speed(chosen: Pump) -> float:
    return chosen.speed


@work.computed(
    _("n_req"),
    "rpm",
    _("Speed for the design head"),
    r"<rated_speed> \cdot \sqrt{\dfrac{<design_head>}{<pump_head>}}",
    weight=1.5,
)
def reduced_speed(rated_speed: float, design_head: float, pump_head: float) -> float:  # (10)
    return rated_speed * sqrt(design_head / pump_head)


@work.mistake("reduced_speed", _("The ratio seems to be upside down."))
def ratio_inverted(rated_speed: float, design_head: float, pump_head: float) -> float:
    return reduced_speed(rated_speed, pump_head, design_head)


@work.mistake("reduced_speed", _("The root seems to be left out. Head goes with the square of the speed."))
def root_left_out(rated_speed: float, design_head: float, pump_head: float) -> float:
    return reduced_speed(rated_speed, design_head**2, pump_head**2)


@work.computed(
    _("Q_req"), "m3/h", _("Flow at the reduced speed"), r"<design_flow> \cdot \dfrac{<reduced_speed>}{<rated_speed>}"
)
def reduced_flow(design_flow: float, reduced_speed: float, rated_speed: float) -> float:  # (11)
    return design_flow * reduced_speed / rated_speed


@work.computed(
    "ΔQ", "m3/h", _("Shortfall of flow"), "<design_flow> - <reduced_flow>", signed=True, floor=0.01, weight=0.5
)
def lost_flow(design_flow: float, reduced_flow: float) -> float:
    return design_flow - reduced_flow


@work.computed(
    "δ_Q",
    "%",
    _("Relative shortfall of flow"),
    r"\dfrac{<lost_flow>}{<flow>}",
    uses={"flow": "design_flow"},
    signed=True,
    floor=0.02,
    weight=0.5,
)
def shortfall(lost_flow: float, flow: float) -> float:
    return lost_flow / flow


work.also(
    "shortfall",
    _("Also accepted: as a share of the reduced flow."),
    r"\dfrac{<lost_flow>}{<flow>}",
    uses={"flow": "reduced_flow"},
)(shortfall)


@work.conclusion(_("Is the shortfall of flow within its limit?"), weight=0.3, check=True)
def flow_within_limit(shortfall: float, flow_limit: float) -> bool:
    return shortfall <= flow_limit


@work.choice(
    "η′", "", _("Efficiency at the reduced speed"), note=_("Take $η$ again, or up to 0.02 less."), at_most=1, weight=0.2
)
def reduced_efficiency(efficiency: float) -> Between:
    return Between(efficiency - EFFICIENCY_FALL, efficiency, default=efficiency)


find_power(
    "reduced_",
    _("N′_need"),
    _("Power needed at the reduced speed"),
    flow="reduced_flow",
    head="design_head",
    efficiency="reduced_efficiency",
)
work.reading(
    _("N′_rated"),
    "kW",
    _("Rated power at the reduced flow"),
    Place("chart", "power", at="reduced_flow"),
    key="reduced_rated_power",
    uses={"flow": "reduced_flow"},
    weight=0.5,
)(rated_power)


@work.also("reduced_rated_power", _("Also accepted: $N_rated$ times the cube of the ratio of speeds."))
def power_by_similarity(rated_power: float, reduced_speed: float, rated_speed: float) -> float:
    return rated_power * (reduced_speed / rated_speed) ** 3


work.conclusion(
    _("Is the power at the reduced speed at most the rated one?"),
    key="reduced_power_suffices",
    check=True,
    uses={"power": "reduced_power", "rated_power": "reduced_rated_power"},
    weight=0.2,
)(power_suffices)
find_reynolds("reduced_", "Re′", _("Reynolds number at the reduced speed"), "reduced_flow")
find_loss("reduced_", "Σh′", _("Head lost at the reduced speed"), "reduced_flow")
find_suction_height("reduced_", _("H′_suction"), _("Allowed suction height at the reduced speed"))

# Conclusion

work.section(
    _("How the pump should run"),
    _(
        "The rated speed will do if the surplus of head is within its limit, and the reduced speed if the shortfall "
        "of flow is within its own. If both will do, either is right."
    ),
)


@work.conclusion(
    _("Speed to run at"),
    {"reduced": _("reduced speed"), "rated": _("rated speed"), "neither": _("neither will do")},
    aliases=lambda key: SPEED_WORDS.get(key, ()),
    weight=0.3,
)
def duty(head_within_limit: str, flow_within_limit: str) -> tuple[str, ...]:
    passes = {"reduced": flow_within_limit, "rated": head_within_limit}
    return tuple(key for key, answer in passes.items() if answer == "yes") or ("neither",)


work.figure(worked=True)(figures.worked_chart)

# What can be wrong with a variant


@work.audit
def outside_the_console_range(in_console_range: str, specific_speed: float) -> Text | None:
    if in_console_range == "yes":
        return None
    return _(
        "The specific speed, {value}, is outside the range of К (КМ) pumps. One is taken all the same.",
        value=round(specific_speed, 1),
    )


@work.audit
def too_much_head(head_within_limit: str, surplus: float) -> Text | None:
    if head_within_limit == "yes":
        return None
    return _(
        "At its rated speed the pump has {surplus} % of head to spare, which is over the limit.",
        surplus=round(100 * surplus, 1),
    )


@work.audit
def no_speed_will_do(duty: str) -> Text | None:
    return _("Neither the rated speed nor the reduced one keeps within the limits.") if duty == "neither" else None


@work.audit
def below_the_water(suction_height: float) -> Text | None:
    return _("At its rated speed the pump must stand below the water's level.") if suction_height < 0 else None
