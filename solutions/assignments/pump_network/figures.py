"""What the sheet and the key show: the scheme, the tabulated curves and the chart."""

from dataclasses import replace

import numpy as np

from solutions.assignments.pump_network.installation import Pump, ReliefValve, relieved_flow
from solutions.drawing.figures import Axis, Chart, DataTable, Heading, Line, Panel, Point
from solutions.drawing.schemes import Dimension, Label, Pipe, Scheme, Stroke, Symbol, Tank
from solutions.physics.centrifugal_pumps import similar_head
from solutions.physics.curves import Curve, in_parallel
from variants.messages import Text, _

FLOW = Heading(symbol="Q", unit="l/s")
HEAD = Heading(symbol="H", unit="m")


def installation() -> Scheme:
    return Scheme(
        _("The installation"),
        width=160,
        height=56,
        parts=(
            Tank((4, 2), 30, 20, depth=13, closed=True),
            Tank((118, 28), 28, 26, depth=18, closed=True),
            Pipe(((26, 6), (26, 30), (44, 30), (44, 38), (92, 38)), bend=4),
            Pipe(((118, 43), (92, 43), (92, 33), (118, 33))),
            Pipe(((69, 38), (69, 8), (34, 8)), width=0.35),
            Symbol("dot", (69, 38)),
            Symbol("dot", (92, 38)),
            Symbol("pump", (57, 38)),
            Symbol("valve", (80, 38)),
            Symbol("relief valve", (69, 22), angle=-90),
            Symbol("arrow", (52, 8), angle=180),
            Symbol("arrow", (106, 43)),
            Symbol("arrow", (106, 33)),
            Label((13, 19), "$P_1$"),
            Label((132, 50.5), "$P_2$"),
            Label((33, 34), "$l_1$, $d_1$"),
            Label((105, 47), "$l_2$, $d_2$"),
            Label((105, 29), "$l_3$, $d_3$"),
            Label((5, 28), "1", to=(9, 22)),
            Label((51, 48), "2", to=(55, 41.5)),
            Label((76, 48), "3", to=(79, 39)),
            Label((59, 19), "4", to=(67.5, 20)),
            Label((124, 22), "5", to=(128, 28)),
            Stroke(((34, 15), (153, 15)), dashed=True),
            Stroke(((146, 46), (153, 46)), dashed=True),
            Dimension((151, 15), (151, 46), _("$H_geo$")),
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
        Line("head", in_parallel(losses_2, losses_3), "$h_w2+3$", "chain", 0.95),
    ]
    valve = [
        Line("head", Curve(relief_valve.spill(heads), heads), _("$H_valve$"), "chain", 0.9),
        Line("head", relief_valve.beside(pump_curve), _("$H_pump−valve$"), "chain", 0.15),
    ]
    parabola = Line(
        "head",
        Curve.of(lambda flows: similar_head(parabola_constant, flows), 0, chart.x.high),
        "$C$·$Q$²",
        "chain",
        0.4,
    )
    point_b = Point("head", flow_b, pump_curve(flow_b), "B", True)
    return [
        worked(
            _("The working point and control by throttle"),
            pipes,
            *duty("A", flow_a, pump_curve),
            *duty("A1", flow_a1, pump_curve),
        ),
        worked(_("Control by relief valve"), valve, *duty("A2", flow_a2, network)),
        worked(_("Control by speed"), [parabola], *duty("A3", flow_a1, network), point_b),
    ]
