"""A piston pump's type, flow, head and motor."""

from solutions.assignments.piston_duty import (
    audits,
    edition_1,
    edition_2,
    other_ways,
    points,
    slips,
    tolerances,
    written,
)
from solutions.assignments.piston_duty.method import work
from solutions.assignments.piston_duty.questions import QUESTIONS
from solutions.assignments.piston_lecture import LECTURE
from solutions.model.assignment import Assignment
from variants.loading import numbered_variants
from variants.messages import _

slips.declare(work)
other_ways.declare(work)
tolerances.declare(work)
audits.declare(work)
points.declare(work)
written.declare(work)

ASSIGNMENT = Assignment(
    key="piston-duty",
    title=_("The duty of a piston pump"),
    manual=LECTURE,
    method=work,
    questions=QUESTIONS,
    earlier_editions=[edition_1.differences, edition_2.differences],
    load_variants=lambda: numbered_variants("piston-duty"),
    main_answers=("theoretical_flow", "head", "shaft_power"),
)
