"""Questions for the oral defence, in the order of the steps."""

from solutions.model.questions import Explain
from variants.messages import _

QUESTIONS = (
    Explain(
        "min_flow",
        _("Why must the pump's flow exceed the normal inflow of the mine?"),
        _(
            "Water comes in all day and night, but the pump must remove it in twenty hours. The spare time allows for "
            "maintenance and for catching up after a stop or a larger inflow."
        ),
        _("The extra flow makes up for the water lost to friction in the pipes."),
    ),
    Explain(
        "pipe_efficiency",
        _("What does the efficiency of the pipeline mean physically?"),
        _(
            "It is the share of the pump's head that goes into lifting the water. The rest is lost to friction and in "
            "the fittings."
        ),
        _("It is the share of the water that reaches the surface without leaking."),
    ),
    Explain(
        "stages",
        _("Why do the heads of the stages add up while their flows do not?"),
        _(
            "The stages are in series, so the same water passes through every impeller in turn. Each impeller adds "
            "its own share of energy to it."
        ),
        _("Each impeller pumps its own portion of water, so the flows add up too."),
    ),
    Explain(
        "stable",
        _("Why must the head at zero flow exceed the lift by a margin?"),
        _(
            "Otherwise the pump may fail to open the non-return valve against the full column, or its humped curve "
            "may cross the pipeline's twice and the flow may surge. The margin allows for wear and for a drop in "
            "speed."
        ),
        _("The margin keeps the pipe from bursting when the gate valve is shut."),
    ),
    Explain(
        "delivery_bore",
        _("What do you trade off when you choose the bore of the delivery pipe?"),
        _(
            "A narrow pipe is cheaper and lighter, but it loses more head and so costs more energy. A wide one saves "
            "energy, but costs more and silts up more easily."
        ),
        _("A narrower pipe raises the pressure and so helps to lift the water."),
    ),
    Explain(
        "suction_bore",
        _("Why is the suction pipe made wider than the delivery pipe?"),
        _(
            "Slower water has smaller losses and a smaller velocity head, so the pressure at the pump's inlet stays "
            "higher. That guards against cavitation."
        ),
        _("More water enters the pump than leaves it."),
    ),
    Explain(
        "resistance",
        _("Why are the resistances of the suction and delivery pipes simply added?"),
        _(
            "The pipes are in series and carry the same flow. Their losses add up, and each is a resistance times the "
            "square of that same flow."
        ),
        _("Resistances always add up, however the pipes are connected."),
    ),
    Explain(
        "pipeline_head",
        _("Why does the pipeline's curve not start from zero head?"),
        _(
            "Even at zero flow the pump must hold up a column of water as high as the geometric head. Only the losses "
            "vanish with the flow."
        ),
        _("The head at zero flow is what it takes to overcome friction and start the water moving."),
    ),
    Explain(
        "working_flow",
        _("Why does the flow settle where the pump's curve crosses the pipeline's?"),
        _(
            "Only there does the pump give just the head that the pipeline needs. At a slightly smaller flow the "
            "surplus head speeds the water up, and at a larger one the shortfall slows it down."
        ),
        _("The pump always delivers its rated flow, whatever the pipeline."),
    ),
    Explain(
        "no_cavitation",
        _("What happens inside the pump if the vacuum at its inlet exceeds the allowed one?"),
        _(
            "At the first impeller the pressure falls to the vapour pressure, and vapour bubbles form. They collapse "
            "where the pressure is higher, which erodes the blades, makes noise and lowers the head."
        ),
        _("Cavitation is air drawn in through leaky joints."),
    ),
    Explain(
        "motor_power",
        _("Why does denser mine water need more power, although the pump's head stays the same?"),
        _(
            "Head is energy per unit weight, and an impeller gives the same head whatever the density. The same "
            "volume of denser water weighs more, so the pressure and the power grow in proportion."
        ),
        _("The pump lifts denser water to a smaller height with the same power."),
    ),
    Explain(
        "yearly_energy",
        _("Why would a pump with a larger flow not save energy just by running fewer hours?"),
        _(
            "The same yearly volume must be lifted to the same height, so shorter hours come with greater power. Only "
            "a better efficiency or smaller losses of head save energy."
        ),
        _("Half the hours of pumping means half the energy."),
    ),
)
