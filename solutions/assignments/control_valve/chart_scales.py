"""The charts on which readings are taken, with scales that suit the variant."""

from solutions.assignments.control_valve import figures, method
from solutions.assignments.control_valve.lines import Line
from solutions.assignments.control_valve.pipework import Pipework
from solutions.assignments.control_valve.valves import Valves, characteristic
from solutions.figures.charts import Chart
from solutions.model.method import Method
from solutions.physics import control_valves, hydraulics, pipelines


def declare(work: Method, line: Line) -> None:
    work.helper("control_chart")(figures.control_grid)

    @work.helper()
    def network_chart(pipework: Pipework) -> Chart:
        static = getattr(pipework.given, "pump_head", 0) - pipework.available_head
        furthest = method.FURTHEST_SHARE * pipework.first_flow
        return figures.network_grid(furthest, static, static + pipework.losses(furthest), pumped=line.pumped)

    @work.helper()
    def valve_chart(valves: Valves, pipework: Pipework) -> Chart:
        given, available = pipework.given, pipework.available_head
        flow = pipelines.flow_at(available, control_valves.max_resistance(pipework.resistance(pipework.actual_flow)))
        head = control_valves.valve_head(available, pipework.resistance(flow), flow)
        drop = hydraulics.pressure_of_head(head, given.density, given.g)
        curves = {name: characteristic(points) for name, points in valves.items()}
        return figures.valve_chart(curves, control_valves.flow_coefficient(flow, given.density, drop))
