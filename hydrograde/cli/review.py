"""The commands that show what awaits the instructor, and decide on one work."""

from typing import TYPE_CHECKING, Annotated

import typer

import hydrograde
from hydrograde.cli.options import N_, AnyKey, Folder, Key, StudentName, Undo, command
from hydrograde.cli.terminal import show_lines, show_table
from templates.language import Language
from variants.messages import InputError, _, sentences

if TYPE_CHECKING:
    from hydrograde.api.review import Status


def show_status(status: "Status", say: Language) -> None:
    from hydrograde.cli.enrolment import show_doubles
    from hydrograde.works.whole_class import due_note

    headings = [_("Student"), _("Group"), _("Assignment"), _("File"), _("Notes")]
    for title, cases, columns in (
        (_("Not submitted"), status.missing, slice(0, 3)),
        (_("Awaiting review"), status.review, slice(0, 5)),
        (_("Sent back"), status.sent_back, slice(0, 3)),
        (_("Rejected files"), status.rejected, slice(3, 5)),
    ):
        print(f"{say(title)}: {len(cases)}")
        rows = [(who and who.name, who and who.group, key, file, sentences(causes)) for who, key, file, causes in cases]
        if rows:
            show_table(say, headings[columns], [list(row)[columns] for row in rows])
    for case in status.lost:
        show_lines(case.causes, say)
    show_doubles(status.doubles, say)
    if status.regrade_due:
        print(say(due_note(status.regrade_due)))


@command(N_("Show who has not submitted, and what awaits review."), show_status, json=True)
def status(course: Folder, assignment: AnyKey = None) -> None:
    hydrograde.status(course=course, assignment=assignment)


@command(N_("Set a mark by hand. It survives every regrade."))
def override(
    student: StudentName,
    assignment: Key,
    course: Folder,
    why: Annotated[str, typer.Option(metavar="TEXT", help=N_("The reason, which the student sees."))],
    score: Annotated[
        str | None, typer.Option(metavar="N", help=N_("From 0 to 100; with --step, per cent of that step's points."))
    ] = None,
    step: Annotated[
        str,
        typer.Option(metavar="KEY", help=N_("One step, or one row of a table: its number on the sheet, or its key.")),
    ] = "",
    workbook: Annotated[
        bool,
        typer.Option("--workbook", help=N_("For the workbook alone: the other parts keep their shares.")),
    ] = False,
    clear: Annotated[bool, typer.Option("--clear", help=N_("Remove the manual mark."))] = False,
) -> None:
    from hydrograde.course.numbers import parse_number

    if clear == (score is not None):
        raise InputError(_("Give either --score or --clear."))
    points = None if score is None else parse_number(score)
    hydrograde.override(student, assignment, score=points, why=why, course=course, step=step, workbook=workbook)


@command(N_("Settle all that a work is in review for. One that came after the solutions then counts."))
def accept(student: StudentName, assignment: Key, course: Folder) -> None:
    hydrograde.accept(student, assignment, course=course)


@command(N_("Comment on a work, and perhaps send it back."))
def comment(
    student: StudentName,
    assignment: Key,
    course: Folder,
    text: Annotated[str, typer.Argument(metavar="TEXT", help=N_("The comment, which the student sees first"))] = "",
    step: Annotated[
        str,
        typer.Option(metavar="KEY", help=N_("One step, or one row of a table: its number on the sheet, or its key.")),
    ] = "",
    send_back: Annotated[
        bool, typer.Option("--send-back", help=N_("Ask for a correction, with fresh checks."))
    ] = False,
    until: Annotated[
        str, typer.Option(metavar="TIME", help=N_("The correction's date. By default a week ahead."))
    ] = "",
    part: Annotated[
        str, typer.Option("--for", metavar="workbook|drawing|writeup", help=N_("What is to be corrected."))
    ] = "",
    undo: Annotated[bool, typer.Option("--undo", help=N_("Take back the last comment."))] = False,
) -> None:
    hydrograde.comment(
        student, assignment, text, course=course, step=step, send_back=send_back, until=until, part=part, undo=undo
    )


@command(N_("Make an attempt not count, and give its checks back. The file is kept."))
def void(
    student: StudentName,
    assignment: Key,
    course: Folder,
    why: Annotated[str, typer.Option(metavar="TEXT", help=N_("The reason, which the student sees."))] = "",
    attempt: Annotated[
        int | None,
        typer.Option(metavar="N", help=N_("Which of the student's attempts, from 1. By default the latest.")),
    ] = None,
    undo: Undo = False,
) -> None:
    hydrograde.void(student, assignment, course=course, why=why, attempt=attempt, undo=undo)
