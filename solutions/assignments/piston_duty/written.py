"""The write-up: the first point of the lecture's problem."""

from solutions.assignments.piston_duty import figures
from solutions.model.method import Method
from variants.messages import _


def declare(work: Method) -> None:
    work.writes(
        "scheme",
        _("Scheme of the pump"),
        _("Draw your whole pump, with all its cylinders, valves, rods and cranks, and name its parts."),
        holds=_("The right numbers of cylinders and chambers, two valves to each chamber, and common pipes."),
        answer=_(
            "<pump_type>. Pistons: <pistons>. Working chambers: <chambers>, each with a suction and a delivery valve."
        ),
        after="pump_type",
        scheme=figures.scheme,
    )
    work.writes(
        "working",
        _("How the pump works"),
        _("Follow the liquid through one turn of the crank. Why is the actual flow less than the theoretical one?"),
        holds=_("It tells what opens and shuts each valve, how the chambers take turns, and where flow is lost."),
        answer=_(
            "While a chamber grows, its pressure falls and its suction valve opens. While it shrinks, that valve shuts "
            "and the delivery valve opens. The <chambers> chambers deliver in turn, which evens out the flow. Leaks, "
            "late valves and air reduce <theoretical_flow> to <flow>."
        ),
    )
