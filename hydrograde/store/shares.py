"""What a work's drawings and its defence add to its mark."""

from collections.abc import Sequence
from dataclasses import replace

from hydrograde.course.drawings import Drawing, credit
from hydrograde.course.life import time_that_counts
from hydrograde.course.shares import Shares, curves_to_draw, shares_of
from hydrograde.course.submission import Submission
from hydrograde.store.comments import comments
from hydrograde.store.course import Course
from hydrograde.store.deadlines import rules_for
from hydrograde.store.defences import defence_score
from hydrograde.store.drawings import drawings
from hydrograde.store.submissions import submissions


def shares_for(course: Course, attempt: Submission) -> Shares:
    """A drawing counts for the task that it was drawn for, and is as late as its own file."""
    identity, student, key = attempt.as_marked and attempt.as_marked.identity, attempt.student, attempt.assignment
    if not (identity and student and key):
        return Shares()
    shares = shares_of(course.settings.rules(key), identity)
    if shares.drawing and (
        work := [each for each in drawings(course, key, student) if each.identity.is_the_task(identity)]
    ):
        shares = replace(shares, drawn=_drawn(course, attempt, work, student, key))
    return replace(shares, defended=(defence_score(course, student, key) or 0) / 100) if shares.defence else shares


def _drawn(course: Course, attempt: Submission, work: Sequence[Drawing], student: int, key: str) -> float:
    rules, said = rules_for(course, student, key), comments(course, student, key)
    attempts = submissions(course, student=student, assignment=key) if said else []

    def penalty(drawing: Drawing) -> float:
        file = replace(attempt, sent=drawing.sent, timed=drawing.timed, stored=drawing.stored)
        return rules.penalty(time_that_counts(file, attempts, said))

    return credit(work, curves_to_draw(work[0].identity), penalty)
