"""The manual's method, in its order. Numbers in brackets are the manual's formulas.

Lines differ in their steps, so the method is a function of the line. `method_for` is its table of contents.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from solutions.assignments.control_valve import figures, fresh_ranges, line_scheme, sums
from solutions.assignments.control_valve.lines import CONES, FITTINGS, Line
from solutions.assignments.control_valve.pipework import Pipework, Row
from solutions.assignments.control_valve.valves import Valves, section_numbers, short_names
from solutions.figures.charts import Chart
from solutions.figures.schemes import Scheme
from solutions.model.choices import Between, OneOf
from solutions.model.method import Method, StepDeclarations
from solutions.model.steps import Draw, Place
from solutions.model.values import Words
from solutions.physics import control_valves, hydraulics, pipelines
from solutions.physics.curves import Curve, Join
from variants.messages import _

SUGGESTED_SHARES, FURTHEST_SHARE = (0.4, 0.6, 0.8, 1.0), 1.2
WIDEST_OPENING, FULL_OPENING, HALF_STEP = 85, 90, 5
GAIN_LIMITS = (0.5, 2)
DUTIES = (_("$Q_min$"), "2", "3", _("$Q_max$"))


def method_for(line: Line) -> Method:
    work = Method(
        statement=[
            line.purpose,
            _(
                "Work out the line without the valve, find the flows that the valve must control and its pressure "
                "drops, choose the valve and its place, and check how well it controls."
            ),
        ]
    )
    given_data(work, line)
    find_static_head(work, line)
    if line.pumped:
        find_end_pressure(work, line)
        plot_network_curve(work, line)
    else:
        estimate_flow(work, line)
        plot_network_curve(work, line)
        find_actual_flow(work)
    find_range_of_control(work, line)
    find_pressure_drops(work, line)
    choose_valve(work, line)
    check_quality_of_control(work)
    return work


def given_data(work: Method, line: Line) -> None:
    cones = [CONES[part] for part in line.cones]
    bores = {bore for cone in cones for bore in (cone.wide, cone.narrow)}
    work.given("line", "", "", _("Scheme"), among=(line.number,), fresh=(line.number,))
    work.given(
        "start_level",
        "Z_0",
        "m",
        _("Level at the start"),
        within=(-100, 1000),
        fresh=fresh_ranges.around("start_level", 0.25, 0.1),
    )
    work.given("end_level", "Z_3", "m", _("Level at the end"), within=(-100, 1000), fresh=fresh_ranges.end_levels)
    if line.start.kind in ("main", "vessel"):
        work.given(
            "start_pressure",
            "P_0",
            "kPa",
            _("Pressure at the start"),
            within=(-100, 10000),
            fresh=fresh_ranges.pressures("start_pressure"),
        )
    if line.end.kind == "suction":
        work.given(
            "outlet_pressure",
            "P_3",
            "kPa",
            _("Pressure at the end"),
            within=(-100, 10000),
            fresh=fresh_ranges.pressures("outlet_pressure"),
        )
    if line.pumped:
        work.given("pump_flow", _("Q_pump"), "l/min", _("Delivery of the pump"), fresh=fresh_ranges.pump_flows)
        work.given("pump_head", _("H_pump"), "m", _("Head of the pump"), fresh=fresh_ranges.pump_heads(work, line))
        work.given(
            "nozzle_bore", _("d_pump"), "mm", _("Bore of the pump's nozzle"), fresh=fresh_ranges.bores("nozzle_bore")
        )
    for section in line.sections:
        work.given(
            f"length_{section}",
            f"l_{section}",
            "m",
            _("Length of section {section}", section=section),
            fresh=fresh_ranges.around(f"length_{section}", 0.3, 1),
        )
        work.given(
            f"bore_{section}",
            f"d_{section}",
            "mm",
            _("Bore of section {section}", section=section),
            fresh=fresh_ranges.bores(f"bore_{section}"),
        )
    if "neck_bore" in bores:
        work.given("neck_bore", _("d_cone"), "mm", _("Other bore of a cone"), fresh=fresh_ranges.bores("neck_bore"))
    work.given("cone_angle", "θ", "deg", _("Full angle of the cones"), within=(1, 180), fresh=(30, 40, 45, 50, 60))
    work.given("control_range", "r", "%", _("Control range"), within=(1, 90), fresh=Draw(10, 20, 1))
    work.given("roughness", "Δ", "mm", _("Equivalent roughness"), default=0.075)
    work.given("density", "ρ", "kg/m3", _("Density of the liquid"), default=1000)
    work.given("viscosity", "ν", "m2/s", _("Kinematic viscosity"), default=1.01e-6)
    work.given("g", "g", "m/s2", _("Acceleration of gravity"), default=9.81, assumed=True)
    if any(cone.kind == "diffuser" for cone in cones):
        work.given("shock_factor", "k", "", _("Shock factor of a diffuser"), default=1.12)
    for part in dict.fromkeys(part for section in line.sections for part in line.fittings(section)):
        fitting = FITTINGS[part]
        label = _("Local loss: {part}", part=fitting.name)
        work.given(
            f"{part}_loss",
            fitting.symbol,
            "",
            label,
            default=fitting.loss,
            assumed=True,
            within=(0, 1000),
            printed=False,
        )
    work.assume(
        _("Paper stock and chemical additives count as water. The flow is turbulent throughout."),
        _("A local loss counts on the section for which the table lists it. The valve's own loss is left out of it."),
        _(
            "As in the manual's examples, every loss coefficient is used with its section's bore. That is approximate: "
            "strictly, a cone's goes with the velocity at its narrow end, and an exit's with that at the outlet."
        ),
        _("The valve is chosen from the curves on this sheet. Reducers beside it are neglected."),
    )

    @work.figure()
    def scheme(given: Any) -> Scheme:
        return line_scheme.draw(line, given)

    work.show(figures.parts_by_section)
    work.show(figures.handbook)


def geometric_head(start_level: float, end_level: float) -> float:
    return end_level - start_level


def find_static_head(work: Method, line: Line) -> None:
    work.section(
        _("Static head"),
        _(
            "The speeds at both ends of the line are negligible. Pressures are gauge pressures; an open tank has none. "
            "A level is that of a tank's free surface, or of the pipe where it joins a main."
        ),
    )

    @work.conclusion(
        _("Class of the line"), {"pumped": _("a pump drives the flow"), "gravity": _("the flow needs no pump")}
    )
    def flow_kind(given: Any) -> str:  # 2.3
        return "pumped" if line.pumped else "gravity"

    if "start_pressure" in work.givens:

        @work.computed(
            _("H_st"),
            "m",
            _("Static head"),
            r"<end_level> - <start_level> - \dfrac{<start_pressure>}{<density> \cdot <g>}",
            key="static_head",
        )
        def from_a_pressure(
            start_level: float, end_level: float, start_pressure: float, density: float, g: float
        ) -> float:  # (7)
            return geometric_head(start_level, end_level) - hydraulics.pressure_head(start_pressure, density, g)

    elif "outlet_pressure" in work.givens:

        @work.computed(
            _("H_st"),
            "m",
            _("Static head"),
            r"<end_level> - <start_level> + \dfrac{<outlet_pressure>}{<density> \cdot <g>}",
            key="static_head",
        )
        def into_a_pressure(
            start_level: float, end_level: float, outlet_pressure: float, density: float, g: float
        ) -> float:  # (7)
            return geometric_head(start_level, end_level) + hydraulics.pressure_head(outlet_pressure, density, g)

    else:

        @work.computed(_("H_st"), "m", _("Static head"), "<end_level> - <start_level>", key="static_head")
        def between_open_ends(start_level: float, end_level: float) -> float:  # (7)
            return geometric_head(start_level, end_level)


# The manual's chain Q → Re → λ → L → a → Σa. It is worked for each section of the line, and three times over: at the
# first flow, for the network's curve (keys that start with `curve_`), and for the valve's duties (`duty_`).


def of_section(section: int, prefix: str = "") -> dict[str, str]:
    """The key that each name in the chain stands for: in section 2, `bore` is `bore_2`."""
    fixed = {name: f"{name}_{section}" for name in ("length", "bore", "local_losses")}
    worked = {name: f"{prefix}{name}_{section}" for name in ("reynolds", "friction", "reduced_length", "resistance")}
    return fixed | worked | {"flow": f"{prefix}flow" if prefix else "pump_flow"}


def find_friction(steps: StepDeclarations, section: int, prefix: str = "") -> None:
    keys = of_section(section, prefix)

    @steps.computed(
        f"Re_{section}",
        "",
        _("Reynolds number, section {section}", section=section),
        r"\dfrac{4 \cdot <flow>}{π \cdot <bore> \cdot <viscosity>}",
        key=keys["reynolds"],
        uses=keys,
    )
    def reynolds(flow: float, bore: float, viscosity: float) -> float:
        return hydraulics.reynolds_number(flow, bore, viscosity)

    @steps.computed(
        f"λ_{section}",
        "",
        _("Friction factor, section {section}", section=section),
        r"0.11 \cdot \left(\dfrac{<roughness>}{<bore>} + \dfrac{68}{<reynolds>}\right)^{0.25}",
        key=keys["friction"],
        uses=keys,
    )
    def friction(reynolds: float, roughness: float, bore: float) -> float:  # (17)
        return hydraulics.altshul_friction(reynolds, roughness, bore)


def find_cone_loss(work: Method, line: Line, section: int, part: str) -> None:
    cone, number = CONES[part], line.cones[part]
    keys = {
        "wide": cone.wide,
        "narrow": cone.narrow,
        "ratio": f"cone_ratio_{number}",
        "friction": f"friction_{section}",
    }

    @work.computed(
        f"n_{number}",
        "",
        _("Ratio of areas, cone {number} ({kind})", number=number, kind=cone.name),
        r"\left(\dfrac{<wide>}{<narrow>}\right)^2",
        key=keys["ratio"],
        uses=keys,
    )
    def ratio(wide: float, narrow: float) -> float:
        return pipelines.area_ratio(wide, narrow)

    symbol = _("ζ_cone{number}", number=number)
    label = _("Local loss, cone {number} ({kind})", number=number, kind=cone.name)
    by_friction = r"\dfrac{<friction>}{8 \cdot \sin(<cone_angle>/2)} \cdot \left(1 - \dfrac{1}{<ratio>^2}\right)"
    by_shock = r"<shock_factor> \cdot \left(1 - \dfrac{1}{<ratio>}\right)^2"
    if cone.kind == "confuser":

        @work.computed(symbol, "", label, by_friction, key=f"cone_loss_{number}", uses=keys)
        def confuser_loss(friction: float, cone_angle: float, ratio: float) -> float:  # Example 1
            return pipelines.confuser_loss(friction, cone_angle, ratio)

    else:

        @work.computed(symbol, "", label, f"{by_friction} + {by_shock}", key=f"cone_loss_{number}", uses=keys)
        def diffuser_loss(friction: float, cone_angle: float, ratio: float, shock_factor: float) -> float:  # Example 2
            return pipelines.diffuser_loss(friction, cone_angle, ratio, shock_factor)


def find_local_losses(work: Method, line: Line, section: int) -> None:
    counts = {f"{part}_loss": count for part, count in line.fittings(section).items()}
    looked_up = {f"{part}_loss": f"{part}_zeta" for part in line.fittings(section)}
    for part in (part for part in line.fittings(section) if f"{part}_zeta" not in work.steps):
        label, note = _("Local loss: {part}", part=FITTINGS[part].name), _("From the handbook's table.")

        @work.computed(
            FITTINGS[part].symbol, "", label, "", note=note, key=f"{part}_zeta", uses={"loss": f"{part}_loss"}
        )
        def from_the_handbook(loss: float) -> float:
            return loss

    for part in line.sections[section]:
        if part in CONES:
            find_cone_loss(work, line, section, part)
            counts[f"cone_loss_{line.cones[part]}"] = 1

    @work.computed(
        f"Σζ_{section}",
        "",
        _("Sum of local losses, section {section}", section=section),
        sums.formula(counts),
        formula_hidden=True,
        note=_("Add the coefficients of all the section's fittings and cones. Count its elbows on the scheme."),
        key=f"local_losses_{section}",
        uses=looked_up,
    )
    @sums.of(counts)
    def local_losses(**losses: float) -> float:
        return sum(counts[name] * loss for name, loss in losses.items())


def find_resistance(steps: StepDeclarations, section: int, prefix: str = "") -> None:
    keys = of_section(section, prefix)

    @steps.computed(
        f"L_{section}",
        "m",
        _("Reduced length, section {section}", section=section),
        r"<length> + \dfrac{<local_losses> \cdot <bore>}{<friction>}",
        key=keys["reduced_length"],
        uses=keys,
    )
    def reduced_length(length: float, local_losses: float, bore: float, friction: float) -> float:  # (12), (13)
        return pipelines.reduced_length(length, local_losses, bore, friction)

    @steps.computed(
        f"a_{section}",
        "s2/m5",
        _("Resistance, section {section}", section=section),
        r"<friction> \cdot \dfrac{8 \cdot <reduced_length>}{π^2 \cdot <g> \cdot <bore>^5}",
        key=keys["resistance"],
        uses=keys,
    )
    def resistance(friction: float, reduced_length: float, bore: float, g: float) -> float:  # (19)
        return pipelines.resistance(friction, reduced_length, bore, g)


def add_resistances(steps: StepDeclarations, line: Line, symbol: Words, key: str, prefix: str = "") -> None:
    terms = {f"{prefix}resistance_{section}": 1 for section in line.sections}

    @steps.computed(symbol, "s2/m5", _("Resistance of the line"), sums.formula(terms), key=key)
    @sums.of(terms)
    def whole_resistance(**resistances: float) -> float:
        return sum(resistances.values())


def tabulate_resistance(table: StepDeclarations, line: Line, prefix: str) -> None:
    for section in line.sections:
        find_friction(table, section, prefix)
        find_resistance(table, section, prefix)
    add_resistances(table, line, "a", f"{prefix}resistance", prefix)


# Parts 4 and 5: the line without its valve


def find_end_pressure(work: Method, line: Line) -> None:
    work.section(
        _("Resistance and end pressure"),
        _("The actual flow is the pump's. The end pressure is a result only: it does not enter the static head."),
    )
    for section in line.sections:
        find_friction(work, section)
        find_local_losses(work, line, section)
        find_resistance(work, section)
    add_resistances(work, line, _("a_act"), "resistance")

    @work.computed("h", "m", _("Head lost in the line"), r"<resistance> \cdot <pump_flow>^2")
    def line_loss(resistance: float, pump_flow: float) -> float:  # (19)
        return pipelines.head_loss(resistance, pump_flow)

    @work.computed(
        "P_3", "kPa", _("Pressure at the end"), r"<density> \cdot <g> \cdot (<pump_head> - <static_head> - <line_loss>)"
    )
    def end_pressure(pump_head: float, static_head: float, line_loss: float, density: float, g: float) -> float:  # (7)
        return hydraulics.pressure_of_head(pump_head - static_head - line_loss, density, g)


def estimate_flow(work: Method, line: Line) -> None:
    work.section(_("First estimate of the flow"), _("The flow is not known yet, so take friction to be fully rough."))
    for section in line.sections:

        @work.computed(
            f"λ_{section}",
            "",
            _("Friction factor, section {section}", section=section),
            r"0.11 \cdot \left(\dfrac{<roughness>}{<bore>}\right)^{0.25}",
            key=f"friction_{section}",
            uses=of_section(section),
        )
        def friction(roughness: float, bore: float) -> float:  # (16)
            return hydraulics.shifrinson_friction(roughness, bore)

        find_local_losses(work, line, section)
        find_resistance(work, section)
    add_resistances(work, line, _("a_est"), "estimated_resistance")

    @work.computed(_("Q_est"), "m3/s", _("Estimated flow"), r"\sqrt{\dfrac{-<static_head>}{<estimated_resistance>}}")
    def estimated_flow(static_head: float, estimated_resistance: float) -> float:  # Before (30)
        return pipelines.flow_at(-static_head, estimated_resistance)

    @work.computed(
        _("H_check"),
        "m",
        _("Check: the network's head at the estimated flow"),
        r"<static_head> + <estimated_resistance> \cdot <estimated_flow>^2",
    )
    def estimated_head(static_head: float, estimated_resistance: float, estimated_flow: float) -> float:  # (30)
        return pipelines.network_head(static_head, estimated_resistance, estimated_flow)


def plot_network_curve(work: Method, line: Line) -> None:
    first = "pump_flow" if line.pumped else "estimated_flow"
    work.section(
        _("The network's curve"),
        _(
            "Choose four different flows above zero and up to 1.2·${flow}$; 0.4, 0.6, 0.8 and 1.0 of ${flow}$ will do. "
            "Keep the sums of local losses found above. Plot the heads on the grid at the end, starting from $H_st$ at "
            "zero flow.",
            flow=work.quantity(first).symbol,
        ),
    )
    table = work.table(_("The network's curve"), "1234")

    @table.choice("Q", "m3/s", _("Flow"), uses={"first_flow": first})
    def curve_flow(column: int, earlier: Row, first_flow: float) -> Between:
        shares = (SUGGESTED_SHARES[column - 1], *SUGGESTED_SHARES)
        free = [flow for share in shares if (flow := float(f"{share * first_flow:.3g}")) not in earlier]
        return Between(1e-9, FURTHEST_SHARE * first_flow, default=free[0], taken=earlier)

    tabulate_resistance(table, line, "curve_")

    @table.computed(
        _("H_net"), "m", _("Head of the network"), r"<static_head> + <curve_resistance> \cdot <curve_flow>^2"
    )
    def curve_head(static_head: float, curve_resistance: float, curve_flow: float) -> float:  # (28)
        return pipelines.network_head(static_head, curve_resistance, curve_flow)

    span = {"since": "curve_flow_row", "until": "curve_flow_row"}
    work.draws("network", _("The network's curve"), Place("network_chart", "head"), figures.drawn_network, **span)
    work.show(figures.blank_network)
    work.show(figures.worked_network if line.pumped else figures.worked_gravity_network, worked=True)


def find_actual_flow(work: Method) -> None:
    work.section(
        _("Actual flow"), _("With no valve, the flow settles where the network's curve crosses the axis of flows.")
    )

    @work.reading(_("Q_act"), "m3/s", _("Actual flow"), Place("network_chart", "flow"))
    def actual_flow(
        pipework: Pipework,
        join: Join | None,
        static_head: float,
        curve_flow_row: Row,
        curve_head_row: Row,
        network_chart: Chart,
    ) -> float:
        return pipework.crossing(join, (0, *curve_flow_row), (static_head, *curve_head_row), network_chart)

    @work.computed(_("a_act"), "s2/m5", _("Resistance at the actual flow"), r"\dfrac{-<static_head>}{<actual_flow>^2}")
    def resistance(static_head: float, actual_flow: float) -> float:  # Example 1
        return -static_head / actual_flow**2


# Part 6: the valve


def find_range_of_control(work: Method, line: Line) -> None:
    work.section(_("Range of control"), _("At the largest flow, the valve must add 30 % to the line's resistance."))
    if line.pumped:

        @work.computed(_("H_avail"), "m", _("Available head"), "<pump_head> - <static_head>", key="available_head")
        def with_a_pump(pump_head: float, static_head: float) -> float:
            return pump_head - static_head

    else:

        @work.computed(_("H_avail"), "m", _("Available head"), "-<static_head>", key="available_head")
        def by_gravity(static_head: float) -> float:  # (26)
            return -static_head

    @work.computed(_("a_max"), "s2/m5", _("Resistance at the largest flow"), r"1.3 \cdot <resistance>")
    def max_resistance(resistance: float) -> float:  # (33)
        return control_valves.max_resistance(resistance)

    @work.computed(_("Q_max"), "m3/s", _("Largest flow"), r"\sqrt{\dfrac{<available_head>}{<max_resistance>}}")
    def max_flow(available_head: float, max_resistance: float) -> float:  # From (28)
        return pipelines.flow_at(available_head, max_resistance)

    @work.computed(_("Q_min"), "m3/s", _("Least flow"), r"<max_flow> \cdot (1 - <control_range>)")
    def min_flow(max_flow: float, control_range: float) -> float:
        return max_flow * (1 - control_range)

    @work.computed("ΔQ", "m3/s", _("Step between the four flows"), r"\dfrac{<max_flow> - <min_flow>}{3}")
    def flow_step(max_flow: float, min_flow: float) -> float:
        return (max_flow - min_flow) / 3


def find_pressure_drops(work: Method, line: Line) -> None:
    work.section(
        _("Pressure drops across the valve"), _("Work out the line's resistance anew at each of the four flows.")
    )
    table = work.table(_("Drops and flow coefficients"), DUTIES)

    @table.computed("Q", "m3/h", _("Flow"), "", note=_("From $Q_min$ to $Q_max$, in steps of $ΔQ$."))
    def duty_flow(column: int, min_flow: float, flow_step: float) -> float:
        return min_flow + (column - 1) * flow_step

    tabulate_resistance(table, line, "duty_")

    @table.computed(
        _("h_valve"), "m", _("Head lost in the valve"), r"<available_head> - <duty_resistance> \cdot <duty_flow>^2"
    )
    def valve_head(available_head: float, duty_resistance: float, duty_flow: float) -> float:  # From (21)
        return control_valves.valve_head(available_head, duty_resistance, duty_flow)

    @table.computed(
        "Δp",
        "bar",
        _("Pressure drop across the valve"),
        r"<density> \cdot <g> \cdot <valve_head>",
        cells=("drop_at_min_flow", "drop_2", "drop_3", "drop_at_max_flow"),
    )
    def drop(valve_head: float, density: float, g: float) -> float:  # (31)
        return hydraulics.pressure_of_head(valve_head, density, g)

    @table.computed(
        "K_v",
        "m3/h",
        _("Flow coefficient"),
        r"0.03 \cdot <duty_flow> \cdot \sqrt{\dfrac{<density>}{<drop>}}",
        cells=("kv_min", "kv_2", "kv_3", "kv_max"),
        formula_units=("m3/h", "bar"),
    )
    def kv(duty_flow: float, density: float, drop: float) -> float:  # (32)
        return control_valves.flow_coefficient(duty_flow, density, drop)


class Duty(NamedTuple):
    """The flow as a share of the largest, the valve's head as a share of the available one, and the Kv."""

    flow: float
    head: float
    kv: float


