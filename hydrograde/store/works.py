"""The one loader: it reads a work's facts from the record, and has `assess` judge them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from functools import cache, cached_property, partial

from hydrograde.course.submission import Submission
from hydrograde.marks.assessment import Assessment, assess
from hydrograde.marks.deadlines import closing, open_sendings_back
from hydrograde.marks.facts import LONG_AGO, NEVER, Facts, HeldTask
from hydrograde.marks.reasons import result_of
from hydrograde.store.record.course import Course
from hydrograde.store.tables.checks import checked_answers
from hydrograde.store.tables.comments import comments
from hydrograde.store.tables.deadlines import Deadlines
from hydrograde.store.tables.defences import defence
from hydrograde.store.tables.drawings import drawings
from hydrograde.store.tables.manual_marks import earlier_mark, manual_marks
from hydrograde.store.tables.releases import release_of, was_ever_released
from hydrograde.store.tables.submissions import own_files
from hydrograde.store.tables.tasks import (
    IssuedTask,
    current_tasks,
    issued_assignments,
    present_holders,
    related_assignments,
    tasks,
    tasks_like,
)
from hydrograde.store.tables.writeups import part_marks, writeups
from solutions.assignments.shared_problems import Problem, problems_in, share_answers
from solutions.records.page_code import task_digest
from solutions.records.results import Result


class Works:
    """The works of one assignment at one moment. It keeps what they share, so make a new one after any change."""

    def __init__(self, course: Course, assignment: str, now: datetime | None = None) -> None:
        self._course, self._key, self._now = course, assignment, now or datetime.now(UTC)
        self._rules, self._deadlines = course.settings.rules(assignment), Deadlines(course, assignment)
        self._closes: dict[int, datetime] = {}
        self._alike: dict[str, list[IssuedTask]] = {}

    def assessment(self, student: int) -> Assessment | None:
        """None if the student was never given the assignment."""
        facts = self._facts(student)
        return assess(facts, self._rules, self._now) if facts else None

    def with_the_same_tasks(self, student: int) -> set[int]:
        """The others whose solutions may wait for this student."""
        held = tasks(self._course, self._key, student).get(student, []) if self._was_released else []
        return {other.identity.student_id for task in held for other in self._same_tasks(task)}

    def _facts(self, student: int) -> Facts | None:
        course, key = self._course, self._key
        if not (held := tasks(course, key, student).get(student)):
            return None
        return Facts(
            [self._held(task, later) for task, later in zip(held, [*held[1:], None], strict=True)],
            own_files(course, student, key),
            self._deadlines.of(student, held[-1].identity.student.group),
            comments(course, student, key),
            manual_marks(course, student, key),
            drawings(course, key, student),
            defence(course, student, key),
            checked_answers(course, student, key),
            earlier_mark(course, student, key),
            writeups(course, key, student),
            part_marks(course, key, student),
        )

    def _held(self, task: IssuedTask, later: IssuedTask | None) -> HeldTask:
        replaced = (later and not task.also_present and later.issued) or NEVER
        if not self._was_released:
            return HeldTask(task.identity, task.number, replaced)
        same, release = self._same_tasks(task), release_of(self._course, task.number)
        others = (each for each in same if each.is_held and each.identity.student_id != task.identity.student_id)
        return HeldTask(
            task.identity,
            task.number,
            replaced,
            release,
            min((each.shown for each in same if each.shown), default=None),
            max([*map(self._closing, others), self._related_close(task)]) if release else LONG_AGO,
        )

    def _same_tasks(self, task: IssuedTask) -> list[IssuedTask]:
        if (variant := task.identity.variant) not in self._alike:
            self._alike[variant] = tasks_like(self._course, self._key, variant)
        return [each for each in self._alike[variant] if each.identity.is_the_task(task.identity)]

    def _closing(self, task: IssuedTask) -> datetime:
        """When handing in closes for the task's holder. Few are sent back, so few need their files read."""
        course, key, student = self._course, self._key, task.identity.student_id
        if student not in self._closes:
            owed = [each for each in comments(course, student, key) if each.asks]
            owed = owed and open_sendings_back(
                owed, own_files(course, student, key), drawings(course, key, student), writeups(course, key, student)
            )
            self._closes[student] = closing(
                release_of(course, task.number), self._deadlines.in_force(student), owed, self._rules
            )
        return self._closes[student]

    def _related_close(self, task: IssuedTask) -> datetime:
        """When handing in closes for the tasks of other assignments that have some of this one's answers."""
        own = problems_in(task.identity) if self._related else []
        return max((closes for problems, closes in self._related if share_answers(own, problems)), default=LONG_AGO)

    @cached_property
    def _related(self) -> list[tuple[list[Problem], datetime]]:
        found = []
        for key in related_assignments(self._course, self._key):
            works, alike = Works(self._course, key, self._now), defaultdict(list)
            for task in current_tasks(self._course, key):
                alike[task_digest(task.identity)].append(task)
            found += [(problems_in(each[0].identity), max(map(works._closing, each))) for each in alike.values()]
        return found

    @cached_property
    def _was_released(self) -> bool:
        return was_ever_released(self._course, self._key)


def assessment(course: Course, student: int, assignment: str, now: datetime | None = None) -> Assessment:
    """The work of a student who is known to have been given the assignment."""
    found = Works(course, assignment, now).assessment(student)
    assert found is not None
    return found


def assessments(course: Course, assignment: str | None = None) -> list[Assessment]:
    """The works of the present class, in the order of issue."""
    keys = [assignment] if assignment else issued_assignments(course)
    return list(assessments_of(course, ((student, key) for key in keys for student in present_holders(course, key))))


def assessments_of(course: Course, works: Iterable[tuple[int, str]]) -> Iterator[Assessment]:
    works_of = cache(partial(Works, course))
    for student, key in works:
        if found := works_of(key).assessment(student):
            yield found


class Results:
    """Marked files' results as they stand. Each work is assessed once, so make a new one after any change."""

    def __init__(self, course: Course) -> None:
        self._course = course
        self._works_of = cache(partial(Works, course))
        self._works: dict[tuple[int, str], Assessment | None] = {}

    def work_of(self, student: int | None, assignment: str | None) -> Assessment | None:
        if not student or not assignment:
            return None
        if (student, assignment) not in self._works:
            self._works[student, assignment] = self._works_of(assignment).assessment(student)
        return self._works[student, assignment]

    def of(self, file: Submission) -> Result:
        if (work := self.work_of(file.student, file.assignment)) and file.number in work.attempts:
            return result_of(work, file.number)
        assert file.result is not None
        return file.result

    def shows_solutions(self, result: Result) -> bool:
        identity = result.identity
        if identity is None or identity.course != self._course.id:
            return False
        work = self.work_of(identity.student_id, identity.assignment)
        return work is not None and work.sees_solutions(identity)
