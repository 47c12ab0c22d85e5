"""A centrifugal pump on a branched pipeline, and three ways to control its flow."""

from solutions.assignments.pump_network import (
    audits,
    chart_scales,
    edition_1,
    edition_2,
    installation,
    other_ways,
    points,
    slips,
    tolerances,
    written,
)
from solutions.assignments.pump_network.method import work
from solutions.assignments.pump_network.questions import QUESTIONS
from solutions.model.assignment import Assignment
from variants.loading import numbered_variants
from variants.messages import _

installation.declare(work)
chart_scales.declare(work)
slips.declare(work)
other_ways.declare(work)
tolerances.declare(work)
audits.declare(work)
points.declare(work)
written.declare(work)

ASSIGNMENT = Assignment(
    key="pump-network",
    title=_("A pump working on a pipe network"),
    manual=_(
        "“Fluid dynamics. Fluid mechanics. Hydraulics and fluid power drives”, "
        "Vitebsk State Technological University, 2020"
    ),
    method=work,
    questions=QUESTIONS,
    earlier_editions=[edition_1.differences, edition_2.differences],
    load_variants=lambda: numbered_variants("pump-network"),
    main_answers=("flow_a", "head_a", "power_a", "power_a1", "flow_a2", "power_a3", "new_speed"),
)
