"""Other accepted ways to a step. Those with a note or a formula are printed on the sheet."""

from solutions.assignments.piston_drills import method
from solutions.model.method import Method


def declare(work: Method) -> None:
    # The checked flow of one cylinder will do for the one that was asked for.
    work.also("drawn_power_b", uses={"cylinder_flow_b": "checked_flow_b"})(method.drawn_power_b)
