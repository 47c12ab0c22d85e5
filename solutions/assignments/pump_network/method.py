"""The manual's method, in its order. Numbers in brackets are the manual's formulas."""

from collections.abc import Mapping

from solutions.assignments.pump_network import figures
from solutions.assignments.pump_network.installation import PIPES, Pump, ReliefValve, Row, network_curve, relieved_flow
from solutions.figures.charts import Chart
from solutions.model.choices import Between
from solutions.model.method import Method
from solutions.model.steps import Draw, Place
from solutions.physics import centrifugal_pumps
from solutions.physics.curves import Curve
from solutions.physics.hydraulics import altshul_friction, pipe_head_loss, pressure_head, reynolds_number, shaft_power
from variants.loading import DataSet, Loader
from variants.messages import Text, _

work = Method(
    statement=[
        _(
            "A centrifugal pump lifts water at 20 °C from a supply tank to a receiving tank. Pipe 1 is in series with "
            "pipes 2 and 3, which run in parallel. Find the pump's working point and power. Then find them again with "
            "a throttle that changes the flow by $m$, with a relief valve, and with a speed that changes the flow by "
            "$m$. Find that speed."
        )
    ],
    formula_units=["kW", "rpm"],
)

# Given data

for pipe in PIPES:
    work.given(
        f"length_{pipe}",
        f"l_{pipe}",
        "m",
        _("Length of pipe {pipe}", pipe=pipe),
        fresh=Draw(10, 35 if pipe == 1 else 22, 1),
    )
    work.given(f"bore_{pipe}", f"d_{pipe}", "mm", _("Bore of pipe {pipe}", pipe=pipe), fresh=Draw(40, 60, 2))
work.given("roughness", _("Δ_eq"), "mm", _("Equivalent roughness"), within=(0, 5), fresh=(0.06, 0.08, 0.1))
work.given("geometric_head", _("H_geo"), "m", _("Geometric head"), within=(0, 1000), fresh=Draw(5, 10, 0.5))
work.given("pressure_1", "P_1", "kPa", _("Pressure in the supply tank"), within=(-100, 10000), fresh=Draw(10, 30, 5))
work.given(
    "pressure_2",
    "P_2",
    "kPa",
    _("Pressure in the receiving tank"),
    within=(-100, 10000),
    fresh=lambda pressure_1: Draw(pressure_1 + 5, 50, 5),
)
work.given("pump_type", "", "", _("Type of pump"), among=(1, 2, 3, 4, 5, 6, 7), fresh=Draw(1, 7, 1))
work.given("throttle_bore", "d_0", "mm", _("Bore of the throttle"), fresh=Draw(4.5, 7, 0.5), printed=False)
work.given(
    "throttle_coefficient",
    "μ",
    "",
    _("Discharge coefficient of the throttle"),
    fresh=Draw(0.5, 0.65, 0.05),
    printed=False,
)
work.given("flow_change", "m", "%", _("Change of flow"), within=(-90, 90), fresh=Draw(-30, -10, 5))
work.given("speed", "n", "rpm", _("Rated speed"), default=1250)
work.given("density", "ρ", "kg/m3", _("Density of water"), default=998)
work.given("bend_loss", "ζ", "", _("Loss coefficient of one bend"), default=0.33, within=(0, 100))
work.given("viscosity", "ν", "m2/s", _("Kinematic viscosity"), default=1.006e-6, assumed=True)
work.given("g", "g", "m/s2", _("Acceleration of gravity"), default=9.81, assumed=True)
for pipe, bends in zip(PIPES, (2, 0, 0), strict=True):
    label = _("Bends on pipe {pipe}", pipe=pipe)
    work.given(f"bends_{pipe}", f"k_{pipe}", "", label, default=bends, assumed=True, among=(0, 1, 2, 3, 4))

