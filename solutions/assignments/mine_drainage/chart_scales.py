"""The charts on which readings are taken, with scales that suit the variant."""

from collections.abc import Mapping

from solutions.assignments.mine_drainage import figures, method
from solutions.assignments.mine_drainage.pumps import Pumps
from solutions.figures.charts import Chart
from solutions.model.method import Method
from solutions.model.steps import Lookup


def declare(work: Method) -> None:
    work.helper()(figures.zone_chart)

    @work.helper()
    def pump_charts(pumps: Pumps, geometric_head: float) -> Mapping[str, Chart]:
        charts, highest_head = Lookup(), method.estimated_head(geometric_head, method.PIPE_EFFICIENCIES[0])
        for each in pumps:
            # A stage's head that is read a little low may add a stage.
            most = method.stages(method.stages_needed(highest_head, 0.97 * each.optimum.stage_head))
            charts |= dict.fromkeys(each.names, figures.pump_chart(each, geometric_head / most))
        return charts

    @work.helper()
    def pump_chart(pump: str, pump_charts: Mapping[str, Chart]) -> Chart:
        return pump_charts[pump]
