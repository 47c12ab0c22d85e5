"""The write-up. The manual asks for none, so it is the conclusion of our own comparison."""

from solutions.model.method import Method
from variants.messages import _


def declare(work: Method) -> None:
    work.writes(
        "control",
        _("Conclusion on the ways of control"),
        _("Which way of control do you recommend for your installation? Where does each of the others waste power?"),
        holds=_(
            "It compares the ways at one flow, says where a valve wastes power, and that no valve can raise a flow."
        ),
        answer=_(
            "The flow is to go from <flow_a> to <flow_a3>. Ways that can do so: <reaching_ways>. A throttle wastes "
            "head, and a relief valve wastes flow. At <new_speed> the pump makes only what the network needs, and "
            "takes <power_a3>, against <power_a> before."
        ),
    )
