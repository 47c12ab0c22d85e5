"""What the steps tolerate: the least tolerance near zero, either sign, and physical limits."""

from solutions.model.method import Method


def declare(work: Method) -> None:
    work.tolerate("volumetric_efficiency", "efficiency", "transmission_efficiency", at_most=1)
