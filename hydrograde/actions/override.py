"""The instructor sets a mark by hand."""

from hydrograde.actions.publish import Publish, works_of
from hydrograde.actions.view_work import task_of_student
from hydrograde.course.actors import Actor
from hydrograde.course.marks_in_force import Override
from hydrograde.course.text_limits import LONGEST_REASON, too_long
from hydrograde.store.course import Course
from hydrograde.store.mark_history import add_override, history, recount, remove_override
from hydrograde.store.submissions import save_accepted, submissions
from solutions.assignments import task_of
from solutions.records.outline import outline_of
from variants.messages import InputError, _


def override(
    course: Course,
    actor: Actor,
    student: int,
    key: str,
    publish: Publish,
    *,
    score: float | None,
    why: str,
    step: str = "",
) -> float | None:
    """Set a manual mark out of 100, or remove it if `score` is None. Gives the student's mark as it then stands."""
    identity = task_of_student(course, actor, student, key)
    steps = (identity.outline or outline_of(task_of(identity).method)).steps
    if step and step not in (valid := (*dict.fromkeys(each.row for each in steps.values() if each.row), *steps)):
        raise InputError(
            _("{assignment} has no step “{step}”. Its steps: {valid}.", assignment=key, step=step, valid=valid)
        )
    if score is not None and not 0 <= score <= 100:
        raise InputError(_("A score is a number from 0 to 100, for a single step too."))
    if not (reason := " ".join(why.split())):
        raise InputError(_("A manual mark needs a reason."))
    if len(reason) > LONGEST_REASON:
        raise InputError(too_long(_("The reason"), reason, LONGEST_REASON))
    with course.transaction():
        remove_override(course, student, key, step)
        if score is not None:
            add_override(course, actor, student, key, Override(step, score, reason))
            save_accepted(course, submissions(course, student=student, assignment=key))
        recount(course, actor, student, key, _("The instructor changed the mark: {reason}", reason=reason))
    publish(course, works_of(key, [student]))
    return next((mark.score for mark in reversed(history(course, student, key))), None)


def parse_score(typed: str) -> float:
    """What is no number becomes NaN, which `override` refuses."""
    try:
        return float(typed.replace(",", "."))
    except ValueError:
        return float("nan")
