"""The line without its valve: resistance, the network's curve, and the actual flow or the end pressure."""

from dataclasses import dataclass
from math import sqrt
from typing import Any

import numpy as np

from solutions.assignments.control_valve import figures, formulas
from solutions.assignments.control_valve.lines import CONES, Line
from solutions.drawing.figures import Chart
from solutions.model.choices import Between
from solutions.model.method import Method, StepDeclarations
from solutions.model.slips import FORGOTTEN_G, LOCAL_LOSSES_LEFT_OUT, Slip, radius_for
from solutions.model.steps import Place
from solutions.model.values import Words
from solutions.physics.curves import HAND_REACH, Curve, Join, through
from solutions.physics.dead_ends import NoSolution
from solutions.physics.hydraulics import altshul_friction, pressure_head
from variants.messages import Text, _

Row = tuple[float, ...]
SUGGESTED_SHARES = (0.4, 0.6, 0.8, 1.0)
FURTHEST_SHARE = 1.2
ACTUAL_RESISTANCE = _("a_act")
NETWORK_HEAD = r"<static_head> + <resistance> \cdot <flow>^2"
REYNOLDS = r"\dfrac{4 \cdot <flow>}{π \cdot <bore> \cdot <viscosity>}"
ALTSHUL = r"0.11 \cdot \left(\dfrac{<roughness>}{<bore>} + \dfrac{68}{<reynolds>}\right)^{0.25}"
CONFUSER = r"\dfrac{<friction>}{8 \cdot \sin(<cone_angle>/2)} \cdot \left(1 - \dfrac{1}{<ratio>^2}\right)"
DIFFUSER = CONFUSER + r" + <shock_factor> \cdot \left(1 - \dfrac{1}{<ratio>}\right)^2"
WHOLE_ANGLE = Slip(
    "whole_angle", _("The cone's whole angle seems to stand for its half."), {"cone_angle": lambda a: 2 * a}
)
BORES_FOR_AREAS = Slip(
    "bores_for_areas", _("The ratio of bores seems not to be squared."), dict.fromkeys(("wide", "narrow"), sqrt)
)


def declare(work: Method, line: Line) -> None:
    if line.pumped:
        _at_the_pumps_flow(work, line)
    else:
        _first_estimate(work, line)
    _network_curve(work, line)
    if not line.pumped:
        _actual_flow(work, line)


@dataclass(frozen=True)
class Pipework:
    """The line as its givens describe it. It sets the charts' scales, and is the reference's curve."""

    line: Line
    given: Any

    @property
    def available_head(self) -> float:
        given = self.given._asdict()
        pressure = given.get("outlet_pressure", 0) - given.get("start_pressure", 0)
        static = given["end_level"] - given["start_level"] + pressure_head(pressure, given["density"], given["g"])
        return given.get("pump_head", 0) - static

    @property
    def first_flow(self) -> float:
        """The pump's flow, or the first estimate of the flow by gravity."""
        return self.given.pump_flow if self.line.pumped else flow_at(self.available_head, self.resistance(np.inf))

    @property
    def actual_flow(self) -> float:
        if self.line.pumped:
            return self.first_flow
        from scipy.optimize import brentq  # Slow to load, and a pumped line does without.

        return brentq(lambda flow: self.losses(flow) - self.available_head, 1e-9, self.first_flow)

    def losses(self, flow: Any) -> Any:
        return self.resistance(np.maximum(flow, 1e-12)) * flow**2

    def resistance(self, flow: Any) -> Any:
        total = 0.0
        for section in self.line.sections:
            length, bore = (getattr(self.given, f"{name}_{section}") for name in ("length", "bore"))
            friction = self._friction(flow, bore)
            reduced = formulas.reduced_length(length, self._local_losses(section, bore), bore, friction)
            total += formulas.resistance(friction, reduced, bore, self.given.g)
        return total

    def _friction(self, flow: Any, bore: float) -> Any:
        return altshul_friction(formulas.reynolds(flow, bore, self.given.viscosity), self.given.roughness, bore)

    def _local_losses(self, section: int, bore: float) -> float:
        given = self.given
        friction = self._friction(given.pump_flow if self.line.pumped else np.inf, bore)
        total = sum(count * getattr(given, f"{part}_loss") for part, count in self.line.fittings(section).items())
        for cone in (CONES[part] for part in self.line.sections[section] if part in CONES):
            ratio = formulas.area_ratio(getattr(given, cone.wide), getattr(given, cone.narrow))
            shock = given.shock_factor if cone.kind == "diffuser" else 0
            total += formulas.diffuser_loss(friction, given.cone_angle, ratio, shock)
        return total


def flow_at(available_head: float, resistance: float) -> float:
    if available_head <= 0:
        raise NoSolution
    return sqrt(available_head / resistance)


def of_section(section: int, prefix: str = "") -> dict[str, str]:
    """Feeds the manual's formulas from one section's givens, and from its steps under a prefix."""
    fixed = {name: f"{name}_{section}" for name in ("length", "bore", "local_losses")}
    worked = {name: f"{prefix}{name}_{section}" for name in ("reynolds", "friction", "reduced_length")}
    return fixed | worked | {"flow": f"{prefix}flow" if prefix else "pump_flow"}


