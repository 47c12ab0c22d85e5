"""Where every issued task, and every marked file, stands."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from grader.evidence import with_evidence
from hydrograde.course.marks_in_force import attempt_score, manual_notes
from hydrograde.course.submission import Submission
from hydrograde.store.course import Course
from hydrograde.store.mark_history import current_marks, history, overrides
from hydrograde.store.students import removed_ids
from hydrograde.store.submissions import count_attempts, submissions
from hydrograde.store.tasks import IssuedTask, current_tasks
from solutions.records.results import Result
from variants.messages import _


@dataclass(frozen=True)
class Standing:
    """`counted` is the attempt that counts. `score` is the mark in force, which may be a manual one with no attempt."""

    task: IssuedTask
    score: float | None
    counted: Submission | None
    late: bool = False
    manual: bool = False
    review: bool = False

    @property
    def student(self) -> int:
        return self.task.identity.student_id

    @property
    def assignment(self) -> str:
        return self.task.identity.assignment

    @property
    def variant(self) -> str:
        """That of the work which earned the mark, even if the student has had another task since."""
        result = self.counted.result if self.counted else None
        return (result.identity if result and result.identity else self.task.identity).variant


def standings(course: Course, assignment: str | None = None) -> list[Standing]:
    marks, stored = current_marks(course), {each.number: each for each in submissions(course, assignment=assignment)}
    waiting = {(each.student, each.assignment) for each in stored.values() if each.awaits_review}
    found = []
    for task in current_tasks(course, assignment):
        key = task.identity.student_id, task.identity.assignment
        mark = marks.get(key)
        counted = stored.get(mark.submission or 0) if mark else None
        standing = Standing(task, mark.score if mark else None, counted, review=key in waiting)
        deadline = course.settings.rules(standing.assignment).deadline
        late = bool(counted and (counted.penalty or (deadline and counted.sent > deadline)))
        found.append(replace(standing, late=late, manual=bool(overrides(course, *key))))
    return found


def course_results(course: Course, assignment: str | None = None) -> dict[int, Result]:
    """Every marked submission of the present class as it stands, with any signs of copying, by its number."""
    stored = of_the_class(course, submissions(course, assignment=assignment))
    marked = sorted((each for each in stored if each.result), key=lambda each: each.number)
    issued = [task.identity for task in current_tasks(course, assignment)]
    results = with_evidence([as_it_stands(course, each) for each in marked], issued)
    return {each.number: result for each, result in zip(marked, results, strict=True)}


def of_the_class(course: Course, stored: Iterable[Submission]) -> list[Submission]:
    """Without the files of students who were removed."""
    removed = removed_ids(course)
    return [each for each in stored if (each.student or each.claim.student) not in removed]


def as_it_stands(course: Course, submission: Submission) -> Result:
    """A marked submission's result with its late penalty and manual marks, and whether it counts."""
    result = submission.result
    assert result is not None
    if submission.student is None or submission.assignment is None:
        return result
    manual = overrides(course, submission.student, submission.assignment)
    latest = history(course, submission.student, submission.assignment)[-1:]
    counts = any(mark.submission in (submission.number, None) for mark in latest)
    notes = manual_notes(submission, manual, counts=counts)
    if submission.penalty:
        notes.insert(
            0, _("It was sent after the deadline, which costs {share} % of its score.", share=100 * submission.penalty)
        )
    if latest and not counts:
        notes.append(_("This file does not count: another of the student's attempts does."))
    elif counts and count_attempts(course, submission.student, submission.assignment) > 1:
        notes.append(_("Of the student's attempts, this one counts."))
    points = latest[0].score if counts else attempt_score(submission, manual)
    return replace(result, score=points, messages=(*result.messages, *notes), counts=counts)
