"""Known mistakes. A step's are tried in this order, and the first that fits gives the hint."""

from solutions.assignments.piston_slips import LEAKAGE_TWICE, leakage_counted_twice
from solutions.model.method import Method
from solutions.model.slips import (
    FORGOTTEN_G,
    LOCAL_LOSSES_LEFT_OUT,
    Slip,
    forgotten_efficiency,
    radius_for,
    rounded_areas,
)
from variants.messages import _

# A rod as thick as the piston leaves one chamber.
AS_SINGLE_ACTING = Slip(
    "taken_as_single_acting", _("The pump seems to be taken as single-acting."), {"rod_ratio": lambda _: 1}
)


def declare(work: Method) -> None:
    work.slips("bore", forgotten_efficiency("volumetric_efficiency"), AS_SINGLE_ACTING)
    work.slips("velocity", radius_for("pipe_bore"), *rounded_areas("pipe_bore"))
    work.slips("head_loss", FORGOTTEN_G, LOCAL_LOSSES_LEFT_OUT)
    work.slips("power", FORGOTTEN_G, forgotten_efficiency("efficiency"))
    work.mistake("power", LEAKAGE_TWICE)(leakage_counted_twice)
