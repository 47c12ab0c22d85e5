"""What the sheet and the key show: the scheme, the catalogues and the charts."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import cycle, zip_longest
from typing import Any

from solutions.assignments.mine_drainage.fittings import FITTINGS, loss_of
from solutions.assignments.mine_drainage.pumps import Pump, Pumps
from solutions.figures.charts import (
    TEACHING,
    Axis,
    Chart,
    DataTable,
    Heading,
    Line,
    Panel,
    Point,
    Style,
    Zone,
    round_up,
)
from solutions.figures.schemes import Dimension, Label, Pipe, Scheme, Shape, Stroke, Symbol, Tank
from solutions.model.units import UNITS
from solutions.model.values import Words
from solutions.physics.curves import HAND_REACH, Curve, Join, through
from variants.messages import _

ZONE_STYLES: tuple[Style, ...] = ("bold", "dashed")
# Half a page holds this many divisions of 1.5 mm, in two panels.
HEAD_DIVISIONS, LOWER_DIVISIONS = 35, 20


def installation() -> Scheme:
    return Scheme(
        _("The drainage installation"),
        width=160,
        height=66,
        parts=(
            Tank((16, 1), 30, 18, depth=12),
            Shape(((46, 19), (112, 19), (112, 17.5), (46, 17.5)), "metal"),
            Shape(((60, 57), (112, 57), (112, 55.5), (60, 55.5)), "metal"),
            Shape(((126, 57), (146, 57), (146, 55.5), (126, 55.5)), "metal"),
            Stroke(((16, 19), (16, 35), (112, 35), (112, 57))),
            Stroke(((112, 19), (112, 8), (126, 8), (126, 57))),
            Shape(((52, 19), (62, 19), (60, 23), (54, 23)), "metal"),
            Pipe(((36, 5), (36, 26), (57, 26)), width=0.9, bend=4),
            Pipe(((57, 26), (119, 26), (119, 63), (138, 63)), bend=4),
            Pipe(((101, 26), (101, 22)), width=0.5),
            Symbol("dot", (101, 26)),
            Symbol("strainer", (36, 4.2), size=3.4),
            Symbol("check valve", (36, 8.8), angle=90, size=3),
            Symbol("pump", (57, 26)),
            Symbol("valve", (73, 26)),
            Symbol("check valve", (88, 26)),
            Symbol("arrow", (119, 41), angle=90),
            Symbol("arrow", (139, 63)),
            Label((53, 12), "1", to=(46, 11)),
            Label((53, 5), "2", to=(38, 6)),
            Label((29, 31), "3", to=(36.5, 24.5)),
            Label((50, 32), "4", to=(54, 28.5)),
            Label((67, 32), "5", to=(71, 27.5)),
            Label((82, 32), "6", to=(86, 27.5)),
            Label((96, 32), "7", to=(101, 26)),
            Label((104, 49), "8", to=(119, 47)),
            Label((134, 34), "9", to=(126, 37)),
            Stroke(((8, 26), (36, 26)), dashed=True),
            Stroke(((8, 13), (16, 13)), dashed=True),
            Dimension((10, 13), (10, 26), _("$H_suc$"), side="left"),
            Stroke(((58, 13), (152, 13)), dashed=True),
            Stroke(((142, 63), (152, 63)), dashed=True),
            Dimension((150, 13), (150, 63), _("$H_geo$")),
        ),
        legend=(
            _("sump"),
            _("foot valve with strainer"),
            _("suction pipe"),
            _("multistage pump"),
            _("gate valve of the pump"),
            _("non-return valve"),
            _("tee of the delivery pipe"),
            _("delivery pipe"),
            _("mine shaft"),
        ),
    )


def pump_table(pumps: Pumps) -> DataTable:
    def span(low: float, high: float) -> str:
        return f"{low:.0f}…{high:.0f}"

    return DataTable(
        _("The series to choose from"),
        (
            Heading(_("Pump series")),
            Heading(symbol="z"),
            Heading(symbol="H", unit="m"),
            Heading(_("Working zone: from"), unit="m3/h"),
            Heading(_("Working zone: to"), unit="m3/h"),
        ),
        tuple(
            (name, span(pump.stages[0], pump.stages[-1]), span(*pump.zone_heads(pump.optimum.flow)), *pump.working_zone)
            for pump in pumps
            for name in pump.names
        ),
    )


def inlet_table(pumps: Pumps) -> DataTable:
    headings = Heading(_("Pump series")), Heading(_("Bore of the inlet"), unit="mm")
    return DataTable(_("The pumps' inlets"), headings, tuple((name, it.inlet) for it in pumps for name in it.names))


def fitting_table(suction_losses: float, delivery_losses: float) -> DataTable:
    totals = {1: suction_losses, 2: delivery_losses}
    return DataTable(
        _("The fittings"),
        (Heading(_("Pipe")), Heading(_("Fitting")), Heading(_("How many")), Heading(_("Coefficient of one"), "ξ")),
        tuple((str(it.pipe), it.name, str(it.number), loss_of(it, totals[it.pipe])) for it in FITTINGS.values()),
    )


def _folded(title: Words, headings: tuple[Heading, ...], rows: Sequence[tuple[float, ...]], width: int) -> DataTable:
    """A long sideways table, in bands one under another."""
    bands = [rows[start : start + width] for start in range(0, len(rows), width)]
    columns = zip_longest(*bands, fillvalue=("",) * len(headings))
    records: tuple[tuple[Any, ...], ...] = tuple(tuple(cell for row in column for cell in row) for column in columns)
    return DataTable(title, headings * len(bands), records, sideways=True)


def bore_table(bores: tuple[Any, ...]) -> DataTable:
    headings = (Heading(symbol="d", unit="mm"), Heading(symbol="λ"))
    return _folded(_("Standard bores and their friction factors"), headings, [(b.bore, b.friction) for b in bores], 10)


def motor_table(motors: tuple[Any, ...]) -> DataTable:
    headings = (Heading(symbol="N", unit="kW"),)
    return _folded(_("Standard ratings of motors"), headings, [(motor.power,) for motor in motors], 12)


def zone_chart(pumps: Pumps) -> Chart:
    outlines = [pump.outline() for pump in pumps]
    flow = _axis("flow", "Q", "m3/h", 0, 1.03 * max(x for each in outlines for x, _y in each), 160)
    head = _axis("head", "H", "m", 0, 1.05 * max(y for each in outlines for _x, y in each), 100)
    zones = []
    for pump, outline, style in zip(pumps, outlines, cycle(ZONE_STYLES)):
        # A name stands on its zone's upper edge, which no other zone shares.
        at = (pump.working_zone[0] + pump.optimum.flow) / 2
        top = pump.zone_heads(at)[1] + 0.018 * head.high
        zones.append(Zone("head", outline, " / ".join(pump.names), (at, top), style))
    return Chart(
        _("Zones of the pump series"),
        replace(flow, per_label=10),
        (Panel(head),),
        page="landscape",
        caption=_("Each name stands on the upper edge of its zone. Zones overlap. {teaching}", teaching=TEACHING),
        zones=tuple(zones),
    )


def _axis(name: str, symbol: Words, unit: str, low: float, high: float, divisions: int) -> Axis:
    """The finest round grid over a range. Unlike `Axis.fitting`, it may end at any division."""
    shown = UNITS[unit]
    minor = shown.to_si(round_up(shown.from_si(high - low) / (divisions - 2)))
    return Axis(name, symbol, shown, math.floor(low / minor) * minor, math.ceil(high / minor) * minor, minor, 5)


def pump_chart(pump: Pump, lowest_head: float) -> Chart:
    """One stage's curves. `lowest_head` is the least that the task may ask of a stage."""
    best = pump.optimum
    flow = replace(_axis("flow", "Q", "m3/h", 0, float(pump.heads.xs[-1]), 105), per_label=10)
    low = min(lowest_head, pump.heads.between(0, pump.working_zone[1]).ys.min())
    head = _axis("head", _("H_stage"), "m", low, 1.01 * pump.heads.ys.max(), HEAD_DIVISIONS)
    top = math.ceil(10 * best.efficiency + 0.1) / 10
    efficiency = Axis("efficiency", "η", UNITS["%"], top - 0.02 * LOWER_DIVISIONS, top, 0.02, 5)
    minor = round_up(max(pump.vacuums.ys.max() - pump.vacuums.ys.min(), 1) / (LOWER_DIVISIONS - 5))
    bottom = math.floor(pump.vacuums.ys.min() / minor / 5) * 5 * minor
    vacuum = Axis("vacuum", _("H_allow"), UNITS["m"], bottom, bottom + LOWER_DIVISIONS * minor, minor, 5)
    return Chart(
        _("{series}: the curves of one stage", series=" / ".join(pump.names)),
        flow,
        (Panel(head), Panel(efficiency, vacuum)),
        lines=(
            Line("head", pump.heads),
            Line("efficiency", pump.efficiencies, "$η$", label_at=0.8),
            Line("vacuum", pump.vacuums, _("$H_allow$"), "dashed", 0.12),
        ),
        points=(Point("head", best.flow, best.stage_head), Point("efficiency", best.flow, best.efficiency)),
        page="half",
        caption=_("Circles mark the best efficiency. {teaching}", teaching=TEACHING),
    )