Duties = tuple[Duty, ...]


def not_oversized(valve_curves: Mapping[str, Curve], duties: Duties, slack: float = 0) -> OneOf:
    """Those that are large enough, up to the first that surely controls well. A Kv may be read `slack` off."""
    kv_max = duties[-1].kv
    enough = [name for name, curve in valve_curves.items() if curve(WIDEST_OPENING) >= kv_max - slack]
    surely = [name for name in enough if valve_curves[name](WIDEST_OPENING) >= kv_max + slack]
    passing = [name for name in surely if surely_passes(valve_curves[name], duties, slack)]
    last = passing[:1] or surely[1:2] or enough[-1:]
    return OneOf(enough[: enough.index(last[0]) + 1] if last else [])


def surely_passes(curve: Curve, duties: Duties, slack: float) -> bool:
    for duty in duties:
        opening = float(np.interp(duty.kv, curve.ys, curve.xs))
        rise = curve(min(opening + HALF_STEP, FULL_OPENING)) - curve(max(opening - HALF_STEP, 0))
        for read in (rise - 2 * slack, rise + 2 * slack):
            gain = control_valves.gain(duty.flow, 1, duty.head, 1, duty.kv, read / (2 * HALF_STEP), FULL_OPENING)
            if not GAIN_LIMITS[0] < gain < GAIN_LIMITS[1]:
                return False
    return True


