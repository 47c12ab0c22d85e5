"""What is said of a file apart from its content."""

from dataclasses import dataclass

from solutions.assignments import Assignments
from variants.messages import InputError, _


@dataclass(frozen=True)
class Claim:
    """Whose a file is, and which task it is for if it has no code."""

    assignment: str = ""
    variant: str = ""
    student: int = 0
    part: str = ""
    """Either "drawing" or "writeup", if its student has said which it is."""


def checked_claim(assignments: Assignments, assignment: str, variant: str, *, in_course: bool) -> Claim:
    """What the options say of files that have no task code."""
    if (variant and not assignment) or (assignment and not variant and not in_course):
        raise InputError(_("For a student's own spreadsheet, give both --assignment and --variant."))
    if assignment:
        found = assignments.find(assignment)
        return Claim(assignment, found.task(variant).variant if variant else "")
    return Claim()
