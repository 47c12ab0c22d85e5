"""The instructor sees what is missing and what needs a look, and takes works off the queue."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from hydrograde.course.actors import Actor
from hydrograde.course.people import Person
from hydrograde.course.submission import Submission
from hydrograde.enrolment.list_students import doubles
from hydrograde.handing_in.receiving import finish_interrupted
from hydrograde.marks.assessment import Assessment, Doubt, State
from hydrograde.marks.reasons import causes_for_review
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
    owners_of,
    save_accepted,
    stored_submission,
)
from hydrograde.store.tables.tasks import (
    current_task,
    issued_assignments,
    present_holders,
    present_works,
    require_issued,
)
from hydrograde.store.transaction import act
from hydrograde.store.visible_students import VisibleStudents
from hydrograde.store.works import Results, assessment
from hydrograde.works.one_work import seen_file
from solutions.assignments import KEYS
from solutions.records.identity import Identity
from solutions.records.results import Result
from solutions.records.sketches import Decision
from solutions.records.step_results import Status
from variants.messages import InputError, Text, _


class Place(NamedTuple):
    """An entry of the queue, before it is read. `number` is its file's, or 0. One that `is_a_work` is its student's."""

    number: int
    student: int
    assignment: str
    is_a_work: bool
    reviewed: bool = False

    @classmethod
    def of(cls, file: Submission) -> "Place":
        student, key = file.student or file.claim.student, file.assignment or ""
        return cls(file.number, student, key, bool(file.student and key), file.reviewed)


@dataclass(frozen=True)
class InQueue:
    """One thing that needs a look, and its `causes`. It has no `file` if it is of a work with no workbook.

    A `file` that is nobody's has no `work`.
    """

    number: int
    student: int
    file: Submission | None
    work: Assessment | None
    result: Result | None
    causes: Sequence[Text]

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
    """The `suspect` have signs of copying."""

    doubtful: list[Place]
    suspect: list[Place]
    unplaced: list[Place]
    students: dict[int, Person]
    doubles: list[tuple[Person, Person]]
    issued: list[str]


def status(course: Course, actor: Actor, assignment: str | None = None) -> Overview:
    actor.require_instructor()
    finish_interrupted(course)
    if assignment:
        require_issued(course, assignment)
    missing, sent_back = works_in_state(course, State.MISSING), works_in_state(course, State.SENT_BACK)
    keys = [assignment] if assignment else issued_assignments(course)
    works = [(student, key) for key in keys for student in present_holders(course, key)]

    def tasks_of(wanted: set[tuple[int, str]]) -> list[Identity]:
        return [task.identity for work in works if work in wanted and (task := current_task(course, *work))]

    return Overview(
        tasks_of(missing),
        entries(course, actor, _in_review(course, assignment)),
        entries(course, actor, list(map(Place.of, _unplaced(course)))),
        doubles(course, actor),
        regrades_due(course),
        tasks_of(sent_back),
        lost_files(course, assignment, quickly=True),
    )


def review_queue(course: Course, actor: Actor) -> Queue:
    visible, is_present = VisibleStudents(course, actor), present_works(course)
    suspect = (Place(*each) for each in owners_of(course, signs_of_copying(course)))
    lists = (
        _in_review(course),
        [each for each in suspect if is_present(each.student, each.assignment)],
        [Place.of(each) for each in _unplaced(course) if not each.reviewed and not each.is_void],
    )
    doubtful, suspects, unplaced = ([each for each in found if visible.has(each.student or None)] for found in lists)
    students = {number: each for number, each in people(course).items() if each.active and visible.has(number)}
    return Queue(doubtful, suspects, unplaced, students, doubles(course, actor), issued_assignments(course))


def entries(course: Course, actor: Actor, places: Sequence[Place], *, of_copying: bool = False) -> list[InQueue]:
    """Reads these entries of the queue. Their causes are those for review, or else the signs `of_copying`."""
    visible, results = VisibleStudents(course, actor), Results(course)
    signs, found = signs_of_copying(course) if of_copying and places else {}, []
    for number, student, key, is_a_work, _reviewed in places:
        file = stored_submission(course, number) if number else None
        work = results.work_of(student, key) if is_a_work else None
        result = results.of(file) if file and file.result else None
        causes = causes_for_review(work).get(number, ()) if work else result.messages if result else ()
        told = tuple(map(visible.text, signs.get(number, ()) if of_copying else causes))
        found.append(InQueue(number, student, file, work, result, told))
    return found


def versions(course: Course, actor: Actor, places: Iterable[Place]) -> dict[tuple[int, str], str]:
    """Of the works among them, so that a decision from a stale page can be refused."""
    actor.require_staff()
    works = {(each.student, each.assignment) for each in places if each.is_a_work}
    return {work: work_version(course, *work) for work in works}


def next_to_review(course: Course, actor: Actor) -> list[Place]:
    """The entries of the queue that are some student's."""
    visible = VisibleStudents(course, actor)
    return [each for each in _in_review(course) if each.is_a_work and visible.has(each.student)]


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


def _in_review(course: Course, assignment: str | None = None) -> list[Place]:
    """In the order received. Any work of an own assignment may be among them, since its file may change."""
    works, found = works_in_review(course), []
    for key in (each for each in issued_assignments(course) if assignment in (None, each)):
        only = [student for student, each in works if each == key] if key in KEYS else None
        for student, each in standings(course, key, only).items() if only != [] else ():
            found += [Place(number, student, key, True) for number in each.in_review]
    nobodys = of_present_students(course, nobodys_files(course))
    return sorted([*found, *(Place.of(it) for it in nobodys if it.is_unsure and assignment in (None, it.assignment))])


def _unplaced(course: Course) -> list[Submission]:
    nobodys = of_present_students(course, nobodys_files(course))
    return [each for each in nobodys if not each.result or each.result.status is Status.REJECTED]
