"""A file that a course has received, and what may be shown of its result today."""

import hashlib
from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum
from functools import cached_property

from hydrograde.course.claims import Claim
from solutions.assignments import KEYS, assignment_of, has_assignment
from solutions.records.outline import UNKNOWN_STEP, Outline
from solutions.records.results import Result
from solutions.records.step_results import Status
from variants.messages import Text, _

A_DRAFT = _("It is a draft in Moodle, and has not been submitted.")


class Clock(StrEnum):
    """Where a file's time comes from. Its own date can be set by a student and is changed by copying."""

    SERVER = "server"
    MOODLE = "moodle"
    WATCH = "watch"
    INSTRUCTOR = "instructor"
    NONE = "file"
    AWAITED = "awaited"
    """It came in Moodle's zip, whose times the worksheet tells."""

    MAIL = "mail"
    """The mail server's, for a letter that bears the secret of one of ours. The next two are for those that do not."""
    MAIL_BY_ADDRESS = "mail_by_address"
    MAIL_FROM_A_STRANGER = "mail_from_a_stranger"

    @property
    def is_a_mailboxes(self) -> bool:
        return self in (Clock.MAIL, Clock.MAIL_BY_ADDRESS, Clock.MAIL_FROM_A_STRANGER)

    @property
    def is_a_servers(self) -> bool:
        """Nobody may correct such a time."""
        return self in (Clock.SERVER, Clock.MOODLE) or self.is_a_mailboxes

    @property
    def tells_who_sent(self) -> bool:
        return self.is_a_servers and self is not Clock.MAIL_FROM_A_STRANGER

    @property
    def is_trusted(self) -> bool:
        return self not in (Clock.NONE, Clock.AWAITED)


@dataclass(frozen=True)
class Submission:
    """One file of one hand-in. `stored_result` is None until it is marked, and `student` if no task fits.

    It was `stored` on its arrival, at the same moment as the other files of its hand-in. With no time that can be
    trusted, it counts as `sent` then.
    """

    number: int
    sent: datetime
    stored: datetime
    clock: Clock
    stored_result: Result | None
    answers: str
    """Their fingerprint. It is empty for an untouched handout."""
    student: int | None
    assignment: str | None
    claim: Claim
    name: str = ""
    path: str = ""
    """Within the course."""
    sha256: str = ""
    sender: str = ""
    file_date: datetime | None = None
    brought_by_instructor: bool = False
    drawing_alone: bool = False
    outdated: bool = False
    """It was marked under other settings than the present ones."""
    accepted: bool = False
    accepted_change: Text | None = None
    """The change in its assignment that the instructor knew of when they accepted the mark."""
    admitted: bool = False
    """The instructor has let it count, though it came after the solutions."""
    voided: str | None = None
    """The instructor's reason."""
    draft: bool = False
    last_check: int = 0
    """If it is void, the checks up to this one are given back."""

    @property
    def timed(self) -> bool:
        return self.clock.is_trusted

    @property
    def sent_by_student(self) -> bool:
        """The student sent it from their own page, through Moodle or by mail."""
        return bool(self.claim.student) and not self.brought_by_instructor

    @property
    def is_surely_theirs(self) -> bool:
        return self.clock is not Clock.MAIL_FROM_A_STRANGER or self.admitted

    @property
    def is_void(self) -> bool:
        return self.voided is not None or self.draft

    @property
    def void_reason(self) -> Text | str | None:
        return A_DRAFT if self.draft and self.voided is None else self.voided

    @property
    def is_blank(self) -> bool:
        return bool(self.stored_result and self.stored_result.step_results) and not self.answers

    @property
    def is_an_attempt(self) -> bool:
        return bool(self.student and self.stored_result) and not self.is_void and not self.is_blank

    @cached_property
    def result(self) -> Result | None:
        return self.stored_result and without_outdated_steps(self.stored_result)

    @cached_property
    def change(self) -> Text | None:
        return _change_since(self.stored_result) if self.stored_result else None

    @property
    def reviewed(self) -> bool:
        return self.accepted and self.change in (None, self.accepted_change)

    @property
    def is_unsure(self) -> bool:
        """The grader has asked for a person to look, and nobody has."""
        return bool(self.result and self.result.status is Status.REVIEW) and not self.reviewed and not self.is_void


def fingerprint(result: Result) -> str:
    """The same for the same answers to the same task, however often the file was saved."""
    assert result.identity is not None
    answers = [
        (key, step_result.entry.value, step_result.entry.other_value)
        for key, step_result in sorted(result.step_results.items())
    ]
    return hashlib.sha256(repr((sorted(result.identity.given.items()), answers)).encode()).hexdigest()


def answered(result: Result) -> int:
    return sum(step_result.entry.value is not None for step_result in result.step_results.values())


def answers_in(result: Result) -> str:
    """The fingerprint of a result's answers, or an empty text for an untouched handout."""
    touched = any(
        step_result.entry.value is not None or step_result.entry.problem for step_result in result.step_results.values()
    )
    return fingerprint(result) if touched and result.identity else ""


def without_outdated_steps(result: Result) -> Result:
    """A score stands whatever becomes of an instructor's own assignment, but its steps can be shown only by it."""
    if result.identity and not has_assignment(result.identity):
        return replace(
            result, step_results={}, messages=(*result.messages, missing_assignment(result.identity.assignment))
        )
    if change := _change_since(result):
        return replace(result, status=Status.REVIEW, step_results={}, messages=(change, *result.messages))
    return result


def _change_since(result: Result) -> Text | None:
    identity = result.identity
    if identity is None or not result.step_results or identity.assignment in KEYS or not has_assignment(identity):
        return None
    # The first release kept no outline, so only the steps' keys can be compared.
    bare = Outline({}, dict.fromkeys(result.step_results, UNKNOWN_STEP))
    return replace(identity, outline=identity.outline or bare).change_in(assignment_of(identity))


def missing_assignment(key: str) -> Text:
    return _("The file of {assignment} is not in the course's folder “assignments”. Put it there.", assignment=key)
