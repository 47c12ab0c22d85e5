"""The commands for written parts, and for the department's file."""

from pathlib import Path
from typing import Annotated

import typer

import hydrograde
from hydrograde.cli.options import N_, OUT, Folder, Key, StudentName, Undo, command
from variants.messages import InputError, _


@command(N_("Mark one written part of a student's write-up."))
def assess(
    student: StudentName,
    assignment: Key,
    part: Annotated[str, typer.Argument(metavar="PART", help=N_("The part's key, or its number."))],
    course: Folder,
    score: Annotated[
        str, typer.Option(metavar="N", help=N_("The score of a written part is a number from 0 to 100."))
    ] = "",
    comment: Annotated[str, typer.Option(metavar="TEXT", help=N_("A comment, which the student sees"))] = "",
    undo: Undo = False,
) -> None:
    from hydrograde.course.numbers import parse_number

    if bool(score) == undo:
        raise InputError(_("Give either --score or --undo."))
    hydrograde.assess(
        student, assignment, part, score=None if undo else parse_number(score), course=course, comment=comment
    )


@command(N_("Write the department's file: a PDF for each student, to sign."))
def dossier(assignment: Key, course: Folder, out: Annotated[Path | None, OUT] = None) -> None:
    hydrograde.dossier(assignment, course=course, out=out)
