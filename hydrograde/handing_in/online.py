"""The rules of a check and of a hand-in on the student's page. `upload_queue` has the file graded."""

from collections.abc import Mapping
from datetime import datetime

from generator.handout.workbook import answer_workbook
from grader.reading.spreadsheets.detect import is_drawing
from hydrograde.course.actors import Actor
from hydrograde.course.claims import Claim
from hydrograde.course.submission import Clock, Submission, answered
from hydrograde.issuing.handouts import course_handout
from hydrograde.marks.reasons import why_closed
from hydrograde.store.arrivals import Arrival, receive
from hydrograde.store.record.course import Course
from hydrograde.store.tables.checks import spend_check
from hydrograde.store.tables.submissions import assignments_of_file, stored_submission
from hydrograde.store.transaction import act
from hydrograde.store.works import assessment
from hydrograde.works.own_work import own_task
from solutions.assignments import task_of
from solutions.records.results import Result
from templates.language import Language
from variants.messages import InputError, _

MOST_ATTEMPTS, MOST_DRAWINGS = 50, 20
LONGEST_ANSWER = 100


def hand_in(
    course: Course, actor: Actor, key: str, name: str, data: bytes, came: datetime | None = None, part: str = ""
) -> tuple[Submission, bool]:
    """The stored file, and whether it is a double click's second. It counts from when it `came`, if it has waited."""
    own_task(course, actor, key)
    work = assessment(course, actor.person, key, came)
    if closed := why_closed(work):
        raise InputError(closed)
    files = work.facts.files
    if sum(not each.is_void for each in files) >= MOST_ATTEMPTS:
        raise InputError(
            _("You have handed in {count} files, which is the limit. Ask your instructor.", count=len(files))
        )
    if len(work.facts.drawings) >= MOST_DRAWINGS and is_drawing(data) and part != "writeup":
        raise InputError(
            _("You have sent {count} drawings, which is the limit. Ask your instructor.", count=MOST_DRAWINGS)
        )
    if len(work.facts.writeups) >= MOST_ATTEMPTS:
        raise InputError(
            _("You have handed in {count} files, which is the limit. Ask your instructor.", count=MOST_ATTEMPTS)
        )
    for other in set(assignments_of_file(course, actor.person, data)) - {key}:
        raise InputError(_("This workbook is for another assignment, {assignment}.", assignment=other))
    number, is_new = receive(
        course, Arrival(name, data, Clock.SERVER, came, Claim(key, student=actor.person, part=part))
    )
    return stored_submission(course, number), not is_new


def typed_workbook(course: Course, actor: Actor, key: str, typed: Mapping[str, str], say: Language) -> bytes:
    """Typed answers become a workbook, and go the way of any other."""
    identity = course_handout(course, own_task(course, actor, key), say).identity
    task = task_of(identity)
    typed = {step: typed.get(step, "")[:LONGEST_ANSWER] for step in task.method.steps}
    if not any(typed.values()):
        raise InputError(_("No answer is filled in."))
    return answer_workbook(task, identity, typed)


NO_CHECKS = _("You have used all your checks of this assignment. You can still hand in your work.")


def begin_check(course: Course, actor: Actor, key: str) -> Claim:
    """What to grade the file as."""
    own_task(course, actor, key)
    if not assessment(course, actor.person, key).can_check:
        raise InputError(NO_CHECKS)
    return Claim(key, student=actor.person)


def record_check(course: Course, actor: Actor, key: str, result: Result) -> int:
    """The check's number. A file that cannot be graded costs no check."""
    own_task(course, actor, key)
    if result.manuscripts and result.drawing_alone:
        raise InputError(_("A write-up is handed in, not checked. No check was used."))
    if result.drawing_alone:
        raise InputError(_("A drawing is handed in, not checked. No check was used."))
    if not result.step_results:
        raise InputError(_("{cause} No check was used.", cause=result.messages[0]))
    if not answered(result):
        problems = (each.entry.problem for each in result.step_results.values() if each.entry.problem)
        raise InputError(_("{cause} No check was used.", cause=next(problems, _("No answer is filled in."))))
    with act(course, actor):
        if not (number := spend_check(course, assessment(course, actor.person, key), result)):
            raise InputError(NO_CHECKS)
    return number