def friction_steps(steps: StepDeclarations, section: int, prefix: str = "") -> None:  # (17)
    uses = of_section(section, prefix)
    label = _("Reynolds number, section {section}", section=section)
    steps.computed(f"Re_{section}", "", label, REYNOLDS, key=uses["reynolds"], uses=uses, slips=[radius_for("bore")])(
        formulas.reynolds
    )
    label = _("Friction factor, section {section}", section=section)
    steps.computed(f"λ_{section}", "", label, ALTSHUL, key=uses["friction"], uses=uses)(altshul_friction)


def resistance_steps(steps: StepDeclarations, section: int, prefix: str = "") -> None:  # (12), (19)
    uses = of_section(section, prefix)
    steps.computed(
        f"L_{section}",
        "m",
        _("Reduced length, section {section}", section=section),
        r"<length> + \dfrac{<local_losses> \cdot <bore>}{<friction>}",
        key=uses["reduced_length"],
        uses=uses,
        slips=[LOCAL_LOSSES_LEFT_OUT],
    )(formulas.reduced_length)
    steps.computed(
        f"a_{section}",
        "s2/m5",
        _("Resistance, section {section}", section=section),
        r"<friction> \cdot \dfrac{8 \cdot <reduced_length>}{π^2 \cdot <g> \cdot <bore>^5}",
        key=f"{prefix}resistance_{section}",
        uses=uses,
        slips=[FORGOTTEN_G, radius_for("bore")],
    )(formulas.resistance)


def whole_resistance(steps: StepDeclarations, line: Line, key: str, prefix: str = "", symbol: Words = "a") -> None:
    add, formula = formulas.total({f"{prefix}resistance_{section}": 1 for section in line.sections})
    steps.computed(symbol, "s2/m5", _("Resistance of the line"), formula, key=key)(add)


def resistance_rows(table: StepDeclarations, line: Line, prefix: str) -> None:
    """The manual's chain Q → Re → λ → L → a → Σa, for each flow of a table."""
    for section in line.sections:
        friction_steps(table, section, prefix)
        resistance_steps(table, section, prefix)
    whole_resistance(table, line, f"{prefix}resistance", prefix)


def _local_losses(work: Method, line: Line, section: int) -> None:
    counts = {f"{part}_loss": count for part, count in line.fittings(section).items()}
    for part in (part for part in line.sections[section] if part in CONES):
        cone, number = CONES[part], line.cones[part]
        uses = {
            "wide": cone.wide,
            "narrow": cone.narrow,
            "ratio": f"cone_ratio_{number}",
            "friction": f"friction_{section}",
        }
        work.computed(
            f"n_{number}",
            "",
            _("Ratio of areas, cone {number} ({kind})", number=number, kind=cone.name),
            r"\left(\dfrac{<wide>}{<narrow>}\right)^2",
            key=uses["ratio"],
            uses=uses,
            slips=[BORES_FOR_AREAS],
            weight=0.5,
        )(formulas.area_ratio)
        work.computed(
            _("ζ_cone{number}", number=number),
            "",
            _("Local loss, cone {number} ({kind})", number=number, kind=cone.name),
            CONFUSER if cone.kind == "confuser" else DIFFUSER,
            key=f"cone_loss_{number}",
            uses=uses,
            slips=[WHOLE_ANGLE],
        )(formulas.confuser_loss if cone.kind == "confuser" else formulas.diffuser_loss)
        counts[f"cone_loss_{number}"] = 1
    add, formula = formulas.total(counts)
    label = _("Sum of local losses, section {section}", section=section)
    work.computed(f"Σζ_{section}", "", label, formula, key=f"local_losses_{section}")(add)


def _at_the_pumps_flow(work: Method, line: Line) -> None:
    work.section(
        _("Resistance and end pressure"),
        _("The actual flow is the pump's. The end pressure is a result only: it does not enter the static head."),
    )
    for section in line.sections:
        friction_steps(work, section)
        _local_losses(work, line, section)
        resistance_steps(work, section)
    whole_resistance(work, line, "resistance", symbol=ACTUAL_RESISTANCE)

    @work.computed("h", "m", _("Head lost in the line"), r"<resistance> \cdot <pump_flow>^2")
    def line_loss(resistance: float, pump_flow: float) -> float:  # (19)
        return resistance * pump_flow**2

    @work.computed(
        "P_3",
        "kPa",
        _("Pressure at the end"),
        r"<density> \cdot <g> \cdot (<pump_head> - <static_head> - <line_loss>)",
        signed=True,
        floor=0.005,
        slips=[FORGOTTEN_G],
        weight=2,
    )
    def end_pressure(pump_head: float, static_head: float, line_loss: float, density: float, g: float) -> float:  # (7)
        return density * g * (pump_head - static_head - line_loss)

    @work.audit
    def pump_too_weak(end_pressure: float) -> Text | None:
        return _("The pump's head does not cover the line's losses.") if end_pressure < 0 else None


