"""Tickets, scores and sittings."""

from hydrograde.api import forms
from hydrograde.api.calling import AnyPath, Call, optional_path
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.defences.sitting import open_sitting, room
from hydrograde.runtime.progress import Progress, silently
from variants.messages import _


def defence(
    assignment: str,
    *,
    course: AnyPath,
    out: AnyPath | None = None,
    lang: str | None = None,
    progress: Progress = silently,
) -> list[forms.DefenceTicket]:
    """Write each student's ticket for the defence, and the key. By default they go to the course's `defence`."""
    from hydrograde.defences.tickets import print_tickets  # A sitting needs no PDF library.

    with (call := Call(course, lang, progress)).open() as opened:
        printed = print_tickets(opened, INSTRUCTOR, assignment, optional_path(out), call.say, call.progress)
    call.warn(*printed.notes)
    call.show(printed.files)
    return call.answer_each(forms.DefenceTicket, printed.slips)


def defended(student: str, assignment: str, *, score: float | None, course: AnyPath) -> float | None:
    """Record a defence's score out of 100; None takes the last one back. Gives the student's mark."""
    from hydrograde.defences import scores

    with (call := Call(course)).open() as opened:
        mark = scores.defended(opened, INSTRUCTOR, call.student(student), assignment, call.score_as_meant(score))
        call.report(*call.happened, _("No mark yet") if mark is None else _("The mark is now {score}.", score=mark))
    return mark


def sitting(assignment: str, *, course: AnyPath, minutes: float | None = None) -> forms.SittingState:
    """Who has defended. With `minutes`, it first opens a sitting for that long; 0 closes it."""
    with (call := Call(course)).open() as opened:
        if minutes is not None:
            open_sitting(opened, INSTRUCTOR, assignment, minutes)
        found = room(opened, INSTRUCTOR, assignment)
    call.show(found, opened.settings.zone)
    return call.answer(forms.SittingState, found)
