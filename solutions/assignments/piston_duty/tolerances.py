"""What the steps tolerate: physical limits, and motors' standard ratings."""

from solutions.assignments.piston_lecture import MOTOR_RATINGS
from solutions.model.method import Method


def declare(work: Method) -> None:
    work.tolerate("volumetric_efficiency", "efficiency", "transmission_efficiency", at_most=1)
    work.tolerate("power", "rated_power", ratings=MOTOR_RATINGS)