work.assume(
    _("The smooth bends ($R$ = 2$d$) are the only local losses. The table says which pipe has them."),
    _("Pipe 1 is taken to carry the network's flow, even when the relief valve is open."),
    _("The throttle is fully open until it is used for control."),
)


@work.remark
def curves_continued(pump: Pump, chart: Chart) -> Text | None:
    if figures.is_continued(pump, chart.x):
        return _(
            "Past the pump's last tabulated point, its curves go on along the line through the last two points "
            "(dashed)."
        )
    return None


@work.dataset
def pump_points(given: Mapping[str, float], load: Loader) -> DataSet:
    return load("pump-network-pumps").where(lambda row: row["pump_type"] == given["pump_type"])


@work.dataset
def valve_points(given: Mapping[str, float], load: Loader) -> DataSet:
    return load("pump-network-relief-valves").where(lambda row: row["pump_type"] == given["pump_type"])


work.show(figures.installation)
work.show(figures.tabulated_curves)

# Characteristics of the pipes

work.section(
    _("Characteristics of the pipes"),
    _(
        "Choose five different flows and use them for all three pipes. The flows below suit your variant; others "
        "should also reach past the working points. For each pipe and each flow, find the Reynolds number, the "
        "friction factor and the head loss."
    ),
)
work.show(figures.suggestion)
COLUMNS = tuple("12345")
flows = work.table(_("Flows"), COLUMNS)


@flows.choice("Q", "l/s", _("Flow"))
def flow(column: int, earlier: Row, suggested_flows: Row, pump: Pump) -> Between:
    free = [each for each in (suggested_flows[column - 1], *suggested_flows) if each not in earlier]
    return Between(0, pump.reach, default=free[0], taken=earlier)


table_1 = work.table(_("Pipe {pipe}", pipe=1), COLUMNS, repeats="flow")


@table_1.computed("Re", "", _("Reynolds number"), r"\dfrac{4 \cdot <flow>}{π \cdot <viscosity> \cdot <bore_1>}")
def reynolds_1(flow: float, bore_1: float, viscosity: float) -> float:  # (5)
    return reynolds_number(flow, bore_1, viscosity)


@table_1.computed(
    "λ",
    "",
    _("Friction factor"),
    r"0.11 \cdot \left(\dfrac{<roughness>}{<bore_1>} + \dfrac{68}{<reynolds_1>}\right)^{0.25}",
)
def friction_1(reynolds_1: float, roughness: float, bore_1: float) -> float | None:  # (4)
    return altshul_friction(reynolds_1, roughness, bore_1) if reynolds_1 else None


@table_1.computed(
    "h_w1",
    "m",
    _("Head loss"),
    r"0.0827 \cdot \left(\dfrac{<friction_1> \cdot <length_1>}{<bore_1>^5}"
    r" + \dfrac{<bends_1> \cdot <bend_loss>}{<bore_1>^4}\right) \cdot <flow>^2",
)
def head_loss_1(
    flow: float, friction_1: float, length_1: float, bore_1: float, bends_1: float, bend_loss: float, g: float
) -> float:  # (3)
    return pipe_head_loss(flow, friction_1, length_1, bore_1, bends_1 * bend_loss, g) if flow else 0.0


table_2 = work.table(_("Pipe {pipe}", pipe=2), COLUMNS, repeats="flow")


@table_2.computed("Re", "", _("Reynolds number"), r"\dfrac{4 \cdot <flow>}{π \cdot <viscosity> \cdot <bore_2>}")
def reynolds_2(flow: float, bore_2: float, viscosity: float) -> float:  # (5)
    return reynolds_number(flow, bore_2, viscosity)


@table_2.computed(
    "λ",
    "",
    _("Friction factor"),
    r"0.11 \cdot \left(\dfrac{<roughness>}{<bore_2>} + \dfrac{68}{<reynolds_2>}\right)^{0.25}",
)
def friction_2(reynolds_2: float, roughness: float, bore_2: float) -> float | None:  # (4)
    return altshul_friction(reynolds_2, roughness, bore_2) if reynolds_2 else None


