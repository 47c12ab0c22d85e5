"""A file that a course has received, and what may be shown of its result today."""

from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from hydrograde.course.claims import Claim
from solutions.assignments import KEYS, find_assignment, known_keys
from solutions.records.outline import UNKNOWN_STEP, Outline
from solutions.records.results import Result
from solutions.records.step_marks import Status
from variants.messages import Text, _

NEWER_THAN_MANUAL = _("This attempt came after the instructor's manual mark, so a person will look at it.")


@dataclass(frozen=True)
class Submission:
    """`path` is within the course. `as_marked` is None until the file is marked, and `student` if no task fits."""

    number: int
    name: str
    path: str
    sha256: str
    sent: datetime
    sender: str
    claim: Claim
    student: int | None
    assignment: str | None
    penalty: float
    accepted: bool
    accepted_change: Text | None
    """The change in its assignment that the instructor knew of when they accepted the mark."""
    as_marked: Result | None
    stored: datetime
    timed: bool
    """Whether `sent` is a time that the student could not set. Only such a time costs points."""
    late: bool
    voided: str | None
    """The reason, if it is void."""
    marked_under: str | None
    drawing_alone: bool = False
    brought_by_instructor: bool = False

    @property
    def sent_by_student(self) -> bool:
        """From their own page, or through Moodle."""
        return bool(self.claim.student) and not self.brought_by_instructor

    @cached_property
    def result(self) -> Result | None:
        return self.as_marked and as_it_can_be_shown(self.as_marked)

    @cached_property
    def change(self) -> Text | None:
        return _change_since(self.as_marked) if self.as_marked else None

    @property
    def reviewed(self) -> bool:
        return self.accepted and self.change in (None, self.accepted_change)

    @property
    def awaits_review(self) -> bool:
        doubtful = self.result is not None and self.result.status is Status.REVIEW
        return doubtful and not self.reviewed and self.voided is None

    @property
    def waits_only_for_manual_mark(self) -> bool:
        """Other reasons for a review come before that one."""
        return self.awaits_review and self.result is not None and self.result.messages[:1] == (NEWER_THAN_MANUAL,)

    @cached_property
    def is_blank(self) -> bool:
        marks = self.as_marked.marks if self.as_marked else {}
        return bool(marks) and not any(mark.entry.value is not None or mark.entry.problem for mark in marks.values())

    @property
    def received(self) -> datetime:
        """The time to show."""
        return self.sent if self.timed else self.stored


def as_it_can_be_shown(result: Result) -> Result:
    """A score stands whatever becomes of an instructor's own assignment, but its steps can be shown only by it."""
    if result.identity and result.identity.assignment not in known_keys():
        return replace(result, marks={}, messages=(*result.messages, missing_assignment(result.identity.assignment)))
    if change := _change_since(result):
        return replace(result, status=Status.REVIEW, marks={}, messages=(change, *result.messages))
    return result


def _change_since(result: Result) -> Text | None:
    identity = result.identity
    if identity is None or not result.marks or identity.assignment in KEYS or identity.assignment not in known_keys():
        return None
    # The first release kept no outline, so only the steps' keys can be compared.
    bare = Outline({}, dict.fromkeys(result.marks, UNKNOWN_STEP))
    return replace(identity, outline=identity.outline or bare).change_in(find_assignment(identity.assignment))


def missing_assignment(key: str) -> Text:
    return _("The file of {assignment} is not in the course's folder “assignments”. Put it there.", assignment=key)
