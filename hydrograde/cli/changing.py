"""What the commands that change a course share."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hydrograde.cli.options import COURSE, N_
from templates.language import Language, printable
from variants.messages import Text

if TYPE_CHECKING:
    from hydrograde.actions.opening import Course
    from hydrograde.actions.publish import Publisher

Folder = Annotated[Path, COURSE]
Undo = Annotated[bool, typer.Option("--undo", help=N_("Undo it."))]


@contextmanager
def changing(folder: Path, say: Language) -> Iterator[tuple["Course", "Publisher"]]:
    from hydrograde.actions.opening import open_course
    from hydrograde.actions.publish import Publisher
    from hydrograde.cli import views

    with open_course(folder) as course:
        yield course, (publisher := Publisher(say))
    views.warn(publisher.warnings, say)


def tell(say: Language, *texts: Text) -> None:
    print(*(printable(say(text)) for text in texts), sep="\n")
