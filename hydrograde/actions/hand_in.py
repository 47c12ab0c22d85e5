"""A student hands in. These are its rules, and its storing; `upload_queue` has the file marked."""

from collections.abc import Mapping
from datetime import datetime

from generator.workbook import answer_workbook
from grader.spreadsheets.detect import is_drawing
from hydrograde.actions.view_own_work import own_task
from hydrograde.course.actors import Actor
from hydrograde.course.claims import Claim
from hydrograde.course.submission import Clock, Submission
from hydrograde.marks.reasons import why_closed
from hydrograde.printing.handouts import course_handout
from hydrograde.store.arrivals import Arrival, receive
from hydrograde.store.course import Course
from hydrograde.store.submissions import assignments_of_file, stored_submission
from hydrograde.store.works import assessment
from solutions.assignments import task_of
from templates.language import Language
from variants.messages import InputError, _

__all__ = ["LONGEST_ANSWER", "Submission", "hand_in", "typed_workbook"]

MOST_ATTEMPTS, MOST_DRAWINGS = 50, 20
LONGEST_ANSWER = 100


def hand_in(
    course: Course, actor: Actor, key: str, name: str, data: bytes, came: datetime | None = None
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
    if len(work.facts.drawings) >= MOST_DRAWINGS and is_drawing(data):
        raise InputError(
            _("You have sent {count} drawings, which is the limit. Ask your instructor.", count=MOST_DRAWINGS)
        )
    for other in set(assignments_of_file(course, actor.person, data)) - {key}:
        raise InputError(_("This workbook is for another assignment, {assignment}.", assignment=other))
    number, is_new = receive(course, Arrival(name, data, Clock.SERVER, came, Claim(key, student=actor.person)))
    return stored_submission(course, number), not is_new


def typed_workbook(course: Course, actor: Actor, key: str, typed: Mapping[str, str], say: Language) -> bytes:
    """Typed answers become a workbook, and go the way of any other."""
    identity = course_handout(course, own_task(course, actor, key), say).identity
    task = task_of(identity)
    typed = {step: typed.get(step, "")[:LONGEST_ANSWER] for step in task.method.steps}
    if not any(typed.values()):
        raise InputError(_("No answer is filled in."))
    return answer_workbook(task, identity, typed)
