"""What can be wrong with a variant."""

from solutions.assignments.fan_selection import method
from solutions.assignments.fan_selection.fans import Fan
from solutions.model.method import Method
from variants.messages import Text, _


def declare(work: Method) -> None:
    @work.audit
    def type_not_on_offer(chosen: Fan, specific_speed: float) -> Text | None:
        if chosen.blades in method.fan_type(specific_speed):
            return None
        return _(
            "The trial specific speed, {value}, points to a type of which no fan suits.", value=round(specific_speed, 1)
        )

    @work.audit
    def fails_a_check(efficient: str, surplus_is_small: str, surplus: float) -> Text | None:
        if efficient == "no":
            return _("The best fan of its type works below 0.9 of its best efficiency.")
        if surplus_is_small == "no":
            return _("The best fan of its type has {surplus} % of pressure to spare.", surplus=round(100 * surplus, 1))
        return None
