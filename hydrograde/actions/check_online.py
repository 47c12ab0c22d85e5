"""A student checks their work in a course. The file is marked by `upload_queue` between these two, and is not kept."""

from hydrograde.actions.view_own_work import own_task
from hydrograde.course.actors import Actor
from hydrograde.course.claims import Claim
from hydrograde.course.submission import answered
from hydrograde.store.acts import act
from hydrograde.store.checks import spend_check
from hydrograde.store.course import Course
from hydrograde.store.works import assessment
from solutions.records.results import Result
from variants.messages import InputError, _

NO_CHECKS = _("You have used all your checks of this assignment. You can still hand in your work.")


def begin_check(course: Course, actor: Actor, key: str) -> Claim:
    """What to mark the file as."""
    own_task(course, actor, key)
    if not assessment(course, actor.person, key).can_check:
        raise InputError(NO_CHECKS)
    return Claim(key, student=actor.person)


def record_check(course: Course, actor: Actor, key: str, result: Result) -> int:
    """The check's number. A file that cannot be marked costs no check."""
    own_task(course, actor, key)
    if result.drawing_alone:
        raise InputError(_("A drawing is handed in, not checked. No check was used."))
    if not result.marks:
        raise InputError(_("{cause} No check was used.", cause=result.messages[0]))
    if not answered(result):
        problems = (each.entry.problem for each in result.marks.values() if each.entry.problem)
        raise InputError(_("{cause} No check was used.", cause=next(problems, _("No answer is filled in."))))
    with act(course, actor):
        if not (number := spend_check(course, assessment(course, actor.person, key), result)):
            raise InputError(NO_CHECKS)
    return number