@table_2.computed(
    "h_w2",
    "m",
    _("Head loss"),
    r"0.0827 \cdot \left(\dfrac{<friction_2> \cdot <length_2>}{<bore_2>^5}"
    r" + \dfrac{<bends_2> \cdot <bend_loss>}{<bore_2>^4}\right) \cdot <flow>^2",
)
def head_loss_2(
    flow: float, friction_2: float, length_2: float, bore_2: float, bends_2: float, bend_loss: float, g: float
) -> float:  # (3)
    return pipe_head_loss(flow, friction_2, length_2, bore_2, bends_2 * bend_loss, g) if flow else 0.0


table_3 = work.table(_("Pipe {pipe}", pipe=3), COLUMNS, repeats="flow")


@table_3.computed("Re", "", _("Reynolds number"), r"\dfrac{4 \cdot <flow>}{π \cdot <viscosity> \cdot <bore_3>}")
def reynolds_3(flow: float, bore_3: float, viscosity: float) -> float:  # (5)
    return reynolds_number(flow, bore_3, viscosity)


@table_3.computed(
    "λ",
    "",
    _("Friction factor"),
    r"0.11 \cdot \left(\dfrac{<roughness>}{<bore_3>} + \dfrac{68}{<reynolds_3>}\right)^{0.25}",
)
def friction_3(reynolds_3: float, roughness: float, bore_3: float) -> float | None:  # (4)
    return altshul_friction(reynolds_3, roughness, bore_3) if reynolds_3 else None


@table_3.computed(
    "h_w3",
    "m",
    _("Head loss"),
    r"0.0827 \cdot \left(\dfrac{<friction_3> \cdot <length_3>}{<bore_3>^5}"
    r" + \dfrac{<bends_3> \cdot <bend_loss>}{<bore_3>^4}\right) \cdot <flow>^2",
)
def head_loss_3(
    flow: float, friction_3: float, length_3: float, bore_3: float, bends_3: float, bend_loss: float, g: float
) -> float:  # (3)
    return pipe_head_loss(flow, friction_3, length_3, bore_3, bends_3 * bend_loss, g) if flow else 0.0


# The working point

work.section(
    _("The working point"),
    _("Use the first of the three charts; curves may run off its top."),
    _(
        "Draw the three loss curves, each from the origin. Add $h_w2$ and $h_w3$ as parallel pipes: at "
        "each head, add the flows. Add $h_w1$ to the result in series: at each flow, add the heads. Raise the sum by "
        "$H_geo$ + $H_p$ to get the network's curve $h_eq$. It meets the pump's curve $H_pump$ at the working point A."
    ),
)


@work.computed(_("H_p"), "m", _("Piezometric head"), r"\dfrac{<pressure_2> - <pressure_1>}{<density> \cdot <g>}")
def piezometric_head(pressure_1: float, pressure_2: float, density: float, g: float) -> float:  # (2)
    return pressure_head(pressure_2 - pressure_1, density, g)


# `losses_1` to `losses_3`, `pump_curve` and `efficiency_curve` are the curves on the chart, however the student joins
# their points. tolerances.py lists the ways.
@work.helper()
def network(
    geometric_head: float, piezometric_head: float, losses_1: Curve, losses_2: Curve, losses_3: Curve
) -> Curve:  # (1)
    return network_curve(geometric_head + piezometric_head, losses_1, losses_2, losses_3)


@work.reading("Q_A", "l/s", _("Flow at point {point}", point="A"), Place("chart", "flow", at="head_a"))
def flow_a(pump_curve: Curve, network: Curve) -> float:
    return pump_curve.falls_through(network.at)


@work.reading("H_A", "m", _("Head at point {point}", point="A"), Place("chart", "head", at="flow_a"))
def head_a(pump_curve: Curve, flow_a: float) -> float:
    return pump_curve(flow_a)


