"""Messages are written for every way in. A page tells them in its reader's terms."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from hydrograde.web.parts.pages import base_name
from solutions.assignments import Assignments
from variants.messages import Text, _, with_values


def retold(text: Text, assignments: Assignments, *, with_folders: bool) -> Text:
    """Assignments go by their titles, and not by their keys."""

    def value_for(name: str, value: str) -> object:
        if name in ("assignment", "assignments") and value in assignments.keys:
            return _("“{title}”", title=assignments.title(value))
        return base_name(value) if name == "file" and not with_folders else value

    return with_values(text, value_for)


def names_a_place(text: Text, folder: Path) -> bool:
    """Whether it has a path on the server."""
    places = (str(folder), tempfile.gettempdir())
    return any(place in value for value in _strings(text) for place in places)


def _strings(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Text | tuple):
        for part in dict(value.values).values() if isinstance(value, Text) else value:
            yield from _strings(part)
