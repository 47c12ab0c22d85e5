"""The manual's method, in its order. Numbers in brackets are the manual's formulas."""

from collections.abc import Mapping
from math import sqrt

from solutions.assignments.pump_network import figures
from solutions.assignments.pump_network.installation import (
    Pipe,
    Pump,
    ReliefValve,
    drawn_losses,
    network_curve,
    relieved_flow,
)
from solutions.drawing.figures import Chart, round_up
from solutions.model.choices import Between
from solutions.model.method import Method
from solutions.model.slips import FORGOTTEN_G, Slip, forgotten_efficiency, radius_for
from solutions.model.steps import Draw, Place
from solutions.model.values import Span
from solutions.physics.curves import Curve, Join, in_series
from solutions.physics.hydraulics import altshul_friction, pipe_head_loss, pressure_head, reynolds_number, shaft_power
from variants.loading import DataSet, Loader
from variants.messages import Text, _

PIPES = (1, 2, 3)
Row = tuple[float, ...]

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
work.given("throttle_bore", "d_0", "mm", _("Bore of the throttle"), fresh=Draw(4.5, 7, 0.5))
work.given("throttle_coefficient", "μ", "", _("Discharge coefficient of the throttle"), fresh=Draw(0.5, 0.65, 0.05))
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
    _("The throttle is fully open until it is used for control. Its $d_0$ and $μ$ are not needed in any step."),
    _("Past the pump's last tabulated point, its curves go on along the line through the last two points (dashed)."),
)


@work.dataset
def pump_points(given: Mapping[str, float], load: Loader) -> DataSet:
    return load("pump-network-pumps").where(lambda row: row["pump_type"] == given["pump_type"])


@work.dataset
def valve_points(given: Mapping[str, float], load: Loader) -> DataSet:
    return load("pump-network-relief-valves").where(lambda row: row["pump_type"] == given["pump_type"])


work.figure()(figures.installation)
work.figure()(figures.tabulated_curves)

# The installation as the givens describe it. It sets the chart's scales and the suggested flows.

for pipe in PIPES:
    own = {name: f"{name}_{pipe}" for name in ("length", "bore", "bends")}
    work.helper(f"pipe_{pipe}", uses=own)(Pipe)
work.helper("pump", uses={"points": "pump_points"})(Pump)
work.helper("relief_valve", uses={"points": "valve_points"})(ReliefValve)


@work.helper()
def true_network(
    pump: Pump,
    pipe_1: Pipe,
    pipe_2: Pipe,
    pipe_3: Pipe,
    geometric_head: float,
    pressure_1: float,
    pressure_2: float,
    density: float,
    g: float,
) -> Curve:
    static_head = geometric_head + piezometric_head(pressure_1, pressure_2, density, g)
    return network_curve(static_head, *(each.losses(pump.reach) for each in (pipe_1, pipe_2, pipe_3)))


@work.helper()
def largest_flow(pump: Pump, true_network: Curve, flow_change: float) -> float:
    """The most that the network carries at any of the points."""
    return pump.heads().falls_through(true_network.at) * max(1, 1 + flow_change)


@work.helper()
def suggested_flows(largest_flow: float) -> Row:
    """Round flows that just cover the work. Five over the pump's whole range are too coarse for a steep network."""
    step = round_up(largest_flow * 1.05 / 5, series=(1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8))
    return tuple(step * column for column in range(1, 6))


work.helper("chart")(figures.pump_chart)

# Characteristics of the pipes

work.section(
    _("Characteristics of the pipes"),
    _(
        "Choose five different flows and use them for all three pipes. The flows below suit your variant; others "
        "should also reach past the working points. For each pipe and each flow, find the Reynolds number, the "
        "friction factor and the head loss."
    ),
)
work.figure()(figures.suggestion)
COLUMNS = tuple("12345")
flows = work.table(_("Flows"), COLUMNS, weight=1)


@flows.choice("Q", "l/s", _("Flow"))
def flow(column: int, earlier: Row, suggested_flows: Row, pump: Pump) -> Between:
    free = [each for each in (suggested_flows[column - 1], *suggested_flows) if each not in earlier]
    return Between(0, pump.reach, default=free[0], taken=earlier)


def reynolds(flow: float, bore: float, viscosity: float) -> float:  # (5)
    return reynolds_number(flow, bore, viscosity)


def friction(reynolds: float, roughness: float, bore: float) -> float | None:  # (4)
    return altshul_friction(reynolds, roughness, bore) if reynolds else None


def head_loss(
    flow: float, friction: float, length: float, bore: float, bends: float, bend_loss: float, g: float
) -> float:  # (3)
    return pipe_head_loss(flow, friction, length, bore, bends * bend_loss, g) if flow else 0.0


