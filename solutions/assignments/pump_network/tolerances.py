"""What the steps tolerate: the least tolerance near zero, either sign, physical limits, and ways to draw a curve."""

from solutions.assignments.pump_network.installation import PIPES, Pipe, Pump, ReliefValve, Row, drawn_losses
from solutions.figures.charts import Chart
from solutions.model.method import Method
from solutions.model.values import Span
from solutions.physics.curves import Curve, Join


def loss_curve(pipe: Pipe, flow_row: Row, losses: Row, pipe_join: Join | None, pump: Pump, chart: Chart) -> Curve:
    if pipe_join is None:
        return pipe.losses(pump.reach)
    return drawn_losses(flow_row, losses, pipe_join, miss=2 * chart.axes["head"].minor)


def declare(work: Method) -> None:
    work.tolerate("piezometric_head", signed=True, floor=0.001)
    work.tolerate("power_change_a1", "power_change_a2", "power_change_a3", signed=True, floor=0.05)
    work.tolerate("efficiency_a", "efficiency_a1", "efficiency_a2", "efficiency_a3", "efficiency_pump", at_most=1)

    # The curves as a student draws them. The reference has the pipes' true curves, and smooth curves for the pump.
    work.construction("pump_join", list(Join))
    work.construction("pipe_join", [None, Join.STRAIGHT, Join.SMOOTH, Join.TREND_2])

    @work.helper()
    def pump_curve(pump: Pump, pump_join: Join, chart: Chart) -> Curve:
        return pump.heads(pump_join, miss=2 * chart.axes["head"].minor)

    @work.helper()
    def efficiency_curve(pump: Pump, pump_join: Join, chart: Chart) -> Curve:
        return pump.efficiencies(pump_join, miss=2 * chart.axes["efficiency"].minor)

    for pipe in PIPES:
        work.helper(f"losses_{pipe}", uses={"pipe": f"pipe_{pipe}", "losses": f"head_loss_{pipe}_row"})(loss_curve)

    @work.helper()
    def pump_flows_a2(pump_flow_a2: float, head_a2: float, relief_valve: ReliefValve, chart: Chart) -> Span:
        """The pump's own flow is read off the chart too, though no step asks for it."""
        slack = chart.x.minor + float(
            relief_valve.spill(head_a2 + chart.axes["head"].minor / 2) - relief_valve.spill(head_a2)
        )
        return Span(pump_flow_a2, pump_flow_a2 - slack, pump_flow_a2 + slack)
