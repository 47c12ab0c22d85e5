"""What a student may see of their own work.

A check is one set of answers whose verdicts a student has been shown, and handing in must not be a way around their
limit. So an attempt's verdicts are withheld unless they cost a check, or the deadline that it met has passed, or
solutions are released. Nor may the mark tell how it went.
"""

import hashlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from hydrograde.course.marks_in_force import HANDED_IN, Mark
from hydrograde.course.rules import Rules
from hydrograde.course.submission import Submission
from solutions.records.results import Result


@dataclass(frozen=True)
class Check:
    number: int
    answers: str
    result: Result
    made: datetime


def fingerprint(result: Result) -> str:
    """The same for the same answers to the same task, however often the file was saved."""
    assert result.identity is not None
    answers = [(key, mark.entry.value, mark.entry.other_value) for key, mark in sorted(result.marks.items())]
    return hashlib.sha256(repr((sorted(result.identity.given.items()), answers)).encode()).hexdigest()


def answered(result: Result) -> int:
    return sum(mark.entry.value is not None for mark in result.marks.values())


def is_withheld(submission: Submission, rules: Rules, checked: Collection[str], now: datetime) -> bool:
    """Before solutions are released. `checked` are the fingerprints of the student's checks."""
    result = submission.as_marked
    if result is None or not result.marks or not submission.sent_by_student:
        return False
    closed = rules.deadline is not None and submission.sent <= rules.deadline < now
    return not closed and fingerprint(result) not in checked


def veiled(history: Sequence[Mark], since: datetime, manual: float | None) -> list[Mark]:
    """Of the later marks only the instructor's changes are told, and only a score that the instructor set outright."""
    return [
        mark if mark.made < since or mark.score == manual else replace(mark, score=None)
        for mark in history
        if mark.made < since or mark.reason != HANDED_IN
    ]
