"""The commands that take marks and statistics out of a course."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from hydrograde.cli.changing import opened_course
from hydrograde.cli.options import COURSE, N_, OUT, AnyKey, Json, Lang, app
from hydrograde.cli.terminal import ProgressBar, print_json
from templates.language import printable
from variants.messages import _


@app.command(help=N_("Write the marks of all assignments, for Excel and for Moodle."))
def export(
    context: typer.Context,
    course: Annotated[Path, COURSE],
    out: Annotated[Path | None, OUT] = None,
    scale: Annotated[
        str | None, typer.Option(metavar="100|five-point|ects", help=N_("The scale. By default the course's."))
    ] = None,
    moodle: Annotated[
        Path | None, typer.Option(metavar="WORKSHEET.csv", help=N_("A grading worksheet from Moodle, to fill in."))
    ] = None,
    assignment: Annotated[
        str | None, typer.Option(metavar="KEY", help=N_("The assignment that the files for Moodle are for."))
    ] = None,
    statement: Annotated[
        bool, typer.Option("--statement", help=N_("Write the statement too, as a workbook and as a PDF to sign."))
    ] = False,
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions.export import export as write_export
    from hydrograde.actions.opening import INSTRUCTOR

    say = context.obj
    with opened_course(course, say, as_json=as_json) as opened:
        done = write_export(
            opened,
            INSTRUCTOR,
            say,
            out=out,
            scale=scale,
            worksheet=moodle,
            assignment=assignment,
            statement=statement,
            progress=ProgressBar(say),
        )
    for text in (*done.notes, *(_("Written: {path}", path=str(path)) for path in done.files)):
        print(printable(say(text)), file=sys.stderr if as_json else sys.stdout)
    if as_json:
        print_json([forms.exported_form(*mark) for mark in done.marks])


@app.command(help=N_("Write a class report: scores, hard steps and common mistakes."))
def report(
    context: typer.Context,
    course: Annotated[Path, COURSE],
    assignment: AnyKey = None,
    out: Annotated[Path | None, OUT] = None,
    lang: Lang = None,
) -> None:
    from hydrograde import api

    path = api.report(course=course, assignment=assignment, out=out, lang=context.obj.code)
    print(context.obj(_("Written: {path}", path=str(path))))
