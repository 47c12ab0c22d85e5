"""What the steps tolerate: the least tolerance near zero, either sign, physical limits, and ways to draw a curve."""

from solutions.model.method import Method
from solutions.physics.curves import Join


def declare(work: Method) -> None:
    work.tolerate("pipe_efficiency", "best_efficiency", "working_efficiency", at_most=1)
    work.tolerate("flow", "allowed_vacuum", signed=True)
    work.tolerate("flow_squared", signed=True, floor=0.01)
    work.tolerate("head_loss", signed=True, floor=0.006)

    # The ways to draw the pipeline's curve through its table.
    work.construction("join", [Join.SMOOTH, Join.STRAIGHT, Join.TREND_2])
