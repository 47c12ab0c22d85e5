"""What can be wrong with a variant."""

from solutions.model.method import Method
from variants.messages import Text, _


def declare(work: Method) -> None:
    @work.audit
    def outside_the_console_range(in_console_range: str, specific_speed: float) -> Text | None:
        if in_console_range == "yes":
            return None
        return _(
            "The specific speed, {value}, is outside the range of К (КМ) pumps. One is taken all the same.",
            value=round(specific_speed, 1),
        )

    @work.audit
    def too_much_head(head_within_limit: str, surplus: float) -> Text | None:
        if head_within_limit == "yes":
            return None
        return _(
            "At its rated speed the pump has {surplus} % of head to spare, which is over the limit.",
            surplus=round(100 * surplus, 1),
        )

    @work.audit
    def no_speed_will_do(duty: str) -> Text | None:
        return _("Neither the rated speed nor the reduced one keeps within the limits.") if duty == "neither" else None

    @work.audit
    def below_the_water(suction_height: float) -> Text | None:
        return _("At its rated speed the pump must stand below the water's level.") if suction_height < 0 else None
