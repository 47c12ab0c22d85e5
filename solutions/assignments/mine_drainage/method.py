"""The manual's method, in its order. Numbers in brackets are the manual's formulas."""

from collections.abc import Mapping
from math import ceil

from solutions.assignments.mine_drainage import figures
from solutions.assignments.mine_drainage.pumps import Pump, Pumps, catalogue, shortlist
from solutions.assignments.mine_drainage.standard_sizes import Rows, standard, tabulated_friction
from solutions.figures.charts import Chart
from solutions.model.assignment import records
from solutions.model.choices import Between, OneOf, same
from solutions.model.method import Method
from solutions.model.steps import Draw, Place
from solutions.model.units import UNITS
from solutions.model.values import Span
from solutions.physics import pipelines
from solutions.physics.hydraulics import bore_for_velocity, shaft_power
from variants.loading import DataSet, Loader
from variants.messages import _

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
work.given("density", "ρ", "kg/m3", _("Density of mine water"), default=1050, assumed=True)
work.given(
    "suction_height", _("H_suc"), "m", _("Height of the pump above the water"), default=3, within=(0, 10), assumed=True
)
work.given("suction_length", "l_1", "m", _("Length of the suction pipe"), default=10, assumed=True)
work.given(
    "suction_losses", "Σξ_1", "", _("Foot valve and bends"), default=4.9, within=(0, 100), assumed=True, printed=False
)
work.given(
    "gallery_length", _("l_gallery"), "m", _("Length of the pipe gallery"), default=35, within=(0, 10000), assumed=True
)
work.given(
    "delivery_losses",
    "Σξ_2",
    "",
    _("Gate valve, non-return valve and tee"),
    default=15.5,
    printed=False,
    within=(0, 100),
    assumed=True,
)
work.given("viscosity", "ν", "m2/s", _("Kinematic viscosity"), default=1e-6, assumed=True)
work.given(
    "motor_efficiency",
    _("η_drive"),
    "",
    _("Efficiency of motor and cables"),
    default=0.9,
    within=(0.1, 1),
    assumed=True,
)
work.given("peak_days", _("n_peak"), "", _("Days of peak inflow in a year"), default=60, within=(0, 365), assumed=True)
work.given("roughness", _("Δ_eq"), "mm", _("Equivalent roughness"), default=0.5, within=(0, 5))
work.given("g", "g", "m/s2", _("Acceleration of gravity"), default=9.81)

work.assume(
    _("The loss coefficients are those of the manual's example. Use the list given here, not the manual's appendix."),
    _("The manual gives no bores of the pumps' inlets, so those in the table are assumed."),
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


work.show(figures.installation)


# Steps 1 to 3

work.section(
    _("Choice of the pump"),
    _(
        "One pump must lift a day's normal inflow in 20 hours. Plot the point ($Q_least$, $H_est$) on the chart of "
        "zones. Any series whose zone holds it earns full points. If several do, take any, and keep it even if a later "
        "check fails."
    ),
)


@work.computed(_("Q_least"), "m3/h", _("Least flow of the pump"), r"\dfrac{24 \cdot <normal_inflow>}{20}")
def min_flow(normal_inflow: float) -> float:  # (1)
    return normal_inflow * DAY / LONGEST_PUMPING


@work.choice(_("η_pipe"), "", _("Efficiency of the pipeline"), note=_("From 0.90 to 0.95."))
def pipe_efficiency() -> Between:
    return Between(*PIPE_EFFICIENCIES, default=0.95)


@work.computed(_("H_est"), "m", _("Estimated head of the pump"), r"\dfrac{<geometric_head>}{<pipe_efficiency>}")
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
)
def pump(pumps: Pumps, min_flow: float, estimated_head: float) -> OneOf:
    return OneOf([name for each in pumps if each.holds(min_flow, estimated_head) for name in each.names])


work.show(figures.pump_table)


@work.helper()
def chosen(pump: str, pumps: Pumps) -> Pump:
    return next(each for each in pumps if pump in each.names)


# Steps 4 to 7

work.section(_("Stages and stability"), _("Use the chart of your series. It shows the head of one stage."))
FLOW, HEAD = Place("pump_chart", "flow"), Place("pump_chart", "head")