@work.reading("η_A", "%", _("Efficiency at point {point}", point="A"), Place("chart", "efficiency", at="flow_a"))
def efficiency_a(efficiency_curve: Curve, flow_a: float) -> float:
    return efficiency_curve(flow_a)


@work.computed(
    "N_A",
    "kW",
    _("Power at point {point}", point="A"),
    r"\dfrac{<flow_a> \cdot <head_a> \cdot <density> \cdot <g>}{1000 \cdot <efficiency_a>}",
)
def power_a(flow_a: float, head_a: float, efficiency_a: float, density: float, g: float) -> float:  # (6)
    return shaft_power(flow_a, head_a, efficiency_a, density, g)


HEADS = Place("chart", "head")
work.draws("network", _("The network's curve $h_eq$"), HEADS, "network", since="flow_row", until="flow_a")
for pipe in PIPES:
    label = _("The loss curve of pipe {pipe}", pipe=pipe)
    work.draws(f"pipe_{pipe}", label, HEADS, f"losses_{pipe}", since="flow_row", until="flow_row")
work.draws("parallel", _("Pipes 2 and 3 in parallel"), HEADS, figures.branches, since="flow_row", until="flow_a")
work.draws(
    "total_loss", _("The total loss of the three pipes"), HEADS, figures.total_loss, since="flow_row", until="flow_a"
)


def marks_point(name: str, place: Place) -> None:
    """The manual drops a perpendicular from each point, and a line can be found where a dot could not."""
    label = _("Point {point}, with its perpendicular to the axis of flows", point=name)

    @work.helper(f"perpendicular_{name}", uses={each: f"{each}_{name.lower()}" for each in ("flow", "head")})
    def perpendicular(flow: float, head: float) -> Curve:
        return figures.perpendicular(flow, head)

    work.draws(f"point_{name.lower()}", label, place, f"perpendicular_{name}")


marks_point("A", HEADS)

# Control by throttle

work.section(
    _("Control by throttle"),
    _("Work out the changed flow. Point A1 lies on the pump's curve at that flow; read the efficiency at it too."),
)


@work.computed("Q_A1", "l/s", _("Flow at point {point}", point="A1"), r"<flow_a> \cdot (1 + <flow_change>)")
def flow_a1(flow_a: float, flow_change: float) -> float:
    return flow_a * (1 + flow_change)


@work.reading("H_A1", "m", _("Head at point {point}", point="A1"), Place("chart", "head", at="flow_a1"))
def head_a1(pump_curve: Curve, flow_a1: float) -> float:
    return pump_curve(flow_a1)


@work.reading("η_A1", "%", _("Efficiency at point {point}", point="A1"), Place("chart", "efficiency", at="flow_a1"))
def efficiency_a1(efficiency_curve: Curve, flow_a1: float) -> float:
    return efficiency_curve(flow_a1)


@work.computed(
    "N_A1",
    "kW",
    _("Power at point {point}", point="A1"),
    r"\dfrac{<flow_a1> \cdot <head_a1> \cdot <density> \cdot <g>}{1000 \cdot <efficiency_a1>}",
)
def power_a1(flow_a1: float, head_a1: float, efficiency_a1: float, density: float, g: float) -> float:  # (7)
    return shaft_power(flow_a1, head_a1, efficiency_a1, density, g)


marks_point("A1", HEADS)


@work.remark
def throttle_raises_flow(flow_change: float) -> Text | None:
    if flow_change > 0:
        return _("Your $m$ is positive, and no real throttle can raise a flow. Construct point A1 all the same.")
    return None


# Control by relief valve

work.section(
    _("Control by relief valve"),
    _("Copy $h_eq$ to the second chart."),
    _(
        "Draw the valve's line $H_valve$ through its two points; below the first, the valve is shut. At each head, "
        "subtract the valve's flow from the pump's. This joint curve meets $h_eq$ at point A2. Read the efficiency at "
        "$Q_A2$."
    ),
)


