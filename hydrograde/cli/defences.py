"""The commands of the defence."""

from datetime import tzinfo
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import hydrograde
from hydrograde.cli.options import N_, OUT, Folder, Key, StudentName, command
from hydrograde.cli.terminal import show_lines, show_table
from templates.language import Language
from variants.messages import InputError, _

if TYPE_CHECKING:
    from hydrograde.defences.sitting import Room


@command(N_("Print each student's ticket for the defence, and your key."), show_lines, json=True)
def defence(assignment: Key, course: Folder, out: Annotated[Path | None, OUT] = None) -> None:
    hydrograde.defence(assignment, course=course, out=out)


@command(N_("Record the result of a defence. The student's next ticket is a new one."))
def defended(
    student: StudentName,
    assignment: Key,
    course: Folder,
    score: Annotated[str, typer.Option(metavar="N", help=N_("The score of a defence is a number from 0 to 100."))] = "",
    undo: Annotated[bool, typer.Option("--undo", help=N_("Take back the last result"))] = False,
) -> None:
    from hydrograde.course.numbers import parse_number

    if bool(score) == undo:
        raise InputError(_("Give either --score or --undo."))
    hydrograde.defended(student, assignment, score=None if undo else parse_number(score), course=course)


def show_room(room: "Room", zone: tzinfo, say: Language) -> None:
    rows = [(each.student.name, each.student.group, each.word, each.defence) for each in room.places]
    show_table(say, (_("Student"), _("Group"), _("Status"), _("Defence")), rows)
    if room.sitting and room.is_open:
        ends = room.sitting.closes.astimezone(zone).strftime("%H:%M")
        show_lines([_("Code: {code}", code=room.sitting.code), _("It ends at {time}.", time=ends)], say)


@command(
    N_("Show who has defended; or open a timed sitting, which students join from their own pages."),
    show_room,
    json=True,
)
def sitting(
    assignment: Key,
    course: Folder,
    minutes: Annotated[
        str, typer.Option(metavar="N", help=N_("Keep it open for so many minutes from now. 0 closes it."))
    ] = "",
) -> None:
    from hydrograde.course.numbers import parse_number

    hydrograde.sitting(assignment, course=course, minutes=parse_number(minutes) if minutes else None)
