"""Choosing a control valve for a line of a paper mill."""

from functools import cache

from solutions.assignments.control_valve import (
    audits,
    chart_scales,
    edition_1,
    edition_2,
    other_ways,
    pipework,
    points,
    slips,
    tolerances,
    valves,
    written,
)
from solutions.assignments.control_valve.lines import EXAMPLE_1, EXAMPLE_2, LINES, Line
from solutions.assignments.control_valve.method import method_for
from solutions.assignments.control_valve.questions import QUESTIONS
from solutions.model.assignment import Assignment
from solutions.model.method import Method
from variants.loading import numbered_variants
from variants.messages import _


@cache
def whole_method(line: Line) -> Method:
    work = method_for(line)
    pipework.declare(work, line)
    valves.declare(work, line)
    chart_scales.declare(work, line)
    slips.declare(work, line)
    other_ways.declare(work, line)
    tolerances.declare(work, line)
    audits.declare(work, line)
    points.declare(work, line)
    written.declare(work, line)
    return work


ASSIGNMENT = Assignment(
    key="control-valve",
    title=_("Choosing a control valve for a process line"),
    manual=_(
        "“Choosing a control device for hydraulic transport systems”, "
        "St Petersburg State Technological University of Plant Polymers, 2008"
    ),
    method=lambda given: whole_method(LINES[int(given["line"])]),
    questions=QUESTIONS,
    earlier_editions=[edition_1.differences, edition_2.differences],
    load_variants=lambda: numbered_variants("control-valve", gaps=True),
    main_answers=("max_flow", "drop_at_max_flow", "kv_max"),
    examples={
        "example-1": {
            "line": EXAMPLE_1,
            # The manual prints the two levels the other way round, and the stock would then flow uphill.
            "start_level": 12.3,
            "end_level": 4.1,
            "length_1": 30,
            "bore_1": 600,
            "length_2": 9,
            "bore_2": 250,
            "neck_bore": 400,
            "cone_angle": 60,
            "control_range": 14,
        },
        "example-2": {
            "line": EXAMPLE_2,
            "start_level": 4.1,
            "end_level": 13,
            "pump_flow": 19800,
            "pump_head": 9.35,
            "length_1": 37,
            "bore_1": 600,
            "nozzle_bore": 375,
            "neck_bore": 400,
            "cone_angle": 60,
            "control_range": 15,
            "viscosity": 0.803e-6,
        },
    },
)
