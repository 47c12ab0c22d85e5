"""Questions for the defence: choosing a fan."""

from solutions.model.questions import Explain
from variants.messages import _

QUESTIONS = (
    Explain(
        "density",
        _("Why is warm air less dense than cold air at the same pressure?"),
        _(
            "Its molecules move faster, so fewer of them in each cubic metre make the same pressure. The density is "
            "inversely proportional to the absolute temperature."
        ),
        _("Doubling the temperature in degrees Celsius halves the density."),
    ),
    Explain(
        "standard_pressure",
        _("Why is the design pressure brought to standard air before a fan is chosen?"),
        _(
            "The catalogue's curves are for standard air, and at a given speed and volume flow a fan's pressure is "
            "proportional to the density. In lighter air the same fan gives less pressure."
        ),
        _("A fan gives the same pressure whatever the temperature of the air."),
    ),
    Explain(
        "specific_speed",
        _("What does a high specific speed say about the duty of a fan?"),
        _(
            "For its speed of rotation, the fan must move much air at a low pressure. That suits axial or wide radial "
            "wheels, while low values suit narrow radial ones."
        ),
        _("Specific speed is just how fast the wheel turns."),
    ),
    Explain(
        "fan_type",
        _("Why do forward blades give more pressure than backward ones, for the same wheel diameter and speed?"),
        _(
            "They throw the air out with more velocity in the direction of rotation, so each kilogram of air gets more "
            "energy. Much of it is kinetic, and the efficiency is usually lower."
        ),
        _("Forward blades give more pressure because they are more efficient."),
    ),
    Explain(
        "fan",
        _("Why will a fan not do if its curve passes below your design point?"),
        _(
            "At the design flow it gives less pressure than the network loses, so the flow would settle below the one "
            "needed."
        ),
        _("A stronger motor of the same speed would make up the missing pressure."),
    ),
    Explain(
        "fan_pressure",
        _("What does the total pressure of a fan mean physically?"),
        _(
            "It is the energy that the fan gives to each cubic metre of air: the rise of static plus dynamic pressure "
            "from inlet to outlet."
        ),
        _("It is the static pressure at the outlet plus the pressure of the atmosphere."),
    ),
    Explain(
        "efficiency",
        _("Why does a fan's efficiency fall on both sides of its best flow?"),
        _(
            "The blades and the casing are shaped for one flow at a given speed. At any other, the air meets them at "
            "the wrong angle, breaks away and loses energy in eddies."
        ),
        _("Efficiency is a constant of the fan and does not depend on the flow."),
    ),
    Explain(
        "efficiency_ratio",
        _("Why do you compare the working efficiency with the same fan's best one?"),
        _(
            "The ratio shows whether the fan works near the duty that it was designed for. Far from that duty it "
            "wastes energy, is noisier and may run unsteadily."
        ),
        _("The check means that the fan's efficiency must be at least ninety per cent."),
    ),
    Explain(
        "surplus_pressure",
        _("What happens if a fan with surplus pressure runs on the network with no damper?"),
        _("The flow grows past the design value, until the network's loss equals the fan's pressure."),
        _("The flow stays at the design value, and the surplus is simply kept in reserve."),
    ),
    Explain(
        "power",
        _("Why is the power worked out from the fan's own pressure rather than from the network's loss?"),
        _(
            "At that flow the fan makes the whole pressure on its curve. A damper only wastes the surplus, and the "
            "motor must supply it all the same."
        ),
        _("A fan makes only the design pressure, so the surplus costs no power."),
    ),
    Explain(
        "installed_power",
        _("What decides how much power the fan's motor really delivers in service?"),
        _(
            "The load does: the fan's flow, pressure and efficiency at its working point. The installed power is only "
            "what the motor can deliver for long without overheating."
        ),
        _("A motor always delivers the power written on its nameplate."),
    ),
    Explain(
        "final_specific_speed",
        _("Why may the specific speed of the chosen fan differ from your first estimate?"),
        _(
            "The estimate used a trial speed and the required pressure. The chosen fan has its own speed and its own "
            "pressure at that flow, and the specific speed depends on both."
        ),
        _("The two values must be equal, or else the calculation is wrong."),
    ),
)
