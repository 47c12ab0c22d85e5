"""What can be wrong with a variant."""

from solutions.assignments.piston_audits import odd_proportions, piston_too_fast
from solutions.model.method import Method


def declare(work: Method) -> None:
    work.audit(odd_proportions)
    work.audit(piston_too_fast)

    @work.condition
    def leakage_is_one_loss_of_several(efficiency: float, volumetric_efficiency: float) -> bool:
        return efficiency < 0.98 * volumetric_efficiency