def printed_charts(zone_chart: Chart, pump_charts: Mapping[str, Chart]) -> list[Chart]:
    return [zone_chart, *dict.fromkeys(pump_charts.values())]


def drawn_pipeline(
    flow_row: Sequence[float], head_per_stage_row: Sequence[float], join: Join, pump_chart: Chart
) -> Curve:
    """Through the student's own points."""
    miss = 2 * pump_chart.axes["head"].minor
    return through(flow_row, head_per_stage_row, join, end=HAND_REACH * max(flow_row), miss=miss)


def worked_charts(
    zone_chart: Chart,
    pump_chart: Chart,
    min_flow: float,
    estimated_head: float,
    geometric_head: float,
    resistance: float,
    stages: float,
    working_flow: float,
    working_stage_head: float,
    working_efficiency: float,
    allowed_vacuum: float,
) -> list[Chart]:
    pipeline = Curve.of(lambda flows: (geometric_head + resistance * flows**2) / stages, 0, pump_chart.x.high)
    return [
        replace(zone_chart, points=(Point("head", min_flow, estimated_head, guides=True),)),
        replace(
            pump_chart,
            lines=(*pump_chart.lines, Line("head", pipeline, "$H$/$z$", "chain", 0.3)),
            points=(
                *pump_chart.points,
                Point("head", working_flow, working_stage_head, guides=True),
                Point("efficiency", working_flow, working_efficiency, guides=True),
                Point("vacuum", working_flow, allowed_vacuum, guides=True),
            ),
        ),
    ]
