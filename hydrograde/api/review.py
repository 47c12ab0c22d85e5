"""What awaits the instructor, and their decisions on one work."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from hydrograde.api import forms
from hydrograde.api.calling import AnyPath, Call
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.course.people import Person
from hydrograde.marks.history import or_dash
from hydrograde.review import comment as commenting, override as overriding, queue
from hydrograde.review.void import void as void_attempt
from hydrograde.setup.opening import conflict_notes
from hydrograde.writeups.marking import waiting_notes
from solutions.records.identity import Identity
from variants.messages import Text, _
from variants.students import Student


class Case(NamedTuple):
    student: Student | None
    assignment: str | None
    file: str | None = None
    causes: Sequence[Text] = ()


class Status(NamedTuple):
    missing: list[Case]
    review: list[Case]
    rejected: list[Case]
    sent_back: list[Case]
    lost: list[Case]
    doubles: list[tuple[Person, Person]]
    regrade_due: list[str]


def status(*, course: AnyPath, assignment: str | None = None, lang: str | None = None) -> forms.CourseStatus:
    """Who has not submitted, what awaits review, and which files were rejected or are lost."""

    def case(task: Identity | None, file: str | None = None, causes: Sequence[Text] = ()) -> Case:
        return Case(task.student, task.assignment, file, causes) if task else Case(None, None, file, causes)

    def cases(entries: Sequence[queue.InQueue]) -> list[Case]:
        return [case(each.identity, each.file.path if each.file else None, each.causes) for each in entries]

    with (call := Call(course, lang)).open() as opened:
        found = queue.status(opened, INSTRUCTOR, assignment)
        unmarked = waiting_notes(opened, INSTRUCTOR, assignment or "")
    lost = [Case(each.student, each.assignment, each.path, [each.told]) for each in found.lost]
    missing, sent_back = list(map(case, found.missing)), list(map(case, found.sent_back))
    state = Status(
        missing, cases(found.to_review), cases(found.unplaced), sent_back, lost, found.doubles, found.regrade_due
    )
    call.warn(*conflict_notes(call.folder))
    call.show(state)
    call.tell(*unmarked, aside=True)
    return call.answer(forms.CourseStatus, state)


def override(
    student: str,
    assignment: str,
    *,
    score: float | None,
    why: str,
    course: AnyPath,
    step: str = "",
    workbook: bool = False,
    lang: str | None = None,
) -> float | None:
    """Set a manual mark out of 100: for one step, for the workbook, or else final. None removes it. Gives the mark."""
    with (call := Call(course, lang)).open() as opened:
        score = call.score_as_meant(score, step)
        done = overriding.override(
            opened, INSTRUCTOR, call.student(student), assignment, score=score, why=why, step=step, workbook=workbook
        )
        call.report(mark_now(done.mark))
    call.warn(*done.notes)
    return done.mark


def accept(student: str, assignment: str, *, course: AnyPath) -> None:
    """Settle all that a student's work is in review for. An attempt that came after the solutions then counts."""
    with (call := Call(course)).open() as opened:
        queue.accept(opened, INSTRUCTOR, call.student(student), assignment)
        call.report(*call.happened)


def comment(
    student: str,
    assignment: str,
    text: str = "",
    *,
    course: AnyPath,
    step: str = "",
    send_back: bool = False,
    until: str | datetime = "",
    part: str = "",
    undo: bool = False,
) -> None:
    """Comment on a work or on one step, and perhaps send it back. `undo` takes back the last comment.

    A sending back asks for a `part`, `workbook` or `drawing`, `until` a time that is by default a week ahead.
    """
    with (call := Call(course)).open() as opened:
        number = call.student(student)
        if undo:
            commenting.undo_comment(opened, INSTRUCTOR, number, assignment)
            call.report(_("The last comment was taken back."), *call.happened[1:])
        else:
            asked = commenting.sending_back(send_back, until, part)
            notes = commenting.comment(opened, INSTRUCTOR, number, assignment, text, step=step, send_back=asked)
            call.report(*call.happened[1:] or [_("The comment is saved, and the student sees it.")])
            call.warn(*notes, aside=False)


def void(
    student: str, assignment: str, *, course: AnyPath, why: str = "", attempt: int | None = None, undo: bool = False
) -> float | None:
    """Void a student's attempt, counted from 1 and by default the latest. Gives the student's mark."""
    with (call := Call(course)).open() as opened:
        mark, notes = void_attempt(
            opened, INSTRUCTOR, call.student(student), assignment, why=why, attempt=attempt, undo=undo
        )
        call.report(mark_now(mark))
        call.warn(*notes, aside=False)
    return mark


def mark_now(mark: float | None) -> Text:
    return _("The mark is now {score}.", score=or_dash(mark))
