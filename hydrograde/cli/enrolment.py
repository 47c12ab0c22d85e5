"""The commands that look after a course's students."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import hydrograde
from hydrograde.cli.options import N_, Folder, Roster, StudentName, Undo, app, command
from hydrograde.cli.terminal import command_for, show_table
from templates.language import Language
from variants.messages import InputError, _

if TYPE_CHECKING:
    from hydrograde.course.people import Person
    from hydrograde.enrolment.changes import Enrolment
    from hydrograde.issuing.catch_up import Offer


SETTLE_DOUBLES = _(
    'If two are one person, run: student merge "#KEEP" "#OTHER". If they are two, run: student confirm "#ONE" "#OTHER".'
)
student_app = typer.Typer(rich_markup_mode=None, help=N_("Edit, merge, remove or bring back a student."))
app.add_typer(student_app, name="student")

Other = Annotated[str, typer.Argument(metavar="OTHER", help=N_("The other student."))]


def show_enrolment(done: "Enrolment", late: "Sequence[Offer]", course: Path, dry_run: bool, say: Language) -> None:
    from hydrograde.enrolment.changes import OUTCOME_WORDS, RowOutcome
    from hydrograde.enrolment.enrol import DOUBTFUL_ROWS

    for outcome, words in OUTCOME_WORDS.items():
        lines = done.of(outcome)
        print(f"{say(words)}: {len(lines)}")
        if shown := [line for line in lines if line.notes or outcome is not RowOutcome.UNCHANGED]:
            rows = [
                (
                    line.place,
                    f"#{line.id} {line.student.name}" if line.id and not dry_run else line.student.name,
                    line.student.group,
                    line.student.record_book,
                    " ".join(map(say, line.notes)),
                )
                for line in shown
            ]
            show_table(say, ("", _("Student"), _("Group"), _("Record book"), _("Notes")), rows)
    if done.absent:
        gone = [(f"#{each.id} {each.details.name}", each.details.group) for each in done.absent]
        show_table(say, (_("Student"), _("Group")), gone, say(_("Not on the list")) + f": {len(gone)}")
        print(say(_("To remove one who has left, run: {command}", command=command_for('student remove "#N"', course))))
    if done.of(RowOutcome.DOUBTFUL):
        print(say(DOUBTFUL_ROWS), say(SETTLE_DOUBLES))
    for offer in late:
        print(say(offer.text))
    if dry_run:
        print(say(_("Nothing was saved.")))
    elif late:
        print(say(_("To give them these assignments, run: {command}", command=command_for("catch-up", course))))


@command(N_("Add a class list to a course, and show what it changes."), show_enrolment, json=True)
def enrol(
    roster: Roster,
    course: Folder,
    dry_run: Annotated[bool, typer.Option("--dry-run", help=N_("Only show what would happen."))] = False,
) -> None:
    hydrograde.enrol(roster, course=course, dry_run=dry_run)


def show_students(
    listed: "Sequence[Person]", doubles: "Callable[[], Sequence[Sequence[Person]]]", say: Language
) -> None:
    for title, active in (
        (_("Students: {count}", count=sum(each.active for each in listed)), True),
        (_("Removed"), False),
    ):
        rows = [
            (f"#{each.id}", each.details.name, each.details.group, each.details.record_book, each.details.email)
            for each in listed
            if each.active == active
        ]
        if rows or active:
            show_table(say, ("", _("Student"), _("Group"), _("Record book"), _("E-mail")), rows, say(title))
    show_doubles(doubles(), say)


def show_doubles(pairs: "Sequence[Sequence[Person]]", say: Language) -> None:
    if pairs:
        print(say(_("They may be one person")) + f": {len(pairs)}")
        rows = [
            [f"#{each.id} {each.details.name} {each.details.group} {each.details.record_book}" for each in pair]
            for pair in pairs
        ]
        show_table(say, (_("Student"), _("Student")), rows)
        print(say(SETTLE_DOUBLES))


@command(N_("List the students, and those who may be on the list twice."), show_students, json=True)
def students(course: Folder) -> None:
    hydrograde.students(course=course)


@command(N_("Correct a student's details. Their tasks, marks and link stay."), group=student_app)
def edit(
    student: StudentName,
    course: Folder,
    name: Annotated[str | None, typer.Option(metavar="TEXT", help=N_("Name"))] = None,
    group: Annotated[str | None, typer.Option(metavar="TEXT", help=N_("Group"))] = None,
    record_book: Annotated[str | None, typer.Option(metavar="TEXT", help=N_("Record book"))] = None,
    email: Annotated[str | None, typer.Option(metavar="TEXT", help=N_("E-mail"))] = None,
) -> None:
    if (name, group, record_book, email) == (None,) * 4:
        raise InputError(_("Give at least one of --name, --group, --record-book and --email."))
    hydrograde.edit_student(student, course=course, name=name, group=group, record_book=record_book, email=email)


@command(N_("Make one student of two entries. The first keeps the works and the history of both."), group=student_app)
def merge(
    keep: Annotated[str, typer.Argument(metavar="KEEP", help=N_("The student whose name and number stay."))],
    other: Other,
    course: Folder,
    undo: Undo = False,
) -> None:
    hydrograde.merge_students(keep, other, course=course, undo=undo)


@command(N_("Say that two students with like names are two people."), group=student_app)
def confirm(student: StudentName, other: Other, course: Folder, undo: Undo = False) -> None:
    hydrograde.confirm_students(student, other, course=course, undo=undo)


@command(N_("Take a student out of the course. Nothing of theirs is deleted."), group=student_app)
def remove(student: StudentName, course: Folder, undo: Undo = False) -> None:
    hydrograde.remove_student(student, course=course, undo=undo)
