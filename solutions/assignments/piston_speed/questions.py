"""Questions for the oral defence, in the order of the steps."""

from solutions.assignments import piston_questions
from solutions.model.questions import Explain
from variants.messages import _

QUESTIONS = (
    Explain(
        "swept_volume",
        _("Why does this pump deliver only one swept volume in a double stroke?"),
        _(
            "It is single-acting, so only one face of the piston works on the water. One stroke fills the chamber and "
            "the other empties it."
        ),
        _("A double stroke is two strokes, so it delivers two volumes."),
    ),
    piston_questions.pulsation("swept_volume"),
    Explain(
        "speed",
        _("How must the speed change to keep the same flow when the seals wear?"),
        _(
            "It must rise. Wear lowers the volumetric efficiency, so each stroke delivers less and more strokes are "
            "needed."
        ),
        _("The speed can stay the same, because the size of the cylinder alone sets the delivery of a stroke."),
    ),
    piston_questions.shortfall("speed"),
    piston_questions.steady_flow("speed"),
    Explain(
        "pressure_head",
        _("Why is the outlet pressure taken as a gauge pressure when you find the head?"),
        _(
            "The atmosphere already presses on the water in the supply vessel. The pump has to add only the excess "
            "over that pressure."
        ),
        _("The pump must create the whole absolute pressure, so one atmosphere has to be added."),
    ),
    piston_questions.shut_valve("pressure_head"),
    Explain(
        "head",
        _("Why is the head of this pump greater than the height of the lift?"),
        _(
            "Head is the energy given to a unit weight of water. Besides lifting it, the pump must overcome the "
            "pressure in the installation and the losses in both lines."
        ),
        _("Head is simply the height to which the water is raised."),
    ),
    Explain(
        "head",
        _("Why does the loss in the suction line count in the head, although it occurs before the pump?"),
        _(
            "It lowers the pressure at the inlet, so the pump must add that much more energy to reach the same "
            "pressure at its outlet."
        ),
        _("The atmosphere covers the suction loss, so it costs the pump nothing."),
    ),
    piston_questions.suction("head"),
    Explain(
        "shaft_power",
        _("Why does the volumetric efficiency not appear separately in the shaft power?"),
        _(
            "The overall efficiency already includes leakage, along with the hydraulic and mechanical losses. "
            "Dividing by it again would count the leakage twice."
        ),
        _("Leakage affects only the flow and costs no power."),
    ),
    Explain(
        "power",
        _("What becomes of the power that the motor draws but the pump's shaft does not receive?"),
        _("It turns into heat in the motor's windings, core and bearings, and in the transmission if there is one."),
        _("That power is a reserve kept for overloads."),
    ),
)
