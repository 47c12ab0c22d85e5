"""The manual's method, in its order. Numbers in brackets are the manual's formulas."""

from collections.abc import Mapping, Sequence
from math import ceil, pi, sqrt
from typing import Any

import numpy as np

from solutions.assignments.mine_drainage import figures
from solutions.assignments.mine_drainage.pumps import (
    Pump,
    Pumps,
    catalogue,
    other_spellings,
    series_names,
    shortlist,
)
from solutions.drawing.figures import Chart
from solutions.model.assignment import records
from solutions.model.choices import Between, OneOf, same
from solutions.model.method import Method
from solutions.model.slips import FORGOTTEN_G, Slip, forgotten_efficiency, radius_for
from solutions.model.steps import Draw, Lookup, Place
from solutions.model.units import UNITS
from solutions.model.values import Span
from solutions.physics.curves import HAND_REACH, Curve, Join, through
from solutions.physics.hydraulics import altshul_friction, pipe_head_loss, reynolds_number, shaft_power
from variants.loading import DataSet, Loader
from variants.messages import Text, _

Rows = tuple[Any, ...]
HOUR = 3600
DAY, LONGEST_PUMPING = 24 * HOUR, 20 * HOUR
PIPE_EFFICIENCIES = (0.9, 0.95)
DELIVERY_VELOCITIES = (1.5, 2.25)
SUCTION_VELOCITIES, CALM_SUCTION = (0.8, 1.75), 1.0
SUCTION_WIDER_BY = (0.025, 0.05)
POWER_RESERVE, LARGEST_MOTOR = 1.1, 1.5
CHECKS = ("stable", "in_working_zone", "economical", "no_cavitation", "pumps_in_time")

work = Method(
    statement=[
        _(
            "Design a mine's drainage installation, which lifts water from a sump up a vertical shaft. Choose the "
            "pump, its number of stages and both pipes. Find the working point, and check it for stability, "
            "efficiency and cavitation. Choose the motor, and find the hours of pumping and the energy used in a year."
        )
    ],
    formula_units=["m3/h", "m6/h2", "h2/m5", "h2/m6", "kW", "h", "MWh"],
)

# Given data

work.given("geometric_head", _("H_geo"), "m", _("Geometric head"), fresh=Draw(150, 700, 5))
work.given("normal_inflow", _("Q_norm"), "m3/h", _("Normal inflow"), fresh=Draw(100, 400, 5))
work.given(
    "peak_inflow",
    _("Q_peak"),
    "m3/h",
    _("Peak inflow"),
    fresh=lambda normal_inflow: Draw(1.1 * normal_inflow, 1.4 * normal_inflow, 5),
)
for key, symbol, unit, label, default, within in (
    ("density", "ρ", "kg/m3", _("Density of mine water"), 1050, None),
    ("suction_height", _("H_suc"), "m", _("Height of the pump above the water"), 3, (0, 10)),
    ("suction_length", "l_1", "m", _("Length of the suction pipe"), 10, None),
    ("suction_losses", "Σξ_1", "", _("Foot valve and two bends"), 4.9, (0, 100)),
    ("gallery_length", _("l_gallery"), "m", _("Length of the pipe gallery"), 35, (0, 10000)),
    ("delivery_losses", "Σξ_2", "", _("Gate valve, non-return valve and tee"), 15.5, (0, 100)),
    ("viscosity", "ν", "m2/s", _("Kinematic viscosity"), 1e-6, None),
    ("motor_efficiency", _("η_drive"), "", _("Efficiency of motor and cables"), 0.9, (0.1, 1)),
    ("peak_days", _("n_peak"), "", _("Days of peak inflow in a year"), 60, (0, 365)),
):
    work.given(key, symbol, unit, label, default=default, within=within, assumed=True)
work.given("roughness", _("Δ_eq"), "mm", _("Equivalent roughness"), default=0.5, within=(0, 5))
work.given("g", "g", "m/s2", _("Acceleration of gravity"), default=9.81)

work.assume(
    _("The loss coefficients are those of the manual's example. Use the sums given here, not the manual's appendix."),
    _("The pump's inlet is taken to be no wider than the suction pipe."),
    _("The check of efficiency, the motor's rating and the energy are additions to the manual's method."),
    _("If a check fails, answer “no” and go on with the same equipment. That costs no points."),
)