BENDS_LEFT_OUT = Slip("bends_left_out", _("The losses in the bends seem to be left out."), {"bends": lambda _: 0})

for pipe in PIPES:
    table = work.table(_("Pipe {pipe}", pipe=pipe), COLUMNS, weight=2, repeats="flow")
    own = {name: f"{name}_{pipe}" for name in ("length", "bore", "bends", "reynolds", "friction")}
    table.computed(
        "Re",
        "",
        _("Reynolds number"),
        r"\dfrac{4 \cdot <flow>}{π \cdot <viscosity> \cdot <bore>}",
        key=f"reynolds_{pipe}",
        uses=own,
        slips=[radius_for("bore")],
    )(reynolds)
    table.computed(
        "λ",
        "",
        _("Friction factor"),
        r"0.11 \cdot \left(\dfrac{<roughness>}{<bore>} + \dfrac{68}{<reynolds>}\right)^{0.25}",
        key=f"friction_{pipe}",
        uses=own,
    )(friction)
    table.computed(
        f"h_w{pipe}",
        "m",
        _("Head loss"),
        r"0.0827 \cdot \left(\dfrac{<friction> \cdot <length>}{<bore>^5}"
        r" + \dfrac{<bends> \cdot <bend_loss>}{<bore>^4}\right) \cdot <flow>^2",
        key=f"head_loss_{pipe}",
        uses=own,
        slips=[BENDS_LEFT_OUT, radius_for("bore")],
    )(head_loss)

# The curves as a student draws them. The reference has the pipes' true curves, and smooth curves for the pump.

work.construction("pump_join", list(Join))
work.construction("pipe_join", [None, Join.STRAIGHT, Join.SMOOTH, Join.TREND_2])


@work.helper()
def pump_curve(pump: Pump, pump_join: Join, chart: Chart) -> Curve:
    return pump.heads(pump_join, miss=2 * chart.axes["head"].minor)


@work.helper()
def efficiency_curve(pump: Pump, pump_join: Join, chart: Chart) -> Curve:
    return pump.efficiencies(pump_join, miss=2 * chart.axes["efficiency"].minor)


def loss_curve(pipe: Pipe, flow_row: Row, losses: Row, pipe_join: Join | None, pump: Pump, chart: Chart) -> Curve:
    if pipe_join is None:
        return pipe.losses(pump.reach)
    return drawn_losses(flow_row, losses, pipe_join, miss=2 * chart.axes["head"].minor)


for pipe in PIPES:
    work.helper(f"losses_{pipe}", uses={"pipe": f"pipe_{pipe}", "losses": f"head_loss_{pipe}_row"})(loss_curve)


@work.helper()
def network(
    geometric_head: float, piezometric_head: float, losses_1: Curve, losses_2: Curve, losses_3: Curve
) -> Curve:  # (1)
    return network_curve(geometric_head + piezometric_head, losses_1, losses_2, losses_3)


@work.mistake("network", _("Pipes 2 and 3 seem to be added as if in series. In parallel, flows add at equal heads."))
def parallel_as_series(
    geometric_head: float, piezometric_head: float, losses_1: Curve, losses_2: Curve, losses_3: Curve
) -> Curve:
    losses = in_series(losses_1, in_series(losses_2, losses_3))
    return Curve(losses.xs, losses.ys + geometric_head + piezometric_head)


@work.mistake("network", _("The network's curve seems to start from zero. It starts from the static head."))
def static_head_left_out(losses_1: Curve, losses_2: Curve, losses_3: Curve) -> Curve:
    return network_curve(0, losses_1, losses_2, losses_3)


# The same readings and the same power recur at every point.


def height(curve: Curve, flow: float) -> float:
    return curve(flow)


def read_head(point: str, curve: str) -> None:
    flow = f"flow_{point.lower()}"
    label, place = _("Head at point {point}", point=point), Place("chart", "head", at=flow)
    work.reading(f"H_{point}", "m", label, place, key=f"head_{point.lower()}", uses={"curve": curve, "flow": flow})(
        height
    )


def read_efficiency_and_find_power(point: str) -> None:  # (6), (7), (9), (10)
    own = {name: f"{name}_{point.lower()}" for name in ("flow", "head", "efficiency")}
    work.reading(
        f"η_{point}",
        "%",
        _("Efficiency at point {point}", point=point),
        Place("chart", "efficiency", at=own["flow"]),
        key=own["efficiency"],
        uses={**own, "curve": "efficiency_curve"},
        at_most=1,
    )(height)
    work.computed(
        f"N_{point}",
        "kW",
        _("Power at point {point}", point=point),
        r"\dfrac{<flow> \cdot <head> \cdot <density> \cdot <g>}{1000 \cdot <efficiency>}",
        key=f"power_{point.lower()}",
        uses=own,
        slips=[FORGOTTEN_G, forgotten_efficiency("efficiency")],
    )(shaft_power)