@work.reading("Q_A2", "l/s", _("Flow at point {point}", point="A2"), Place("chart", "flow", at="head_a2"))
def flow_a2(pump_curve: Curve, relief_valve: ReliefValve, network: Curve) -> float:  # (8)
    return relieved_flow(pump_curve, relief_valve, network)


@work.reading("H_A2", "m", _("Head at point {point}", point="A2"), Place("chart", "head", at="flow_a2"))
def head_a2(pump_curve: Curve, relief_valve: ReliefValve, network: Curve) -> float:
    return network(flow_a2(pump_curve, relief_valve, network))


@work.reading("η_A2", "%", _("Efficiency at point {point}", point="A2"), Place("chart", "efficiency", at="flow_a2"))
def efficiency_a2(efficiency_curve: Curve, flow_a2: float) -> float:
    return efficiency_curve(flow_a2)


@work.computed(
    "N_A2",
    "kW",
    _("Power at point {point}", point="A2"),
    r"\dfrac{<flow_a2> \cdot <head_a2> \cdot <density> \cdot <g>}{1000 \cdot <efficiency_a2>}",
)
def power_a2(flow_a2: float, head_a2: float, efficiency_a2: float, density: float, g: float) -> float:  # (9)
    return shaft_power(flow_a2, head_a2, efficiency_a2, density, g)


WITH_THE_VALVE = Place("valve_chart", "head")
work.draws("relief", _("The joint curve of pump and valve"), WITH_THE_VALVE, figures.joint_curve)
work.draws("valve_line", _("The relief valve's line"), WITH_THE_VALVE, figures.valve_line)
marks_point("A2", WITH_THE_VALVE)

# Control by speed

work.section(
    _("Control by speed"),
    _("Copy $h_eq$ to the third chart."),
    _(
        "Point A3 lies on the network's curve $h_eq$ at the changed flow; read the efficiency at that flow. Draw the "
        "parabola of similar duties $H$ = $C$·$Q$² through A3. It meets the pump's curve at point B."
    ),
)


@work.computed("Q_A3", "l/s", _("Flow at point {point}", point="A3"), r"<flow_a> \cdot (1 + <flow_change>)")
def flow_a3(flow_a: float, flow_change: float) -> float:
    return flow_a1(flow_a, flow_change)


@work.reading("H_A3", "m", _("Head at point {point}", point="A3"), Place("chart", "head", at="flow_a3"))
def head_a3(network: Curve, flow_a3: float) -> float:
    return network(flow_a3)


@work.reading("η_A3", "%", _("Efficiency at point {point}", point="A3"), Place("chart", "efficiency", at="flow_a3"))
def efficiency_a3(efficiency_curve: Curve, flow_a3: float) -> float:
    return efficiency_curve(flow_a3)


@work.computed(
    "N_A3",
    "kW",
    _("Power at point {point}", point="A3"),
    r"\dfrac{<flow_a3> \cdot <head_a3> \cdot <density> \cdot <g>}{1000 \cdot <efficiency_a3>}",
)
def power_a3(flow_a3: float, head_a3: float, efficiency_a3: float, density: float, g: float) -> float:  # (10)
    return shaft_power(flow_a3, head_a3, efficiency_a3, density, g)


@work.computed("C", "s2/m5", _("Constant of the parabola"), r"\dfrac{<head_a3>}{<flow_a3>^2}")
def parabola_constant(head_a3: float, flow_a3: float) -> float:  # (14)
    return head_a3 / flow_a3**2


@work.reading("Q_B", "l/s", _("Flow at point {point}", point="B"), Place("chart", "flow", at="head_b"))
def flow_b(pump_curve: Curve, parabola_constant: float) -> float:  # (15)
    return pump_curve.falls_through(lambda flows: centrifugal_pumps.similar_head(parabola_constant, flows))


@work.reading("H_B", "m", _("Head at point {point}", point="B"), Place("chart", "head", at="flow_b"))
def head_b(pump_curve: Curve, flow_b: float) -> float:
    return pump_curve(flow_b)


