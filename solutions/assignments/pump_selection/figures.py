"""What the sheet and the key show: the scheme, the tables, the chart of fields and each size's own chart."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import ceil, floor
from typing import Any

import numpy as np

from solutions.assignments.pump_selection.pumps import Pump, Pumps, by_size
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
from solutions.model.steps import Lookup
from solutions.model.units import UNITS
from solutions.model.values import Words
from solutions.physics.curves import Curve
from solutions.physics.dead_ends import NoSolution
from variants.messages import _

STYLES: tuple[Style, ...] = ("bold", "dashed", "chain", "dotted")
NPSH = _("Δh_allow")


def installation() -> Scheme:
    return Scheme(
        _("The pumping installation"),
        width=140,
        height=54,
        parts=(
            Tank((6, 2), 44, 22, depth=16),
            Pipe(((36, 7), (36, 38), (84, 38)), bend=4),
            Pipe(((84, 38), (84, 49), (132, 49)), bend=3),
            Symbol("strainer", (36, 7), 90),
            Stroke(((88, 38), (95, 38))),
            Shape(((95, 34), (108, 34), (108, 42), (95, 42)), "metal"),
            Symbol("pump", (84, 38), 90, size=5),
            Symbol("valve", (104, 49)),
            Symbol("arrow", (48, 38)),
            Symbol("arrow", (122, 49)),
            Symbol("arrow", (18, 21), -90),
            Label((18, 27), _("$P_atm$")),
            Label((22, 10), "$t$"),
            Label((58, 42.5), _("$l$, $d_inlet$, $Σζ$")),
            Label((122, 45), "$Q$, $H$"),
            Stroke(((50, 18), (122, 18)), dashed=True),
            Stroke(((108, 38), (122, 38)), dashed=True),
            Dimension((120, 18), (120, 38), _("$H_suction$")),
            Label((58, 8), "1", to=(50, 11)),
            Label((28, 42), "2", to=(36, 34)),
            Label((74, 27), "3", to=(81, 34)),
            Label((96, 27), "4", to=(100, 34)),
        ),
        legend=(_("open tank"), _("suction pipeline"), _("centrifugal pump"), _("the pump's motor")),
    )


def types_table(types: Mapping[str, tuple[Words, int, int]]) -> DataTable:
    records = tuple((name, f"{low}…{high}" if low < high else str(low)) for name, low, high in types.values())
    return DataTable(_("Types of pump"), (Heading(_("Series of pump")), Heading(symbol="n_s")), records)


def pumps_table(pumps: Pumps) -> DataTable:
    records = tuple(
        (", ".join(pump.name for pump in wheels), wheels[0].inlet, wheels[0].speed)
        for wheels in by_size(pumps.values()).values()
    )
    headings = (
        Heading(_("Pump unit")),
        Heading(symbol=_("d_inlet"), unit="mm"),
        Heading(symbol=_("n_rated"), unit="rpm"),
    )
    return DataTable(_("Pumps to choose from"), headings, records)


def water_table(water: tuple[Any, ...]) -> DataTable:
    headings = (
        Heading(symbol="t", unit="C"),
        Heading(symbol="ρ", unit="kg/m3"),
        Heading(symbol="P_s", unit="kPa"),
        Heading(symbol="ν", unit="mm2/s"),
    )
    records = tuple((row.temperature, row.density, row.vapour_pressure, row.viscosity) for row in water)
    return DataTable(_("Properties of water"), headings, records, sideways=True)


def _wheel(pump: Pump) -> str:
    """The end of the name. Its letter stands apart, or 200б would read as 2006."""
    return re.sub(r"(?<=\d)(?=[^\W\d]$)", " ", pump.name.rpartition("-")[2])


def _field(wheels: Sequence[Pump]) -> tuple[tuple[float, float], ...]:
    """Along the largest wheel's working part, and back along the smallest's, by the ends of those between."""
    top, *others = (
        list(zip(each.xs.tolist(), each.ys.tolist(), strict=True)) for each in (w.working_part for w in wheels)
    )
    bottom = (others or [top])[-1]
    return (*top, *(part[-1] for part in others), *reversed(bottom), *(part[0] for part in reversed(others)))


def field_chart(pumps: Pumps) -> Chart:
    if not pumps:
        raise NoSolution
    parts = [pump.working_part for pump in pumps.values()]
    heads = np.concatenate([part.ys for part in parts])
    flows = np.concatenate([part.xs for part in parts])
    lines = [Line("head", pump.working_part, pump.name, label_at=0.3) for pump in pumps.values()]
    outlines = map(_field, by_size(pumps.values()).values())
    zones = [Zone("head", outline, "", outline[0], "dotted") for outline in outlines]
    return Chart(
        _("Summary fields of the pumps"),
        Axis.fitting("flow", "Q", "m3/h", flows.max(), 160, low=flows.min()),
        (Panel(Axis.fitting("head", "H", "m", heads.max(), 100, low=heads.min())),),
        tuple(lines),
        page="landscape",
        caption=_(
            "Each line is the working part of a pump's curve. Dots enclose the field of one size. {note}", note=TEACHING
        ),
        zones=tuple(zones),
    )


def size_charts(pumps: Pumps) -> Lookup:
    return Lookup({size: _size_chart(size, wheels) for size, wheels in by_size(pumps.values()).items()})


def _size_chart(size: str, wheels: Sequence[Pump]) -> Chart:
    def axis(name: str, symbol: Words, unit: str, divisions: int) -> Axis:
        values = np.concatenate([pump.curves[name].ys for pump in wheels])
        # Four panels share the page, so no divisions are spent on reaching a round number.
        shown = UNITS[unit]
        minor = shown.to_si(round_up(shown.from_si(np.ptp(values) or values.max()) / (divisions - 2)))
        low, high = ceil(values.min() / minor) - 1, floor(values.max() / minor) + 1
        return Axis(name, symbol, shown, low * minor, high * minor, minor, per_label=5)

    flows = [point.flow for pump in wheels for point in pump.points]
    panels = (
        Panel(axis("head", "H", "m", 54)),
        Panel(axis("power", "N", "kW", 32)),
        Panel(axis("efficiency", "η", "", 27)),
        Panel(axis("npsh", NPSH, "m", 20)),
    )
    styles = {pump.name: STYLES[index % len(STYLES)] for index, pump in enumerate(wheels)}
    lines = [
        Line(name, pump.curves[name], _wheel(pump), styles[pump.name], label_at=1)
        for name in ("head", "power", "efficiency")
        for pump in wheels
    ]
    # Trimming a wheel leaves its inlet as it is, so the wheels of a size mostly share one curve of NPSH.
    shared = all(
        abs(wheels[0].read("npsh", point.flow) - point.npsh) < panels[-1].left.minor
        for pump in wheels
        for point in pump.points
    )
    for pump in wheels:
        label, style = ("", STYLES[0]) if shared else (_wheel(pump), styles[pump.name])
        lines.append(Line("npsh", pump.curves["npsh"], label, style, label_at=1))
    return Chart(
        _("Curves of the pumps of size {size}", size=size),
        Axis.fitting("flow", "Q", "m3/h", max(flows), 100, low=min(flows)),
        panels,
        tuple(lines),
        caption=TEACHING,
    )


def all_charts(field_chart: Chart, size_charts: Mapping[str, Chart]) -> list[Chart]:
    return [field_chart, *size_charts.values()]


def _slowed(heads: Curve, ratio: float) -> Curve:
    return Curve(heads.xs * ratio, heads.ys * ratio**2)


def slowed_working_part(chosen: Pump, reduced_speed: float, rated_speed: float) -> Curve:
    return _slowed(chosen.working_part, reduced_speed / rated_speed)


def worked_chart(
    chart: Chart,
    chosen: Pump,
    design_flow: float,
    design_head: float,
    pump_head: float,
    rated_power: float,
    efficiency: float,
    npsh: float,
    reduced_flow: float,
    reduced_rated_power: float,
) -> Chart:
    slowed = Line("head", _slowed(chosen.curves["head"], reduced_flow / design_flow), _("$n_req$"), "thin", 0.1)
    points = (
        Point("head", design_flow, pump_head, _("point a"), True),
        Point("head", reduced_flow, design_head, _("point b"), True),
        Point("power", design_flow, rated_power, guides=True),
        Point("power", reduced_flow, reduced_rated_power, guides=True),
        Point("efficiency", design_flow, efficiency, guides=True),
        Point("npsh", design_flow, npsh, guides=True),
    )
    return replace(chart, lines=(*chart.lines, slowed), points=points)
