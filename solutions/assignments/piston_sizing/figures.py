"""What the sheet and the key show."""

from solutions.figures.piston_schemes import lifting_scheme, pump_scheme
from solutions.figures.schemes import Scheme
from solutions.physics.piston_pumps import DOUBLE_ACTING
from variants.messages import _


def schemes() -> list[Scheme]:
    return [
        pump_scheme(DOUBLE_ACTING, rod=_("$d_rod$")),
        lifting_scheme(_("$H_geo$"), "$Q$", "$l$, $d$"),
    ]
