"""Known mistakes. A step's are tried in this order, and the first that fits gives the hint."""

from solutions.assignments.piston_slips import LEAKAGE_TWICE, leakage_counted_twice
from solutions.model.method import Method
from solutions.model.slips import FORGOTTEN_G, Slip, forgotten_efficiency, radius_for, rounded_areas
from solutions.model.units import UNITS
from variants.messages import _

AS_DOUBLE_ACTING = Slip(
    "taken_as_double_acting",
    _("The pump seems to be taken as double-acting."),
    {"swept_volume": lambda volume: 2 * volume},
)
IN_BARS = Slip(
    "bar_for_kgf",
    _("One kgf/cm² seems to be taken for one bar."),
    {"pressure": lambda pressure: UNITS["bar"].to_si(UNITS["kgf/cm2"].from_si(pressure))},
)
LOSSES_LEFT_OUT = Slip(
    "losses_left_out",
    _("The losses in the two lines seem to be left out."),
    dict.fromkeys(("suction_loss", "delivery_loss"), lambda _: 0),
)


def declare(work: Method) -> None:
    work.slips("swept_volume", radius_for("bore"), *rounded_areas("bore"))
    work.slips("speed", forgotten_efficiency("volumetric_efficiency"), AS_DOUBLE_ACTING)
    work.slips("pressure_head", FORGOTTEN_G, IN_BARS)
    work.slips("head", LOSSES_LEFT_OUT)
    work.slips("shaft_power", FORGOTTEN_G, forgotten_efficiency("efficiency"))
    work.mistake("shaft_power", LEAKAGE_TWICE)(leakage_counted_twice)
    work.slips("power", forgotten_efficiency("motor_efficiency"))