# The working point

work.section(
    _("The working point"),
    _(
        "Use the chart on the last page; curves may run off its top. "
        "Draw the three loss curves, each from the origin. Add $h_w2$ and $h_w3$ as parallel pipes: at "
        "each head, add the flows. Add $h_w1$ to the result in series: at each flow, add the heads. Raise the sum by "
        "$H_geo$ + $H_p$ to get the network's curve $h_eq$. It meets the pump's curve $H_pump$ at the working point A."
    ),
)


@work.computed(
    _("H_p"),
    "m",
    _("Piezometric head"),
    r"\dfrac{<pressure_2> - <pressure_1>}{<density> \cdot <g>}",
    signed=True,
    floor=0.001,
    slips=[FORGOTTEN_G],
)
def piezometric_head(pressure_1: float, pressure_2: float, density: float, g: float) -> float:  # (2)
    return pressure_head(pressure_2 - pressure_1, density, g)


@work.reading("Q_A", "l/s", _("Flow at point {point}", point="A"), Place("chart", "flow", at="head_a"), weight=2)
def flow_a(pump_curve: Curve, network: Curve) -> float:
    return pump_curve.falls_through(network.at)


read_head("A", "pump_curve")


@work.also("head_a")
def head_where_the_curves_meet(pump_curve: Curve, network: Curve) -> float:
    return pump_curve(flow_a(pump_curve, network))


read_efficiency_and_find_power("A")

# Control by throttle

work.section(
    _("Control by throttle"),
    _("Work out the changed flow. Point A1 lies on the pump's curve at that flow; read the efficiency at it too."),
)
CHANGED_FLOW = r"<flow_a> \cdot (1 + <flow_change>)"
WRONG_SIGN = Slip(
    "sign_of_change", _("The change of flow seems to have the wrong sign."), {"flow_change": lambda m: -m}
)


@work.computed("Q_A1", "l/s", _("Flow at point {point}", point="A1"), CHANGED_FLOW, slips=[WRONG_SIGN])
def flow_a1(flow_a: float, flow_change: float) -> float:
    return flow_a * (1 + flow_change)


read_head("A1", "pump_curve")
work.mistake(
    "head_a1",
    _("The head seems to be read on the network's curve, not the pump's."),
    name="read_on_network",
    uses={"curve": "network"},
)(height)
read_efficiency_and_find_power("A1")


@work.remark
def throttle_raises_flow(flow_change: float) -> Text | None:
    if flow_change > 0:
        return _("Your $m$ is positive, and no real throttle can raise a flow. Construct point A1 all the same.")
    return None


# Control by relief valve

work.section(
    _("Control by relief valve"),
    _(
        "Draw the valve's line $H_valve$ through its two points; below the first, the valve is shut. At each head, "
        "subtract the valve's flow from the pump's. This joint curve meets $h_eq$ at point A2. Read the efficiency at "
        "$Q_A2$."
    ),
)


@work.reading("Q_A2", "l/s", _("Flow at point {point}", point="A2"), Place("chart", "flow", at="head_a2"), weight=2)
def flow_a2(pump_curve: Curve, relief_valve: ReliefValve, network: Curve) -> float:  # (8)
    return relieved_flow(pump_curve, relief_valve, network)


@work.reading("H_A2", "m", _("Head at point {point}", point="A2"), Place("chart", "head", at="flow_a2"))
def head_a2(pump_curve: Curve, relief_valve: ReliefValve, network: Curve) -> float:
    return network(flow_a2(pump_curve, relief_valve, network))


work.also("head_a2", uses={"curve": "network", "flow": "flow_a2"})(height)


@work.also("head_a2")
def head_on_the_joint_curve(pump_curve: Curve, relief_valve: ReliefValve, flow_a2: float) -> float:
    return relief_valve.beside(pump_curve)(flow_a2)


read_efficiency_and_find_power("A2")


@work.helper(symbol=_("Q_pump"), unit="l/s")
def pump_flow_a2(flow_a2: float, head_a2: float, relief_valve: ReliefValve) -> float:
    return flow_a2 + float(relief_valve.spill(head_a2))


@work.helper()
def pump_flows_a2(pump_flow_a2: float, head_a2: float, relief_valve: ReliefValve, chart: Chart) -> Span:
    """The pump's own flow is read off the chart too, though no step asks for it."""
    slack = chart.x.minor + float(
        relief_valve.spill(head_a2 + chart.axes["head"].minor / 2) - relief_valve.spill(head_a2)
    )
    return Span(pump_flow_a2, pump_flow_a2 - slack, pump_flow_a2 + slack)


