"""The cylinder and the motor of a double-acting pump."""

from solutions.assignments.piston_lecture import LECTURE
from solutions.assignments.piston_sizing import audits, edition_1, points, slips, tolerances
from solutions.assignments.piston_sizing.method import work
from solutions.assignments.piston_sizing.questions import QUESTIONS
from solutions.model.assignment import Assignment
from variants.loading import two_digit_variants
from variants.messages import _

slips.declare(work)
tolerances.declare(work)
audits.declare(work)
points.declare(work)

EXAMPLE = {
    "flow": 10,
    "geometric_head": 40,
    "length": 80,
    "pipe_bore": 100,
    "speed": 100,
    "local_losses": 25,
    "stroke_ratio": 1.5,
    "rod_ratio": 0.2,
    "efficiency": 0.8,
    "friction": 0.03,
    "volumetric_efficiency": 0.9,
}

ASSIGNMENT = Assignment(
    key="piston-sizing",
    title=_("Sizing a double-acting piston pump"),
    manual=LECTURE,
    method=work,
    questions=QUESTIONS,
    earlier_editions=[edition_1.differences],
    load_variants=lambda: two_digit_variants("piston-sizing", by_first=("pipe_bore", "speed")),
    main_answers=("bore", "head", "power"),
    examples={"example": EXAMPLE},
    by_record_book=True,
)
