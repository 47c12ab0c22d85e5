"""Choosing a fan and its motor for a ventilation network."""

from solutions.assignments.fan_selection import (
    audits,
    chart_scales,
    edition_1,
    edition_2,
    fans,
    other_ways,
    points,
    slips,
    tolerances,
    written,
)
from solutions.assignments.fan_selection.method import work
from solutions.assignments.fan_selection.questions import QUESTIONS
from solutions.model.assignment import Assignment
from variants.loading import two_digit_variants
from variants.messages import _

fans.declare(work)
chart_scales.declare(work)
slips.declare(work)
other_ways.declare(work)
tolerances.declare(work)
audits.declare(work)
points.declare(work)
written.declare(work)

ASSIGNMENT = Assignment(
    key="fan-selection",
    title=_("Choosing a fan for a ventilation network"),
    manual=_("“Hydraulic and aerodynamic machines”, Kyiv National University of Construction and Architecture, 2023"),
    method=work,
    questions=QUESTIONS,
    earlier_editions=[edition_1.differences, edition_2.differences],
    load_variants=lambda: two_digit_variants("fan-selection", by_first=("design_flow", "temperature")),
    main_answers=("standard_flow", "standard_pressure", "specific_speed", "power"),
    examples={
        "example": {"design_flow": 2450, "pressure_loss": 420, "temperature": 28, "fan": "ВЦ 14-46 №3,15/1,05/920"}
    },
    by_record_book=True,
)
