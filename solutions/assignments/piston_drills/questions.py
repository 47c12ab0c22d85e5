"""Questions for the oral defence, in the order of the steps."""

from solutions.assignments import piston_questions
from solutions.model.questions import Explain
from variants.messages import _

QUESTIONS = (
    piston_questions.steady_flow("flow_a"),
    piston_questions.suction("flow_a"),
    piston_questions.shut_valve("head_b"),
    Explain(
        "cylinder_flow_b",
        _("Why are the three cranks of a triplex pump set a third of a turn apart?"),
        _(
            "The cylinders then deliver in turn, and their deliveries overlap. The total flow and the load on the "
            "drive become much more even."
        ),
        _("Staggering the cranks raises the mean flow of the pump."),
    ),
    Explain(
        "piston_speed_b",
        _("Why is the piston's speed limited, although a faster pump could be smaller?"),
        _(
            "Inertia and suction losses grow with the speed, so the water may fail to follow the piston and cavitate. "
            "The valves also knock, and the seals wear faster."
        ),
        _("Only the power of the motor limits the speed."),
    ),
    Explain(
        "stroke_b",
        _("Why must the stroke be corrected once the speed of the drive is rounded?"),
        _(
            "With the bore fixed, the flow depends on the product of stroke and speed. To keep the flow, a faster "
            "drive needs a shorter stroke and a slower drive a longer one."
        ),
        _("The stroke is corrected to keep the delivery pressure the same."),
    ),
    piston_questions.pulsation("flow_1"),
    Explain(
        "flow_2",
        _("Why do three cylinders triple the flow but not the pressure?"),
        _(
            "They work in parallel between the same suction and delivery lines. Each portion of water passes through "
            "just one cylinder, so only the flows add up."
        ),
        _("The water passes through the cylinders one after another and gains pressure in each."),
    ),
    Explain(
        "flow_3",
        _("Why do two double-acting pistons deliver less than four single-acting ones of the same size and speed?"),
        _(
            "Both pumps have four chambers, but in the double-acting pump rods pass through two of them. There the "
            "piston's working area is smaller by the area of the rod."
        ),
        _("Four chambers give exactly four times the flow of one, whatever the rods."),
    ),
    piston_questions.shortfall("coefficient_4"),
    Explain(
        "coefficient_5",
        _("What does a delivery coefficient that falls over time tell you about a pump?"),
        _("Its valves or seals are leaking more, or its chambers fill badly because of air or a clogged suction line."),
        _("It shows that friction in the bearings has grown."),
    ),
    Explain(
        "power_6",
        _("Why are the efficiencies of the pump and the transmission multiplied together?"),
        _(
            "The power passes through them in turn, and each passes on only a share of what it receives. A share of a "
            "share is their product."
        ),
        _("The efficiency of the whole is the average of the efficiencies of its parts."),
    ),
)
