"""The commands that take marks and statistics out of a course."""

from pathlib import Path
from typing import Annotated

import typer

import hydrograde
from hydrograde.cli.options import N_, OUT, AnyKey, Folder, command


@command(N_("Write the marks of all assignments, for Excel and for Moodle."), json=True)
def export(
    course: Folder,
    out: Annotated[Path | None, OUT] = None,
    scale: Annotated[
        str | None,
        typer.Option(
            metavar="100|five-point|ten-point|ects|pass-fail|own", help=N_("The scale. By default the course's.")
        ),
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
) -> None:
    hydrograde.export(course=course, out=out, scale=scale, moodle=moodle, assignment=assignment, statement=statement)


@command(N_("Keep a column of marks that were given elsewhere, for the statement."))
def column(
    title: Annotated[str, typer.Argument(metavar="TITLE", help=N_("Its title."))],
    course: Folder,
    marks: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help=N_("A table whose rows name a student and end with a mark."))
    ] = None,
    points: Annotated[float | None, typer.Option(metavar="N", help=N_("The points that it is worth."))] = None,
    remove: Annotated[bool, typer.Option("--remove", help=N_("Remove the column"))] = False,
) -> None:
    hydrograde.column(title, marks, course=course, points=points, remove=remove)


@command(N_("Write a class report: scores, hard steps and common mistakes."))
def report(course: Folder, assignment: AnyKey = None, out: Annotated[Path | None, OUT] = None) -> None:
    hydrograde.report(course=course, assignment=assignment, out=out)