@work.computed("n_x", "rpm", _("New speed"), r"<speed> \cdot \dfrac{<flow_a3>}{<flow_b>}")
def new_speed(speed: float, flow_a3: float, flow_b: float) -> float:  # (16). other_ways.py has (17).
    return centrifugal_pumps.speed_for_flow(speed, flow=flow_b, new_flow=flow_a3)


WITH_THE_SPEED = Place("speed_chart", "head")
work.draws("parabola", _("The parabola of similar duties"), WITH_THE_SPEED, figures.parabola, until="flow_b")
marks_point("A3", WITH_THE_SPEED)
marks_point("B", WITH_THE_SPEED)

# The three ways compared

work.section(
    _("The three ways of control compared"),
    _(
        "Find how each way changes the power that the pump takes at point A. A saving is negative. With the relief "
        "valve open, the pump carries the valve's flow too, so find its own duty first: it lies on the pump's curve "
        "at the head $H_A2$."
    ),
    _(
        "The relief valve delivers another flow than the other two, so do not rank these three changes. Compare the "
        "ways at the one flow $Q_A3$. A valve that was reset for it would leave the pump on its own curve, at the "
        "head $H_A3$."
    ),
)
CHANGE = r"\dfrac{<power> - <power_a>}{<power_a>}"


@work.computed("δN_1", "%", _("Change of power with the throttle"), CHANGE, uses={"power": "power_a1"})
def power_change_a1(power: float, power_a: float) -> float:
    return (power - power_a) / power_a


@work.reading(_("Q_pump"), "l/s", _("The pump's own flow with the valve"), Place("chart", "flow", at="head_a2"))
def flow_pump(flow_a2: float, head_a2: float, relief_valve: ReliefValve) -> float:
    return flow_a2 + float(relief_valve.spill(head_a2))


@work.reading(_("η_pump"), "%", _("Efficiency at that flow"), Place("chart", "efficiency", at="flow_pump"))
def efficiency_pump(efficiency_curve: Curve, flow_pump: float) -> float:
    return efficiency_curve(flow_pump)


@work.computed(
    _("N_pump"),
    "kW",
    _("The pump's own power with the valve"),
    r"\dfrac{<flow_pump> \cdot <head_a2> \cdot <density> \cdot <g>}{1000 \cdot <efficiency_pump>}",
)
def power_pump(flow_pump: float, head_a2: float, efficiency_pump: float, density: float, g: float) -> float:
    return shaft_power(flow_pump, head_a2, efficiency_pump, density, g)


@work.computed("δN_2", "%", _("Change of power with the relief valve"), CHANGE, uses={"power": "power_pump"})
def power_change_a2(power: float, power_a: float) -> float:
    return power_change_a1(power, power_a)


@work.computed("δN_3", "%", _("Change of power with the new speed"), CHANGE, uses={"power": "power_a3"})
def power_change_a3(power: float, power_a: float) -> float:
    return power_change_a1(power, power_a)


@work.conclusion(
    _("Ways that can deliver the flow $Q_A3$"),
    {
        "all": _("all three"),
        "valves": _("only the throttle and the relief valve"),
        "speed": _("only the change of speed"),
    },
)
def reaching_ways(flow_a: float, flow_a3: float) -> str:
    return "speed" if flow_a3 > flow_a else "all"


@work.conclusion(
    _("Of those, the way that takes the least power at $Q_A3$"),
    {"throttle": _("throttle"), "relief valve": _("relief valve"), "speed": _("change of speed")},
)
def least_power(flow_a: float, flow_a3: float, power_a1: float, power_a3: float) -> str:
    # A relief valve never wins: its pump makes the slowed pump's head, for more flow.
    return "throttle" if flow_a3 <= flow_a and power_a1 < power_a3 else "speed"


work.show(figures.blank_charts)
work.show(figures.worked_charts, worked=True)