def choose_valve(work: Method, line: Line) -> None:
    work.section(
        _("The valve and its place"),
        _(
            "Take the smallest valve whose $K_v$ at 85° is at least your $K_v$ at $Q_max$. If it fails the check in "
            "the last part, you may take the next size. Any larger valve is oversized, and earns nothing."
        ),
        _(
            "Then choose its place. A valve cannot stand in a pipe that is narrower than itself. It controls best "
            "where it needs the smallest reducers, since they take a part of its drop."
        ),
    )
    work.show(figures.valve_table)
    work.show(figures.blank_valve)

    @work.helper()
    def duties(duty_flow_row: Row, valve_head_row: Row, kv_row: Row, max_flow: float, available_head: float) -> Duties:
        columns = zip(duty_flow_row, valve_head_row, kv_row, strict=True)
        return tuple(Duty(flow / max_flow, head / available_head, kv) for flow, head, kv in columns)

    @work.choice("", "", _("Control valve"), options="valve_names", aliases=short_names, until=("controls_well",))
    def valve(valve_curves: Mapping[str, Curve], duties: Duties) -> OneOf:
        return not_oversized(valve_curves, duties)

    sections = {f"section {section}": _("section {section}", section=section) for section in line.sections}

    @work.conclusion(_("Place of the valve"), sections, aliases=section_numbers)
    def valve_place(valve: str, valves: Valves, given: Any) -> tuple[str, ...]:
        bores = {f"section {section}": getattr(given, f"bore_{section}") for section in line.sections}
        narrowest = min(bore for bore in bores.values() if bore >= valves[valve][0].bore)
        return tuple(name for name, bore in bores.items() if bore == narrowest)


