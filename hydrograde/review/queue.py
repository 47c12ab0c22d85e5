"""The instructor sees what is missing and what needs a look, and takes works off the queue."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from hydrograde.course.actors import Actor
from hydrograde.course.people import Person
from hydrograde.course.submission import Submission
from hydrograde.enrolment.list_students import doubles
from hydrograde.handing_in.receiving import finish_interrupted
from hydrograde.marks.assessment import Assessment, Doubt, State
from hydrograde.marks.reasons import doubts_of_the_work, result_of, why_in_review
from hydrograde.review.deciding import deciding
from hydrograde.store.applied_settings import regrades_due
from hydrograde.store.copying import signs_in_work, signs_of_copying
from hydrograde.store.record.course import Course
from hydrograde.store.standings import standings
from hydrograde.store.stored_files import LostFile, lost_files
from hydrograde.store.tables.drawings import save_decision
from hydrograde.store.tables.history import add_event, work_version
from hydrograde.store.tables.manual_marks import confirm_marks
from hydrograde.store.tables.mark_history import works_in_review, works_in_state
from hydrograde.store.tables.students import people
from hydrograde.store.tables.submissions import (
    admit,
    nobodys_files,
    of_present_students,
    save_accepted,
    stored_submission,
)
from hydrograde.store.tables.tasks import current_tasks, issued_assignments, present_works, require_issued
from hydrograde.store.transaction import act
from hydrograde.store.visible_students import VisibleStudents
from hydrograde.store.works import Results, assessment, assessments_of
from hydrograde.works.one_work import seen_file
from solutions.assignments import KEYS
from solutions.records.identity import Identity
from solutions.records.results import Result
from solutions.records.sketches import Decision
from solutions.records.step_results import Status
from variants.messages import InputError, Text, _


@dataclass(frozen=True)
class InQueue:
    """One thing that needs a look, and its `causes`. It has no `file` if it is of a work with no workbook.

    A `file` that is nobody's has no `work`.
    """

    file: Submission | None
    work: Assessment | None
    result: Result | None
    causes: Sequence[Text]

    @property
    def number(self) -> int:
        return self.file.number if self.file else 0

    @property
    def student(self) -> int:
        return self.work.student if self.work else self.file.claim.student if self.file else 0

    @property
    def identity(self) -> Identity | None:
        return self.work.task.identity if self.work else self.result.identity if self.result else None

    @property
    def came_after_solutions(self) -> bool:
        return bool(self.work and Doubt.EXCLUDED in self.work.doubts)


@dataclass(frozen=True)
class Overview:
    """`missing` are the tasks with no mark yet. `unplaced` files were rejected, or are not marked yet."""

    missing: list[Identity]
    to_review: list[InQueue]
    unplaced: list[InQueue]
    doubles: list[tuple[Person, Person]]
    regrade_due: list[str]
    sent_back: list[Identity]
    lost: list[LostFile]


@dataclass(frozen=True)
class Queue:
    """The causes of the `suspect` are their signs of copying."""

    doubtful: list[InQueue]
    suspect: list[InQueue]
    unplaced: list[InQueue]
    students: dict[int, Person]
    doubles: list[tuple[Person, Person]]
    issued: list[str]
    versions: dict[tuple[int, str], str]
    """Of the listed works."""


def status(course: Course, actor: Actor, assignment: str | None = None) -> Overview:
    actor.require_instructor()
    finish_interrupted(course)
    if assignment:
        require_issued(course, assignment)
    tasks = [each.identity for each in current_tasks(course, assignment)]
    missing, sent_back = works_in_state(course, State.MISSING), works_in_state(course, State.SENT_BACK)
    return Overview(
        [each for each in tasks if (each.student_id, each.assignment) in missing],
        _in_review(course, assignment),
        _unplaced(course),
        doubles(course, actor),
        regrades_due(course),
        [each for each in tasks if (each.student_id, each.assignment) in sent_back],
        lost_files(course, assignment, quickly=True),
    )


def review_queue(course: Course, actor: Actor) -> Queue:
    visible, results, signs = VisibleStudents(course, actor), Results(course), signs_of_copying(course)
    files = of_present_students(course, (stored_submission(course, number) for number in signs))
    lists = (
        _in_review(course),
        [
            InQueue(each, results.work_of(each.student, each.assignment), results.of(each), signs[each.number])
            for each in files
        ],
        [each for each in _unplaced(course) if each.file and not each.file.reviewed and not each.file.is_void],
    )
    doubtful, suspect, unplaced = (
        [
            replace(each, causes=tuple(map(visible.text, each.causes)))
            for each in found
            if visible.has(each.student or None)
        ]
        for found in lists
    )
    works = {(each.work.student, each.work.assignment) for each in (*doubtful, *suspect) if each.work}
    return Queue(
        doubtful,
        sorted(suspect, key=lambda each: each.number),
        unplaced,
        {number: each for number, each in people(course).items() if each.active and visible.has(number)},
        doubles(course, actor),
        issued_assignments(course),
        {work: work_version(course, *work) for work in works},
    )


def next_to_review(course: Course, actor: Actor) -> list[InQueue]:
    """The entries of the queue that are some student's."""
    visible = VisibleStudents(course, actor)
    return [each for each in _in_review(course) if each.work and visible.has(each.student)]


