"""The write-up: the choice of scheme, which the manual names among its aims."""

from solutions.assignments.mine_drainage import figures
from solutions.model.method import Method
from variants.messages import _


def declare(work: Method) -> None:
    work.writes(
        "drainage",
        _("The drainage scheme"),
        _("Draw your installation with its pumps, pipes and fittings, and give the reasons for its scheme."),
        holds=_("A sump, the pumps, both pipes with every fitting, and the reason for one lift or several."),
        answer=_(
            "<drainage_scheme>: a pump <pump> with <stages> stages gives <working_head>, against a lift of "
            "<geometric_head>. The suction pipe of <suction_bore> has a foot valve and two bends. The delivery pipe of "
            "<delivery_bore> has a gate valve, a non-return valve and a tee. Pumps in all: <pump_count>."
        ),
        scheme=figures.installation,
    )
