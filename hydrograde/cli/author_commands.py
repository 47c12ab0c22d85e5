"""The commands for an instructor's own tables, catalogues and assignments."""

from pathlib import Path
from typing import Annotated

import typer

from hydrograde.cli.options import N_, Json, Key, Lang, Load, app
from hydrograde.cli.terminal import print_json
from variants.messages import _


@app.command(help=N_("Write an assignment's table of variants, to edit and issue from."))
def table(
    context: typer.Context,
    assignment: Key,
    out: Annotated[Path, typer.Option(metavar="FILE.xlsx", help=N_("The file to write."))],
    load: Load = None,
    lang: Lang = None,
) -> None:
    from hydrograde import api

    print(api.table(assignment, out=out, lang=context.obj.code))


@app.command(help=N_("Write one of our equipment catalogues as CSV, to make your own from."))
def catalogue(
    context: typer.Context,
    name: Annotated[str, typer.Argument(metavar="NAME", help=N_("The catalogue, such as fans."))],
    out: Annotated[Path, typer.Option(metavar="FILE.csv", help=N_("The file to write."))],
    lang: Lang = None,
) -> None:
    from hydrograde import api

    print(api.catalogue(name, out=out, lang=context.obj.code))


@app.command(help=N_("Check your own assignment's file, as our tests check ours."))
def verify(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="FILE.py", help=N_("The assignment's Python file."))],
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import api

    faults = api.verify(file, lang=context.obj.code)
    if as_json:
        print_json(faults)
    else:
        for variant, texts in faults.items():
            for text in texts:
                print(context.obj(_("variant {variant}", variant=variant)), text, sep=": ")
        print(
            context.obj(
                _(
                    "Variants checked: {count}. With faults: {faulty}.",
                    count=len(faults),
                    faulty=sum(map(bool, faults.values())),
                )
            )
        )
    if any(faults.values()):
        raise typer.Exit(2)