@work.reading(_("Q_best"), "m3/h", _("Flow at the best efficiency"), FLOW)
def optimal_flow(chosen: Pump) -> float:
    return chosen.optimum.flow


@work.reading("η_max", "%", _("Best efficiency"), Place("pump_chart", "efficiency"))
def best_efficiency(chosen: Pump) -> float:
    return chosen.optimum.efficiency


@work.reading(_("H_stage"), "m", _("Head of one stage at the best efficiency"), HEAD)
def stage_head(chosen: Pump) -> float:
    return chosen.optimum.stage_head


@work.reading(_("H_stage0"), "m", _("Head of one stage at zero flow"), HEAD)
def stage_shutoff_head(chosen: Pump) -> float:
    return chosen.heads.read(0)


@work.computed("z′", "", _("Stages needed"), r"\dfrac{<estimated_head>}{<stage_head>}")
def stages_needed(estimated_head: float, stage_head: float) -> float:
    return estimated_head / stage_head


@work.computed("z", "", _("Number of stages"), "", note=_("Round $z′$ up to a whole number."))
def stages(stages_needed: float) -> float:
    return ceil(stages_needed - 1e-9)


@work.computed("H_0", "m", _("Head with the gate valve shut"), r"<stages> \cdot <stage_shutoff_head>")
def shutoff_head(stages: float, stage_shutoff_head: float) -> float:
    return stages * stage_shutoff_head


@work.conclusion(_("Is the pump stable: $H_est$ ≤ 0.95·$H_0$?"), check=True)
def stable(estimated_head: float, shutoff_head: float) -> bool:
    return estimated_head <= 0.95 * shutoff_head


@work.conclusion(
    _("Drainage scheme"),
    {"direct": _("One lift, straight to the surface"), "staged": _("Several lifts, with a pumping station between")},
    note=_("One lift will do if your series can have the stages that you need."),
)
def drainage_scheme(chosen: Pump, stages: float) -> str:
    return "direct" if stages <= chosen.stages[-1] else "staged"


# Step 8

work.section(_("Bores of the pipes"))


@work.choice("v_2", "m/s", _("Velocity in the delivery pipe"), note=_("From 1.5 to 2.25 m/s."))
def delivery_velocity() -> Between:
    return Between(*DELIVERY_VELOCITIES, default=2)


@work.computed(
    "d′_2",
    "mm",
    _("Delivery bore needed"),
    r"\sqrt{\dfrac{4 \cdot <min_flow>}{3600 \cdot <delivery_velocity> \cdot π}}",
)
def delivery_bore_needed(min_flow: float, delivery_velocity: float) -> float:  # (3)
    return bore_for_velocity(min_flow, delivery_velocity)


@work.choice(
    "d_2",
    "mm",
    _("Bore of the delivery pipe"),
    options="bore_list",
    note=_("A standard bore in which $Q_least$ moves at 1.5 to 2.25 m/s, or the next larger one."),
)
def delivery_bore(bores: Rows, min_flow: float, delivery_bore_needed: float) -> OneOf:
    most, least = (bore_for_velocity(min_flow, velocity) for velocity in DELIVERY_VELOCITIES)
    return standard([row.bore for row in bores], least, delivery_bore_needed, most)


@work.choice(
    "v_1",
    "m/s",
    _("Velocity in the suction pipe"),
    note=_("From 0.8 to 1.75 m/s. Up to 1 m/s is safer against cavitation."),
)
def suction_velocity() -> Between:
    return Between(*SUCTION_VELOCITIES, default=CALM_SUCTION)


@work.computed(
    "d′_1", "mm", _("Suction bore needed"), r"\sqrt{\dfrac{4 \cdot <min_flow>}{3600 \cdot <suction_velocity> \cdot π}}"
)
def suction_bore_needed(min_flow: float, suction_velocity: float) -> float:  # (3)
    return bore_for_velocity(min_flow, suction_velocity)


@work.choice(
    "d_1",
    "mm",
    _("Bore of the suction pipe"),
    options="bore_list",
    note=_(
        "A standard bore at least 25 mm wider than $d_2$, in which $Q_least$ moves at 0.8 to 1.75 m/s, or the next "
        "larger one."
    ),
)
def suction_bore(bores: Rows, min_flow: float, suction_bore_needed: float, delivery_bore: float) -> OneOf:
    most, least = (bore_for_velocity(min_flow, velocity) for velocity in SUCTION_VELOCITIES)
    narrowest, wide = (delivery_bore + gap for gap in SUCTION_WIDER_BY)
    sizes = [row.bore for row in bores]
    return standard(sizes, max(least, narrowest), max(suction_bore_needed, narrowest), max(most, wide))


