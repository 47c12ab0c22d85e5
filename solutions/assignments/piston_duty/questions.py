"""Questions for the oral defence, in the order of the steps."""

from solutions.assignments import piston_questions
from solutions.model.questions import Explain
from variants.messages import _

QUESTIONS = (
    Explain(
        "pump_type",
        _("How do the numbers of pistons and chambers show whether a pump is single-acting or double-acting?"),
        _(
            "With one chamber for each piston, only one face works and the pump is single-acting. With two for each "
            "piston, both faces work and it is double-acting."
        ),
        _("Any pump with two pistons is double-acting."),
    ),
    Explain(
        "theoretical_flow",
        _("Why does the rod reduce the flow of a double-acting pump but not of a single-acting one?"),
        _(
            "In a double-acting pump the rod passes through the second chamber and takes up part of the piston's "
            "area. In a single-acting pump it is on the side that pumps nothing."
        ),
        _("The rod's area must be subtracted in every chamber of every pump."),
    ),
    piston_questions.pulsation("theoretical_flow"),
    piston_questions.shortfall("volumetric_efficiency"),
    Explain(
        "flow",
        _("How could you measure the delivery coefficient of a running pump?"),
        _(
            "Collect the water delivered in a known time and count the double strokes. Then divide that volume by the "
            "volume that the pistons displaced in the same time."
        ),
        _("It is found by comparing the useful power with the power of the motor."),
    ),
    Explain(
        "head",
        _("What decides the pressure that a piston pump actually develops?"),
        _(
            "The system does: its lift, its back pressure and its losses at the pump's flow. The strength of the pump "
            "and the power of its drive only set the limit."
        ),
        _("The pump always develops its rated pressure, whatever it is connected to."),
    ),
    piston_questions.suction("head"),
    Explain(
        "efficiency",
        _("How do a pump's hydraulic losses differ from its mechanical losses?"),
        _(
            "Hydraulic losses are head that the water loses in the valves and passages. Mechanical losses are "
            "friction in the seals, the crosshead and the bearings."
        ),
        _("Hydraulic losses are the water that leaks out of the pump."),
    ),
    Explain(
        "shaft_power",
        _("What happens to the shaft power if the speed doubles at the same delivery pressure?"),
        _("It roughly doubles. Each stroke takes about the same work, and there are twice as many strokes."),
        _("It grows eightfold, because the power of any pump goes as the cube of its speed."),
    ),
    Explain(
        "reserve",
        _("Why does the motor need a reserve when all the efficiencies are already counted?"),
        _(
            "The efficiencies describe steady running at the design duty. The reserve covers overloads, such as "
            "starting, a rise in pressure or extra friction."
        ),
        _("The reserve is one more loss, and the motor consumes it all the time."),
    ),
    piston_questions.steady_flow("rated_flow"),
    piston_questions.shut_valve("rated_head"),
)
