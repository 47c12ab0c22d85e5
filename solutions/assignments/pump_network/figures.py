"""What the sheet and the key show: the scheme, the tabulated curves and the chart."""

from dataclasses import replace

import numpy as np

from solutions.assignments.pump_network.installation import Pump, ReliefValve, network_curve, relieved_flow
from solutions.figures.charts import Axis, Chart, DataTable, Heading, Line, Panel, Point
from solutions.figures.schemes import Dimension, Label, Pipe, Scheme, Stroke, Symbol, Tank
from solutions.physics.centrifugal_pumps import similar_head
from solutions.physics.curves import Curve, in_parallel
from variants.messages import Text, _

FLOW = Heading(symbol="Q", unit="l/s")
HEAD = Heading(symbol="H", unit="m")


def installation(bends_1: float, bends_2: float, bends_3: float) -> Scheme:
    """It shows the usual two bends. A course may set others."""
    as_drawn = (bends_1, bends_2, bends_3) == (2, 0, 0)
    return Scheme(
        _("The installation") if as_drawn else _("The installation (its bends are those of the table, not as drawn)"),
        width=160,
        height=56,
        parts=(
            Tank((4, 2), 26, 22, depth=16, closed=True),
            Tank((118, 26), 28, 28, depth=21, closed=True),
            Pipe(((30, 12), (42, 12), (42, 36), (92, 36)), bend=4),
            Pipe(((92, 36), (118, 43))),
            Pipe(((92, 36), (118, 29))),
            Pipe(((69, 36), (69, 5), (30, 5)), width=0.35),
            Symbol("dot", (69, 36)),
            Symbol("dot", (92, 36)),
            Symbol("pump", (57, 36)),
            Symbol("valve", (80, 36)),
            Symbol("relief valve", (69, 24), angle=-90),
            Symbol("arrow", (54, 5), angle=180),
            Symbol("arrow", (106, 39.8), angle=15),
            Symbol("arrow", (106, 32.2), angle=-15),
            Label((13, 21), "$P_1$"),
            Label((132, 50.7), "$P_2$"),
            Label((35.5, 29), "$l_1$, $d_1$"),
            Label((103, 44.5), "$l_2$, $d_2$"),
            Label((103, 27.5), "$l_3$, $d_3$"),
            Label((5, 30), "1", to=(9, 24)),
            Label((51, 46), "2", to=(55, 39.5)),
            Label((76, 46), "3", to=(79, 37)),
            Label((59, 24), "4", to=(67.5, 23)),
            Label((124, 21.5), "5", to=(128, 26)),
            Stroke(((30, 18), (153, 18)), dashed=True),
            Stroke(((146, 47), (153, 47)), dashed=True),
            Dimension((151, 18), (151, 47), _("$H_geo$")),
        ),
        legend=(_("supply tank"), _("centrifugal pump"), _("throttle"), _("relief valve"), _("receiving tank")),
    )


def tabulated_curves(pump: Pump, relief_valve: ReliefValve) -> list[DataTable]:
    pump_points = tuple((point.flow, point.head, point.efficiency) for point in pump.points)
    valve_points = tuple((point.flow, point.head) for point in relief_valve.points)
    return [
        DataTable(
            _("The pump's characteristic"), (FLOW, HEAD, Heading(symbol="η", unit="%")), pump_points, sideways=True
        ),
        DataTable(_("The relief valve's characteristic"), (FLOW, HEAD), valve_points, sideways=True),
    ]


def suggestion(suggested_flows: tuple[float, ...], pump: Pump) -> DataTable:
    title = _("Suggested flows (any from 0 to {limit} l/s are allowed)", limit=1000 * pump.reach)
    return DataTable(title, (FLOW,), tuple((flow,) for flow in suggested_flows), sideways=True)


def is_continued(pump: Pump, flow: Axis) -> bool:
    """Whether the chart has room for the curves past the pump's table."""
    return flow.high > 1.01 * pump.last_flow


def pump_chart(
    pump: Pump, relief_valve: ReliefValve, true_network: Curve, largest_flow: float, suggested_flows: tuple[float, ...]
) -> Chart:
    """The pump's curves, on scales that leave room for every construction of this variant."""
    heads, efficiencies, last = pump.heads(), pump.efficiencies(), pump.last_flow
    relieved = relieved_flow(heads, relief_valve, true_network)
    pump_flow = relieved + relief_valve.spill(true_network(relieved))
    flow = Axis.fitting("flow", "Q", "l/s", max(last, *suggested_flows, 1.05 * pump_flow), 150)
    top = 1.05 * max(heads.ys.max(), true_network(largest_flow))
    head = Axis.fitting("head", "H", "m", top, 100, whole=True)
    continued = flow.high > 1.08 * last
    return Chart(
        _("The pump's curves at the rated speed"),
        flow,
        (Panel(head, Axis.fitting("efficiency", "η", "%", 1, 100)),),
        lines=(
            Line("head", heads.between(0, last), _("$H_pump$"), label_at=0.12),
            Line("head", heads.between(last, pump.reach), _("$H_pump$") if continued else "", "dashed", 0.8),
            Line("efficiency", efficiencies.between(0, last), "$η$", "thin", label_at=0.2),
            Line("efficiency", efficiencies.between(last, pump.reach), "$η$" if continued else "", "dotted", 0.8),
        ),
        points=(
            *(Point("head", point.flow, point.head) for point in pump.points),
            *(Point("efficiency", point.flow, point.efficiency) for point in pump.points),
        ),
        page="landscape",
        caption=_("Heads are on the left scale, and efficiency is on the right."),
    )


