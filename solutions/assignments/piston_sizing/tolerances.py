"""What the steps tolerate."""

from solutions.assignments.piston_lecture import MOTOR_RATINGS
from solutions.model.method import Method


def declare(work: Method) -> None:
    work.tolerate("power", ratings=MOTOR_RATINGS)
