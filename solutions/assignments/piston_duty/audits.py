"""What can be wrong with a variant."""

from solutions.assignments.piston_audits import odd_proportions, piston_too_fast
from solutions.model.method import Method
from solutions.physics.piston_pumps import PumpType
from variants.messages import Text, _


def declare(work: Method) -> None:
    work.audit(odd_proportions)
    work.audit(piston_too_fast)

    @work.audit
    def thick_rod(pump: PumpType, bore: float, rod_diameter: float) -> Text | None:
        share = (rod_diameter / bore) ** 2
        if pump.double_acting and share > 0.5:
            return _(
                "The rod takes {share} % of the piston's area, so the flow is very uneven.", share=round(100 * share)
            )
        return None
