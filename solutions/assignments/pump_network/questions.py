"""Questions for the defence: a pump working on a pipe network."""

from solutions.model.questions import Explain
from variants.messages import _

QUESTIONS = (
    Explain(
        "reynolds_1",
        _("What does the Reynolds number tell you about the flow in a pipe?"),
        _(
            "It compares inertia with viscous forces, so it shows whether the flow is laminar or turbulent and which "
            "law of friction applies."
        ),
        _("It is just a measure of the water's speed, whatever the bore and the viscosity."),
    ),
    Explain(
        "friction_1",
        _("Why does the head loss grow with the flow, although the friction factor falls?"),
        _(
            "The loss is proportional to both the friction factor and the square of the velocity. The factor falls "
            "only slightly, while the square grows fast."
        ),
        _("A smaller friction factor always means a smaller loss."),
    ),
    Explain(
        "head_loss_2",
        _("Why is the head loss at a given flow so sensitive to the bore of the pipe?"),
        _(
            "The velocity rises as the area shrinks, the loss goes as its square, and the pipe is also longer in terms "
            "of its bore. So the friction loss varies roughly inversely with the fifth power of the bore."
        ),
        _("The loss grows only by as many per cent as the bore shrinks."),
    ),
    Explain(
        "head_loss_3",
        _("Why do you add flows rather than heads for the two parallel pipes?"),
        _(
            "Both pipes have the same head at their start and the same head at their end, so they lose the same head. "
            "The flow divides between them."
        ),
        _("The losses of parallel pipes add up, just as they do in series."),
    ),
    Explain(
        "piezometric_head",
        _("What would happen to the working point if the pressure in the receiving tank rose?"),
        _(
            "The whole curve of the network would move up, so the point would slide along the pump's curve to a "
            "smaller flow."
        ),
        _("The pump would give the same flow as before, only at a higher head."),
    ),
    Explain(
        "flow_a",
        _("Why does the flow settle just where the pump's curve meets the network's?"),
        _(
            "Only there does the pump give exactly the head that the network needs. At a slightly smaller flow the "
            "spare head speeds the water up, and at a larger one the lack of head slows it down."
        ),
        _("A pump always runs at its best efficiency, whatever the network."),
    ),
    Explain(
        "head_a",
        _("What is the pump's head spent on at the working point?"),
        _(
            "On lifting the water, on overcoming the difference of pressure between the tanks, and on the losses in "
            "the pipes and bends."
        ),
        _("The pump's head is simply the height to which the water is lifted."),
    ),
    Explain(
        "power_a",
        _("Where does the part of the shaft power go that the pump does not turn into useful power?"),
        _(
            "It is lost in the pump itself: in friction and eddies, in leakage back through the gaps, and in the "
            "bearings and seals. It ends up as heat."
        ),
        _("The pump's efficiency accounts for the friction in the network's pipes."),
    ),
    Explain(
        "head_a1",
        _("Why does the working point stay on the same curve of the pump when a throttle is partly closed?"),
        _(
            "The pump and its speed have not changed, so neither has its curve. The throttle adds resistance and makes "
            "the network's curve steeper."
        ),
        _("A throttle lowers the pump's curve and leaves the network's as it was."),
        when=lambda flow_change: flow_change < 0,
    ),
    Explain(
        "flow_a2",
        _("Why is the flow of an open relief valve subtracted from the pump's flow at the same head?"),
        _(
            "The valve is on a branch at the pump's outlet, so it works under the same head as the network. The "
            "network gets only what the valve does not spill."
        ),
        _("The relief valve stands in series with the network and takes away head, as a throttle does."),
        when=lambda flow_a2, pump_flow_a2: pump_flow_a2 > flow_a2,
    ),
    Explain(
        "new_speed",
        _("Why is the new speed found from point B rather than from point A?"),
        _(
            "The similarity laws link only points on one parabola through the origin, and B is on the same parabola as "
            "A3. Point A is not, because the network has a static head."
        ),
        _("The flow in any network is proportional to the pump's speed, so A would do just as well."),
    ),
    Explain(
        "least_power",
        _("Why does it usually take less power to cut the flow by lowering the speed than by throttling?"),
        _(
            "The slower pump makes only the head that the network needs at that flow. The throttled pump makes more, "
            "and the surplus turns into heat in the throttle."
        ),
        _("The flow is the same either way, so the power must be the same too."),
        when=lambda flow_change: flow_change < 0,
    ),
)
