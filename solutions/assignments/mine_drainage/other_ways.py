"""Other accepted ways to a step. Those with a note or a formula are printed on the sheet."""

from solutions.assignments.mine_drainage import figures, method
from solutions.assignments.mine_drainage.pumps import Pump, Pumps
from solutions.assignments.mine_drainage.standard_sizes import Rows
from solutions.figures.charts import Chart
from solutions.model.choices import OneOf, same
from solutions.model.method import Method
from solutions.model.values import Span
from solutions.physics import hydraulics
from solutions.physics.curves import Curve, Join
from variants.messages import _

ALTSHUL = (
    r"0.11 \cdot \left(\dfrac{68 \cdot 3600 \cdot π \cdot <viscosity> \cdot <bore>}{4 \cdot <flow>}"
    r" + \dfrac{<roughness>}{<bore>}\right)^{0.25}"
)


def friction_by_altshul(flow: float, bore: float, viscosity: float, roughness: float) -> float:  # (8)
    return hydraulics.altshul_friction(hydraulics.reynolds_number(flow, bore, viscosity), roughness, bore)


def printed_length_resistance(bores: Rows, bore: float) -> float:
    """The appendix as it stands, misprints and all."""
    return next(row.length_resistance for row in bores if same(row.bore, bore))


def printed_local_resistance(bores: Rows, bore: float) -> float:
    return next(row.local_resistance for row in bores if same(row.bore, bore))


def declare(work: Method) -> None:
    @work.also("pump")
    def within_a_division(pumps: Pumps, min_flow: float, estimated_head: float, zone_chart: Chart) -> OneOf:
        margins = zone_chart.x.minor, zone_chart.axes["head"].minor
        return OneOf([name for each in pumps if each.holds(min_flow, estimated_head, *margins) for name in each.names])

    @work.also("stages")
    def as_many_as_the_series_has(stages_needed: float, chosen: Pump) -> float:
        """At a zone's edge, rounding up may ask for a model that is not made."""
        return min(max(method.stages(stages_needed), chosen.stages.start), chosen.stages.stop - 1)

    for side, note, formula in (
        ("suction", _("From the table of bores, or by Altshul's formula:"), ALTSHUL),
        ("delivery", _("Found as $λ_1$ is."), ""),
    ):
        own = {"bore": f"{side}_bore"}
        work.also(f"{side}_friction", note, formula, uses=own | {"flow": "min_flow"})(friction_by_altshul)
        work.also(f"{side}_friction", uses=own | {"flow": "optimal_flow"})(friction_by_altshul)
        work.also(f"{side}_length_resistance", uses=own)(printed_length_resistance)
        work.also(f"{side}_local_resistance", uses=own)(printed_local_resistance)

    @work.also("working_flow")
    def through_the_table(
        chosen: Pump, flow_row: Rows, head_per_stage_row: Rows, join: Join, pump_chart: Chart
    ) -> Span:
        """On the pipeline's curve as the student draws it, through their own points."""
        minor = pump_chart.axes["head"].minor
        drawn = figures.drawn_pipeline(flow_row, head_per_stage_row, join, pump_chart)
        curves = (Curve(drawn.xs, drawn.ys + off) for off in (0, minor / 2, -minor / 2))
        return Span(*(chosen.heads.falls_through(curve.at) for curve in curves))

    @work.also("working_head")
    def head_by_the_pipeline(geometric_head: float, resistance: float, working_flow: float) -> float:
        return method.pipeline_head(geometric_head, method.head_loss(resistance, working_flow))

    @work.also("working_stage_head")
    def on_the_pipeline(geometric_head: float, resistance: float, working_flow: float, stages: float) -> float:
        return method.head_per_stage(head_by_the_pipeline(geometric_head, resistance, working_flow), stages)
