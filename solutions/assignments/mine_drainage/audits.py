"""What can be wrong with a variant."""

from solutions.assignments.mine_drainage.method import DAY, HOUR
from solutions.model.method import Method
from variants.messages import Text, _


def declare(work: Method) -> None:
    @work.audit
    def a_check_fails(
        pump: str, stable: str, in_working_zone: str, economical: str, no_cavitation: str, pumps_in_time: str
    ) -> Text | None:
        checks = (
            (stable, _("stability")),
            (in_working_zone, _("working zone")),
            (economical, _("economy")),
            (no_cavitation, _("cavitation")),
            (pumps_in_time, _("hours of pumping")),
        )
        if failed := tuple(name for answer, name in checks if answer == "no"):
            return _("The pump {series} fails these checks: {checks}.", series=pump, checks=failed)
        return None

    @work.audit
    def peak_needs_a_second_pump(peak_hours: float) -> Text | None:
        if peak_hours > DAY:
            hours = round(peak_hours / HOUR, 1)
            return _("A day's peak inflow takes one pump {hours} hours, so a second pump must help.", hours=hours)
        return None

    @work.condition
    def peak_is_above_normal(normal_inflow: float, peak_inflow: float) -> bool:
        return peak_inflow > normal_inflow