@work.conclusion(_("Is the suction pipe at least as wide as the pump's inlet?"))
def fits_inlet(suction_bore: float, chosen: Pump) -> bool:
    return suction_bore >= chosen.inlet - 1e-9


work.show(figures.bore_table)
work.show(figures.inlet_table)

# Step 9

work.section(
    _("Resistance of the pipeline"),
    _(
        "Index 1 is the suction pipe, and index 2 the delivery pipe. Values of $A$ from the manual's appendix are "
        "accepted too. Enter small numbers in full: 2.5·10⁻⁷ as 2.5E-7."
    ),
)
work.show(figures.fitting_table)
ADD_UP = _("Add up the coefficients of this pipe's fittings.")


# fittings.py has the coefficients. A course sets their sums.
@work.computed(
    "Σξ_1", "", _("Foot valve and bends"), r"<foot_valve_loss> + 2 \cdot <bend_loss>", formula_hidden=True, note=ADD_UP
)
def suction_fittings(foot_valve_loss: float, bend_loss: float) -> float:
    return foot_valve_loss + 2 * bend_loss


@work.computed(
    "Σξ_2",
    "",
    _("Gate valve, non-return valve and tee"),
    "<gate_loss> + <check_loss> + <tee_loss>",
    formula_hidden=True,
    note=ADD_UP,
)
def delivery_fittings(gate_loss: float, check_loss: float, tee_loss: float) -> float:
    return gate_loss + check_loss + tee_loss


@work.computed("l_2", "m", _("Length of the delivery pipe"), "<estimated_head> + <gallery_length>")
def delivery_length(estimated_head: float, gallery_length: float) -> float:
    return estimated_head + gallery_length


@work.computed("λ_1", "", _("Friction factor of pipe {pipe}", pipe=1), "")
def suction_friction(bores: Rows, suction_bore: float) -> float:  # The appendix, or (8)
    return tabulated_friction(bores, suction_bore)


@work.computed(
    _("A_len{pipe}", pipe=1),
    "h2/m6",
    _("Resistance of one metre of pipe {pipe}", pipe=1),
    r"\dfrac{8 \cdot <suction_friction>}{3600^2 \cdot π^2 \cdot <g> \cdot <suction_bore>^5}",
)
def suction_length_resistance(suction_friction: float, suction_bore: float, g: float) -> float:  # (6)
    return pipelines.length_resistance(suction_friction, suction_bore, g)


@work.computed(
    _("A_loc{pipe}", pipe=1),
    "h2/m5",
    _("Specific local resistance of pipe {pipe}", pipe=1),
    r"\dfrac{8}{3600^2 \cdot π^2 \cdot <g> \cdot <suction_bore>^4}",
)
def suction_local_resistance(suction_bore: float, g: float) -> float:  # (7)
    return pipelines.local_resistance(suction_bore, g)


@work.computed(
    "R_1",
    "h2/m5",
    _("Resistance of the suction pipe"),
    r"<suction_length_resistance> \cdot <suction_length> + <suction_local_resistance> \cdot <suction_fittings>",
)
def suction_resistance(
    suction_length_resistance: float, suction_length: float, suction_local_resistance: float, suction_fittings: float
) -> float:  # Under (5)
    return pipelines.resistance_with_fittings(
        suction_length_resistance, suction_length, suction_local_resistance, suction_fittings
    )


@work.computed("λ_2", "", _("Friction factor of pipe {pipe}", pipe=2), "")
def delivery_friction(bores: Rows, delivery_bore: float) -> float:  # The appendix, or (8)
    return tabulated_friction(bores, delivery_bore)


@work.computed(
    _("A_len{pipe}", pipe=2),
    "h2/m6",
    _("Resistance of one metre of pipe {pipe}", pipe=2),
    r"\dfrac{8 \cdot <delivery_friction>}{3600^2 \cdot π^2 \cdot <g> \cdot <delivery_bore>^5}",
)
def delivery_length_resistance(delivery_friction: float, delivery_bore: float, g: float) -> float:  # (6)
    return pipelines.length_resistance(delivery_friction, delivery_bore, g)


