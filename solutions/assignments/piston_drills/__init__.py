"""Eight short problems on piston pumps. The lecture has one set of numbers; the variants are ours."""

from solutions.assignments.piston_drills import audits, edition_1, other_ways, points, slips, tolerances
from solutions.assignments.piston_drills.method import work
from solutions.assignments.piston_drills.questions import QUESTIONS
from solutions.assignments.piston_lecture import LECTURE
from solutions.model.assignment import Assignment
from variants.loading import numbered_variants
from variants.messages import _

slips.declare(work)
other_ways.declare(work)
tolerances.declare(work)
audits.declare(work)
points.declare(work)

EXAMPLE = {
    **{"bore_a": 400, "stroke_a": 300, "speed_a": 200, "volumetric_efficiency_a": 90},
    **{"flow_b": 216, "pressure_b": 4.5, "stroke_ratio_b": 1.5, "piston_speed_b": 0.6, "volumetric_efficiency_b": 0.9},
    **{"speed_b": 300, "efficiency_b": 0.8, "transmission_efficiency_b": 0.95, "reserve_b": 1.15},
    **{"bore_1": 110, "stroke_1": 320, "speed_1": 70},
    **{"bore_2": 45, "stroke_2": 40, "speed_2": 350},
    **{"bore_3": 80, "rod_diameter_3": 40, "stroke_3": 150, "speed_3": 100},
    **{"bore_4": 45, "stroke_4": 40, "speed_4": 175, "flow_4": 30},
    **{"bore_5": 127, "rod_diameter_5": 50, "stroke_5": 250, "speed_5": 90, "flow_5": 100},
    **{"head_6": 900, "flow_6": 35, "hydraulic_efficiency_6": 0.89, "mechanical_efficiency_6": 0.84},
    **{"transmission_efficiency_6": 0.92, "reserve_6": 1.1},
}

ASSIGNMENT = Assignment(
    key="piston-drills",
    title=_("Exercises on piston pumps"),
    manual=LECTURE,
    method=work,
    questions=QUESTIONS,
    earlier_editions=[edition_1.differences],
    load_variants=lambda: numbered_variants("piston-drills"),
    main_answers=(
        "flow_a",
        "bore_b",
        "flow_1",
        "flow_2",
        "flow_3",
        "theoretical_flow_4",
        "theoretical_flow_5",
        "shaft_power_6",
    ),
    examples={"example": EXAMPLE},
)
