"""Questions for the oral defence, in the order of the steps."""

from solutions.assignments import piston_questions
from solutions.model.questions import Explain
from variants.messages import _

QUESTIONS = (
    Explain(
        "bore",
        _("Why does doubling the flow need a bore only about a quarter larger, at the same speed and proportions?"),
        _(
            "The piston's area grows as the square of the bore, and the stroke grows with the bore too. So the flow "
            "grows as its cube."
        ),
        _("The flow is proportional to the bore, so the bore has to double too."),
    ),
    piston_questions.shortfall("bore"),
    Explain(
        "stroke",
        _("What would a longer stroke with a smaller bore change, at the same flow, head and number of strokes?"),
        _(
            "The smaller piston would put less force on the rod. But it would move faster, and its seals would wear "
            "sooner."
        ),
        _("The smaller piston would need less power."),
    ),
    Explain(
        "rod_diameter",
        _("Why do the two strokes of a double-acting pump deliver different volumes?"),
        _(
            "In one chamber the whole face of the piston displaces water. In the other only the ring around the rod "
            "does, so it delivers less."
        ),
        _("One stroke only draws water in, and the other only delivers it."),
    ),
    Explain(
        "velocity",
        _(
            "Why is the mean velocity the same all along a pipe of one bore, although the water climbs and loses "
            "energy?"
        ),
        _(
            "The same flow passes through every section, and the areas are equal. Climbing and friction lower the "
            "pressure, not the velocity."
        ),
        _("The water slows down along the pipe because of friction and gravity."),
    ),
    piston_questions.pulsation("velocity"),
    Explain(
        "head_loss",
        _("Why does a slightly narrower pipe lose much more head at the same flow?"),
        _(
            "The velocity varies inversely as the square of the bore, and the loss goes as the square of the "
            "velocity. So local losses vary inversely as the fourth power of the bore, and friction as the fifth."
        ),
        _("The loss grows only in proportion to the narrowing."),
    ),
    Explain(
        "head",
        _("Why is there no pressure term in the head of this installation?"),
        _(
            "The well and the reservoir are both open, so atmospheric pressure acts on both surfaces and cancels. "
            "Only the difference of levels and the losses remain."
        ),
        _("Atmospheric pressure is left out because it is too small to matter."),
    ),
    piston_questions.steady_flow("head"),
    piston_questions.suction("head"),
    Explain(
        "power",
        _("Which part of the pump's power could a wider pipe save at the same flow?"),
        _(
            "Only the part spent on losses in the pipe. The power that lifts the water through the geometric head "
            "stays the same."
        ),
        _("A wider pipe holds a heavier column of water, so it would need more power, not less."),
    ),
    piston_questions.shut_valve("power"),
)
