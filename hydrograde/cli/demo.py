"""The command that runs a round on a sample class."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hydrograde.api.calling import Call
from hydrograde.cli.options import N_, command
from hydrograde.cli.terminal import command_for
from templates.language import Language
from variants.messages import _

if TYPE_CHECKING:
    from hydrograde.demo.sample_class import Demo


@command(N_("Run a whole round on a sample class."))
def demo(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help=N_("The folder to write to."))] = Path(
        "hydrograde-demo"
    ),
) -> None:
    from hydrograde.demo.sample_class import run_demo

    call = Call()
    show_demo(run_demo(folder, call.say, call.progress), call.say)


def show_demo(demo: "Demo", say: Language) -> None:
    from hydrograde.cli.handing_in import show_grading

    print(say(_("Five simulated students were given a task each, and returned their workbooks.")))
    print(say(_("Three of them also sent a simulated photo of their chart.")))
    show_grading(demo.results, demo.published, say)
    first = demo.issued.handouts[0]
    print(say(_("A task sheet: {path}", path=str(first.sheet))))
    print(say(_("Its workbook: {path}", path=str(first.workbook))))
    print(say(_("All sheets in one file, to print: {path}", path=str(demo.issued.to_print[0]))))
    print(say(_("Open these files to see what you and your students would get.")))
    command = command_for("serve", demo.issued.to_print[0].parents[1])
    print(say(_("To open this course in the browser, run: {command}", command=command)))
