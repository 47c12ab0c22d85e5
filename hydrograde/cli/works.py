"""The commands for deadlines, release, withdrawal and the history."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

import hydrograde
from hydrograde.cli.options import N_, Folder, Key, OneStudent, Undo, command
from hydrograde.cli.terminal import show_table
from templates.language import Language
from variants.messages import InputError, _

if TYPE_CHECKING:
    from hydrograde.works.history import Entry


@command(N_("Set a deadline. Marks follow at once."))
def deadline(
    assignment: Key,
    course: Folder,
    time: Annotated[
        str, typer.Argument(metavar="TIME", help=N_("Such as 2027-01-31 or 2027-01-31T18:00, in the course's zone."))
    ] = "",
    group: Annotated[str, typer.Option(metavar="G", help=N_("For this group alone."))] = "",
    student: OneStudent = "",
    clear: Annotated[bool, typer.Option("--clear", help=N_("Remove the deadline."))] = False,
) -> None:
    if not time and not clear:
        raise InputError(_("Give either a time or --clear."))
    hydrograde.deadline(assignment, None if clear else time, course=course, group=group, student=student)


@command(N_("Let students see an assignment's expected values, each after their deadline."))
def release(
    assignment: Key,
    course: Folder,
    now: Annotated[bool, typer.Option("--now", help=N_("Close handing in, and wait for no deadline."))] = False,
    undo: Annotated[bool, typer.Option("--undo", help=N_("Hide them again."))] = False,
) -> None:
    hydrograde.release(assignment, course=course, now=now, undo=undo)


@command(N_("Take an assignment back. Its works and marks are kept."))
def withdraw(assignment: Key, course: Folder, student: OneStudent = "", undo: Undo = False) -> None:
    hydrograde.withdraw(assignment, course=course, student=student, undo=undo)


def show_history(entries: "Sequence[Entry]", say: Language) -> None:
    rows = [
        (f"{each.time:%Y-%m-%d %H:%M}", each.author, each.student, each.assignment, say(each.what).strip())
        for each in entries
    ]
    show_table(say, (_("Time"), _("Author"), _("Student"), _("Assignment"), _("Change")), rows)


@command(N_("Show every change, with its time, author and reason."), show_history, json=True)
def history(
    course: Folder, student: Annotated[str, typer.Argument(metavar="[WHO]", help=N_("For this student alone."))] = ""
) -> None:
    hydrograde.history(student, course=course)
