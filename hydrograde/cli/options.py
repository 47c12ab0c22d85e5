"""The application, and the options that its commands share."""

from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from variants.messages import InputError, _

if TYPE_CHECKING:
    from hydrograde.actions.solve import Sources


def N_(message: str) -> str:
    """Mark a help text. It is translated once the language is known."""
    return message


class LanguageCode(StrEnum):
    EN = "en"
    RU = "ru"
    UK = "uk"


def _load(paths: list[Path] | None) -> list[Path] | None:
    for path in paths or ():
        from hydrograde.actions.author import load

        load(path)
    return paths


app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)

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
    typer.Option(
        "--load", metavar="PATH", callback=_load, help=N_("Your own assignment's file, or a course that has some.")
    ),
]
OwnTable = Annotated[Path | None, typer.Option("--table", metavar="FILE", help=N_("Your own table of variants."))]
Edition = Annotated[
    int | None, typer.Option("--edition", metavar="N", help=N_("The assignment's edition. By default the newest."))
]
COURSE = typer.Option("--course", metavar="DIR", help=N_("The course's folder."))
OUT = typer.Option("--out", metavar="DIR", help=N_("The folder to write to."))


def sources(own: list[str] | None, table: Path | None = None, edition: int | None = None) -> "Sources":
    from hydrograde.actions.solve import Sources

    return Sources({name: Path(file) for name, file in parse_pairs("--catalogue", own or ()).items()}, table, edition)


def parse_pairs(option: str, settings: Sequence[str]) -> dict[str, str]:
    changes = {}
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals:
            raise InputError(_("{option} takes KEY=VALUE, but got “{setting}”.", option=option, setting=setting))
        changes[key.strip()] = value.strip()
    return changes
