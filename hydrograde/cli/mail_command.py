"""The command that mails students."""

from typing import Annotated

import typer

from hydrograde.cli.asking import answer
from hydrograde.cli.changing import Folder, opened_course, tell
from hydrograde.cli.options import N_, AnyKey, Json, Lang, app
from hydrograde.cli.terminal import ProgressBar, print_json
from templates.language import printable
from variants.messages import _


@app.command(help=N_("Mail students their links, handouts or feedback. Each letter goes once."))
def mail(
    context: typer.Context,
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
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions import mail as mailing
    from hydrograde.actions.find_student import find_student
    from hydrograde.actions.opening import INSTRUCTOR
    from hydrograde.cli import views

    say = context.obj
    with opened_course(course, say, as_json=as_json) as opened:
        wish = mailing.Mailing(kind, assignment, [find_student(opened, INSTRUCTOR, student)] if student else (), again)
        done = mailing.mail(opened, INSTRUCTOR, wish, dry_run=True)
        if not dry_run and (password or ((test or done.preview) and mailing.needs_password(opened, INSTRUCTOR))):
            question = _("Password for the mail (or set HYDROGRADE_MAIL_PASSWORD)")
            views.warn(mailing.use_password(opened, INSTRUCTOR, answer(question, say, hidden=True)), say)
        if test and not dry_run:
            views.warn([mailing.send_test(opened, INSTRUCTOR, wish)], say)
        elif not dry_run:
            done = mailing.mail(opened, INSTRUCTOR, wish, ProgressBar(say))
    if as_json:
        print_json([forms.letter_form(each, say) for each in done.letters])
    elif dry_run or not test:
        print(*map(printable, done.preview.splitlines()), sep="\n")
        if done.letters:
            views.show_table(say, mailing.HEADINGS, done.rows)
        tell(say, done.summary)
    views.warn(done.advice, say)
