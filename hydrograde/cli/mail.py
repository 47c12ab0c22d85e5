"""The command that mails students."""

from typing import TYPE_CHECKING, Annotated

import typer

import hydrograde
from hydrograde.cli.options import N_, AnyKey, Folder, command, spoken
from hydrograde.cli.terminal import answer, show_lines, show_table
from templates.language import Language

if TYPE_CHECKING:
    from hydrograde.mail.mailing import Mailed


def show_letters(done: "Mailed", say: Language) -> None:
    from hydrograde.mail.mailing import HEADINGS

    show_lines(done.preview.splitlines(), say)
    if done.letters:
        show_table(say, HEADINGS, done.rows)
    show_lines([done.summary], say)


@command(N_("Mail students their links, handouts or feedback. Each letter goes once."), show_letters, json=True)
def mail(
    kind: Annotated[str, typer.Argument(metavar="links|handouts|feedback", help=N_("What to send."))],
    course: Folder,
    assignment: AnyKey = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help=N_("Only show the first letter, and who would get one."))
    ] = False,
    test: Annotated[bool, typer.Option("--test", help=N_("Send the first letter to yourself alone."))] = False,
    student: Annotated[str, typer.Option(metavar="NAME", help=N_("To this student alone."))] = "",
    again: Annotated[bool, typer.Option("--again", help=N_("Send even what has been sent before."))] = False,
    password: Annotated[
        bool, typer.Option("--new-password", help=N_("Ask for the mail password, even if one is kept."))
    ] = False,
) -> None:
    from hydrograde.mail.mailing import PASSWORD_QUESTION

    new = answer(PASSWORD_QUESTION, spoken(), hidden=True) if password and not dry_run else ""
    hydrograde.send_mail(
        kind, assignment, course=course, dry_run=dry_run, test=test, student=student, again=again, password=new
    )