def _first_estimate(work: Method, line: Line) -> None:
    work.section(_("First estimate of the flow"), _("The flow is not known yet, so take friction to be fully rough."))
    for section in line.sections:
        work.computed(
            f"λ_{section}",
            "",
            _("Friction factor, section {section}", section=section),
            r"0.11 \cdot \left(\dfrac{<roughness>}{<bore>}\right)^{0.25}",
            key=f"friction_{section}",
            uses=of_section(section),
        )(formulas.rough_friction)
        _local_losses(work, line, section)
        resistance_steps(work, section)
    whole_resistance(work, line, "estimated_resistance", symbol=_("a_est"))

    @work.computed(_("Q_est"), "m3/s", _("Estimated flow"), r"\sqrt{\dfrac{-<static_head>}{<estimated_resistance>}}")
    def estimated_flow(static_head: float, estimated_resistance: float) -> float:  # (29)
        return flow_at(-static_head, estimated_resistance)

    @work.mistake("estimated_flow", _("Only one section's resistance seems to be used."))
    def one_section_only(static_head: float, resistance_1: float, resistance_2: float) -> float:
        return estimated_flow(static_head, max(resistance_1, resistance_2))

    work.computed(
        _("H_check"),
        "m",
        _("Check: the network's head at the estimated flow"),
        NETWORK_HEAD,
        key="estimated_head",
        uses={"resistance": "estimated_resistance", "flow": "estimated_flow"},
        signed=True,
        floor=0.02,
        weight=0.2,
    )(network_head)


def network_head(static_head: float, resistance: float, flow: float) -> float:  # (28)
    head = static_head + resistance * flow**2
    return head if abs(head) > 1e-9 else 0.0


def _network_curve(work: Method, line: Line) -> None:
    first = "pump_flow" if line.pumped else "estimated_flow"
    work.section(
        _("The network's curve"),
        _(
            "Choose four different flows above zero and up to 1.2·${flow}$; 0.4, 0.6, 0.8 and 1.0 of ${flow}$ will do. "
            "Keep the sums of local losses found above. Plot the heads on the grid at the end, starting from $H_st$ at "
            "zero flow.",
            flow=work.quantity(first).symbol,
        ),
    )
    work.helper("pipework")(lambda given: Pipework(line, given))
    table = work.table(_("The network's curve"), "1234", weight=6)

    @table.choice("Q", "m3/s", _("Flow"), uses={"first_flow": first})
    def curve_flow(column: int, earlier: Row, first_flow: float) -> Between:
        shares = (SUGGESTED_SHARES[column - 1], *SUGGESTED_SHARES)
        free = [flow for share in shares if (flow := float(f"{share * first_flow:.3g}")) not in earlier]
        return Between(1e-9, FURTHEST_SHARE * first_flow, default=free[0], taken=earlier)

    resistance_rows(table, line, "curve_")
    uses = {"resistance": "curve_resistance", "flow": "curve_flow"}
    table.computed(
        _("H_net"), "m", _("Head of the network"), NETWORK_HEAD, key="curve_head", uses=uses, signed=True, floor=0.01
    )(network_head)

    @work.helper()
    def network_chart(pipework: Pipework) -> Chart:
        static = getattr(pipework.given, "pump_head", 0) - pipework.available_head
        furthest = FURTHEST_SHARE * pipework.first_flow
        return figures.network_grid(furthest, static, static + pipework.losses(furthest), pumped=line.pumped)

    work.figure(uses={"chart": "network_chart"})(figures.as_printed)
    work.figure(worked=True, uses={} if line.pumped else {"pump_flow": "actual_flow"})(figures.worked_network)


def _actual_flow(work: Method, line: Line) -> None:
    work.section(
        _("Actual flow"), _("With no valve, the flow settles where the network's curve crosses the axis of flows.")
    )
    work.construction("join", [None, Join.STRAIGHT, Join.SMOOTH, Join.SPLINE, Join.TREND_2])

    @work.reading(_("Q_act"), "m3/s", _("Actual flow"), Place("network_chart", "flow"), weight=2)
    def actual_flow(
        pipework: Pipework,
        join: Join | None,
        static_head: float,
        curve_flow_row: Row,
        curve_head_row: Row,
        network_chart: Chart,
    ) -> float:
        if join is None:
            return pipework.actual_flow
        flows, heads = (0, *curve_flow_row), (static_head, *curve_head_row)
        drawn = through(flows, heads, join, end=HAND_REACH * max(flows), miss=2 * network_chart.axes["head"].minor)
        return Curve(drawn.xs, -drawn.ys).falls_through(np.zeros_like)

    @work.computed(
        ACTUAL_RESISTANCE, "s2/m5", _("Resistance at the actual flow"), r"\dfrac{-<static_head>}{<actual_flow>^2}"
    )
    def resistance(static_head: float, actual_flow: float) -> float:
        return -static_head / actual_flow**2

    @work.also("resistance", _("Also accepted: worked out at this flow, as in the table."))
    def by_the_chain(pipework: Pipework, actual_flow: float) -> float:
        return pipework.resistance(actual_flow)
