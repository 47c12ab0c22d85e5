"""What the sheet and the key show."""

from solutions.figures.piston_schemes import lifting_scheme, pump_scheme
from solutions.figures.schemes import Scheme
from solutions.physics.piston_pumps import SINGLE_ACTING
from variants.messages import _


def schemes() -> list[Scheme]:
    return [
        pump_scheme(SINGLE_ACTING, stroke="$X$"),
        lifting_scheme(_("$h_lift$"), "$Δh_1$", "$Δh_2$", outlet_pressure="$p_2$"),
    ]
