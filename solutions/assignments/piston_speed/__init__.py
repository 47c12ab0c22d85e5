"""The speed at which a piston pump gives a flow, and the power that it draws."""

from solutions.assignment import Assignment
from solutions.assignments.piston_speed.method import work
from solutions.machines.piston_pumps import LECTURE
from variants.loading import numbered_variants
from variants.messages import _

ASSIGNMENT = Assignment(
    key="piston-speed",
    title=_("The speed and power of a piston pump"),
    manual=LECTURE,
    method=work,
    load_variants=lambda: numbered_variants("piston-speed"),
    main_answers=("speed", "head", "shaft_power"),
)
