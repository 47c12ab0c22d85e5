"""Choosing a console pump for a pipe network, with its suction height and its control by speed."""

from solutions.assignments.pump_selection import (
    audits,
    chart_scales,
    edition_1,
    edition_2,
    other_ways,
    points,
    pumps,
    slips,
    tolerances,
    written,
)
from solutions.assignments.pump_selection.method import work
from solutions.assignments.pump_selection.questions import QUESTIONS
from solutions.model.assignment import Assignment
from variants.loading import two_digit_variants
from variants.messages import _

pumps.declare(work)
chart_scales.declare(work)
slips.declare(work)
other_ways.declare(work)
tolerances.declare(work)
audits.declare(work)
points.declare(work)
written.declare(work)

ASSIGNMENT = Assignment(
    key="pump-selection",
    title=_("Choosing a pump for a pumping installation"),
    manual=_("“Hydraulic and aerodynamic machines”, Kyiv National University of Construction and Architecture, 2023"),
    method=work,
    questions=QUESTIONS,
    earlier_editions=[edition_1.differences, edition_2.differences],
    load_variants=lambda: two_digit_variants("pump-selection", by_first=("design_flow", "temperature", "local_losses")),
    main_answers=("specific_speed", "power", "head_loss", "reduced_speed", "reduced_power"),
    examples={
        "example": {
            "design_flow": 47,
            "design_head": 27,
            "temperature": 40,
            "length": 12,
            "local_losses": 9,
            "head_limit": 20,  # The example names no limit. This is the widest in the table of variants.
            "pump": "КМ 80-65-160",
            "reduced_efficiency": 0.66,
        }
    },
    by_record_book=True,
)
