"""The valve: its flows and drops, its choice and place, and the quality of its control."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from solutions.assignments.control_valve import figures, formulas
from solutions.assignments.control_valve.lines import Line
from solutions.assignments.control_valve.network import Pipework, flow_at, resistance_rows
from solutions.drawing.figures import Chart
from solutions.model.choices import OneOf
from solutions.model.method import Method
from solutions.model.slips import FORGOTTEN_G, Slip
from solutions.model.steps import Lookup, Place
from solutions.model.values import Words
from solutions.physics.curves import Curve, Join, through
from variants.loading import DataSet, Loader
from variants.messages import Text, _

Row = tuple[float, ...]
Valves = Mapping[str, tuple[Any, ...]]
RESERVE = 1.3
WIDEST_OPENING, FULL_OPENING, HALF_STEP = 85, 90, 5
GAIN_LIMITS = (0.5, 2)
DUTIES = (_("$Q_min$"), "2", "3", _("$Q_max$"))


def declare(work: Method, line: Line) -> None:
    _range_of_control(work, line)
    _drops(work, line)
    _choice(work, line)
    _quality(work)


def max_resistance(resistance: float) -> float:  # (33)
    return RESERVE * resistance


def valve_head(available_head: float, resistance: float, flow: float) -> float:
    return available_head - resistance * flow**2


def pressure_drop(head: float, density: float, g: float) -> float:  # (31)
    return density * g * head


def _range_of_control(work: Method, line: Line) -> None:
    work.section(_("Range of control"), _("At the largest flow, the valve must add 30 % to the line's resistance."))
    head = (_("H_avail"), "m", _("Available head"))
    if line.pumped:

        @work.computed(*head, "<pump_head> - <static_head>", key="available_head", weight=0.5)
        def with_a_pump(pump_head: float, static_head: float) -> float:
            return pump_head - static_head

    else:

        @work.computed(*head, "-<static_head>", key="available_head", weight=0.2)
        def by_gravity(static_head: float) -> float:  # (26)
            return -static_head

    work.computed(_("a_max"), "s2/m5", _("Resistance at the largest flow"), r"1.3 \cdot <resistance>", weight=0.5)(
        max_resistance
    )
    work.computed(
        _("Q_max"),
        "m3/s",
        _("Largest flow"),
        r"\sqrt{\dfrac{<available_head>}{<resistance>}}",
        key="max_flow",
        uses={"resistance": "max_resistance"},
        slips=[
            Slip("reserve_left_out", _("The valve's 30 % seems to be left out."), {"resistance": lambda a: a / RESERVE})
        ],
    )(flow_at)

    @work.computed(_("Q_min"), "m3/s", _("Least flow"), r"<max_flow> \cdot (1 - <control_range>)")
    def min_flow(max_flow: float, control_range: float) -> float:
        return max_flow * (1 - control_range)

    @work.computed("ΔQ", "m3/s", _("Step between the four flows"), r"\dfrac{<max_flow> - <min_flow>}{3}", weight=0.5)
    def flow_step(max_flow: float, min_flow: float) -> float:
        return (max_flow - min_flow) / 3


def _drops(work: Method, line: Line) -> None:
    work.section(
        _("Pressure drops across the valve"), _("Work out the line's resistance anew at each of the four flows.")
    )
    table = work.table(_("Drops and flow coefficients"), DUTIES, weight=8)

    @table.computed("Q", "m3/h", _("Flow"), "", note=_("From $Q_min$ to $Q_max$, in steps of $ΔQ$."))
    def duty_flow(column: int, min_flow: float, flow_step: float) -> float:
        return min_flow + (column - 1) * flow_step

    @work.also("duty_flow")
    def from_both_ends(column: int, min_flow: float, max_flow: float) -> float:
        return min_flow + (column - 1) * (max_flow - min_flow) / 3

    resistance_rows(table, line, "duty_")
    table.computed(
        _("h_valve"),
        "m",
        _("Head lost in the valve"),
        r"<available_head> - <resistance> \cdot <flow>^2",
        uses={"resistance": "duty_resistance", "flow": "duty_flow"},
    )(valve_head)
    table.computed(
        "Δp",
        "bar",
        _("Pressure drop across the valve"),
        r"<density> \cdot <g> \cdot <head>",
        key="drop",
        cells=("drop_at_min_flow", "drop_2", "drop_3", "drop_at_max_flow"),
        uses={"head": "valve_head"},
        slips=[FORGOTTEN_G],
    )(pressure_drop)

    @table.computed(
        "K_v",
        "m3/h",
        _("Flow coefficient"),
        r"0.03 \cdot <duty_flow> \cdot \sqrt{\dfrac{<density>}{<drop>}}",
        cells=("kv_min", "kv_2", "kv_3", "kv_max"),
        formula_units=("m3/h", "bar"),
    )
    def kv(duty_flow: float, density: float, drop: float) -> float:
        return formulas.flow_coefficient(duty_flow, density, drop)

    @work.also(
        "kv",
        _("Also accepted: with the exact factor."),
        r"0.0316 \cdot <duty_flow> \cdot \sqrt{\dfrac{<density>}{<drop>}}",
    )
    def kv_by_its_definition(duty_flow: float, density: float, drop: float) -> float:
        return formulas.flow_coefficient(duty_flow, density, drop, factor=1000**-0.5)


def characteristic(points: tuple[Any, ...], join: Join = Join.SMOOTH) -> Curve:
    """Kv against the opening, from the shut valve."""
    return through([0, *(point.opening for point in points)], [0, *(point.kv for point in points)], join)


def _choice(work: Method, line: Line) -> None:
    work.section(
        _("The valve and its place"),
        _(
            "A valve will do if its $K_v$ at 85° is at least your $K_v$ at $Q_max$. Any such valve on the chart earns "
            "the points; the best is the smallest that also passes the check in the last part."
        ),
    )
    work.construction("valve_join", [Join.SMOOTH, Join.STRAIGHT])

    @work.dataset
    def valve_points(given: Mapping[str, float], load: Loader) -> DataSet:
        bores = [given[f"bore_{section}"] for section in line.sections]
        points = load("control-valves").where(lambda row: min(bores) / 2 <= row["bore"] <= max(bores))
        return points.without("source")

    @work.helper()
    def valves(valve_points: tuple[Any, ...]) -> Valves:
        bores = sorted({point.bore for point in valve_points})
        return Lookup(
            {f"DN {bore * 1000:g}": tuple(each for each in valve_points if each.bore == bore) for bore in bores}
        )

    @work.helper()
    def valve_names(valves: Valves) -> Mapping[str, Words]:
        return {name: name for name in valves}

    @work.helper()
    def valve_curves(valves: Valves, valve_join: Join) -> Mapping[str, Curve]:
        return Lookup({name: characteristic(points, valve_join) for name, points in valves.items()})

    @work.helper()
    def valve_chart(valves: Valves, pipework: Pipework) -> Chart:
        given, available = pipework.given, pipework.available_head
        flow = flow_at(available, max_resistance(pipework.resistance(pipework.actual_flow)))
        drop = pressure_drop(valve_head(available, pipework.resistance(flow), flow), given.density, given.g)
        curves = {name: characteristic(points) for name, points in valves.items()}
        return figures.valve_chart(curves, formulas.flow_coefficient(flow, given.density, drop))

    work.figure()(figures.valve_table)
    work.figure(uses={"chart": "valve_chart"})(figures.as_printed)

    def short_names(name: str) -> list[str]:
        return [name.replace("DN", prefix) for prefix in ("", "Ду", "Dy")]

    @work.choice(
        "", "", _("Control valve"), options="valve_names", aliases=short_names, until=("controls_well",), weight=1.5
    )
    def valve(valve_curves: Mapping[str, Curve], kv_max: float) -> OneOf:
        return OneOf([name for name, curve in valve_curves.items() if curve(WIDEST_OPENING) >= kv_max])

    @work.also("valve")
    def within_a_reading(valve_curves: Mapping[str, Curve], kv_max: float, valve_chart: Chart) -> OneOf:
        return valve(valve_curves, kv_max - valve_chart.axes["kv"].minor)

    sections = {f"section {section}": _("section {section}", section=section) for section in line.sections}

    @work.conclusion(
        _("Place of the valve"),
        sections,
        aliases=lambda name: [name.removeprefix("section ")],
        note=_("The narrowest section whose bore is not less than the valve's DN."),
        weight=0.5,
    )
    def valve_place(valve: str, valves: Valves, given: Any) -> tuple[str, ...]:
        bores = {f"section {section}": getattr(given, f"bore_{section}") for section in line.sections}
        narrowest = min(bore for bore in bores.values() if bore >= valves[valve][0].bore)
        return tuple(name for name, bore in bores.items() if bore == narrowest)


def _quality(work: Method) -> None:
    work.section(
        _("Quality of control"),
        _(
            "Read your valve's opening $α$ at each $K_v$. Then read its curve 5° to either side of "
            "$α$, which gives the "
            "slope. The gain $G$ is the change of flow, as a share of $Q_max$, per full travel of 90°."
        ),
    )
    work.computed(
        "Δp_0",
        "bar",
        _("Drop across the shut valve"),
        r"<density> \cdot <g> \cdot <head>",
        key="shut_drop",
        uses={"head": "available_head"},
        slips=[FORGOTTEN_G],
        weight=0.5,
    )(pressure_drop)
    table = work.table(_("Openings and gain"), DUTIES, weight=5)

    @work.helper()
    def valve_curve(valve: str, valve_curves: Mapping[str, Curve]) -> Curve:
        return valve_curves[valve]

    @table.reading("α", "deg", _("Opening"), Place("valve_chart", "opening", at="kv"), at_most=FULL_OPENING)
    def opening(valve_curve: Curve, kv: float) -> float:
        return float(np.interp(kv, valve_curve.ys, valve_curve.xs))

    @table.reading(
        "K_v−", "m3/h", _("Flow coefficient at $α$\u00a0−\u00a05°"), Place("valve_chart", "kv", at="opening")
    )
    def kv_below(valve_curve: Curve, opening: float) -> float:
        return valve_curve(max(opening - HALF_STEP, 0))

    @table.reading(
        "K_v+", "m3/h", _("Flow coefficient at $α$\u00a0+\u00a05°"), Place("valve_chart", "kv", at="opening")
    )
    def kv_above(valve_curve: Curve, opening: float) -> float:
        return valve_curve(min(opening + HALF_STEP, FULL_OPENING))

    @table.computed(
        "G",
        "",
        _("Gain"),
        r"\dfrac{<duty_flow>}{<max_flow>} \cdot \dfrac{<drop>}{<shut_drop>} \cdot \dfrac{90}{10}"
        r" \cdot \dfrac{<kv_above> - <kv_below>}{<kv>}",
        slips=[Slip("half_interval", _("The slope seems to be taken over 5°, not 10°."), {"kv": lambda kv: kv / 2})],
    )
    def gain(
        duty_flow: float, max_flow: float, drop: float, shut_drop: float, kv_above: float, kv_below: float, kv: float
    ) -> float:
        slope = (kv_above - kv_below) / (2 * HALF_STEP)
        return duty_flow / max_flow * drop / shut_drop * FULL_OPENING * slope / kv

    @work.conclusion(_("Is 0.5 < $G$ < 2 at all four flows?"), check=True)
    def controls_well(gain_row: Row) -> bool:
        return all(GAIN_LIMITS[0] < each < GAIN_LIMITS[1] for each in gain_row)

    work.figure(worked=True)(figures.worked_valve)

    @work.audit
    def no_valve_passes(controls_well: str) -> Text | None:
        return _("No valve of the catalogue keeps the gain between 0.5 and 2.") if controls_well == "no" else None
