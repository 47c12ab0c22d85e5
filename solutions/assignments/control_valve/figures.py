"""The tables and charts of the sheet and the key."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from solutions.assignments.control_valve import lines
from solutions.assignments.control_valve.pipework import Pipework, Row
from solutions.figures.charts import TEACHING, Axis, Chart, DataTable, Heading, Line, Panel, Point, Records
from solutions.model.values import Words
from solutions.physics.curves import Curve, Join, through
from variants.messages import _

# A wide valve at a small opening gains this much on its Kv over 5°.
ROOM_ABOVE = 1.6


def parts_by_section(pipework: Pipework) -> DataTable:
    """The student counts the fittings on the scheme."""
    return parts_table(pipework.line, counted=False)


def parts_table(line: lines.Line, *, counted: bool) -> DataTable:
    records: list[tuple[Words, ...]] = []
    for section, parts in line.sections.items():
        fittings = (
            _("{part} × {count}", part=lines.FITTINGS[part].name, count=count)
            if counted
            else _("elbows (count them on the scheme)")
            if part == "elbow"
            else lines.FITTINGS[part].name
            for part, count in line.fittings(section).items()
        )
        cones = (
            _("cone {number} ({kind})", number=line.cones[part], kind=lines.CONES[part].name)
            for part in parts
            if part in lines.CONES
        )
        records.append((str(section), _("{parts}", parts=(*fittings, *cones))))
    return DataTable(_("Local losses by section"), (Heading(_("Section")), Heading(_("Parts"))), tuple(records))


def handbook(given: Any) -> DataTable:
    """It lists more fittings than any line has. A course may set other coefficients."""
    records = tuple((each.name, getattr(given, f"{part}_loss", each.loss)) for part, each in lines.FITTINGS.items())
    return DataTable(_("From a handbook of local losses"), (Heading(_("Fitting")), Heading(symbol="ζ")), records)


def network_grid(furthest_flow: float, static_head: float, highest_head: float, *, pumped: bool) -> Chart:
    """An empty grid. A gravity line's is the larger, since its flow is read off it."""
    flow = Axis.fitting("flow", "Q", "m3/s", furthest_flow, 100 if pumped else 160)
    head = Axis.fitting("head", _("H_net"), "m", highest_head, 60 if pumped else 100, low=static_head)
    zero = () if pumped else (Line("head", Curve.of(lambda flows: 0 * flows, flow.low, flow.high), style="thin"),)
    return Chart(_("The network's curve"), flow, (Panel(head),), zero, page="half" if pumped else "landscape")


def blank_network(network_chart: Chart) -> Chart:
    return network_chart


def drawn_network(static_head: float, curve_flow_row: Row, curve_head_row: Row) -> list[Curve]:
    """Through the student's own points, in each of the ways that people join them."""
    joins = (Join.SMOOTH, Join.STRAIGHT, Join.SPLINE)
    return [through((0, *curve_flow_row), (static_head, *curve_head_row), join) for join in joins]


def worked_network(
    network_chart: Chart, static_head: float, curve_flow_row: Row, curve_head_row: Row, pump_flow: float
) -> Chart:
    curve = through((0, *curve_flow_row), (static_head, *curve_head_row), end=1.05 * pump_flow)
    points = [Point("head", *each) for each in zip(curve_flow_row, curve_head_row, strict=True)]
    actual = Point("head", pump_flow, curve(pump_flow), _("$Q_act$"), guides=True)
    return replace(network_chart, lines=(*network_chart.lines, Line("head", curve)), points=(*points, actual))


def worked_gravity_network(
    network_chart: Chart, static_head: float, curve_flow_row: Row, curve_head_row: Row, actual_flow: float
) -> Chart:
    return worked_network(network_chart, static_head, curve_flow_row, curve_head_row, actual_flow)


def valve_table(valve_curves: Mapping[str, Curve]) -> DataTable:
    openings = (10, 20, 30, 40, 50, 60, 70, 80, 85, 90)
    headings = (
        Heading(_("Control valve")),
        *(Heading(f"{opening:g}°", unit="m3/h", bare=True) for opening in openings),
    )
    records: Records = tuple((name, *map(curve, openings)) for name, curve in valve_curves.items())
    return DataTable(_("The valves' $K_v$ in m³/h, by opening"), headings, records)


def valve_chart(curves: Mapping[str, Curve], kv_max: float) -> Chart:
    kv = Axis.fitting("kv", "K_v", "m3/h", ROOM_ABOVE * kv_max, 140)
    return Chart(
        _("Flow coefficients of butterfly valves"),
        Axis.fitting("opening", "α", "deg", 90, 90),
        (Panel(kv),),
        tuple(
            Line("kv", curve, name, label_at=0.96, label_on=curve.ys[-1] > kv.high) for name, curve in curves.items()
        ),
        caption=TEACHING,
    )


def blank_valve(valve_chart: Chart) -> Chart:
    return valve_chart


def worked_valve(valve_chart: Chart, opening_row: Row, kv_row: Row) -> Chart:
    duties = enumerate(zip(opening_row, kv_row, strict=True), 1)
    return replace(valve_chart, points=tuple(Point("kv", *duty, str(number), guides=True) for number, duty in duties))


def control_grid() -> Chart:
    opening, share = Axis.fitting("opening", "α", "deg", 90, 160, low=10), Axis.fitting("share", "q, G", "", 2.5, 125)
    return Chart(_("The installed characteristic and the gain"), opening, (Panel(share),), (), page="landscape")


def blank_control(control_chart: Chart) -> Chart:
    return control_chart


def installed_curve(opening_row: Row, duty_flow_row: Row, max_flow: float) -> list[Curve]:
    return gain_curve(opening_row, tuple(each / max_flow for each in duty_flow_row))


def gain_curve(opening_row: Row, gain_row: Row) -> list[Curve]:
    return [through(opening_row, gain_row, join) for join in (Join.SMOOTH, Join.STRAIGHT)]


def worked_control(control_chart: Chart, opening_row: Row, duty_flow_row: Row, max_flow: float, gain_row: Row) -> Chart:
    curves = {"$q$": installed_curve(opening_row, duty_flow_row, max_flow), "$G$": gain_curve(opening_row, gain_row)}
    return replace(control_chart, lines=tuple(Line("share", ways[0], name) for name, ways in curves.items()))