@work.dataset
def pump_points(given: Mapping[str, float], load: Loader) -> DataSet:
    points = load("mine-pumps").without("source")
    flow = min_flow(UNITS["m3/h"].to_si(given["normal_inflow"]))
    heads = [estimated_head(given["geometric_head"], each) for each in PIPE_EFFICIENCIES]
    names = shortlist(catalogue(records(points)), flow, heads)
    return points.where(lambda row: row["series"] in names)


@work.dataset
def bores(given: Mapping[str, float], load: Loader) -> DataSet:
    return load("pipe-bores").without("source")


@work.dataset
def motors(given: Mapping[str, float], load: Loader) -> DataSet:
    return load("large-motors").without("source")


work.figure()(figures.installation)
work.helper("pumps")(catalogue)
work.helper()(series_names)
work.helper()(other_spellings)
work.helper()(figures.zone_chart)


@work.helper()
def pump_charts(pumps: Pumps, geometric_head: float) -> Mapping[str, Chart]:
    charts = Lookup()
    for each in pumps:
        # A stage's head that is read a little low may add a stage.
        most = stages(estimated_head(geometric_head, PIPE_EFFICIENCIES[0]) / (0.97 * each.optimum.stage_head))
        charts |= dict.fromkeys(each.names, figures.pump_chart(each, geometric_head / most))
    return charts


# Steps 1 to 3

work.section(
    _("Choice of the pump"),
    _(
        "One pump must lift a day's normal inflow in 20 hours. Plot the point ($Q_least$, $H_est$) on the chart of "
        "zones. Any series whose zone holds it earns the points; the best is the smallest that passes all the checks."
    ),
)


@work.computed(_("Q_least"), "m3/h", _("Least flow of the pump"), r"\dfrac{24 \cdot <normal_inflow>}{20}", weight=2)
def min_flow(normal_inflow: float) -> float:  # (1)
    return normal_inflow * DAY / LONGEST_PUMPING


work.mistake(
    "min_flow",
    _("The peak inflow seems to stand where the formula takes the normal one."),
    name="peak_for_normal",
    uses={"normal_inflow": "peak_inflow"},
)(min_flow)


@work.choice(_("η_pipe"), "", _("Efficiency of the pipeline"), note=_("From 0.90 to 0.95."), at_most=1, weight=0.2)
def pipe_efficiency() -> Between:
    return Between(*PIPE_EFFICIENCIES, default=0.95)


@work.computed(
    _("H_est"),
    "m",
    _("Estimated head of the pump"),
    r"\dfrac{<geometric_head>}{<pipe_efficiency>}",
    slips=[forgotten_efficiency("pipe_efficiency")],
    weight=2,
)
def estimated_head(geometric_head: float, pipe_efficiency: float) -> float:  # (2)
    return geometric_head / pipe_efficiency


@work.choice(
    "",
    "",
    _("Pump series"),
    options="series_names",
    aliases="other_spellings",
    until=CHECKS,
    note=_("Its name, as in the table below."),
    weight=1.5,
)
def pump(pumps: Pumps, min_flow: float, estimated_head: float) -> OneOf:
    return OneOf([name for each in pumps if each.holds(min_flow, estimated_head) for name in each.names])


@work.also("pump")
def within_a_division(pumps: Pumps, min_flow: float, estimated_head: float, zone_chart: Chart) -> OneOf:
    margins = zone_chart.x.minor, zone_chart.axes["head"].minor
    return OneOf([name for each in pumps if each.holds(min_flow, estimated_head, *margins) for name in each.names])


work.figure()(figures.pump_table)


@work.helper()
def chosen(pump: str, pumps: Pumps) -> Pump:
    return next(each for each in pumps if pump in each.names)


@work.helper()
def pump_chart(pump: str, pump_charts: Mapping[str, Chart]) -> Chart:
    return pump_charts[pump]


# Steps 4 to 7

work.section(_("Stages and stability"), _("Use the chart of your series. It shows the head of one stage."))
FLOW, HEAD = Place("pump_chart", "flow"), Place("pump_chart", "head")


