"""What can be wrong with a variant."""

from solutions.assignments.piston_audits import odd_proportions, piston_too_fast
from solutions.assignments.piston_sizing.fresh_ranges import USUAL_VELOCITY
from solutions.model.method import Method
from variants.messages import Text, _


def declare(work: Method) -> None:
    @work.audit
    def pipe_too_narrow(velocity: float, head_loss: float, head: float) -> Text | None:
        if velocity <= USUAL_VELOCITY:
            return None
        return _(
            "The water moves at {velocity} m/s in the pipe, over the usual {limit} m/s. "
            "Losses take {share} % of the head.",
            velocity=round(velocity, 2),
            limit=USUAL_VELOCITY,
            share=round(100 * head_loss / head),
        )

    work.audit(odd_proportions)
    work.audit(piston_too_fast)
