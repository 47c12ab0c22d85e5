"""Whether a task's readings can be taken from the charts that its sheet prints."""

from collections.abc import Iterator

from solutions.figures.charts import Chart, pictures
from solutions.model.solver import Solution
from variants.messages import Text, _

FINEST_DIVISION_MM = 1.45


def chart_faults(solution: Solution) -> Iterator[Text]:
    method = solution.task.method
    printed = pictures((figure for figure in method.all_figures if not figure.worked), solution)
    charts = [each for each in printed if isinstance(each, Chart)]
    for key, step in method.steps.items():
        if step.place:
            chart = solution(step.place.chart)
            axis = chart.axes[step.place.axis]
            if not any((each.title, each.axes) == (chart.title, chart.axes) for each in charts):
                yield _("The sheet does not print the chart on which {step} is read.", step=key)
            elif not axis.low <= solution(key) <= axis.high:
                yield _("The reading {step} lies off its chart.", step=key)
    for chart in (chart for chart in charts if chart.finest_division < FINEST_DIVISION_MM):
        yield _("The grid of “{chart}” is too fine to read.", chart=chart.title)
