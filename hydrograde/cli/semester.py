"""The commands that make, save and mend a whole course."""

from pathlib import Path
from typing import Annotated

import typer

import hydrograde
from hydrograde.cli.options import N_, Folder, command

Archive = Annotated[Path, typer.Argument(metavar="FILE.zip", help=N_("The backup's file."))]


@command(N_("Make a course folder, so that its settings can be edited before the first issue."))
def init(
    course: Folder,
    earlier: Annotated[
        Path | None,
        typer.Option(
            "--from", metavar="OLD", help=N_("Last semester's course, whose settings and own files carry over.")
        ),
    ] = None,
) -> None:
    hydrograde.init(course=course, from_course=earlier)


@command(N_("Save the whole course in one file. It is safe while the server runs."))
def backup(file: Archive, course: Folder) -> None:
    hydrograde.backup(file, course=course)


@command(N_("Make a course from a backup, in a folder that is new or empty."))
def restore(file: Archive, course: Folder) -> None:
    hydrograde.restore(file, course=course)


@command(N_("Bring lost settings back, or a lost or damaged record from its newest backup."))
def recover(course: Folder) -> None:
    hydrograde.recover(course=course)
