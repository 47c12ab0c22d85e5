"""The instructor looks at one student's work."""

from dataclasses import dataclass

from grader.bands import charts_with_bands
from hydrograde.course.actors import Actor, NotFound
from hydrograde.course.marks_in_force import Mark, Override
from hydrograde.course.submission import Submission
from hydrograde.runtime.files import disk_fault
from hydrograde.store.checks import checks
from hydrograde.store.course import Course
from hydrograde.store.mark_history import history, overrides
from hydrograde.store.standings import as_it_stands, course_results
from hydrograde.store.students import people
from hydrograde.store.submissions import find_submission, own_files
from hydrograde.store.tasks import require_task
from solutions.assignments import task_of
from solutions.drawing.figures import Chart
from solutions.records.identity import Identity
from solutions.records.results import Result


@dataclass(frozen=True)
class Work:
    """`identity` is the task that the `shown` attempt answers. `results` and `counted` go by the attempts' numbers."""

    identity: Identity
    history: list[Mark]
    attempts: list[Submission]
    results: dict[int, Result]
    counted: int | None
    shown: Submission | None
    overrides: list[Override]
    checks_used: int

    @property
    def result(self) -> Result | None:
        return self.results.get(self.shown.number) if self.shown else None


def view_work(course: Course, actor: Actor, student: int, key: str, attempt: int = 0) -> Work:
    """It shows the `attempt` with that number; by default the one that counts, or else the last."""
    identity, marks = task_of_student(course, actor, student, key), history(course, student, key)
    sent = {each.number: each for each in own_files(course, student, key)}
    counted = marks[-1].submission if marks else None
    results = {number: as_it_stands(course, each) for number, each in sent.items() if each.result} | course_results(
        course, key
    )
    shown = sent.get(attempt or counted or max(sent, default=0))
    identity = (shown and shown.result and shown.result.identity) or identity
    manual, used = overrides(course, student, key), len(checks(course, student, key))
    return Work(identity, marks, list(sent.values()), results, counted, shown, manual, used)


def task_of_student(course: Course, actor: Actor, student: int, key: str) -> Identity:
    actor.require_instructor()
    if student not in people(course):
        raise NotFound
    return require_task(course, student, key).identity


def stored_file(course: Course, actor: Actor, number: int) -> tuple[Submission, bytes]:
    actor.require_instructor()
    if not (submission := find_submission(course, number)):
        raise NotFound
    try:
        return submission, (course.folder / submission.path).read_bytes()
    except OSError as error:
        raise NotFound(disk_fault(error, submission.path)) from error


def banded_charts(result: Result | None) -> list[Chart]:
    """A work's charts, with its readings and their accepted bands."""
    if result is None or result.identity is None or not result.marks:
        return []
    return charts_with_bands(task_of(result.identity), result.marks, result.identity.marking)
