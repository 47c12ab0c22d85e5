"""What the commands that use a course share."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hydrograde.cli.options import COURSE, N_
from templates.language import Language, printable
from variants.messages import Text

if TYPE_CHECKING:
    from hydrograde.actions.opening import Change, Course
    from hydrograde.actions.publish import Publisher

Folder = Annotated[Path, COURSE]
Undo = Annotated[bool, typer.Option("--undo", help=N_("Undo it."))]


@contextmanager
def opened_course(
    folder: Path,
    say: Language,
    *,
    as_json: bool = False,
    creating: bool = False,
    dry_run: bool = False,
    publisher: "Publisher | None" = None,
) -> Iterator["Course"]:
    """Afterwards it prints the marks that moved, apart from any JSON, and writes the files that are owed."""
    from hydrograde.actions.publish import Publisher
    from hydrograde.actions.session import session
    from hydrograde.cli import views
    from hydrograde.cli.terminal import ProgressBar

    def announce(changes: "list[Change]") -> None:
        print(*(printable(say(each.told)) for each in changes), sep="\n", file=sys.stderr if as_json else sys.stdout)

    publisher = publisher or Publisher(say, ProgressBar(say, if_longer_than=20))
    with session(folder, publisher, announce, create_in=say if creating else None, dry_run=dry_run) as course:
        yield course
    views.warn(publisher.warnings, say)


def tell(say: Language, *texts: Text) -> None:
    print(*(printable(say(text)) for text in texts), sep="\n")


def report(course: "Course", say: Language, *texts: Text) -> None:
    """What an act did, unless it changed nothing."""
    from hydrograde.actions.opening import NOTHING_CHANGED

    tell(say, *texts if course.happened else [NOTHING_CHANGED])