@work.computed(
    _("A_loc{pipe}", pipe=2),
    "h2/m5",
    _("Specific local resistance of pipe {pipe}", pipe=2),
    r"\dfrac{8}{3600^2 \cdot π^2 \cdot <g> \cdot <delivery_bore>^4}",
)
def delivery_local_resistance(delivery_bore: float, g: float) -> float:  # (7)
    return pipelines.local_resistance(delivery_bore, g)


@work.computed(
    "R_2",
    "h2/m5",
    _("Resistance of the delivery pipe"),
    r"<delivery_length_resistance> \cdot <delivery_length> + <delivery_local_resistance> \cdot <delivery_fittings>",
)
def delivery_resistance(
    delivery_length_resistance: float,
    delivery_length: float,
    delivery_local_resistance: float,
    delivery_fittings: float,
) -> float:  # Under (5)
    return pipelines.resistance_with_fittings(
        delivery_length_resistance, delivery_length, delivery_local_resistance, delivery_fittings
    )


@work.computed(_("R_total"), "h2/m5", _("Resistance of the pipeline"), "<suction_resistance> + <delivery_resistance>")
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
pipeline = work.table(_("The pipeline's curve"), tuple("123456"))


@pipeline.choice(
    "Q",
    "m3/h",
    _("Flow of the pump"),
    note=_("Six different flows from 0 to 2·$Q_best$, such as steps of $Q_best$/4 from zero."),
)
def flow(column: int, earlier: tuple[float, ...], optimal_flow: float) -> Between:
    quarters = [optimal_flow * count / 4 for count in (column - 1, *range(6))]
    free = [each for each in quarters if not any(same(each, other) for other in earlier)]
    return Between(0, 2 * optimal_flow, default=free[0], taken=earlier)


@pipeline.computed("Q²", "m6/h2", _("Square of the flow"), "<flow>^2")
def flow_squared(flow: float) -> float:
    return flow**2


@pipeline.computed("ΔH", "m", _("Head loss"), r"<resistance> \cdot <flow>^2")
def head_loss(resistance: float, flow: float) -> float:
    return pipelines.head_loss(resistance, flow)


@pipeline.computed("H", "m", _("Head that the pipeline needs"), "<geometric_head> + <head_loss>")
def pipeline_head(geometric_head: float, head_loss: float) -> float:  # (4)
    return geometric_head + head_loss


@pipeline.computed("H/z", "m", _("The same for one stage"), r"\dfrac{<pipeline_head>}{<stages>}")
def head_per_stage(pipeline_head: float, stages: float) -> float:
    return pipeline_head / stages


work.draws(
    "pipeline", _("The pipeline's curve"), Place("pump_chart", "head"), figures.drawn_pipeline,
    since="flow_row", until="working_flow", among="pump_charts",
)  # fmt: skip


@work.reading(_("Q_work"), "m3/h", _("Flow at the working point"), FLOW)
def working_flow(chosen: Pump, geometric_head: float, resistance: float, stages: float, pump_chart: Chart) -> Span:
    return chosen.working_flow(geometric_head / stages, resistance / stages, pump_chart)


@work.reading(
    _("H_stage,work"), "m", _("Head of one stage at the working point"), Place("pump_chart", "head", at="working_flow")
)
def working_stage_head(chosen: Pump, working_flow: float) -> float:
    return chosen.heads.read(working_flow)


@work.computed(_("H_work"), "m", _("Head at the working point"), r"<stages> \cdot <working_stage_head>")
def working_head(stages: float, working_stage_head: float) -> float:
    return stages * working_stage_head


@work.reading(
    _("η_work"), "%", _("Efficiency at the working point"), Place("pump_chart", "efficiency", at="working_flow")
)
def working_efficiency(chosen: Pump, working_flow: float) -> float:
    return chosen.efficiencies.read(working_flow)


@work.conclusion(_("Is $Q_work$ within the pump's working zone?"), check=True)
def in_working_zone(chosen: Pump, working_flow: float) -> bool:
    low, high = chosen.working_zone
    return low <= working_flow <= high


