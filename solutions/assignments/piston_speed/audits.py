"""What can be wrong with a variant."""

from solutions.assignments.piston_audits import odd_proportions, piston_too_fast
from solutions.model.method import Method


def declare(work: Method) -> None:
    work.audit(odd_proportions)
    work.audit(piston_too_fast)
