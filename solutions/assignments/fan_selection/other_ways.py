"""Other accepted ways to a step. Those with a note or a formula are printed on the sheet."""

from collections.abc import Mapping

from solutions.assignments.fan_selection import method
from solutions.assignments.fan_selection.fans import Fans, suitable_fans
from solutions.figures.charts import Chart
from solutions.model.choices import OneOf
from solutions.model.method import Method
from variants.messages import _


def declare(work: Method) -> None:
    @work.also("fan")
    def within_a_reading(
        fans: Fans, fan_type: str, standard_flow: float, standard_pressure: float, fan_charts: Mapping[str, Chart]
    ) -> OneOf:
        divisions = {name: chart.axes["pressure"].minor for name, chart in fan_charts.items()}
        return suitable_fans(fans, fan_type, standard_flow, standard_pressure, divisions)

    @work.also("surplus", _("Whole per cent will do."))
    def in_whole_per_cent(surplus_pressure: float, standard_pressure: float) -> float:
        return round(method.surplus(surplus_pressure, standard_pressure), 2)
