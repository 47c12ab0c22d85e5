"""Where every issued task stands."""

from dataclasses import dataclass, replace

from hydrograde.store.course import Course, IssuedTask
from hydrograde.store.mark_history import current_marks, overrides
from hydrograde.store.submissions import Submission, submissions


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
    for task in course.current_tasks(assignment):
        key = task.identity.student_id, task.identity.assignment
        mark = marks.get(key)
        counted = stored.get(mark.submission or 0) if mark else None
        standing = Standing(task, mark.score if mark else None, counted, review=key in waiting)
        deadline = course.settings.rules(standing.assignment).deadline
        late = bool(counted and (counted.penalty or (deadline and counted.sent > deadline)))
        found.append(replace(standing, late=late, manual=bool(overrides(course, *key))))
    return found
