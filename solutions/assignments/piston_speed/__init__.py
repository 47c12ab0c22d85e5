"""The speed at which a piston pump gives a flow, and the power that it draws."""

from solutions.assignments.piston_lecture import LECTURE
from solutions.assignments.piston_speed import audits, edition_1, points, slips
from solutions.assignments.piston_speed.method import work
from solutions.assignments.piston_speed.questions import QUESTIONS
from solutions.model.assignment import Assignment
from variants.loading import numbered_variants
from variants.messages import _

slips.declare(work)
audits.declare(work)
points.declare(work)

ASSIGNMENT = Assignment(
    key="piston-speed",
    title=_("The speed and power of a piston pump"),
    manual=LECTURE,
    method=work,
    questions=QUESTIONS,
    earlier_editions=[edition_1.differences],
    load_variants=lambda: numbered_variants("piston-speed"),
    main_answers=("speed", "head", "shaft_power"),
)