@work.conclusion(_("Is the pump economical: $η_work$ ≥ 0.85·$η_max$?"), check=True)
def economical(working_efficiency: float, best_efficiency: float) -> bool:
    return working_efficiency >= 0.85 * best_efficiency


# Step 11


@work.computed(
    _("H_vacuum"),
    "m",
    _("Vacuum at the pump's inlet"),
    r"<suction_height> + (<suction_length_resistance> \cdot <suction_length>"
    r" + <suction_local_resistance> \cdot (<suction_fittings> + 1)) \cdot <working_flow>^2",
)
def inlet_vacuum(
    suction_height: float,
    suction_length_resistance: float,
    suction_length: float,
    suction_local_resistance: float,
    suction_fittings: float,
    working_flow: float,
) -> float:  # (9), with its 1 added to Σξ, as in the manual's example
    inlet = suction_resistance(
        suction_length_resistance, suction_length, suction_local_resistance, suction_fittings + 1
    )
    return suction_height + head_loss(inlet, working_flow)


@work.reading(
    _("H_allow"), "m", _("Allowed vacuum at the working point"), Place("pump_chart", "vacuum", at="working_flow")
)
def allowed_vacuum(chosen: Pump, working_flow: float) -> float:
    return chosen.vacuums.read(working_flow)


@work.conclusion(_("Is the pump free of cavitation: $H_vacuum$ < $H_allow$?"), check=True)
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
)
def motor_power(
    working_flow: float, working_head: float, working_efficiency: float, density: float, g: float
) -> float:  # (10)
    return POWER_RESERVE * shaft_power(working_flow, working_head, working_efficiency, density, g)


@work.choice(
    _("N_rated"),
    "kW",
    _("Rating of the motor"),
    options="motor_list",
    note=_("A standard rating from $N_mot$ to 1.5·$N_mot$."),
)
def motor(motors: Rows, motor_power: float) -> OneOf:
    enough = sorted(row.power for row in motors if row.power >= motor_power)
    return OneOf([power for power in enough if power <= LARGEST_MOTOR * motor_power] or enough[:1])


@work.computed(
    _("T_norm"), "h", _("Hours of pumping a day at normal inflow"), r"\dfrac{24 \cdot <normal_inflow>}{<working_flow>}"
)
def normal_hours(normal_inflow: float, working_flow: float) -> float:  # (11)
    return DAY * normal_inflow / working_flow


@work.computed(
    _("T_peak"), "h", _("Hours of pumping a day at peak inflow"), r"\dfrac{24 \cdot <peak_inflow>}{<working_flow>}"
)
def peak_hours(peak_inflow: float, working_flow: float) -> float:  # (11)
    return normal_hours(peak_inflow, working_flow)


@work.conclusion(_("Is $T_norm$ at most 20 hours?"), check=True)
def pumps_in_time(normal_hours: float) -> bool:
    return normal_hours <= LONGEST_PUMPING


@work.computed(
    "W",
    "MWh",
    _("Energy used in a year"),
    r"\dfrac{<motor_power> \cdot ((365 - <peak_days>) \cdot <normal_hours> + <peak_days> \cdot <peak_hours>)}"
    r"{1.1 \cdot 1000 \cdot <motor_efficiency>}",
)
def yearly_energy(
    motor_power: float, normal_hours: float, peak_hours: float, peak_days: float, motor_efficiency: float
) -> float:
    running = (365 - peak_days) * normal_hours + peak_days * peak_hours
    return motor_power / POWER_RESERVE / motor_efficiency * running


work.show(figures.motor_table)

# The manual names the number of pumps among its aims, and gives no rule.

work.section(
    _("Number of pumps"),
    _(
        "The working pumps together must lift a day's normal inflow in 20 hours, and a day's peak inflow in 24. As "
        "many more stand by, and one more is under repair."
    ),
)


@work.computed(_("n_work"), "", _("Working pumps"), "", note=_("The least whole number that does both."))
def working_pumps(normal_hours: float, peak_hours: float) -> float:
    return ceil(max(normal_hours / LONGEST_PUMPING, peak_hours / DAY) - 1e-9)


@work.computed("n", "", _("Pumps in the installation"), "", note=_("Working, on standby and under repair."))
def pump_count(working_pumps: float) -> float:
    return 2 * working_pumps + 1


work.show(figures.printed_charts)
work.show(figures.worked_charts, worked=True)
