"""A student hands in. These are its rules, and its storing; `upload_queue` has the file marked."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime

from generator.workbook import answer_workbook
from grader.spreadsheets.detect import is_drawing
from hydrograde.actions.view_own_work import own_task
from hydrograde.course.actors import Actor
from hydrograde.course.claims import Claim
from hydrograde.course.submission import Submission
from hydrograde.printing.handouts import course_handout
from hydrograde.store.course import Course
from hydrograde.store.deadlines import is_released_for
from hydrograde.store.drawings import drawings
from hydrograde.store.submissions import (
    assignments_of_file,
    clear_result,
    own_files,
    receive,
    stored_submission,
)
from solutions.assignments import task_of
from solutions.records.step_marks import Status
from templates.language import Language
from variants.messages import InputError, _

__all__ = ["LONGEST_ANSWER", "Submission", "hand_in", "typed_workbook"]

MOST_ATTEMPTS, MOST_DRAWINGS = 50, 20
LONGEST_ANSWER = 100
CLOSED = _("The solutions have been released, so this assignment takes no more work here. Ask your instructor.")


def hand_in(
    course: Course, actor: Actor, key: str, name: str, data: bytes, came: datetime | None = None
) -> tuple[Submission, bool]:
    """The stored file, and whether it had been handed in before. It counts from when it `came`, if it has waited."""
    own_task(course, actor, key)
    if is_released_for(course, actor.person, key):
        raise InputError(CLOSED)
    files = own_files(course, actor.person, key)
    earlier = [each.number for each in files]
    if sum(each.voided is None for each in files) >= MOST_ATTEMPTS:
        raise InputError(
            _("You have handed in {count} files, which is the limit. Ask your instructor.", count=len(earlier))
        )
    drawn = drawings(course, key, actor.person) if is_drawing(data) else []
    if len(drawn) >= MOST_DRAWINGS:
        raise InputError(
            _("You have sent {count} drawings, which is the limit. Ask your instructor.", count=MOST_DRAWINGS)
        )
    for other in set(assignments_of_file(course, actor.person, data)) - {key}:
        raise InputError(_("This workbook is for another assignment, {assignment}.", assignment=other))
    number = receive(course, name, data, sent=came, claim=Claim(key, student=actor.person))
    submission = stored_submission(course, number)
    if submission.as_marked and submission.as_marked.status is Status.REJECTED:  # It may have been sent amiss.
        clear_result(course, submission.number)
        submission = replace(submission, as_marked=None)
    return submission, submission.number in (*earlier, *(each.receipt for each in drawn))


def typed_workbook(course: Course, actor: Actor, key: str, typed: Mapping[str, str], say: Language) -> bytes:
    """Typed answers become a workbook, and go the way of any other."""
    identity = course_handout(course, own_task(course, actor, key), say).identity
    task = task_of(identity)
    typed = {step: typed.get(step, "")[:LONGEST_ANSWER] for step in task.method.steps}
    if not any(typed.values()):
        raise InputError(_("No answer is filled in."))
    return answer_workbook(task, identity, typed)
