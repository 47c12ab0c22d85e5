"""A mine's drainage installation: the pump, its pipes and its motor."""

from solutions.assignments.mine_drainage import (
    audits,
    chart_scales,
    edition_1,
    edition_2,
    fittings,
    other_ways,
    points,
    pumps,
    slips,
    standard_sizes,
    tolerances,
    written,
)
from solutions.assignments.mine_drainage.method import work
from solutions.assignments.mine_drainage.questions import QUESTIONS
from solutions.model.assignment import Assignment
from variants.loading import numbered_variants
from variants.messages import _

pumps.declare(work)
fittings.declare(work)
standard_sizes.declare(work)
chart_scales.declare(work)
slips.declare(work)
other_ways.declare(work)
tolerances.declare(work)
audits.declare(work)
points.declare(work)
written.declare(work)

ASSIGNMENT = Assignment(
    key="mine-drainage",
    title=_("A mine's drainage installation"),
    manual=_("“Hydromechanics”, St Petersburg Mining University, 2021"),
    method=work,
    questions=QUESTIONS,
    earlier_editions=[edition_1.differences, edition_2.differences],
    load_variants=lambda: numbered_variants("mine-drainage"),
    main_answers=("min_flow", "estimated_head", "working_flow", "motor_power", "yearly_energy"),
    examples={
        "example": {
            "geometric_head": 300,
            "normal_inflow": 190,
            "peak_inflow": 240,
            "suction_height": 3.5,
            "pump": "ЦНС 300-120…600",
            "delivery_bore": 250,
            "suction_velocity": 1.5,
            "suction_bore": 300,
        }
    },
)