def accept(course: Course, actor: Actor, student: int, key: str, seen: str = "") -> None:
    """Settle all that a work is in review for, or its signs of copying. One that came after the solutions counts."""
    with deciding(course, actor, student, key, seen) as work:
        unseen = {each.number for each in work.facts.files if not each.reviewed}
        suspect = unseen and unseen & signs_in_work(course, student, key).keys()
        if not work.review and not suspect:
            return
        late = [number for number, each in work.attempts.items() if Doubt.EXCLUDED in each.doubts]
        admit(course, late)
        save_accepted(
            course, (each for each in work.facts.files if each.student and (not each.is_void or each.number in suspect))
        )
        now = assessment(course, student, key)
        if now.mark is None and Doubt.UNSURE in work.doubts:
            raise InputError(_("This work has no mark to keep. Set one by hand, or mend the cause and regrade."))
        if Doubt.DRAWING in now.doubts:
            contents = {each.content for each in now.doubtful_drawings}
            save_decision(
                course, (each.number for each in now.facts.drawings if each.content in contents), Decision.KEPT
            )
        confirm_marks(course, student, key)
        counts = _("The work was reviewed, and what came after the solutions counts.")
        add_event(course, actor, student, counts if late else _("The work was reviewed, and its mark stands."), key)


def accept_file(course: Course, actor: Actor, number: int, seen: str = "") -> None:
    """The same by a file's number. One that is nobody's leaves the queue alone."""
    submission = seen_file(course, actor, number)
    if submission.student and submission.assignment:
        accept(course, actor, submission.student, submission.assignment, seen)
    elif not submission.reviewed:
        with act(course, actor):
            save_accepted(course, [submission])
            what = _("Receipt № {number} was taken off the list.", number=number)
            add_event(course, actor, submission.claim.student or None, what)


def _in_review(course: Course, assignment: str | None = None) -> list[InQueue]:
    """In the order received. Any work of an own assignment may be among them, since its file may change."""
    is_present, own = present_works(course), {*issued_assignments(course)} - {*KEYS}
    works = works_in_review(course)
    works |= {(student, key) for key in own for student, each in standings(course, key).items() if each.in_review}
    wanted = (work for work in sorted(works) if assignment in (None, work[1]) and is_present(*work))
    found = [each for work in assessments_of(course, wanted) for each in _of_a_work(work)]
    strangers = (each for each in _nobodys(course) if each.file and each.file.is_unsure)
    found += [each for each in strangers if each.file and assignment in (None, each.file.assignment)]
    return sorted(found, key=lambda each: each.number)


def _of_a_work(work: Assessment) -> Iterable[InQueue]:
    """The reasons of the whole work go with its last doubtful attempt, or else with the one that counts."""
    files = [each.file for each in work.attempts.values() if each.doubts]
    causes = {each.number: why_in_review(work, each.number) for each in files}
    if whole := list(doubts_of_the_work(work)):
        if not (files := files or ([work.counted.file] if work.counted else [])):
            return [InQueue(None, work, None, whole)]
        causes[files[-1].number] = [*causes.get(files[-1].number, ()), *whole]
    return [InQueue(each, work, result_of(work, each.number), causes[each.number]) for each in files]


def _nobodys(course: Course) -> list[InQueue]:
    files = of_present_students(course, nobodys_files(course))
    return [InQueue(each, None, each.result, each.result.messages if each.result else ()) for each in files]


def _unplaced(course: Course) -> list[InQueue]:
    return [each for each in _nobodys(course) if not each.result or each.result.status is Status.REJECTED]