@work.also("efficiency_a2", _("Also accepted: at the pump's own flow $Q_pump$, which is $Q_A2$ plus the valve's flow."))
def efficiency_with_the_spill(efficiency_curve: Curve, pump_flows_a2: Span) -> Span:
    ends = sorted(map(efficiency_curve, (pump_flows_a2.low, pump_flows_a2.high)))
    return Span(efficiency_curve(pump_flows_a2.value), *ends)


@work.also(
    "power_a2",
    _("Also accepted: with the pump's own flow."),
    r"\dfrac{<pump_flow_a2> \cdot <head> \cdot <density> \cdot <g>}{1000 \cdot <efficiency>}",
)
def power_with_the_spill(
    pump_flow_a2: float, pump_flows_a2: Span, head: float, efficiency: float, density: float, g: float
) -> Span:
    flows = (pump_flow_a2, pump_flows_a2.low, pump_flows_a2.high)
    return Span(*(shaft_power(each, head, efficiency, density, g) for each in flows))


# Control by speed

work.section(
    _("Control by speed"),
    _(
        "Point A3 lies on the network's curve $h_eq$ at the changed flow; read the efficiency at that flow. Draw the "
        "parabola of similar duties $H$ = $C$·$Q$² through A3. It meets the pump's curve at point B."
    ),
)
work.computed(
    "Q_A3", "l/s", _("Flow at point {point}", point="A3"), CHANGED_FLOW, key="flow_a3", weight=0.5, slips=[WRONG_SIGN]
)(flow_a1)


@work.also("flow_a3")
def as_at_the_throttle(flow_a1: float) -> float:
    return flow_a1


read_head("A3", "network")
work.mistake(
    "head_a3",
    _("The head seems to be read on the pump's curve, not the network's."),
    name="read_on_pump",
    uses={"curve": "pump_curve"},
)(height)
read_efficiency_and_find_power("A3")
work.also(
    "efficiency_a3", _("Also accepted: at $Q_B$, since similar duties have one efficiency."), uses={"flow": "flow_b"}
)(height)


@work.computed("C", "s2/m5", _("Constant of the parabola"), r"\dfrac{<head_a3>}{<flow_a3>^2}")
def parabola_constant(head_a3: float, flow_a3: float) -> float:  # (14)
    return head_a3 / flow_a3**2


@work.reading("Q_B", "l/s", _("Flow at point {point}", point="B"), Place("chart", "flow", at="head_b"))
def flow_b(pump_curve: Curve, parabola_constant: float) -> float:  # (15)
    return pump_curve.falls_through(lambda flows: parabola_constant * flows**2)


read_head("B", "pump_curve")


@work.also("head_b")
def head_where_the_parabola_meets(pump_curve: Curve, parabola_constant: float) -> float:
    return pump_curve(flow_b(pump_curve, parabola_constant))


@work.computed("n_x", "rpm", _("New speed"), r"<speed> \cdot \dfrac{<flow_a3>}{<flow_b>}")
def new_speed(speed: float, flow_a3: float, flow_b: float) -> float:  # (16)
    return speed * flow_a3 / flow_b


@work.also("new_speed", _("Or from the heads."), r"<speed> \cdot \sqrt{\dfrac{<head_a3>}{<head_b>}}")
def new_speed_by_heads(speed: float, head_a3: float, head_b: float) -> float:  # (17)
    return speed * sqrt(head_a3 / head_b)


@work.mistake("new_speed", _("The ratio seems to be upside down."))
def ratio_inverted(speed: float, flow_a3: float, flow_b: float) -> float:
    return new_speed(speed, flow_b, flow_a3)


work.figure()(figures.blank_chart)
work.figure(worked=True)(figures.worked_charts)

# What can be wrong with a variant


@work.audit
def past_the_table(pump: Pump, flow_a: float, flow_a1: float, flow_b: float, pump_flow_a2: float) -> Text | None:
    needed = {"A": flow_a, "A1": flow_a1, "A2": pump_flow_a2, "B": flow_b}
    if past := tuple(point for point, each in needed.items() if each > pump.last_flow):
        excess = round(100 * (max(needed.values()) / pump.last_flow - 1), 1)
        return _(
            "The pump works up to {excess} % past its last tabulated flow, at {points}.", excess=excess, points=past
        )
    return None


@work.audit
def throttle_cannot(flow_a: float, flow_a1: float) -> Text | None:
    return _("The throttle is asked to raise the flow, which no throttle can do.") if flow_a1 > flow_a else None


@work.audit
def valve_stays_shut(relief_valve: ReliefValve, head_a2: float) -> Text | None:
    return None if relief_valve.spill(head_a2) else _("The relief valve stays shut, so point A2 is point A.")
