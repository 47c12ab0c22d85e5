"""The command that writes the self-check page."""

from pathlib import Path
from typing import Annotated

import typer

import hydrograde
from hydrograde.cli.options import COURSE, N_, command


@command(N_("Write one HTML file in which students check their workbooks, with no server."), load=True)
def selfcheck(
    assignments: Annotated[
        list[str], typer.Argument(metavar="ASSIGNMENT...", help=N_("The assignments that it checks."))
    ],
    out: Annotated[Path, typer.Option(metavar="FILE.html", help=N_("The file to write."))],
    runtime: Annotated[
        str, typer.Option(metavar="DIR_OR_URL", help=N_("Your site's own copy of Pyodide, with numpy's wheel."))
    ] = "",
    course: Annotated[Path | None, COURSE] = None,
    where: Annotated[
        str | None, typer.Option(metavar="TEXT", help=N_("Where students will find the page: a link, or a few words"))
    ] = None,
    yes: Annotated[bool, typer.Option("--yes", "-y", help=N_("Agree that the page holds your own method."))] = False,
) -> None:
    hydrograde.selfcheck(*assignments, out=out, runtime=runtime, course=course, where=where, agreed=yes)
