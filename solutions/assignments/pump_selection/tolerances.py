"""What the steps tolerate: the least tolerance near zero, either sign, and physical limits."""

from solutions.model.method import Method


def declare(work: Method) -> None:
    work.tolerate("efficiency", "reduced_efficiency", at_most=1)
    work.tolerate("surplus_head", "lost_flow", signed=True, floor=0.01)
    work.tolerate("surplus", "shortfall", signed=True, floor=0.02)
    work.tolerate("suction_height", "reduced_suction_height", signed=True, floor=0.015)
