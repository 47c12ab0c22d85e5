"""The command that mails students, and takes their works from the mailbox."""

import sys
import time
from contextlib import suppress
from datetime import tzinfo
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import hydrograde
from hydrograde.cli.options import N_, AnyKey, Folder, command, spoken
from hydrograde.cli.terminal import answer, show_lines, show_table, warn
from templates.language import Language
from variants.messages import InputError

if TYPE_CHECKING:
    from hydrograde.mail.fetching import Fetched
    from hydrograde.mail.mailing import Mailed


def show_fetched(done: "Fetched", zone: tzinfo, say: Language) -> None:
    from hydrograde.mail.fetching import HEADINGS

    if done.letters:
        show_table(say, HEADINGS, [each.row(zone) for each in done.letters])
    show_lines([done.summary], say)


def show_letters(done: "Mailed", say: Language) -> None:
    from hydrograde.mail.mailing import HEADINGS

    show_lines(done.preview.splitlines(), say)
    if done.letters:
        show_table(say, HEADINGS, done.rows)
    show_lines([done.summary], say)


def show(*details: Any) -> None:
    (show_letters if len(details) == 2 else show_fetched)(*details)


@command(
    N_("Mail students their links, handouts or feedback, or fetch the works that they have mailed."), show, json=True
)
def mail(
    kind: Annotated[str, typer.Argument(metavar="links|handouts|feedback|fetch", help=N_("What to send, or fetch."))],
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
    watch: Annotated[bool, typer.Option("--watch", help=N_("Keep doing it, until you press Ctrl+C."))] = False,
) -> None:
    from hydrograde.mail.mailing import PASSWORD_QUESTION

    new = answer(PASSWORD_QUESTION, spoken(), hidden=True) if password and not dry_run else ""
    if kind != "fetch":
        hydrograde.send_mail(
            kind, assignment, course=course, dry_run=dry_run, test=test, student=student, again=again, password=new
        )
    elif watch and not dry_run:
        with suppress(KeyboardInterrupt):
            _keep_fetching(course, new)
    else:
        hydrograde.fetch_mail(course=course, dry_run=dry_run, password=new)


def _keep_fetching(folder: Path, password: str) -> None:
    """Trouble in the first round ends it. Later it is told, and waited out."""
    from hydrograde.mail.fetching import WATCH_SECONDS

    hydrograde.fetch_mail(course=folder, password=password)
    while True:
        sys.stdout.flush()
        time.sleep(WATCH_SECONDS)
        try:
            hydrograde.fetch_mail(course=folder)
        except InputError as error:
            warn([error.text], spoken())
