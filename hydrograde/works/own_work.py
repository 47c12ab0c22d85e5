"""A student looks at their tasks, attempts and marks, as far as they may see them."""

from dataclasses import dataclass, replace
from datetime import datetime

from hydrograde.course.actors import Actor, NotFound
from hydrograde.course.submission import Submission, answered
from hydrograde.marks import history as past
from hydrograde.marks.assessment import Assessment, Attempt
from hydrograde.marks.facts import LONG_AGO
from hydrograde.marks.history import Mark
from hydrograde.marks.reasons import result_of, why_closed, why_no_solutions, why_sent_back
from hydrograde.store.record.course import Course
from hydrograde.store.tables import mark_history
from hydrograde.store.tables.checks import Check, checks
from hydrograde.store.tables.defences import latest_sitting
from hydrograde.store.tables.students import students
from hydrograde.store.tables.tasks import IssuedTask, current_task, is_present, issued_assignments
from hydrograde.store.works import assessment
from solutions.records.identity import Identity
from solutions.records.results import Result
from variants.messages import Text, _
from variants.students import Student


@dataclass(frozen=True)
class OwnAttempt:
    """`result` is None while the file is being marked, and while its verdicts are withheld."""

    submission: Submission
    result: Result | None
    withheld: bool
    counts: bool
    will_be_seen: bool

    @property
    def filled(self) -> tuple[int, int]:
        """How many answers were read, and of how many."""
        stored = self.submission.stored_result
        return (answered(stored), len(stored.step_results)) if stored else (0, 0)

    @property
    def unreadable(self) -> list[Text]:
        """What could not be read tells nothing of what is right, so it is never withheld."""
        stored = self.submission.stored_result
        return [mark.entry.problem for mark in stored.step_results.values() if mark.entry.problem] if stored else []


@dataclass(frozen=True)
class OwnWork:
    """`work` is as its student may know it, and so is the `history` of the mark."""

    work: Assessment
    attempts: list[OwnAttempt]
    history: list[Mark]
    checks: list[Check]
    sitting_is_open: bool

    @property
    def identity(self) -> Identity:
        return self.work.task.identity

    @property
    def sent_back(self) -> Text | None:
        return why_sent_back(self.work)

    @property
    def closed(self) -> Text | None:
        return why_closed(self.work)

    @property
    def solutions_wait(self) -> Text | None:
        return why_no_solutions(self.work)

    def reveals(self, result: Result | None = None) -> bool:
        """Whether a result may be shown with its expected values; by default, one of the present task."""
        return self.work.sees_solutions(result.identity if result else None)

    @property
    def answers_so_far(self) -> list[tuple[datetime, Result]]:
        """The attempts and checks of the present task, oldest first. A file of unknown age counts as the oldest."""
        files = (each.submission for each in self.attempts)
        dated = [(each.sent if each.timed else LONG_AGO, each.result) for each in files]
        dated += [(each.made, each.result) for each in self.checks]
        return [
            (time, result)
            for time, result in sorted(dated, key=lambda pair: pair[0])
            if result and result.step_results and result.identity and result.identity.is_the_task(self.identity)
        ]

    @property
    def latest(self) -> Result | None:
        return next((result for _time, result in reversed(self.answers_so_far)), None)

    def attempt(self, number: int) -> OwnAttempt:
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
    held = [key for key in issued_assignments(course) if is_present(course, actor.person, key)]
    return students(course)[actor.person], [_own_work(course, actor, key) for key in held]


def own_task(course: Course, actor: Actor, key: str) -> IssuedTask:
    if not (task := current_task(course, actor.person, key)):
        raise NotFound
    if course.settings.rules(key).opens and assessment(course, actor.person, key).is_hidden:
        raise NotFound(_("The test has not opened yet."))
    return task


def own_work(course: Course, actor: Actor, key: str) -> OwnWork:
    own_task(course, actor, key)
    return _own_work(course, actor, key)


def _own_work(course: Course, actor: Actor, key: str) -> OwnWork:
    work = assessment(course, actor.person, key).for_its_student

    def own(attempt: Attempt) -> OwnAttempt:
        file = attempt.file
        result = result_of(work, file.number, commented=False) if file.result and not attempt.withheld else None
        counts = attempt is work.counted and not work.withheld
        return OwnAttempt(file, result and result.for_its_student(), attempt.withheld, counts, bool(attempt.doubts))

    return OwnWork(
        work,
        list(map(own, work.attempts.values())),
        past.for_its_student(mark_history.history(course, actor.person, key), work),
        [replace(each, result=each.result.for_its_student()) for each in checks(course, actor.person, key)],
        bool((sitting := latest_sitting(course, key)) and sitting.is_open(work.now)),
    )
