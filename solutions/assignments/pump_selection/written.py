"""The write-up: the manual's table of results, and its three conclusions."""

from solutions.model.method import Method
from variants.messages import _


def declare(work: Method) -> None:
    work.writes(
        "summary",
        _("Table of results"),
        _("Fill in the table for the rated speed and for the reduced speed."),
        holds=_("Both columns are complete, and agree with the workbook."),
        answer=_(
            "At the rated speed of <speed>: flow <design_flow>, head <pump_head>, suction height <suction_height>, "
            "power <power> against <rated_power>, efficiency <efficiency>. At the reduced speed of <reduced_speed>: "
            "flow <reduced_flow>, head <design_head>, suction height <reduced_suction_height>, power <reduced_power> "
            "against <reduced_rated_power>, efficiency <reduced_efficiency>."
        ),
        columns=(_("At the rated speed"), _("At the reduced speed")),
        rows=(
            _("Speed, rpm"),
            _("Flow, m³/h"),
            _("Head, m"),
            _("Allowed suction height, m"),
            _("Power needed, kW"),
            _("Power on the chart, kW"),
            _("Efficiency"),
        ),
    )
    work.writes(
        "at_rated_speed",
        _("Conclusion on the rated speed"),
        _("Does your pump give the design flow and head at its rated speed? What do its efficiency and power show?"),
        holds=_("It names the pump, compares the surplus of head with its limit, and the power with the chart's."),
        answer=_(
            "At <design_flow>, the pump <pump> gives <pump_head>. That is <surplus_head>, or <surplus>, above the "
            "design head, and the limit is <head_limit>. Its efficiency is <efficiency>. It needs <power>, and its "
            "chart shows <rated_power>."
        ),
    )
    work.writes(
        "at_reduced_speed",
        _("Conclusion on the reduced speed"),
        _("What is gained, and what is lost, if the pump is slowed to give just the design head?"),
        holds=_("It gives the new speed, compares the lost flow with its limit, and notes the saving of power."),
        answer=_(
            "At <reduced_speed> the surplus of head is gone. The flow falls to <reduced_flow>, which is <shortfall> "
            "short, and the limit is <flow_limit>. The power falls from <power> to <reduced_power>, while the "
            "efficiency hardly changes."
        ),
    )
    work.writes(
        "installation",
        _("Conclusion on the suction height and the duty"),
        _("How high above the water may the pump stand at each speed, and why? Which duty do you recommend?"),
        holds=_("It gives both heights, explains them by cavitation, and chooses a duty by the two limits."),
        answer=_(
            "Above <suction_height> at the rated speed, or <reduced_suction_height> at the reduced one, the pump would "
            "cavitate. A negative height puts it below the water. The slower pump may stand higher, since its smaller "
            "flow loses less head. The duty: <duty>."
        ),
    )
