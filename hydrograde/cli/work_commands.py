"""The commands of a work's life: deadlines, comments, voiding, withdrawing, and the history of it all."""

from typing import Annotated

import typer

from hydrograde.cli.changing import Folder, Undo, opened_course, report, tell
from hydrograde.cli.options import N_, Json, Key, Lang, StudentName, app
from hydrograde.cli.terminal import ProgressBar, print_json
from variants.messages import InputError, _

OneStudent = Annotated[str, typer.Option(metavar="WHO", help=N_("For this student alone."))]


@app.command(help=N_("Set a deadline. Marks follow at once."))
def deadline(
    context: typer.Context,
    assignment: Key,
    course: Folder,
    time: Annotated[
        str, typer.Argument(metavar="TIME", help=N_("Such as 2027-01-31 or 2027-01-31T18:00, in the course's zone."))
    ] = "",
    group: Annotated[str, typer.Option(metavar="G", help=N_("For this group alone."))] = "",
    student: OneStudent = "",
    clear: Annotated[bool, typer.Option("--clear", help=N_("Remove the deadline."))] = False,
    lang: Lang = None,
) -> None:
    from hydrograde.actions.find_student import find_student
    from hydrograde.actions.opening import INSTRUCTOR
    from hydrograde.actions.set_deadline import set_deadline

    if not time and not clear:
        raise InputError(_("Give either a time or --clear."))
    with opened_course(course, context.obj) as opened:
        number, wanted = find_student(opened, INSTRUCTOR, student) if student else None, None if clear else time
        report(opened, context.obj, *set_deadline(opened, INSTRUCTOR, assignment, wanted, group=group, student=number))


@app.command(help=N_("Comment on a work, and perhaps send it back."))
def comment(
    context: typer.Context,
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
    part: Annotated[str, typer.Option("--for", metavar="workbook|drawing", help=N_("What is to be corrected."))] = "",
    undo: Annotated[bool, typer.Option("--undo", help=N_("Take back the last comment."))] = False,
    lang: Lang = None,
) -> None:
    from hydrograde.actions import comment as commenting
    from hydrograde.actions.find_student import find_student
    from hydrograde.actions.opening import INSTRUCTOR

    with opened_course(course, context.obj) as opened:
        number = find_student(opened, INSTRUCTOR, student)
        if undo:
            commenting.undo_comment(opened, INSTRUCTOR, number, assignment)
            tell(context.obj, _("The last comment was taken back."), *(what for _student, what in opened.happened[1:]))
        else:
            asked = commenting.sending_back(send_back, until, part)
            notes = commenting.comment(opened, INSTRUCTOR, number, assignment, text, step=step, send_back=asked)
            done = [what for _student, what in opened.happened[1:]] or [
                _("The comment is saved, and the student sees it.")
            ]
            report(opened, context.obj, *done, *notes)


@app.command(help=N_("Give a student the same problem with fresh data. The earlier task and its works are kept."))
def reissue(
    context: typer.Context,
    student: StudentName,
    assignment: Key,
    course: Folder,
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions.find_student import find_student
    from hydrograde.actions.opening import INSTRUCTOR
    from hydrograde.actions.reissue import reissue as issue_afresh
    from hydrograde.cli import views

    say = context.obj
    with opened_course(course, say, as_json=as_json) as opened:
        number = find_student(opened, INSTRUCTOR, student)
        issued = issue_afresh(opened, INSTRUCTOR, number, assignment, say, ProgressBar(say))
    views.show_issue_notes(issued, say)
    if as_json:
        print_json([forms.handout_form(each, say) for each in issued.handouts])
    else:
        views.show_issue(issued, say)


@app.command(help=N_("Make an attempt not count, and give its checks back. The file is kept."))
def void(
    context: typer.Context,
    student: StudentName,
    assignment: Key,
    course: Folder,
    why: Annotated[str, typer.Option(metavar="TEXT", help=N_("The reason, which the student sees."))] = "",
    attempt: Annotated[
        int | None,
        typer.Option(metavar="N", help=N_("Which of the student's attempts, from 1. By default the latest.")),
    ] = None,
    undo: Undo = False,
    lang: Lang = None,
) -> None:
    from hydrograde.actions.find_student import find_student
    from hydrograde.actions.opening import INSTRUCTOR
    from hydrograde.actions.void import void as void_attempt

    with opened_course(course, context.obj) as opened:
        number = find_student(opened, INSTRUCTOR, student)
        mark, notes = void_attempt(opened, INSTRUCTOR, number, assignment, why=why, attempt=attempt, undo=undo)
        tell(context.obj, _("The mark is now {score}.", score="–" if mark is None else mark), *notes)


@app.command(help=N_("Take an assignment back. Its works and marks are kept."))
def withdraw(
    context: typer.Context,
    assignment: Key,
    course: Folder,
    student: OneStudent = "",
    undo: Undo = False,
    lang: Lang = None,
) -> None:
    from hydrograde.actions.find_student import find_student
    from hydrograde.actions.opening import INSTRUCTOR
    from hydrograde.actions.withdraw import withdraw as withdraw_tasks

    with opened_course(course, context.obj) as opened:
        number = find_student(opened, INSTRUCTOR, student) if student else None
        count = withdraw_tasks(opened, INSTRUCTOR, assignment, student=number, undo=undo)
        gone = _("Students it is withdrawn from: {count}. To give it back, add --undo.", count=count)
        tell(context.obj, _("Students who have their task: {count}.", count=count) if undo else gone)


@app.command(help=N_("Show every change, with its time, author and reason."))
def history(
    context: typer.Context,
    course: Folder,
    student: Annotated[str, typer.Argument(metavar="[WHO]", help=N_("For this student alone."))] = "",
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import api
    from hydrograde.cli import views

    entries = api.history(student, course=course, lang=context.obj.code)
    if as_json:
        print_json(entries)
    else:
        views.show_history(entries, context.obj)
