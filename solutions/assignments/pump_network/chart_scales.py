"""The chart's scales and the suggested flows, from the installation as the givens describe it."""

from solutions.assignments.pump_network import figures, method
from solutions.assignments.pump_network.installation import Pipe, Pump, Row, network_curve
from solutions.figures.charts import round_up
from solutions.model.method import Method
from solutions.physics.curves import Curve


def declare(work: Method) -> None:
    @work.helper()
    def true_network(
        pump: Pump,
        pipe_1: Pipe,
        pipe_2: Pipe,
        pipe_3: Pipe,
        geometric_head: float,
        pressure_1: float,
        pressure_2: float,
        density: float,
        g: float,
    ) -> Curve:
        static_head = geometric_head + method.piezometric_head(pressure_1, pressure_2, density, g)
        return network_curve(static_head, *(each.losses(pump.reach) for each in (pipe_1, pipe_2, pipe_3)))

    @work.helper()
    def largest_flow(pump: Pump, true_network: Curve, flow_change: float) -> float:
        """The most that the network carries at any of the points."""
        return pump.heads().falls_through(true_network.at) * max(1, 1 + flow_change)

    @work.helper()
    def suggested_flows(largest_flow: float) -> Row:
        """Round flows that just cover the work. Five over the pump's whole range are too coarse for a steep network."""
        step = round_up(largest_flow * 1.05 / 5, series=(1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8))
        return tuple(step * column for column in range(1, 6))

    work.helper("chart")(figures.pump_chart)
    work.helper()(figures.valve_chart)
    work.helper()(figures.speed_chart)
