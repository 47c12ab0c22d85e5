"""Other accepted ways to a step. Those with a note or a formula are printed on the sheet."""

from collections.abc import Mapping

from solutions.assignments.control_valve import method
from solutions.assignments.control_valve.lines import Line
from solutions.assignments.control_valve.pipework import Pipework
from solutions.figures.charts import Chart
from solutions.model.choices import OneOf
from solutions.model.method import Method
from solutions.physics import control_valves
from solutions.physics.curves import Curve
from variants.messages import _


def declare(work: Method, line: Line) -> None:
    if not line.pumped:

        @work.also("resistance", _("Also accepted: worked out at this flow, as in the table."))
        def by_the_chain(pipework: Pipework, actual_flow: float) -> float:
            return pipework.resistance(actual_flow)

    @work.also("duty_flow")
    def from_both_ends(column: int, min_flow: float, max_flow: float) -> float:
        return min_flow + (column - 1) * (max_flow - min_flow) / 3

    @work.also(
        "kv",
        _("Also accepted: with the exact factor."),
        r"0.0316 \cdot <duty_flow> \cdot \sqrt{\dfrac{<density>}{<drop>}}",
    )
    def kv_by_its_definition(duty_flow: float, density: float, drop: float) -> float:
        return control_valves.flow_coefficient(duty_flow, density, drop, factor=control_valves.EXACT_KV_FACTOR)

    @work.also("valve")
    def within_a_reading(valve_curves: Mapping[str, Curve], duties: method.Duties, valve_chart: Chart) -> OneOf:
        return method.not_oversized(valve_curves, duties, valve_chart.axes["kv"].minor)
