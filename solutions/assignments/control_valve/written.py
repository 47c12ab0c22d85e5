"""The write-up: points 1.1, 1.2 and 2.1 to 2.3 of the manual, and its explanatory note."""

from typing import Any

from solutions.assignments.control_valve import line_scheme
from solutions.assignments.control_valve.lines import Line
from solutions.figures.schemes import Scheme
from solutions.model.method import Method
from variants.messages import _


def declare(work: Method, line: Line) -> None:
    def scheme(given: Any) -> Scheme:
        return line_scheme.draw(line, given)

    work.writes(
        "hydraulic_scheme",
        _("The hydraulic scheme"),
        _(
            "From the process line on your sheet, draw the scheme for calculation: its end sections, the plane of "
            "comparison, and only the hydraulic parts. Say what each part does, and classify the line."
        ),
        holds=_(
            "Both end sections with their levels, every pipe and fitting, the valve, and the class with its reason."
        ),
        answer=_(
            "The line runs from “{start}”, at <start_level>, to “{end}”, at <end_level>. Its class: <flow_kind>. "
            "Sensors stay only as local losses, and their instruments are left out.",
            start=line.start.name,
            end=line.end.name,
        ),
        after="flow_kind",
        scheme=scheme,
    )
    work.writes(
        "equation",
        _("The network's equation"),
        _(
            "Derive your network's equation from Bernoulli's, with the valve's loss as a term of its own. "
            "Then write out the whole calculation for one point of its curve."
        ),
        holds=_(
            "Bernoulli's equation for the two ends, the reason to drop their speeds, and the student's own numbers."
        ),
        answer=_(
            "$H_net$ = $H_st$ + $a$·$Q$² + $a_valve$·$Q$², with $H_st$ = <static_head> and $a$ = <resistance>. The "
            "speeds at the ends are negligible. $H_net$ equals the pump's head, or zero if there is no pump."
        ),
        after="resistance",
    )
    work.writes(
        "note",
        _("The choice of the valve"),
        _(
            "Tabulate the four duties, and name the liquid and the pipe's bore. Then justify your valve and its place, "
            "and judge how well it controls."
        ),
        holds=_(
            "The table agrees with the workbook. The size follows from the largest duty, and the verdict from the gain."
        ),
        answer=_(
            "From <min_flow> to <max_flow>, the drop falls from <drop_at_min_flow> to <drop_at_max_flow>, and $K_v$ "
            "rises to <kv_max>. The valve is <valve>, and its place is <valve_place>. The gain goes from "
            "<gain_1> to <gain_4>. Is it within 0.5 to 2: <controls_well>."
        ),
        columns=("1", "2", "3", "4"),
        rows=(_("Flow, m³/h"), _("Drop across the valve, bar"), _("Flow coefficient, m³/h"), _("Gain")),
        points=2,
    )
