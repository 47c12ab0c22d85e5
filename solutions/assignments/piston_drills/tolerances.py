"""What the steps tolerate: physical limits, and motors' standard ratings."""

from solutions.assignments.piston_lecture import MOTOR_RATINGS
from solutions.model.method import Method


def declare(work: Method) -> None:
    work.tolerate("volumetric_efficiency_b", "efficiency_b", "transmission_efficiency_b", at_most=1)
    work.tolerate("coefficient_4", "coefficient_5", at_most=1)
    work.tolerate("power_b", "power_6", ratings=MOTOR_RATINGS)
