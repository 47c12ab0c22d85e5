"""The manual's method, in its order. Numbers in brackets are the manual's formulas."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from solutions.assignments.pump_selection import figures
from solutions.assignments.pump_selection.pumps import (
    Pump,
    Pumps,
    by_name,
    offered_sizes,
    other_spellings,
    series_spellings,
    speed_spellings,
    suitable_pumps,
)
from solutions.figures.charts import DataTable
from solutions.model.assignment import records
from solutions.model.choices import Between, OneOf
from solutions.model.method import Method
from solutions.model.steps import Draw, Place
from solutions.model.units import UNITS
from solutions.physics import centrifugal_pumps
from solutions.physics.dead_ends import NoSolution
from solutions.physics.hydraulics import altshul_friction, pipe_head_loss, reynolds_number, shaft_power
from variants.loading import DataSet, Loader
from variants.messages import _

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
work.show(figures.installation)

# The type of pump

work.section(
    _("The type of pump"),
    _(
        "Any series whose range holds your $n_s$ is right; if none does, name the nearest or К (КМ). "
        "Whichever you name, go on with a К (КМ) pump."
    ),
)


@work.figure()
def types_of_pump() -> DataTable:
    return figures.types_table(TYPES)


@work.computed(
    "n_s",
    "",
    _("Specific speed of the pump"),
    r"3.65 \cdot <speed> \cdot \dfrac{\sqrt{<design_flow>}}{<design_head>^{3/4}}",
)
def specific_speed(speed: float, design_flow: float, design_head: float) -> float:  # (7)
    return centrifugal_pumps.specific_speed(speed, design_flow, design_head)


@work.conclusion(
    _("Series of pump"), {key: name for key, (name, _low, _high) in TYPES.items()}, aliases=series_spellings
)
def pump_type(specific_speed: float) -> tuple[str, ...]:  # Appendix 1, table 2
    # The table has whole numbers, and only one for some series.
    whole = round(specific_speed)
    misses = {key: max(low - whole, whole - high, 0) for key, (_name, low, high) in TYPES.items()}
    nearest = tuple(key for key, miss in misses.items() if miss == min(misses.values()))
    return tuple(dict.fromkeys(("console", *nearest)))


@work.conclusion(_("Is $n_s$ within the range of К (КМ) pumps?"), check=True)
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


work.show(figures.pumps_table)
work.show(figures.all_charts)


@work.choice("", "", _("Pump unit"), options="pump_names", aliases=other_spellings)
def pump(pumps: Pumps, design_flow: float, design_head: float) -> OneOf:
    return suitable_pumps(pumps, design_flow, design_head)


@work.helper()
def chosen(pump: str, pumps: Pumps) -> Pump:
    return pumps[pump]


@work.reading(_("H_rated"), "m", _("Head at the working point"), Place("chart", "head", at="design_flow"))
def pump_head(chosen: Pump, design_flow: float) -> float:
    return chosen.read("head", design_flow)


@work.reading(_("N_rated"), "kW", _("Rated power at the working point"), Place("chart", "power", at="design_flow"))
def rated_power(chosen: Pump, design_flow: float) -> float:
    return chosen.read("power", design_flow)


@work.reading("η", "", _("Efficiency at the working point"), Place("chart", "efficiency", at="design_flow"))
def efficiency(chosen: Pump, design_flow: float) -> float:
    return chosen.read("efficiency", design_flow)


@work.reading(figures.NPSH, "m", _("Allowed cavitation margin (NPSH)"), Place("chart", "npsh", at="design_flow"))
def npsh(chosen: Pump, design_flow: float) -> float:
    return chosen.read("npsh", design_flow)


@work.computed("ΔH", "m", _("Surplus of head"), "<pump_head> - <design_head>")
def surplus_head(pump_head: float, design_head: float) -> float:
    return pump_head - design_head


@work.computed("δ_H", "%", _("Relative surplus of head"), r"\dfrac{<surplus_head>}{<design_head>}")
def surplus(surplus_head: float, design_head: float) -> float:
    return surplus_head / design_head


@work.conclusion(_("Is the surplus of head within its limit?"), check=True)
def head_within_limit(surplus: float, head_limit: float) -> bool:
    return surplus <= head_limit


@work.computed(_("d_inlet"), "mm", _("Bore of the pump's inlet"), "", note=_("From the table of pumps."))
def inlet(chosen: Pump) -> float:
    return chosen.inlet


# Water

work.section(_("Properties of water"), _("Between two temperatures of the table, interpolate along a straight line."))


@work.dataset
def water(given: Mapping[str, float], load: Loader) -> DataSet:
    return load("water").without("source")


work.show(figures.water_table)


def interpolated(water: Water, name: str, temperature: float) -> float:
    temperatures, values = zip(*sorted((row.temperature, getattr(row, name)) for row in water), strict=True)
    if not temperatures[0] <= temperature <= temperatures[-1]:
        raise NoSolution
    return float(np.interp(temperature, temperatures, values))


@work.computed("ρ", "kg/m3", _("Density of water"), "")
def density(water: Water, temperature: float) -> float:
    return interpolated(water, "density", temperature)


@work.computed("P_s", "kPa", _("Vapour pressure of water"), "")
def vapour_pressure(water: Water, temperature: float) -> float:
    return interpolated(water, "vapour_pressure", temperature)


@work.computed("ν", "mm2/s", _("Kinematic viscosity"), "", note=_("1 mm²/s is 10⁻⁶ m²/s."))
def viscosity(water: Water, temperature: float) -> float:
    return interpolated(water, "viscosity", temperature)


# At the rated speed

work.section(
    _("Power and suction height at the rated speed"),
    _("A negative suction height is a valid answer: the pump must then stand below the water's level."),
)


@work.computed(
    _("N_need"),
    "kW",
    _("Power that the pump needs"),
    r"\dfrac{<density> \cdot <g> \cdot <design_flow> \cdot <pump_head>}{1000 \cdot <efficiency>}",
)
def power(design_flow: float, pump_head: float, efficiency: float, density: float, g: float) -> float:  # (8)
    return shaft_power(design_flow, pump_head, efficiency, density, g)


@work.conclusion(_("Is that power at most the rated one?"), check=True)
def power_suffices(power: float, rated_power: float) -> bool:
    return power <= rated_power


@work.computed("Re", "", _("Reynolds number"), r"\dfrac{4 \cdot <design_flow>}{π \cdot <inlet> \cdot <viscosity>}")
def reynolds(design_flow: float, inlet: float, viscosity: float) -> float:
    return reynolds_number(design_flow, inlet, viscosity)


@work.computed(
    "λ",
    "",
    _("Friction factor"),
    r"0.11 \cdot \left(\dfrac{68}{<reynolds>} + \dfrac{<roughness>}{<inlet>}\right)^{0.25}",
)
def friction(reynolds: float, roughness: float, inlet: float) -> float:
    return altshul_friction(reynolds, roughness, inlet)


@work.computed(
    "Σh",
    "m",
    _("Head lost in the network"),
    r"\left(<friction> \cdot \dfrac{<length>}{<inlet>} + <local_losses>\right)"
    r" \cdot \dfrac{8 \cdot <design_flow>^2}{π^2 \cdot <g> \cdot <inlet>^4}",
)
def head_loss(design_flow: float, friction: float, length: float, inlet: float, local_losses: float, g: float) -> float:
    return pipe_head_loss(design_flow, friction, length, inlet, local_losses, g)


@work.computed(
    _("H_suction"),
    "m",
    _("Allowed suction height of the installation"),
    r"\dfrac{<atmosphere> - <vapour_pressure>}{<density> \cdot <g>} - <npsh> - <head_loss>",
)
def suction_height(
    atmosphere: float, vapour_pressure: float, density: float, g: float, npsh: float, head_loss: float
) -> float:  # (9)
    return centrifugal_pumps.suction_height(atmosphere, vapour_pressure, density, g, npsh, head_loss)


# At the reduced speed

work.section(
    _("Control by speed"),
    _(
        "Lower the speed until the working point has the design head. Its flow falls too. Keep $λ$ and $Δh_allow$ "
        "as they were. Work this part even if the surplus of head is within its limit."
    ),
    _(
        "To draw the curve of head at the reduced speed, take several points of your pump's printed curve, over all "
        "the flows that its line spans on the chart of fields. Multiply each flow by $n_req$/$n_rated$, and each "
        "head by the square of that ratio."
    ),
)


@work.helper(symbol=_("n_rated"), unit="rpm")
def rated_speed(chosen: Pump) -> float:
    return chosen.speed


@work.computed(
    _("n_req"), "rpm", _("Speed for the design head"), r"<rated_speed> \cdot \sqrt{\dfrac{<design_head>}{<pump_head>}}"
)
def reduced_speed(rated_speed: float, design_head: float, pump_head: float) -> float:  # (10)
    return centrifugal_pumps.speed_for_head(rated_speed, head=pump_head, new_head=design_head)


@work.computed(
    _("Q_req"), "m3/h", _("Flow at the reduced speed"), r"<design_flow> \cdot \dfrac{<reduced_speed>}{<rated_speed>}"
)
def reduced_flow(design_flow: float, reduced_speed: float, rated_speed: float) -> float:  # (11)
    return centrifugal_pumps.flow_at_speed(design_flow, speed=rated_speed, new_speed=reduced_speed)


work.draws("reduced_speed", _("The pump's curve of head at the reduced speed"), Place("chart", "head"),
           figures.slowed_working_part, among="size_charts")  # fmt: skip


@work.computed("ΔQ", "m3/h", _("Shortfall of flow"), "<design_flow> - <reduced_flow>")
def lost_flow(design_flow: float, reduced_flow: float) -> float:
    return design_flow - reduced_flow


@work.computed("δ_Q", "%", _("Relative shortfall of flow"), r"\dfrac{<lost_flow>}{<design_flow>}")
def shortfall(lost_flow: float, design_flow: float) -> float:
    return lost_flow / design_flow


@work.conclusion(_("Is the shortfall of flow within its limit?"), check=True)
def flow_within_limit(shortfall: float, flow_limit: float) -> bool:
    return shortfall <= flow_limit


@work.choice("η′", "", _("Efficiency at the reduced speed"), note=_("Take $η$ again, or up to 0.02 less."))
def reduced_efficiency(efficiency: float) -> Between:
    return Between(efficiency - EFFICIENCY_FALL, efficiency, default=efficiency)


@work.computed(
    _("N′_need"),
    "kW",
    _("Power needed at the reduced speed"),
    r"\dfrac{<density> \cdot <g> \cdot <reduced_flow> \cdot <design_head>}{1000 \cdot <reduced_efficiency>}",
)
def reduced_power(
    reduced_flow: float, design_head: float, reduced_efficiency: float, density: float, g: float
) -> float:  # (8)
    return shaft_power(reduced_flow, design_head, reduced_efficiency, density, g)


@work.reading(
    _("N′_rated"),
    "kW",
    _("Rated power at the reduced flow"),
    Place("chart", "power", at="reduced_flow"),
    note=_("On the printed curve of power, which is for the rated speed, at $Q_req$."),
)
def reduced_rated_power(chosen: Pump, reduced_flow: float) -> float:
    return chosen.read("power", reduced_flow)


@work.conclusion(_("Is the power at the reduced speed at most the rated one?"), check=True)
def reduced_power_suffices(reduced_power: float, reduced_rated_power: float) -> bool:
    return reduced_power <= reduced_rated_power


@work.computed(
    "Re′",
    "",
    _("Reynolds number at the reduced speed"),
    r"\dfrac{4 \cdot <reduced_flow>}{π \cdot <inlet> \cdot <viscosity>}",
)
def reduced_reynolds(reduced_flow: float, inlet: float, viscosity: float) -> float:
    return reynolds_number(reduced_flow, inlet, viscosity)


@work.computed(
    "Σh′",
    "m",
    _("Head lost at the reduced speed"),
    r"\left(<friction> \cdot \dfrac{<length>}{<inlet>} + <local_losses>\right)"
    r" \cdot \dfrac{8 \cdot <reduced_flow>^2}{π^2 \cdot <g> \cdot <inlet>^4}",
)
def reduced_head_loss(
    reduced_flow: float, friction: float, length: float, inlet: float, local_losses: float, g: float
) -> float:
    return pipe_head_loss(reduced_flow, friction, length, inlet, local_losses, g)


@work.computed(
    _("H′_suction"),
    "m",
    _("Allowed suction height at the reduced speed"),
    r"\dfrac{<atmosphere> - <vapour_pressure>}{<density> \cdot <g>} - <npsh> - <reduced_head_loss>",
)
def reduced_suction_height(
    atmosphere: float, vapour_pressure: float, density: float, g: float, npsh: float, reduced_head_loss: float
) -> float:  # (9)
    return centrifugal_pumps.suction_height(atmosphere, vapour_pressure, density, g, npsh, reduced_head_loss)


# Conclusion

work.section(
    _("How the pump should run"),
    _(
        "Keep the rated speed if the surplus of head is within its limit. If it is not, take the reduced speed, "
        "provided that the shortfall of flow is within its own."
    ),
)


@work.conclusion(
    _("Speed to run at"),
    {"reduced": _("reduced speed"), "rated": _("rated speed"), "neither": _("neither will do")},
    aliases=speed_spellings,
)
def duty(head_within_limit: str, flow_within_limit: str) -> str:
    return "rated" if head_within_limit == "yes" else "reduced" if flow_within_limit == "yes" else "neither"


work.show(figures.worked_chart, worked=True)