@work.reading(_("Q_best"), "m3/h", _("Flow at the best efficiency"), FLOW, weight=0.3)
def optimal_flow(chosen: Pump) -> float:
    return chosen.optimum.flow


@work.reading("η_max", "%", _("Best efficiency"), Place("pump_chart", "efficiency"), at_most=1, weight=0.3)
def best_efficiency(chosen: Pump) -> float:
    return chosen.optimum.efficiency


@work.reading(_("H_stage"), "m", _("Head of one stage at the best efficiency"), HEAD, weight=0.5)
def stage_head(chosen: Pump) -> float:
    return chosen.optimum.stage_head


@work.reading(_("H_stage0"), "m", _("Head of one stage at zero flow"), HEAD, weight=0.5)
def stage_shutoff_head(chosen: Pump) -> float:
    return chosen.heads.read(0)


@work.computed("z′", "", _("Stages needed"), r"\dfrac{<estimated_head>}{<stage_head>}", weight=1.5)
def stages_needed(estimated_head: float, stage_head: float) -> float:
    return estimated_head / stage_head


@work.computed("z", "", _("Number of stages"), "", note=_("Round $z′$ up to a whole number."))
def stages(stages_needed: float) -> float:
    return ceil(stages_needed - 1e-9)


@work.also("stages")
def as_many_as_the_series_has(stages_needed: float, chosen: Pump) -> float:
    """At a zone's edge, rounding up may ask for a model that is not made."""
    return min(max(stages(stages_needed), chosen.stages.start), chosen.stages.stop - 1)


@work.mistake("stages", _("The number of stages seems to be rounded down."))
def rounded_down(stages_needed: float) -> float:
    return int(stages_needed)


@work.computed("H_0", "m", _("Head with the gate valve shut"), r"<stages> \cdot <stage_shutoff_head>", weight=1.5)
def shutoff_head(stages: float, stage_shutoff_head: float) -> float:
    return stages * stage_shutoff_head


@work.conclusion(_("Is the pump stable: $H_est$ ≤ 0.95·$H_0$?"), weight=0.3, check=True)
def stable(estimated_head: float, shutoff_head: float) -> bool:
    return estimated_head <= 0.95 * shutoff_head


# Step 8

work.section(_("Bores of the pipes"))
BORE_NEEDED = r"\sqrt{\dfrac{4 \cdot <min_flow>}{3600 \cdot <velocity> \cdot π}}"


def bore_needed(min_flow: float, velocity: float) -> float:  # (3)
    return sqrt(4 * min_flow / (velocity * pi))


def standard(sizes: Sequence[float], least: float, needed: float, most: float) -> OneOf:
    """The sizes from `least` to the first that reaches `most`. The first that reaches `needed` is preferred."""
    enough = [size for size in sorted(sizes) if size >= min(least, needed) * (1 - 1e-9)]
    last = next((size for size in enough if size >= max(most, needed) * (1 - 1e-9)), max(sizes))
    return OneOf(sorted((size for size in enough if size <= last), key=lambda size: size < needed * (1 - 1e-9)))


@work.helper()
def bore_list(bores: Rows) -> Mapping[float, str]:
    return {row.bore: "" for row in bores}


@work.choice("v_2", "m/s", _("Velocity in the delivery pipe"), note=_("From 1.5 to 2.25 m/s."), weight=0.2)
def delivery_velocity() -> Between:
    return Between(*DELIVERY_VELOCITIES, default=2)


work.computed(
    "d′_2",
    "mm",
    _("Delivery bore needed"),
    BORE_NEEDED,
    key="delivery_bore_needed",
    uses={"velocity": "delivery_velocity"},
    weight=2,
)(bore_needed)


@work.choice(
    "d_2",
    "mm",
    _("Bore of the delivery pipe"),
    options="bore_list",
    note=_("A standard bore in which $Q_least$ moves at 1.5 to 2.25 m/s, or the next larger one."),
    weight=0.5,
)
def delivery_bore(bores: Rows, min_flow: float, delivery_bore_needed: float) -> OneOf:
    most, least = (bore_needed(min_flow, velocity) for velocity in DELIVERY_VELOCITIES)
    return standard([row.bore for row in bores], least, delivery_bore_needed, most)


