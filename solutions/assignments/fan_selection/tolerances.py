"""What the steps tolerate: the least tolerance near zero, either sign, and physical limits."""

from solutions.model.method import Method


def declare(work: Method) -> None:
    work.tolerate("efficiency", "best_efficiency", at_most=1)
    work.tolerate("surplus_pressure", signed=True, floor=0.1)
    work.tolerate("surplus", signed=True, floor=0.02)
    work.tolerate("efficiency_ratio", share=True)
