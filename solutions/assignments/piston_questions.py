"""Defence questions that the piston-pump assignments share. Each binds them to its own steps."""

from solutions.model.questions import Explain
from variants.messages import _


def shortfall(step: str) -> Explain:
    return Explain(
        step,
        _("Why does a piston pump deliver less water than its piston displaces?"),
        _(
            "Some water slips back through the valves, which close late, and some leaks past the seals. Air in the "
            "chamber also takes up part of the stroke."
        ),
        _("Friction in the pipes uses up part of the flow."),
    )


def steady_flow(step: str) -> Explain:
    return Explain(
        step,
        _("What happens to the flow of a piston pump if the delivery pressure rises at the same speed?"),
        _("It hardly changes, because every stroke displaces the same volume. Only the leakage grows a little."),
        _("The flow falls steeply, as it does in a centrifugal pump."),
    )


def shut_valve(step: str) -> Explain:
    return Explain(
        step,
        _("Why must a piston pump never run against a shut delivery line?"),
        _(
            "The piston keeps displacing nearly incompressible water that has nowhere to go. The pressure rises until "
            "a relief valve opens, the motor stalls or something breaks."
        ),
        _("The pump just reaches its greatest head and idles there safely."),
    )


def pulsation(step: str) -> Explain:
    return Explain(
        step,
        _("Why does the flow of a piston pump pulsate although its crank turns evenly?"),
        _(
            "A chamber's flow follows the piston's speed, which is zero at the dead centres and greatest near "
            "mid-stroke. During its suction stroke the chamber delivers nothing."
        ),
        _("The piston moves at a constant speed, and only the knocking of the valves disturbs the flow."),
    )


def suction(step: str) -> Explain:
    return Explain(
        step,
        _("What drives the water into the cylinder during the suction stroke?"),
        _(
            "The retreating piston lowers the pressure in the chamber, and the higher pressure on the surface of the "
            "source pushes the water in. In an open source that is the atmosphere, so the suction lift stays below "
            "about ten metres."
        ),
        _("The piston pulls the water after it, so a stronger motor could draw it from any depth."),
    )