@work.choice(
    "v_1",
    "m/s",
    _("Velocity in the suction pipe"),
    note=_("From 0.8 to 1.75 m/s. Up to 1 m/s is safer against cavitation."),
    weight=0.2,
)
def suction_velocity() -> Between:
    return Between(*SUCTION_VELOCITIES, default=CALM_SUCTION)


work.computed(
    "d′_1",
    "mm",
    _("Suction bore needed"),
    BORE_NEEDED,
    key="suction_bore_needed",
    uses={"velocity": "suction_velocity"},
    weight=2,
)(bore_needed)


@work.choice(
    "d_1",
    "mm",
    _("Bore of the suction pipe"),
    options="bore_list",
    note=_(
        "A standard bore at least 25 mm wider than $d_2$, in which $Q_least$ moves at 0.8 to 1.75 m/s, or the next "
        "larger one."
    ),
    weight=0.5,
)
def suction_bore(bores: Rows, min_flow: float, suction_bore_needed: float, delivery_bore: float) -> OneOf:
    most, least = (bore_needed(min_flow, velocity) for velocity in SUCTION_VELOCITIES)
    narrowest, wide = (delivery_bore + gap for gap in SUCTION_WIDER_BY)
    sizes = [row.bore for row in bores]
    return standard(sizes, max(least, narrowest), max(suction_bore_needed, narrowest), max(most, wide))


work.figure()(figures.bore_table)

# Step 9

work.section(
    _("Resistance of the pipeline"),
    _(
        "Index 1 is the suction pipe, and index 2 the delivery pipe. Values of $A$ from the manual's appendix are "
        "accepted too. Enter small numbers in full: 2.5·10⁻⁷ as 2.5E-7."
    ),
)


@work.computed("l_2", "m", _("Length of the delivery pipe"), "<estimated_head> + <gallery_length>")
def delivery_length(estimated_head: float, gallery_length: float) -> float:
    return estimated_head + gallery_length


def tabulated_friction(bores: Rows, bore: float) -> float:
    """Between the table's rows, it serves a student who took a bore that is not standard."""
    rows = sorted(bores, key=lambda row: row.bore)
    return float(np.interp(bore, [row.bore for row in rows], [row.friction for row in rows]))


def friction_by_altshul(flow: float, bore: float, viscosity: float, roughness: float) -> float:  # (8)
    return altshul_friction(reynolds_number(flow, bore, viscosity), roughness, bore)


def length_resistance(friction: float, bore: float, g: float) -> float:  # (6)
    return pipe_head_loss(1, friction, 1, bore, 0, g)


def local_resistance(bore: float, g: float) -> float:  # (7)
    return pipe_head_loss(1, 0, 0, bore, 1, g)


def printed_length_resistance(bores: Rows, bore: float) -> float:
    """The appendix as it stands, misprints and all."""
    return next(row.length_resistance for row in bores if same(row.bore, bore))


def printed_local_resistance(bores: Rows, bore: float) -> float:
    return next(row.local_resistance for row in bores if same(row.bore, bore))


def pipe_resistance(length_resistance: float, length: float, local_resistance: float, losses: float) -> float:
    return length_resistance * length + local_resistance * losses


ALTSHUL = (
    _("From the table of bores, or by Altshul's formula:"),
    r"0.11 \cdot \left(\dfrac{68 \cdot 3600 \cdot π \cdot <viscosity> \cdot <bore>}{4 \cdot <flow>}"
    r" + \dfrac{<roughness>}{<bore>}\right)^{0.25}",
)
FITTINGS_LEFT_OUT = Slip("fittings_left_out", _("The fittings' losses seem to be left out."), {"losses": lambda _: 0})

