"""The instructor looks at one student's work."""

from dataclasses import dataclass, replace

from grader.bands import charts_with_bands
from hydrograde.actions.find_student import person
from hydrograde.course.actors import Actor, NotFound
from hydrograde.course.life import Comment, State, state_of
from hydrograde.course.marks_in_force import Mark, Override
from hydrograde.course.rules import Rules
from hydrograde.course.submission import Submission
from hydrograde.runtime.files import disk_fault
from hydrograde.store.checks import checks
from hydrograde.store.comments import comments
from hydrograde.store.course import Course
from hydrograde.store.deadlines import deadlines, rules_for
from hydrograde.store.defences import defence_score
from hydrograde.store.events import work_version
from hydrograde.store.mark_history import current_score, history, overrides
from hydrograde.store.sight import Sight
from hydrograde.store.signs import signs_in_work
from hydrograde.store.standings import as_it_stands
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
    comments: list[Comment]
    state: State
    rules: Rules
    own_deadline: bool
    version: str

    @property
    def result(self) -> Result | None:
        return self.results.get(self.shown.number) if self.shown else None


def view_work(course: Course, actor: Actor, student: int, key: str, attempt: int = 0) -> Work:
    """It shows the `attempt` with that number; by default the one that counts, or else the last."""
    identity, marks = task_of_student(course, actor, student, key), history(course, student, key)
    sent = {each.number: each for each in own_files(course, student, key)}
    counted = marks[-1].submission if marks else None
    evidence = signs_in_work(course, student, key)
    sight = Sight(course, actor)
    results = {
        number: sight.result(replace(as_it_stands(course, each, commented=False), evidence=evidence.get(number, ())))
        for number, each in sent.items()
        if each.result
    }
    shown = sent.get(attempt or counted or max(sent, default=0))
    identity = (shown and shown.result and shown.result.identity) or identity
    said, attempts = comments(course, student, key), sorted(sent.values(), key=lambda each: each.number)
    manual, used = overrides(course, student, key), len(checks(course, student, key))
    return Work(
        identity,
        marks,
        attempts,
        results,
        counted,
        shown,
        manual,
        used,
        said,
        state_of(attempts, said, marks[-1].score if marks else None, defence_score(course, student, key)),
        rules_for(course, student, key),
        any(each.student == student for each in deadlines(course, key)),
        work_version(course, student, key),
    )


def task_of_student(course: Course, actor: Actor, student: int, key: str) -> Identity:
    person(course, actor, student)
    return require_task(course, student, key).identity


def score_of(course: Course, actor: Actor, student: int, key: str) -> float | None:
    task_of_student(course, actor, student, key)
    return current_score(course, student, key)


def seen_file(course: Course, actor: Actor, number: int) -> Submission:
    sight = Sight(course, actor)
    if not (submission := find_submission(course, number)) or not sight.files([submission]):
        raise NotFound
    return submission


def stored_file(course: Course, actor: Actor, number: int) -> tuple[Submission, bytes]:
    submission = seen_file(course, actor, number)
    try:
        return submission, (course.folder / submission.path).read_bytes()
    except OSError as error:
        raise NotFound(disk_fault(error, submission.path)) from error


def file_to_serve(course: Course, actor: Actor, number: int) -> tuple[bytes, str]:
    """With its name, and without the place where a photo was taken."""
    from grader.drawings.location import served

    submission, data = stored_file(course, actor, number)
    return served(data, submission.name)


def banded_charts(result: Result | None) -> list[Chart]:
    """A work's charts, with its readings and their accepted bands."""
    if result is None or result.identity is None or not result.marks:
        return []
    return charts_with_bands(task_of(result.identity), result.marks, result.identity.marking)
