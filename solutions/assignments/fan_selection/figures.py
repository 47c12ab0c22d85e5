"""What the sheet and the key show: the scheme, the tables, the summary chart and each fan's own chart."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from solutions.assignments.fan_selection.fans import Fan, Fans
from solutions.figures.charts import TEACHING, Axis, Chart, DataTable, Heading, Line, Panel, Point, Style
from solutions.figures.schemes import Dimension, Label, Pipe, Scheme, Shape, Stroke, Symbol
from solutions.model.steps import Lookup
from solutions.model.values import Words
from solutions.physics.curves import Curve
from solutions.physics.dead_ends import NoSolution
from variants.messages import _

STYLES: tuple[Style, ...] = ("bold", "dashed", "thin", "chain")


def installation() -> Scheme:
    outlets = (96, 118, 140)
    return Scheme(
        _("The ventilation network"),
        width=156,
        height=42,
        parts=(
            Pipe(((14, 24), (140, 24), (140, 14)), 2.2),
            *(Pipe(((x, 24), (x, 14)), 1.4) for x in outlets),
            *(Shape(((x - 1.2, 14), (x + 1.2, 14), (x + 4, 11), (x - 4, 11))) for x in outlets),
            *(Symbol("arrow", (x, 7.5), -90) for x in outlets),
            Symbol("strainer", (16, 24), size=7),
            Symbol("arrow", (7, 24)),
            Stroke(((56, 18), (56, 12))),
            Shape(((50, 12), (62, 12), (62, 5), (50, 5)), "metal"),
            Symbol("fan", (56, 24), size=6),
            Label((33, 28.5), _("$L_design$, $t_design$")),
            Stroke(((16, 28), (16, 37))),
            Stroke(((140, 26), (140, 37))),
            Dimension((16, 35), (140, 35), _("$ΔP_design$")),
            Label((22, 12), "1", to=(17, 20)),
            Label((43, 15), "2", to=(51.5, 20)),
            Label((69, 6), "3", to=(62, 8)),
            Label((83, 15), "4", to=(88, 23)),
        ),
        legend=(_("air intake"), _("fan"), _("the fan's motor"), _("ducts and outlets")),
    )


def types_table(types: Mapping[str, tuple[Words, int, int]]) -> DataTable:
    records = tuple((name, f"{low}…{high}") for name, low, high in types.values())
    return DataTable(_("Types of fan"), (Heading(_("Type of fan")), Heading(symbol=_("n_fan"))), records)


def fans_table(fans: Fans) -> DataTable:
    headings = (Heading(_("Curve")), Heading(_("Fan")), Heading(symbol="n", unit="rpm"))
    records = tuple((str(number), fan.name, fan.speed) for number, fan in enumerate(fans.values(), 1))
    return DataTable(_("Fans to choose from"), headings, records)


def with_column(table: DataTable, place: int, heading: Words, cells: Sequence[Words]) -> DataTable:
    records = tuple((*row[:place], cell, *row[place:]) for row, cell in zip(table.records, cells, strict=True))
    return replace(
        table, headings=(*table.headings[:place], Heading(heading), *table.headings[place:]), records=records
    )


def motors_table(motors: tuple[Any, ...]) -> DataTable:
    speeds = sorted({each.synchronous_speed for each in motors})
    headings = (
        Heading(symbol=_("N_inst"), unit="kW"),
        *(Heading(_("{speed} rpm", speed=60 * speed)) for speed in speeds),
    )
    records = tuple(
        (
            power,
            *(
                ", ".join(m.motor for m in motors if (m.power, m.synchronous_speed) == (power, speed)) or "–"
                for speed in speeds
            ),
        )
        for power in sorted({each.power for each in motors})
    )
    return DataTable(_("Motors, by power and synchronous speed"), headings, records)


def _axes(fans: list[Fan], across: int = 100, up: int = 60) -> tuple[Axis, Axis]:
    if not fans:
        raise NoSolution
    flows = [point.flow for fan in fans for point in fan.points]
    pressures = [point.pressure for fan in fans for point in fan.points]
    return (
        Axis.fitting("flow", "Q", "m3/h", max(flows), across, low=min(flows)),
        Axis.fitting("pressure", "P", "Pa", max(pressures), up, low=min(pressures), whole=True),
    )


def fan_charts(fans: Fans) -> Lookup:
    return Lookup({fan.name: _fan_chart(number, fan) for number, fan in enumerate(fans.values(), 1)})


def _fan_chart(number: int, fan: Fan) -> Chart:
    flow, pressure = _axes([fan])
    # People read an efficiency to two digits, so the scale is wide enough for a division of 0.005.
    least = min(fan.best_efficiency - 0.15, *(point.efficiency for point in fan.points))
    efficiency = Axis.fitting("efficiency", "η", "", fan.best_efficiency + 0.02, 60, low=least - 0.02, whole=True)
    lines = (
        Line("pressure", fan.pressures, _("$P_fan$"), label_at=0.08),
        Line("efficiency", fan.efficiencies, "$η$", "dashed", 0.4),
    )
    title = _("Curve {number}: {fan}", number=number, fan=fan.name)
    return Chart(title, flow, (Panel(pressure, efficiency),), lines, page="half", caption=TEACHING)


def all_charts(fans: Fans, fan_charts: Mapping[str, Chart]) -> list[Chart]:
    flow, pressure = _axes(list(fans.values()), 160, 100)
    lines = tuple(
        Line("pressure", fan.pressures, str(number), STYLES[(number - 1) % len(STYLES)], 0.05, label_on=True)
        for number, fan in enumerate(fans.values(), 1)
    )
    summary = Chart(
        _("Summary chart of the fans' fields"), flow, (Panel(pressure),), lines, page="landscape", caption=TEACHING
    )
    return [summary, *fan_charts.values()]


def flow_line(chart: Chart, standard_flow: float, fan_pressure: float) -> Curve:
    return Curve(np.array([standard_flow] * 2), np.array([chart.axes["pressure"].low, fan_pressure]))


def worked_chart(chart: Chart, standard_flow: float, fan_pressure: float, efficiency: float) -> Chart:
    points = (
        Point("pressure", standard_flow, fan_pressure, "a", True),
        Point("efficiency", standard_flow, efficiency, guides=True),
    )
    return replace(chart, points=points)
