"""The charts on which readings are taken, with scales that suit the variant."""

from collections.abc import Mapping

from solutions.assignments.fan_selection import figures
from solutions.figures.charts import Chart
from solutions.model.method import Method


def declare(work: Method) -> None:
    work.helper()(figures.fan_charts)

    @work.helper()
    def chart(fan: str, fan_charts: Mapping[str, Chart]) -> Chart:
        return fan_charts[fan]