# Appendix 1: the quality of control


def check_quality_of_control(work: Method) -> None:
    work.section(
        _("Quality of control"),
        _(
            "Read your valve's opening $α$ at each $K_v$. Then read its curve 5° to either side of $α$, which gives "
            "the slope. The gain $G$ is the change of flow, as a share of $Q_max$, per full travel of 90°."
        ),
        _(
            "Against the opening, plot the relative flow $q$ = $Q$/$Q_max$, which is the valve's installed "
            "characteristic, and the gain."
        ),
    )

    @work.computed("Δp_0", "bar", _("Drop across the shut valve"), r"<density> \cdot <g> \cdot <available_head>")
    def shut_drop(available_head: float, density: float, g: float) -> float:  # (31)
        return hydraulics.pressure_of_head(available_head, density, g)

    table = work.table(_("Openings and gain"), DUTIES)

    @work.helper()
    def valve_curve(valve: str, valve_curves: Mapping[str, Curve]) -> Curve:
        return valve_curves[valve]

    @table.reading("α", "deg", _("Opening"), Place("valve_chart", "opening", at="kv"))
    def opening(valve_curve: Curve, kv: float) -> float:
        return float(np.interp(kv, valve_curve.ys, valve_curve.xs))

    @table.reading(
        "K_v−", "m3/h", _("Flow coefficient at $α$\u00a0−\u00a05°"), Place("valve_chart", "kv", at="opening")
    )
    def kv_below(valve_curve: Curve, opening: float) -> float:
        return valve_curve(max(opening - HALF_STEP, 0))

    @table.reading(
        "K_v+", "m3/h", _("Flow coefficient at $α$\u00a0+\u00a05°"), Place("valve_chart", "kv", at="opening")
    )
    def kv_above(valve_curve: Curve, opening: float) -> float:
        return valve_curve(min(opening + HALF_STEP, FULL_OPENING))

    @table.computed(
        "G",
        "",
        _("Gain"),
        r"\dfrac{<duty_flow>}{<max_flow>} \cdot \dfrac{<drop>}{<shut_drop>} \cdot \dfrac{90}{10}"
        r" \cdot \dfrac{<kv_above> - <kv_below>}{<kv>}",
    )
    def gain(
        duty_flow: float, max_flow: float, drop: float, shut_drop: float, kv_above: float, kv_below: float, kv: float
    ) -> float:
        slope = (kv_above - kv_below) / (2 * HALF_STEP)
        return control_valves.gain(duty_flow, max_flow, drop, shut_drop, kv, slope, FULL_OPENING)

    @work.conclusion(_("Is 0.5 < $G$ < 2 at all four flows?"), check=True)
    def controls_well(gain_row: Row) -> bool:
        return all(GAIN_LIMITS[0] < each < GAIN_LIMITS[1] for each in gain_row)

    shares = Place("control_chart", "share")
    work.draws("installed", _("The installed characteristic"), shares, figures.installed_curve)
    work.draws("gain_curve", _("The curve of the gain"), shares, figures.gain_curve)
    work.show(figures.blank_control)
    work.show(figures.worked_valve, worked=True)
    work.show(figures.worked_control, worked=True)
