"""The application, and the options that its commands share."""

from collections.abc import Callable, Sequence
from enum import StrEnum
from functools import wraps
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import Annotated, Any

import typer

import hydrograde
from hydrograde.api.calling import AUDIENCE, Call
from hydrograde.cli.terminal import Terminal
from hydrograde.version import __version__
from templates.language import Language
from variants.messages import InputError, _


def N_(message: str) -> str:
    """Mark a help text. It is translated once the language is known."""
    return message


class LanguageCode(StrEnum):
    EN = "en"
    RU = "ru"
    UK = "uk"


app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"hydrograde {__version__}")
        raise typer.Exit


Key = Annotated[
    str, typer.Argument(metavar="ASSIGNMENT", help=N_("An assignment's key, as the command list shows it."))
]
Variants = Annotated[
    list[str] | None, typer.Argument(metavar="[VARIANT]...", help=N_("Variants; all printed ones if none is named."))
]
Lang = Annotated[
    LanguageCode | None,
    typer.Option("--lang", help=N_("The language. By default the course's, the workbook's or the system's.")),
]
Json = Annotated[bool, typer.Option("--json", help=N_("Print JSON, and nothing else."))]
Own = Annotated[
    list[str] | None,
    typer.Option("--catalogue", metavar="NAME=FILE", help=N_("Use your own table in place of a catalogue.")),
]
AnyKey = Annotated[str | None, typer.Argument(metavar="[ASSIGNMENT]", help=N_("An assignment; all if none is named."))]
StudentName = Annotated[
    str, typer.Argument(metavar="STUDENT", help=N_("A name or a part of it, a record book, an e-mail, or #number."))
]
Roster = Annotated[
    Path, typer.Argument(metavar="ROSTER", help=N_("The class list, as CSV, a spreadsheet or a Word file."))
]
OwnAssignment = Annotated[
    str, typer.Option("--assignment", metavar="KEY", help=N_("For a student's own spreadsheet: its assignment."))
]
OwnVariant = Annotated[
    str, typer.Option("--variant", metavar="VARIANT", help=N_("For a student's own spreadsheet: its variant."))
]
Load = Annotated[
    list[Path] | None,
    typer.Option("--load", metavar="PATH", help=N_("Your own assignment's file, or a course that has some.")),
]
OwnTable = Annotated[Path | None, typer.Option("--table", metavar="FILE", help=N_("Your own table of variants."))]
Edition = Annotated[
    int | None, typer.Option("--edition", metavar="N", help=N_("The assignment's edition. By default the newest."))
]
COURSE = typer.Option("--course", metavar="DIR", help=N_("The course's folder."))
OUT = typer.Option("--out", metavar="DIR", help=N_("The folder to write to."))


Folder = Annotated[Path, COURSE]
Undo = Annotated[bool, typer.Option("--undo", help=N_("Undo it."))]
OneStudent = Annotated[str, typer.Option(metavar="WHO", help=N_("For this student alone."))]


def command(
    help: str,
    view: Callable[..., None] | None = None,
    *,
    json: bool = False,
    load: bool = False,
    name: str | None = None,
    group: typer.Typer = app,
) -> Callable[[Callable[..., None]], None]:
    """Register a shell, which calls one function of the Python interface.

    It gets --lang, and if asked --json and --load. `view` lays out what that function shows.
    """

    def register(shell: Callable[..., None]) -> None:
        @wraps(shell)
        def run(
            context: typer.Context,
            lang: str | None,
            as_json: bool = False,
            files: list[Path] | None = None,
            **options: Any,
        ) -> None:
            chosen = lang or context.find_root().params.get("lang")
            audience = AUDIENCE.set(Terminal(context.obj, bool(chosen), as_json, view))
            try:
                for file in files or ():
                    hydrograde.load(file)
                shell(**options)
            finally:
                AUDIENCE.reset(audience)

        added = [("files", Load, None)] * load + [("as_json", Json, False)] * json + [("lang", Lang, None)]
        parameters = [
            Parameter("context", Parameter.POSITIONAL_OR_KEYWORD, annotation=typer.Context),
            *signature(shell).parameters.values(),
            *(Parameter(key, Parameter.KEYWORD_ONLY, annotation=kind, default=value) for key, kind, value in added),
        ]
        run.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
        group.command(name, help=help)(run)

    return register


def spoken() -> Language:
    """The running command's language."""
    return Call().say


def parse_pairs(option: str, settings: Sequence[str]) -> dict[str, str]:
    changes = {}
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals:
            raise InputError(_("{option} takes KEY=VALUE, but got “{setting}”.", option=option, setting=setting))
        changes[key.strip()] = value.strip()
    return changes


@app.callback(help=N_("Personal hydraulics assignments for a whole class, marked step by step."))
def top(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help=N_("Show the version."))
    ] = False,
    lang: Lang = None,
) -> None:
    """The options are acted on before any command runs."""
