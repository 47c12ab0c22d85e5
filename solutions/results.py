"""What became of one returned file."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from solutions.identity import Identity
from solutions.marks import Status, StepMark
from variants.messages import Text


@dataclass(frozen=True)
class Result:
    """`score` is None where nothing was marked. `messages` give the cause of a rejection or a review, and notes."""

    file: str
    status: Status
    identity: Identity | None = None
    score: float | None = None
    marks: Mapping[str, StepMark] = field(default_factory=dict)
    messages: tuple[Text, ...] = ()
    fits: str = ""
    """Another printed variant, whose answers these are."""
    sender: str = ""
    """Who sent the file, as far as a learning platform's folders say."""
    evidence: tuple[Text, ...] = ()
    """Signs of copying. They are for the instructor alone."""
    counts: bool = True
    """False where a better file from the same student counts instead."""

    @property
    def owner(self) -> tuple[str, str, object] | None:
        """What one student's attempts at one assignment share. A workbook with no name has no owner."""
        identity = self.identity
        if identity is None or not identity.student.name:
            return None
        return identity.assignment, identity.course, identity.student_id or identity.student
