"""The write-up: a table of results and three conclusions, as the manual has them for its pump."""

from solutions.model.method import Method
from variants.messages import _


def declare(work: Method) -> None:
    work.writes(
        "summary",
        _("Table of results"),
        _("Fill in the table for the design and for the fan that you chose."),
        holds=_("Both columns are complete, and agree with the workbook."),
        answer=_(
            "The design needs <standard_flow> at <standard_pressure>, with a specific speed of <specific_speed> and a "
            "power of <power>. The fan <fan> gives <fan_pressure> at that flow, with a specific speed of "
            "<final_specific_speed> and a motor of <installed_power>."
        ),
        columns=(_("The design needs"), _("The chosen fan has")),
        rows=(_("Flow, m³/h"), _("Total pressure, Pa"), _("Specific speed"), _("Power, kW")),
    )
    work.writes(
        "working_point",
        _("Conclusion on the working point"),
        _("Does your fan suit the network? What could be done about its surplus of pressure?"),
        holds=_(
            "It gives the surplus, compares the efficiency with the best, and names a way to match fan and network."
        ),
        answer=_(
            "The fan <fan> gives <fan_pressure>, which is <surplus> more than is needed. Its efficiency is "
            "<efficiency>, "
            "against a best of <best_efficiency>; nine tenths of the best is the least allowed. The surplus can be "
            "taken up by changing the ducts, or by slowing the fan."
        ),
    )
    work.writes(
        "drive",
        _("Conclusion on the motor"),
        _("Which motor do you take, and why is it enough?"),
        holds=_("It names the motor, and compares its power with the power needed, reserve included."),
        answer=_("With its reserve, the fan needs <power>. The motor <motor> has <installed_power>."),
    )
    work.writes(
        "kind",
        _("Conclusion on the type of fan"),
        _("Why is the specific speed found a second time, and does it confirm your first choice of type?"),
        holds=_("It explains that the first speed was assumed, and compares both values with the ranges of the types."),
        answer=_(
            "The first value, <specific_speed>, rests on an assumed speed. With the fan's own speed and pressure it is "
            "<final_specific_speed>. The fan's type: <final_type>. Is the type confirmed: <type_confirmed>."
        ),
    )
