"""What can be wrong with a variant."""

from solutions.assignments import piston_lecture as lecture
from solutions.model.method import Method
from variants.messages import Text, _


def declare(work: Method) -> None:
    @work.audit
    def unreal_coefficient(coefficient_4: float, coefficient_5: float) -> Text | None:
        real = lecture.DELIVERY_COEFFICIENT_IN_SERVICE
        if odd := tuple(round(each, 3) for each in (coefficient_4, coefficient_5) if not real.allows(each)):
            return _(
                "A delivery coefficient comes to {values}, and real pumps have {low} to {high}.",
                values=odd,
                low=real.low,
                high=real.high,
            )
        return None
