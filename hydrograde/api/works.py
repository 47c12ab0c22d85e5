"""Deadlines, release, withdrawal and the history."""

from datetime import datetime
from pathlib import Path

from hydrograde.api import forms
from hydrograde.api.calling import AnyPath, Call
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.results.publish import feedback_folder
from hydrograde.runtime.progress import Progress, silently
from hydrograde.setup.opening import NOTHING_CHANGED, moved_marks
from hydrograde.works.deadlines import set_deadline
from hydrograde.works.history import history_of
from hydrograde.works.release import release as release_solutions
from hydrograde.works.withdraw import withdraw as withdraw_tasks
from variants.messages import _


def deadline(
    assignment: str,
    time: str | datetime | None,
    *,
    course: AnyPath,
    group: str = "",
    student: str = "",
    lang: str | None = None,
) -> list[str]:
    """Set the deadline of everyone, a group or a student; None clears it. Gives what was done, and to whose marks.

    A time with no zone is in the course's, and a bare date lasts to its end.
    """
    with (call := Call(course, lang)).open() as opened:
        number = call.student(student) if student else None
        first, *rest = set_deadline(opened, INSTRUCTOR, assignment, time, group=group, student=number) or [
            NOTHING_CHANGED
        ]
        call.tell(*(done := (first, *(each.told for each in moved_marks(opened)), *rest)))
    return list(map(call.say, done))


def release(
    assignment: str,
    *,
    course: AnyPath,
    now: bool = False,
    undo: bool = False,
    lang: str | None = None,
    progress: Progress = silently,
) -> Path:
    """Let students see the expected values, after their deadlines or else `now`. Gives the feedback's folder."""
    with (call := Call(course, lang, progress)).open() as opened:
        notes = release_solutions(opened, INSTRUCTOR, assignment, at_once=now, undo=undo)
        call.report(*call.happened, _("Feedback for students: {path}", path=str(feedback_folder(opened))))
    call.warn(*notes)
    return feedback_folder(opened)


def withdraw(assignment: str, *, course: AnyPath, student: str = "", undo: bool = False) -> int:
    """Take an assignment back from the class or from one student. Nothing is deleted. Gives how many it was for."""
    with (call := Call(course)).open() as opened:
        count = withdraw_tasks(
            opened, INSTRUCTOR, assignment, student=call.student(student) if student else None, undo=undo
        )
        gone = _("Students it is withdrawn from: {count}. To give it back, add --undo.", count=count)
        call.report(_("Students who have their task: {count}.", count=count) if undo else gone)
    return count


def history(student: str = "", *, course: AnyPath, lang: str | None = None) -> list[forms.HistoryEntry]:
    """Every change in the course, or for one student, oldest first."""
    with (call := Call(course, lang)).open() as opened:
        entries = history_of(opened, INSTRUCTOR, student)
    call.show(entries)
    return call.answer_each(forms.HistoryEntry, entries)