for pipe, side, label in (
    (1, "suction", _("Resistance of the suction pipe")),
    (2, "delivery", _("Resistance of the delivery pipe")),
):
    names = ("bore", "friction", "length", "losses", "length_resistance", "local_resistance")
    own = {name: f"{side}_{name}" for name in names}
    work.computed(
        f"λ_{pipe}",
        "",
        _("Friction factor of pipe {pipe}", pipe=pipe),
        "",
        key=own["friction"],
        uses=own,
        weight=0.3,
    )(tabulated_friction)
    printed = ALTSHUL if pipe == 1 else (_("Found as $λ_1$ is."), "")
    work.also(own["friction"], *printed, uses={"flow": "min_flow"})(friction_by_altshul)
    work.also(own["friction"], uses={"flow": "optimal_flow"})(friction_by_altshul)
    work.computed(
        _("A_len{pipe}", pipe=pipe),
        "h2/m6",
        _("Resistance of one metre of pipe {pipe}", pipe=pipe),
        r"\dfrac{8 \cdot <friction>}{3600^2 \cdot π^2 \cdot <g> \cdot <bore>^5}",
        key=own["length_resistance"],
        uses=own,
        slips=[radius_for("bore"), FORGOTTEN_G],
    )(length_resistance)
    work.also(own["length_resistance"])(printed_length_resistance)
    work.computed(
        _("A_loc{pipe}", pipe=pipe),
        "h2/m5",
        _("Specific local resistance of pipe {pipe}", pipe=pipe),
        r"\dfrac{8}{3600^2 \cdot π^2 \cdot <g> \cdot <bore>^4}",
        key=own["local_resistance"],
        uses=own,
        slips=[radius_for("bore"), FORGOTTEN_G],
        weight=0.7,
    )(local_resistance)
    work.also(own["local_resistance"])(printed_local_resistance)
    work.computed(
        f"R_{pipe}",
        "h2/m5",
        label,
        r"<length_resistance> \cdot <length> + <local_resistance> \cdot <losses>",
        key=f"{side}_resistance",
        uses=own,
        slips=[FITTINGS_LEFT_OUT],
        weight=pipe,
    )(pipe_resistance)


@work.computed(
    _("R_total"), "h2/m5", _("Resistance of the pipeline"), "<suction_resistance> + <delivery_resistance>", weight=1.5
)
def resistance(suction_resistance: float, delivery_resistance: float) -> float:  # (5)
    return suction_resistance + delivery_resistance


# Step 10

work.section(
    _("The working point"),
    _(
        "Tabulate the pipeline's curve. The chart is for one stage, so draw $H$/$z$ on it. The point where this curve "
        "meets the pump's is the working point."
    ),
)
pipeline = work.table(_("The pipeline's curve"), tuple("123456"), weight=4)


@pipeline.choice(
    "Q",
    "m3/h",
    _("Flow"),
    note=_("Six different flows from 0 to 2·$Q_best$, such as steps of $Q_best$/4 from zero."),
    signed=True,
)
def flow(column: int, earlier: tuple[float, ...], optimal_flow: float) -> Between:
    quarters = [optimal_flow * count / 4 for count in (column - 1, *range(6))]
    free = [each for each in quarters if not any(same(each, other) for other in earlier)]
    return Between(0, 2 * optimal_flow, default=free[0], taken=earlier)


@pipeline.computed("Q²", "m6/h2", _("Square of the flow"), "<flow>^2", signed=True, floor=0.01)
def flow_squared(flow: float) -> float:
    return flow**2


@pipeline.computed("ΔH", "m", _("Head loss"), r"<resistance> \cdot <flow>^2", signed=True, floor=0.006)
def head_loss(resistance: float, flow: float) -> float:
    return resistance * flow**2


@pipeline.computed("H", "m", _("Head that the pipeline needs"), "<geometric_head> + <head_loss>")
def pipeline_head(geometric_head: float, head_loss: float) -> float:  # (4)
    return geometric_head + head_loss


work.mistake(
    "pipeline_head",
    _("The estimated head seems to stand where the formula takes the geometric one."),
    name="estimated_for_geometric",
    uses={"geometric_head": "estimated_head"},
)(pipeline_head)


@pipeline.computed("H/z", "m", _("The same for one stage"), r"\dfrac{<pipeline_head>}{<stages>}")
def head_per_stage(pipeline_head: float, stages: float) -> float:
    return pipeline_head / stages


@work.reading(_("Q_work"), "m3/h", _("Flow at the working point"), FLOW, weight=3)
def working_flow(chosen: Pump, geometric_head: float, resistance: float, stages: float, pump_chart: Chart) -> Span:
    """The curves cross at a small angle, so a line drawn half a division off moves the point by more than that."""
    half = pump_chart.axes["head"].minor / 2
    return Span(*(chosen.flow_against(geometric_head / stages + off, resistance / stages) for off in (0, half, -half)))


