"""A student's attempts and marks, as far as that student may see them.

Handing in must not be a way around the limit on checks. So an attempt's verdicts are withheld unless they cost a check,
or the deadline that it met has passed, or solutions are released. Nor may the mark tell how it went.
"""

from dataclasses import dataclass, replace
from datetime import UTC, datetime

from hydrograde.course.rules import Rules
from hydrograde.intake.receiving import HANDED_IN
from hydrograde.store import mark_history as standings
from hydrograde.store.checks import Check, checks, checks_left, fingerprint
from hydrograde.store.course import Course
from hydrograde.store.mark_history import Mark
from hydrograde.store.submissions import Submission, submissions
from solutions.records.results import Result


@dataclass(frozen=True)
class Attempt:
    """`result` is None while the file is being marked, and while its verdicts are withheld."""

    submission: Submission
    sha256: str
    result: Result | None
    withheld: bool
    counts: bool


@dataclass(frozen=True)
class Standing:
    """A mark in `history` has no score where that would tell of a withheld attempt."""

    rules: Rules
    released: bool
    attempts: list[Attempt]
    history: list[Mark]
    checks: list[Check]
    checks_left: int

    @property
    def score(self) -> float | None:
        return self.history[-1].score if self.history else None

    @property
    def withheld(self) -> bool:
        return any(attempt.withheld for attempt in self.attempts)

    @property
    def overdue(self) -> bool:
        return self.rules.deadline is not None and self.rules.deadline < datetime.now(UTC)

    @property
    def latest(self) -> Result | None:
        """Where the student's newest answers are."""
        sent = [(each.submission.sent, each.submission.result) for each in self.attempts]
        dated = [(when, result) for when, result in (*sent, *((each.made, each.result) for each in self.checks))]
        marked = [(when, result) for when, result in dated if result and result.marks]
        return max(marked, key=lambda pair: pair[0])[1] if marked else None


def own_files(course: Course, student: int, assignment: str) -> dict[int, str]:
    """Each submission's number and checksum, oldest first. One that is rejected or unmarked has only a claim."""
    rows = course.db.execute(
        """SELECT id, sha256 FROM submissions WHERE id IN (
            SELECT id FROM submissions WHERE assignment = :key AND student = :student
            UNION SELECT id FROM submissions WHERE assignment IS NULL
            AND json_extract(claim, '$.student') = :student AND json_extract(claim, '$.assignment') = :key
        ) ORDER BY sent, id""",
        {"key": assignment, "student": student},
    )
    return dict(rows)


def standing(course: Course, student: int, assignment: str) -> Standing:
    rules, released = course.settings.rules(assignment), assignment in course.released()
    history, made = standings.history(course, student, assignment), checks(course, student, assignment)
    files = own_files(course, student, assignment)
    sent = [each for number in files for each in submissions(course, number=number)]
    seen = {check.answers for check in made}

    def is_withheld(submission: Submission) -> bool:
        result = submission.result
        # A file with no claim came through the instructor, not from the student's page.
        if released or result is None or not result.marks or not submission.claim.student:
            return False
        closed = rules.deadline is not None and submission.sent <= rules.deadline < datetime.now(UTC)
        return not closed and fingerprint(result) not in seen

    withheld = {each.number: each.sent for each in sent if is_withheld(each)}
    manual = standings.overrides(course, student, assignment)

    def attempt(submission: Submission) -> Attempt:
        result, hidden = submission.result, submission.number in withheld
        if result and withheld:  # Which attempt counts would tell which is better.
            result = None if hidden else replace(result, score=standings.attempt_score(submission, manual))
        elif result:
            result = standings.as_it_stands(course, submission)
        counts = not withheld and bool(history) and history[-1].submission == submission.number
        return Attempt(submission, files[submission.number], result, hidden, counts)

    if withheld:
        history = _veiled(history, min(withheld.values()), next((each.score for each in manual if not each.step), None))
    return Standing(rules, released, list(map(attempt, sent)), history, made, checks_left(course, student, assignment))


def _veiled(history: list[Mark], since: datetime, manual: float | None) -> list[Mark]:
    """Of the later marks only the instructor's changes are told, and only a score that the instructor set outright."""
    return [
        mark if mark.made < since or mark.score == manual else replace(mark, score=None)
        for mark in history
        if mark.made < since or mark.reason != HANDED_IN
    ]
