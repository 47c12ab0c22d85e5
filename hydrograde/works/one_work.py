"""The instructor looks at one student's work."""

from dataclasses import dataclass, replace

from grader.judging.bands import charts_with_bands
from hydrograde.course.actors import Actor, NotFound
from hydrograde.course.submission import Submission
from hydrograde.marks.assessment import Assessment
from hydrograde.marks.history import Mark
from hydrograde.marks.reasons import result_of, why_in_review, why_sent_back
from hydrograde.runtime.files import disk_fault
from hydrograde.store.copying import signs_in_work
from hydrograde.store.record.course import Course
from hydrograde.store.tables.history import work_version
from hydrograde.store.tables.mark_history import history
from hydrograde.store.tables.submissions import find_submission
from hydrograde.store.tables.tasks import require_task
from hydrograde.store.visible_students import VisibleStudents, person
from hydrograde.store.works import assessment
from solutions.assignments import task_of
from solutions.figures.charts import Chart
from solutions.records.identity import Identity
from solutions.records.results import Result
from variants.messages import Text, _


@dataclass(frozen=True)
class Work:
    """`identity` is the task that the `shown` attempt answers. `results` go by the attempts' numbers."""

    work: Assessment
    identity: Identity
    history: list[Mark]
    attempts: list[Submission]
    results: dict[int, Result]
    shown: Submission | None
    doubts: list[Text]
    sent_back: Text | None
    version: str

    @property
    def result(self) -> Result | None:
        return self.results.get(self.shown.number) if self.shown else None


def view_work(course: Course, actor: Actor, student: int, key: str, attempt: int = 0) -> Work:
    """The view shows the `attempt` with that number; by default the one that counts, or else the last."""
    identity, version = task_of_student(course, actor, student, key), work_version(course, student, key)
    work = assessment(course, student, key)
    evidence = signs_in_work(course, student, key)
    visible = VisibleStudents(course, actor)
    sent = {each.number: each for each in sorted(work.facts.files, key=lambda each: each.number)}
    results = {
        number: visible.result(replace(result_of(work, number, commented=False), evidence=evidence.get(number, ())))
        for number, each in sent.items()
        if each.result
    }
    shown = sent.get(attempt or (work.counted.file.number if work.counted else max(sent, default=0)))
    return Work(
        work,
        (shown and shown.result and shown.result.identity) or identity,
        [replace(each, reason=visible.text(each.reason)) for each in history(course, student, key)],
        list(sent.values()),
        results,
        shown,
        list(map(visible.text, why_in_review(work))),
        why_sent_back(work),
        version,
    )


def task_of_student(course: Course, actor: Actor, student: int, key: str) -> Identity:
    person(course, actor, student)
    return require_task(course, student, key).identity


def score_of(course: Course, actor: Actor, student: int, key: str) -> float | None:
    task_of_student(course, actor, student, key)
    return assessment(course, student, key).mark


def seen_file(course: Course, actor: Actor, number: int) -> Submission:
    visible = VisibleStudents(course, actor)
    if not (submission := find_submission(course, number)) or not visible.files([submission]):
        raise NotFound
    return submission


def stored_file(course: Course, actor: Actor, number: int) -> tuple[Submission, bytes]:
    submission = seen_file(course, actor, number)
    try:
        return submission, (course.folder / submission.path).read_bytes()
    except OSError as error:
        raise NotFound(disk_fault(error, submission.path)) from error


def file_to_serve(course: Course, actor: Actor, number: int) -> tuple[bytes, str]:
    """A stored file with its name, and without the place where a photo was taken."""
    from grader.drawing.location import served

    submission, data = stored_file(course, actor, number)
    if actor.groups and submission.stored_result and submission.stored_result.issued_to:
        raise NotFound(_("This workbook bears another student's name, so only the instructor can download it."))
    return served(data, VisibleStudents(course, actor).file_name(submission.name, str(number)))


def banded_charts(result: Result | None) -> list[Chart]:
    """A work's charts, with its readings and their accepted bands."""
    if result is None or result.identity is None or not result.step_results:
        return []
    return charts_with_bands(task_of(result.identity), result.step_results, result.identity.marking)
