"""Questions for the defence: choosing a control valve."""

from solutions.model.questions import Explain
from variants.messages import _

QUESTIONS = (
    Explain(
        "static_head",
        _("What does the sign of a line's static head tell you?"),
        _(
            "If it is negative, the liquid has more potential energy at the start than at the end and can flow by "
            "itself. If it is positive, a pump must supply that head as well as the losses."
        ),
        _("A negative static head must be a mistake in the calculation."),
    ),
    Explain(
        "local_losses_1",
        _("Why does a diffuser usually lose more head than a confuser of the same size and angle?"),
        _(
            "In a diffuser the flow slows down against a rising pressure, breaks away from the wall and forms eddies. "
            "In a confuser it speeds up and stays on the wall."
        ),
        _("A confuser loses more, because it squeezes the flow."),
    ),
    Explain(
        "reduced_length_1",
        _("What does the reduced length of a section stand for?"),
        _(
            "It is the length of straight pipe of the same bore that would lose, at the same flow, as much head as the "
            "section does with all its fittings."
        ),
        _("It is the pipe's length plus the measured lengths of its fittings."),
    ),
    Explain(
        "resistance",
        _("Why may the resistances of sections in series simply be added?"),
        _(
            "The same flow passes through each section, and their head losses add up. Each loss is the section's "
            "resistance times the square of that one flow."
        ),
        _("They may be added because the velocity is the same in all sections, whatever their bores."),
    ),
    Explain(
        "curve_head",
        _("Why does the network's curve get steeper as the flow grows?"),
        _(
            "The static head stays the same, but in turbulent flow the losses grow almost as the square of the flow. "
            "So each further step of flow costs more head than the last."
        ),
        _("The static head grows together with the flow."),
    ),
    Explain(
        "duty_resistance",
        _("Why is the line's resistance worked out anew at each flow?"),
        _(
            "The friction factor depends on the Reynolds number, and so falls a little as the flow grows. Only in "
            "fully rough flow would the resistance be constant."
        ),
        _("The line's resistance changes because the valve's opening changes."),
    ),
    Explain(
        "max_resistance",
        _("Why is the valve given a sizeable share of the resistance even at the largest flow?"),
        _(
            "A valve controls the flow only through its own loss. If that loss were tiny beside the line's, turning "
            "the valve would hardly change the flow."
        ),
        _("The extra resistance is a reserve for the fouling of the pipes."),
    ),
    Explain(
        "valve_head",
        _("Why is the drop across the valve largest at the least flow?"),
        _(
            "The available head is taken as constant, and the line and the valve share it. At a small flow the line "
            "loses little, so the valve must take the rest."
        ),
        _("The drop across the valve grows with the flow, as it does across any fixed fitting."),
    ),
    Explain(
        "kv",
        _("What is the physical meaning of a valve's flow coefficient?"),
        _(
            "It is the flow of water, in cubic metres per hour, that the valve passes at a given opening under a drop "
            "of one bar."
        ),
        _("It is the largest flow that the valve can pass, whatever the drop."),
    ),
    Explain(
        "valve",
        _("What is wrong with taking a valve much larger than the line needs?"),
        _(
            "It would work nearly shut and use only a small part of its travel. A slight turn would then change the "
            "flow a lot, so control would be coarse."
        ),
        _("A larger valve is always better, because it has capacity to spare."),
    ),
    Explain(
        "shut_drop",
        _("Why does the shut valve take the whole available head?"),
        _("With no flow there are no losses in the pipes and fittings, so all of that head acts across the valve."),
        _("With no flow through the valve, there is no drop across it either."),
    ),
    Explain(
        "gain",
        _("Why must the valve's gain be neither too small nor too large?"),
        _(
            "With a small gain the flow barely answers a turn of the valve, and control is sluggish. With a large one, "
            "a small error of position upsets the flow, and the control loop may oscillate."
        ),
        _("The larger the gain, the more precisely the valve controls."),
    ),
)
