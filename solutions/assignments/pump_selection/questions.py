"""Questions for the defence: choosing a pump."""

from solutions.model.questions import Explain
from variants.messages import _

QUESTIONS = (
    Explain(
        "specific_speed",
        _("Why does the specific speed help to choose the type of a pump?"),
        _(
            "Geometrically similar pumps in similar duties share it whatever their size, so it points to the shape of "
            "the wheel. Low values mean a narrow radial wheel, and high ones a diagonal or axial wheel."
        ),
        _("It is the speed at which the pump's shaft must turn."),
    ),
    Explain(
        "pump",
        _("Why does a trimmed wheel give less head at the same speed?"),
        _(
            "Its rim is smaller and moves more slowly, so it gives less energy to the water. At similar points the "
            "head goes roughly as the square of the diameter."
        ),
        _("Trimming cuts only the flow and leaves the head as it was."),
    ),
    Explain(
        "pump_head",
        _("What does a pump's head, in metres, mean physically?"),
        _(
            "It is the mechanical energy that the pump adds to each unit weight of liquid between its inlet and its "
            "outlet."
        ),
        _("It is the height of the upper tank above the pump."),
    ),
    Explain(
        "npsh",
        _("Why must the pressure at the pump's inlet exceed the vapour pressure by a margin?"),
        _(
            "The pressure falls further inside the pump, where the water speeds up around the edges of the blades. "
            "Without a margin, vapour bubbles form there and then collapse, eroding the wheel and cutting the head."
        ),
        _("The pressure is lowest at the inlet flange, so it is enough that the water does not boil there."),
    ),
    Explain(
        "surplus",
        _("Why is a large surplus of head a drawback in a pump?"),
        _(
            "To hold the design flow, the surplus must be throttled away, which wastes power. Without throttling the "
            "flow grows, and the motor may be overloaded or the pump may cavitate."
        ),
        _("Spare head costs nothing, so the more of it the better."),
    ),
    Explain(
        "vapour_pressure",
        _("Why does hot water lower the allowed suction height?"),
        _(
            "The vapour pressure rises steeply with temperature, so less of the atmosphere's pressure is left to lift "
            "the water before it starts to boil at the wheel."
        ),
        _("Water cannot boil below a hundred degrees, so its temperature does not matter."),
    ),
    Explain(
        "power",
        _(
            "What would happen to the pump's power with a denser liquid of the same viscosity, at the same flow and "
            "speed?"
        ),
        _(
            "It would grow in proportion to the density. The head in metres would stay the same, but each cubic metre "
            "would weigh more."
        ),
        _("The head would fall with the heavier liquid, and the power would stay the same."),
    ),
    Explain(
        "head_loss",
        _("Why should a suction pipe be short and wide, with few fittings?"),
        _(
            "Every metre of head lost before the pump lowers the pressure at its inlet, and takes a metre off the "
            "allowed suction height."
        ),
        _("Losses before the pump do no harm, because the pump's head makes up for them."),
    ),
    Explain(
        "suction_height",
        _("Why can no pump draw water up from an open tank by more than about ten metres?"),
        _(
            "The pump only lowers the pressure at its inlet, and it is the atmosphere that pushes the water up. The "
            "atmosphere can hold a column of only about ten metres."
        ),
        _("The pump pulls the water up, so a stronger pump could draw it from any depth."),
    ),
    Explain(
        "reduced_speed",
        _("Why does the head fall faster than the flow when a pump is slowed?"),
        _(
            "In similar duties all velocities in the wheel are proportional to the speed. The flow goes as a velocity, "
            "but the head is an energy and goes as its square."
        ),
        _("The head and the flow both fall in direct proportion to the speed."),
    ),
    Explain(
        "reduced_efficiency",
        _("Why may the efficiency be taken as almost unchanged at the reduced speed?"),
        _(
            "The new duty is similar to the old one: the water meets the blades at the same angles, so the losses keep "
            "nearly the same share of the power."
        ),
        _("The efficiency falls in the same proportion as the speed."),
    ),
    Explain(
        "reduced_suction_height",
        _("Why does lowering the speed raise the allowed suction height in your calculation?"),
        _(
            "The flow falls, and so do the losses in the suction pipe. The cavitation margin is kept as it was, which "
            "errs on the safe side."
        ),
        _("A slower pump sucks more weakly, so it must stand closer to the water."),
    ),
)