work.construction("join", [Join.SMOOTH, Join.STRAIGHT, Join.TREND_2])


@work.also("working_flow")
def through_the_table(chosen: Pump, flow_row: Rows, head_per_stage_row: Rows, join: Join, pump_chart: Chart) -> Span:
    """On the pipeline's curve as the student draws it, through their own points."""
    minor = pump_chart.axes["head"].minor
    drawn = through(flow_row, head_per_stage_row, join, end=HAND_REACH * max(flow_row), miss=2 * minor)
    curves = (Curve(drawn.xs, drawn.ys + off) for off in (0, minor / 2, -minor / 2))
    return Span(*(chosen.heads.falls_through(curve.at) for curve in curves))


@work.mistake("working_flow", _("This seems to be the flow at the best efficiency, not where the curves meet."))
def optimum_for_working_point(chosen: Pump) -> float:
    return chosen.optimum.flow


def at_the_working_flow(axis: str) -> Place:
    return Place("pump_chart", axis, at="working_flow")


@work.reading(_("H_stage,work"), "m", _("Head of one stage at the working point"), at_the_working_flow("head"))
def working_stage_head(chosen: Pump, working_flow: float) -> float:
    return chosen.heads.read(working_flow)


@work.also("working_stage_head")
def on_the_pipeline(geometric_head: float, resistance: float, working_flow: float, stages: float) -> float:
    return head_per_stage(head_by_the_pipeline(geometric_head, resistance, working_flow), stages)


@work.computed(_("H_work"), "m", _("Head at the working point"), r"<stages> \cdot <working_stage_head>", weight=2)
def working_head(stages: float, working_stage_head: float) -> float:
    return stages * working_stage_head


@work.also("working_head")
def head_by_the_pipeline(geometric_head: float, resistance: float, working_flow: float) -> float:
    return pipeline_head(geometric_head, head_loss(resistance, working_flow))


@work.reading(
    _("η_work"), "%", _("Efficiency at the working point"), at_the_working_flow("efficiency"), at_most=1, weight=0.7
)
def working_efficiency(chosen: Pump, working_flow: float) -> float:
    return chosen.efficiencies.read(working_flow)


@work.conclusion(_("Is $Q_work$ within the pump's working zone?"), weight=0.3, check=True)
def in_working_zone(chosen: Pump, working_flow: float) -> bool:
    low, high = chosen.working_zone
    return low <= working_flow <= high


@work.conclusion(_("Is the pump economical: $η_work$ ≥ 0.85·$η_max$?"), weight=0.3, check=True)
def economical(working_efficiency: float, best_efficiency: float) -> bool:
    return working_efficiency >= 0.85 * best_efficiency


# Step 11


@work.computed(
    _("H_vacuum"),
    "m",
    _("Vacuum at the pump's inlet"),
    r"<suction_height> + (<per_metre> \cdot <suction_length> + <local> \cdot (<suction_losses> + 1))"
    r" \cdot <working_flow>^2",
    uses={"per_metre": "suction_length_resistance", "local": "suction_local_resistance"},
    slips=[
        Slip(
            "velocity_head_left_out",
            _("The velocity head at the pump's inlet seems to be left out."),
            {"suction_losses": lambda losses: losses - 1},
        )
    ],
    weight=2,
)
def inlet_vacuum(
    suction_height: float,
    per_metre: float,
    suction_length: float,
    local: float,
    suction_losses: float,
    working_flow: float,
) -> float:  # (9), with its 1 added to Σξ, as in the manual's example
    inlet = pipe_resistance(per_metre, suction_length, local, suction_losses + 1)
    return suction_height + head_loss(inlet, working_flow)


@work.reading(
    _("H_allow"), "m", _("Allowed vacuum at the working point"), at_the_working_flow("vacuum"), signed=True, weight=0.7
)
def allowed_vacuum(chosen: Pump, working_flow: float) -> float:
    return chosen.vacuums.read(working_flow)


@work.conclusion(_("Is the pump free of cavitation: $H_vacuum$ < $H_allow$?"), weight=0.5, check=True)
def no_cavitation(inlet_vacuum: float, allowed_vacuum: float) -> bool:
    return inlet_vacuum < allowed_vacuum


