"""A student looks at their tasks, attempts and marks, as far as they may see them."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime

from hydrograde.course.actors import Actor, NotFound
from hydrograde.course.life import Comment, is_sent_back, live, time_that_counts
from hydrograde.course.marks_in_force import Mark, attempt_score, with_manual_steps
from hydrograde.course.rules import Rules
from hydrograde.course.shares import shares_of
from hydrograde.course.submission import NEWER_THAN_MANUAL, Submission
from hydrograde.course.withholding import Check, answered, is_withheld, veiled
from hydrograde.store import mark_history
from hydrograde.store.checks import checks, checks_left
from hydrograde.store.comments import comments
from hydrograde.store.course import Course
from hydrograde.store.deadlines import is_released_for, rules_for
from hydrograde.store.defences import defence_score, latest_sitting
from hydrograde.store.standings import as_it_stands
from hydrograde.store.students import students
from hydrograde.store.submissions import own_files
from hydrograde.store.tasks import IssuedTask, current_task, issued_assignments
from hydrograde.store.upkeep import is_due
from solutions.records.identity import Identity
from solutions.records.results import Result
from variants.messages import Text
from variants.students import Student


@dataclass(frozen=True)
class Attempt:
    """`result` is None while the file is being marked, and while its verdicts are withheld."""

    submission: Submission
    result: Result | None
    withheld: bool
    counts: bool

    @property
    def will_be_seen(self) -> bool:
        stored = self.submission.result
        return self.submission.awaits_review and (
            not self.withheld or bool(stored and NEWER_THAN_MANUAL in stored.messages)
        )

    @property
    def filled(self) -> tuple[int, int]:
        """How many answers were read, and of how many."""
        stored = self.submission.as_marked
        return (answered(stored), len(stored.marks)) if stored else (0, 0)

    @property
    def unreadable(self) -> list[Text]:
        """What could not be read tells nothing of what is right, so it is never withheld."""
        stored = self.submission.as_marked
        return [mark.entry.problem for mark in stored.marks.values() if mark.entry.problem] if stored else []


@dataclass(frozen=True)
class OwnWork:
    """A mark in `history` has no score where that would tell of a withheld attempt."""

    identity: Identity
    rules: Rules
    released: bool
    attempts: list[Attempt]
    history: list[Mark]
    checks: list[Check]
    checks_left: int
    comments: list[Comment]
    sent_back: bool
    penalty_now: float
    """The share of its score that a work would lose if it came now."""
    regrade_due: bool
    defence: float | None
    sitting_is_open: bool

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

    @property
    def workbook_points(self) -> float:
        return shares_of(self.rules, self.identity).workbook

    @property
    def handed_in(self) -> bool:
        return self.score is not None or bool(live([each.submission for each in self.attempts]))

    @property
    def in_review(self) -> bool:
        """Of a withheld attempt, only a reason that says nothing of its answers is told."""
        return any(each.will_be_seen for each in self.attempts)

    def attempt(self, number: int) -> Attempt:
        for attempt in self.attempts:
            if attempt.submission.number == number:
                return attempt
        raise NotFound

    def check(self, number: int) -> Check:
        if not 1 <= number <= len(self.checks):
            raise NotFound
        return self.checks[number - 1]


def own_assignments(course: Course, actor: Actor) -> tuple[Student, list[OwnWork]]:
    if actor.is_staff:
        raise NotFound
    held = [key for key in issued_assignments(course) if current_task(course, actor.person, key)]
    return students(course)[actor.person], [own_work(course, actor, key) for key in held]


def own_task(course: Course, actor: Actor, key: str) -> IssuedTask:
    if not (task := current_task(course, actor.person, key)):
        raise NotFound
    return task


def own_work(course: Course, actor: Actor, key: str) -> OwnWork:
    identity, student = own_task(course, actor, key).identity, actor.person
    rules, is_released = rules_for(course, student, key), is_released_for(course, student, key)
    history, made = mark_history.history(course, student, key), checks(course, student, key)
    sent, manual = own_files(course, student, key), mark_history.overrides(course, student, key)
    checked, now = {check.answers for check in made}, datetime.now(UTC)
    withheld = {
        each.number: each.sent
        for each in sent
        if not is_released and each.voided is None and is_withheld(each, rules, checked, now)
    }

    def attempt(submission: Submission) -> Attempt:
        result = submission.result
        hidden = not is_released and is_withheld(submission, rules, checked, now)
        if result and (withheld or hidden):  # Which attempt counts would tell which is better.
            result = (
                None if hidden else replace(with_manual_steps(result, manual), score=attempt_score(submission, manual))
            )
        elif result:
            result = as_it_stands(course, submission, commented=False)
        counts = not withheld and bool(history) and history[-1].submission == submission.number
        return Attempt(submission, result and result.for_its_student(), hidden, counts)

    if withheld:
        history = veiled(history, min(withheld.values()), next((each.score for each in manual if not each.step), None))
    attempts = list(map(attempt, sent))
    said, made = comments(course, student, key), [replace(each, result=each.result.for_its_student()) for each in made]
    to_come = replace(sent[-1], sent=now, stored=now, timed=True) if sent else None
    return OwnWork(
        identity,
        rules,
        is_released,
        attempts,
        history,
        made,
        checks_left(course, student, key),
        said,
        sent_back=is_sent_back(sent, said),
        penalty_now=rules.penalty(time_that_counts(to_come, sent, said) if to_come else now),
        regrade_due=any(is_due(course, each) for each in sent),
        defence=defence_score(course, student, key),
        sitting_is_open=bool((sitting := latest_sitting(course, key)) and sitting.is_open(now)),
    )