def blank_chart(chart: Chart) -> Chart:
    return chart


def blank_charts(chart: Chart, valve_chart: Chart, speed_chart: Chart) -> list[Chart]:
    return [chart, valve_chart, speed_chart]


def valve_chart(chart: Chart) -> Chart:
    return replace(chart, title=_("Control by relief valve"))


def speed_chart(chart: Chart) -> Chart:
    return replace(chart, title=_("Control by speed"))


def total_loss(losses_1: Curve, losses_2: Curve, losses_3: Curve) -> Curve:
    return network_curve(0, losses_1, losses_2, losses_3)


def valve_line(relief_valve: ReliefValve) -> Curve:
    first, last = relief_valve.points[0], relief_valve.points[-1]
    return Curve(np.linspace(first.flow, last.flow, 20), np.linspace(first.head, last.head, 20))


def perpendicular(flow: float, head: float) -> Curve:
    return Curve(np.full(20, flow), np.linspace(0, head, 20))


def branches(losses_2: Curve, losses_3: Curve) -> Curve:
    return in_parallel(losses_2, losses_3)


def joint_curve(pump_curve: Curve, relief_valve: ReliefValve, pump: Pump, flow_a2: float) -> Curve:
    """The stretch around point A2, which is all that the construction needs."""
    reach = max(0.25 * flow_a2, 0.08 * pump.last_flow)
    return relief_valve.beside(pump_curve).between(max(flow_a2 - reach, 0), flow_a2 + reach)


def parabola(parabola_constant: float, chart: Chart) -> Curve:
    return Curve.of(lambda flows: similar_head(parabola_constant, flows), 0, chart.x.high)


def worked_charts(
    chart: Chart,
    pump_curve: Curve,
    relief_valve: ReliefValve,
    losses_1: Curve,
    losses_2: Curve,
    losses_3: Curve,
    network: Curve,
    parabola_constant: float,
    flow_a: float,
    flow_a1: float,
    flow_a2: float,
    flow_b: float,
    efficiency_curve: Curve,
) -> list[Chart]:
    def duty(name: str, flow: float, curve: Curve) -> tuple[Point, Point]:
        return Point("head", flow, curve(flow), name, True), Point(
            "efficiency", flow, efficiency_curve(flow), guides=True
        )

    def worked(title: Text, lines: list[Line], *points: Point) -> Chart:
        lines = [
            *(replace(line, label="") if line.style in ("dashed", "dotted") else line for line in chart.lines),
            Line("head", network, _("$h_eq$"), label_at=0.25),
            *lines,
        ]
        return replace(chart, title=title, lines=tuple(lines), points=points)

    heads = np.array([relief_valve.points[0].head, chart.axes["head"].high * 2])
    pipes = [
        Line("head", losses_1, "$h_w1$", "chain", 0.9),
        Line("head", losses_2, "$h_w2$", "chain", 0.7),
        Line("head", losses_3, "$h_w3$", "chain", 0.8),
        Line("head", branches(losses_2, losses_3), "$h_w2+3$", "chain", 0.95),
        Line("head", total_loss(losses_1, losses_2, losses_3), "$Σh_w$", "chain", 0.55),
    ]
    valve = [
        Line("head", Curve(relief_valve.spill(heads), heads), _("$H_valve$"), "chain", 0.9),
        Line("head", relief_valve.beside(pump_curve), _("$H_pump−valve$"), "chain", 0.15),
    ]
    similar = Line("head", parabola(parabola_constant, chart), "$C$·$Q$²", "chain", 0.4)
    point_b = Point("head", flow_b, pump_curve(flow_b), "B", True)
    return [
        worked(
            _("The working point and control by throttle"),
            pipes,
            *duty("A", flow_a, pump_curve),
            *duty("A1", flow_a1, pump_curve),
        ),
        worked(_("Control by relief valve"), valve, *duty("A2", flow_a2, network)),
        worked(_("Control by speed"), [similar], *duty("A3", flow_a1, network), point_b),
    ]