# Steps 12 and 13

work.section(_("Motor, hours of pumping and energy"))


@work.computed(
    _("N_mot"),
    "kW",
    _("Power that the motor needs"),
    r"1.1 \cdot \dfrac{<working_flow> \cdot <working_head> \cdot <density> \cdot <g>}"
    r"{3600 \cdot 1000 \cdot <working_efficiency>}",
    slips=[
        Slip("fresh_water", _("The density seems to be that of clean water."), {"density": lambda _: 1000}),
        Slip(
            "power_reserve_left_out",
            _("The motor's reserve seems to be left out."),
            {"density": lambda density: density / POWER_RESERVE},
        ),
        FORGOTTEN_G,
        forgotten_efficiency("working_efficiency"),
    ],
    weight=3,
)
def motor_power(
    working_flow: float, working_head: float, working_efficiency: float, density: float, g: float
) -> float:  # (10)
    return POWER_RESERVE * shaft_power(working_flow, working_head, working_efficiency, density, g)


@work.helper()
def motor_list(motors: Rows) -> Mapping[float, str]:
    return {row.power: "" for row in motors}


@work.choice(
    _("N_rated"),
    "kW",
    _("Rating of the motor"),
    options="motor_list",
    note=_("A standard rating from $N_mot$ to 1.5·$N_mot$."),
    weight=0.7,
)
def motor(motors: Rows, motor_power: float) -> OneOf:
    enough = sorted(row.power for row in motors if row.power >= motor_power)
    return OneOf([power for power in enough if power <= LARGEST_MOTOR * motor_power] or enough[:1])


def pumping_time(inflow: float, working_flow: float) -> float:  # (11)
    return DAY * inflow / working_flow


for duty, symbol, label in (
    ("normal", _("T_norm"), _("Hours of pumping a day at normal inflow")),
    ("peak", _("T_peak"), _("Hours of pumping a day at peak inflow")),
):
    work.computed(
        symbol,
        "h",
        label,
        r"\dfrac{24 \cdot <inflow>}{<working_flow>}",
        key=f"{duty}_hours",
        uses={"inflow": f"{duty}_inflow"},
        weight=2,
    )(pumping_time)


@work.conclusion(_("Is $T_norm$ at most 20 hours?"), weight=0.3, check=True)
def pumps_in_time(normal_hours: float) -> bool:
    return normal_hours <= LONGEST_PUMPING


@work.computed(
    "W",
    "MWh",
    _("Energy used in a year"),
    r"\dfrac{<motor_power> \cdot ((365 - <peak_days>) \cdot <normal_hours> + <peak_days> \cdot <peak_hours>)}"
    r"{1.1 \cdot 1000 \cdot <motor_efficiency>}",
    slips=[forgotten_efficiency("motor_efficiency")],
    weight=3,
)
def yearly_energy(
    motor_power: float, normal_hours: float, peak_hours: float, peak_days: float, motor_efficiency: float
) -> float:
    running = (365 - peak_days) * normal_hours + peak_days * peak_hours
    return motor_power / POWER_RESERVE / motor_efficiency * running


work.figure()(figures.motor_table)
work.figure()(figures.printed_charts)
work.figure(worked=True)(figures.worked_charts)

# What can be wrong with a variant


@work.audit
def a_check_fails(
    pump: str, stable: str, in_working_zone: str, economical: str, no_cavitation: str, pumps_in_time: str
) -> Text | None:
    checks = (
        (stable, _("stability")),
        (in_working_zone, _("working zone")),
        (economical, _("economy")),
        (no_cavitation, _("cavitation")),
        (pumps_in_time, _("hours of pumping")),
    )
    if failed := tuple(name for answer, name in checks if answer == "no"):
        return _("The pump {series} fails these checks: {checks}.", series=pump, checks=failed)
    return None


@work.audit
def peak_needs_a_second_pump(peak_hours: float) -> Text | None:
    if peak_hours > DAY:
        hours = round(peak_hours / HOUR, 1)
        return _("A day's peak inflow takes one pump {hours} hours, so a second pump must help.", hours=hours)
    return None
