"""The commands of the defence."""

from pathlib import Path
from typing import Annotated

import typer

from hydrograde.cli.changing import Folder, opened_course, tell
from hydrograde.cli.options import N_, OUT, Json, Key, Lang, StudentName, app
from hydrograde.cli.terminal import ProgressBar, print_json
from variants.messages import InputError, _


@app.command(help=N_("Print each student's ticket for the defence, and your key."))
def defence(
    context: typer.Context,
    assignment: Key,
    course: Folder,
    out: Annotated[Path | None, OUT] = None,
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions.draw_tickets import print_tickets
    from hydrograde.actions.opening import INSTRUCTOR
    from hydrograde.cli import views

    say = context.obj
    with opened_course(course, context.obj, as_json=as_json) as opened:
        printed = print_tickets(opened, INSTRUCTOR, assignment, out, say, ProgressBar(say))
    views.warn(printed.notes, say)
    if as_json:
        print_json(list(map(forms.ticket_form, printed.slips)))
    else:
        print(*printed.files, sep="\n")


@app.command(help=N_("Record the result of a defence. The student's next ticket is a new one."))
def defended(
    context: typer.Context,
    student: StudentName,
    assignment: Key,
    course: Folder,
    score: Annotated[str, typer.Option(metavar="N", help=N_("The score of a defence is a number from 0 to 100."))] = "",
    undo: Annotated[bool, typer.Option("--undo", help=N_("Take back the last result"))] = False,
    lang: Lang = None,
) -> None:
    from hydrograde.actions.defended import defended as record
    from hydrograde.actions.find_student import find_student
    from hydrograde.actions.opening import INSTRUCTOR
    from hydrograde.actions.override import parse_score

    if bool(score) == undo:
        raise InputError(_("Give either --score or --undo."))
    with opened_course(course, context.obj) as opened:
        number = find_student(opened, INSTRUCTOR, student)
        mark = record(opened, INSTRUCTOR, number, assignment, None if undo else parse_score(score))
        told = _("No mark yet") if mark is None else _("The mark is now {score}.", score=mark)
        tell(context.obj, *(what for _student, what in opened.happened), told)


@app.command(help=N_("Show who has defended; or open a timed sitting, which students join from their own pages."))
def sitting(
    context: typer.Context,
    assignment: Key,
    course: Folder,
    minutes: Annotated[
        str, typer.Option(metavar="N", help=N_("Keep it open for so many minutes from now. 0 closes it."))
    ] = "",
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions.opening import INSTRUCTOR
    from hydrograde.actions.override import parse_score
    from hydrograde.actions.sitting import open_sitting, room
    from hydrograde.cli import views

    with opened_course(course, context.obj, as_json=as_json) as opened:
        if minutes:
            open_sitting(opened, INSTRUCTOR, assignment, parse_score(minutes))
        found, zone = room(opened, INSTRUCTOR, assignment), opened.settings.zone
    if as_json:
        print_json(forms.sitting_form(found))
        return
    rows = [(each.student.name, each.student.group, each.word, each.defence) for each in found.places]
    views.show_table(context.obj, (_("Student"), _("Group"), _("Status"), _("Defence")), rows)
    if found.sitting and found.is_open:
        ends = found.sitting.closes.astimezone(zone).strftime("%H:%M")
        tell(context.obj, _("Code: {code}", code=found.sitting.code), _("It ends at {time}.", time=ends))
