"""Class lists, and correcting, merging and removing students."""

from dataclasses import replace
from pathlib import Path

from hydrograde.api import forms
from hydrograde.api.calling import AnyPath, Call
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.enrolment import edit_student as editing, enrol as enrolling, merge_students as merging
from hydrograde.enrolment.changes import Line
from hydrograde.enrolment.lettering import unprintable_names
from hydrograde.enrolment.list_students import doubles, list_students
from hydrograde.enrolment.roster.reading import read_roster
from hydrograde.issuing.catch_up import offers
from hydrograde.setup.opening import open_or_imagine
from variants.messages import _


def enrol(roster: AnyPath, *, course: AnyPath, dry_run: bool = False, lang: str | None = None) -> forms.Enrolled:
    """Add a class list to a course, which is created if it is new. A doubtful row becomes a new student."""

    def with_what_it_lacks(line: Line) -> Line:
        lacking = tuple(offer.assignment.key for offer in late if line.id in offer.students)
        note = _("Their group already has {assignments}.", assignments=lacking)
        return replace(line, notes=(*line.notes, note)) if lacking else line

    call, class_list = Call(course, lang), read_roster(Path(roster))
    with open_or_imagine(call.folder, call.say) if dry_run else call.open(creating=True) as opened:
        done = enrolling.enrol(opened, INSTRUCTOR, class_list, dry_run=dry_run)
        late = offers(opened, INSTRUCTOR, done.students)
    call.show(done, late, call.folder, dry_run)
    call.warn(*done.notes, aside=False)
    return call.answer(forms.Enrolled, replace(done, lines=list(map(with_what_it_lacks, done.lines))))


def students(*, course: AnyPath) -> list[forms.EnrolledStudent]:
    """In the order of enrolment. Those who were removed are not `active`."""
    with (call := Call(course)).open() as opened:
        call.show(listed := list_students(opened, INSTRUCTOR), lambda: doubles(opened, INSTRUCTOR))
    return call.answer_each(forms.EnrolledStudent, listed)


def edit_student(
    student: str,
    *,
    course: AnyPath,
    name: str | None = None,
    group: str | None = None,
    record_book: str | None = None,
    email: str | None = None,
) -> forms.EnrolledStudent:
    """Correct the details that are given; an empty text clears one. Tasks, marks and the link stay."""
    typed = {"name": name, "group": group, "record_book": record_book, "email": email}
    details = {field: text for field, text in typed.items() if text is not None}
    with (call := Call(course)).open() as opened:
        edited = editing.edit_student(opened, INSTRUCTOR, call.student(student), details)
        call.report(_("Saved: {student}.", student=edited.title))
    call.warn(*unprintable_names([edited.details]))
    return call.answer(forms.EnrolledStudent, edited)


def merge_students(keep: str, other: str, *, course: AnyPath, undo: bool = False) -> forms.EnrolledStudent:
    """Make one student of two entries. The one to `keep` gets the works and the history of both."""
    with (call := Call(course)).open() as opened:
        merged = merging.merge_by_names(opened, INSTRUCTOR, keep, other, undo=undo)
        call.report(*merged.notes)
    return call.answer(forms.EnrolledStudent, merged.kept)


def confirm_students(student: str, other: str, *, course: AnyPath, undo: bool = False) -> None:
    """Say that two students with like names are two people, so that they leave the `doubles` of `status`."""
    with (call := Call(course)).open() as opened:
        merging.confirm_distinct(opened, INSTRUCTOR, call.student(student), call.student(other), undo=undo)
        call.report(_("They are listed as a possible double again.") if undo else _("They are two people"))


def remove_student(student: str, *, course: AnyPath, undo: bool = False) -> forms.EnrolledStudent:
    """Close a student's link and take them off lists and exports, or with `undo` bring them back."""
    with (call := Call(course)).open() as opened:
        who = editing.remove_student(opened, INSTRUCTOR, call.student(student, removed=undo), undo=undo)
        back = _("{student} is in the course again, with their link and their work.", student=who.title)
        gone = _("{student} is removed, and their link is closed. To bring them back, add --undo.", student=who.title)
        call.report(back if undo else gone)
    return call.answer(forms.EnrolledStudent, who)
