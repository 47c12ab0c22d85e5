"""How a field of a dataclass is declared to be a setting of course.toml."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from variants.messages import Text


@dataclass(frozen=True, eq=False)
class Setting:
    """It annotates the field, whose type and bounds are what it may be, and whose default is its own.

    The reader, a new course's file, the form in the browser and the table in docs/commands.md all follow from it.
    """

    section: str
    label: Text
    about: Text | None = None
    """The comment in course.toml, and the words in the form and the manual."""
    takes: Text | None = None
    """What a wrong value is told, where neither bounds nor a list of words can say it."""
    tidy: Callable[[Any], Any] | None = None
    """Turns what people type into the value."""
    example: str = ""
    """A new course's file has this as a comment, in place of the default."""
    options: Mapping[str, Text | str] | None = None
    """What the form calls each of the words that it may be."""
    in_form: bool = True
    in_new_file: bool = True
    per_assignment: bool = False
    key: str = ""
    """Its name in the file, if that is not the field's."""
