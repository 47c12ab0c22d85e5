"""The charts on which readings are taken, with scales that suit the variant."""

from collections.abc import Mapping

from solutions.assignments.pump_selection import figures
from solutions.assignments.pump_selection.pumps import Pump
from solutions.figures.charts import Chart
from solutions.model.method import Method


def declare(work: Method) -> None:
    work.helper()(figures.field_chart)
    work.helper()(figures.size_charts)

    @work.helper()
    def chart(chosen: Pump, size_charts: Mapping[str, Chart]) -> Chart:
        return size_charts[chosen.size]
