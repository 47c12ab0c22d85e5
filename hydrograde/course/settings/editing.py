"""Changes the text of course.toml, and keeps the instructor's comments and order.

A text that is no TOML, or has a value where a section belongs, comes back as it is, for the settings' check to refuse.
"""

from collections.abc import MutableMapping
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import InlineTable

from hydrograde.course.settings.as_typed import text_as_meant


def with_value(text: str, section: str, key: str, literal: str | None) -> str:
    """`section` is empty for the top of the file. None removes the setting."""
    try:
        document = tomlkit.parse(text_as_meant(text if text.endswith("\n") else text + "\n"))
    except TOMLKitError:
        return text
    table: Any = document
    names = section.split(".") if section else []
    for depth, name in enumerate(names, 1):
        if name not in table:
            if literal is None:
                return text
            inline = isinstance(table, InlineTable)
            table[name] = tomlkit.inline_table() if inline else tomlkit.table(is_super_table=depth < len(names))
        table = table[name]
        if not isinstance(table, MutableMapping):
            return text
    if literal is None:
        table.pop(key, None)
    else:
        table[key] = tomlkit.value(literal)
    return tomlkit.dumps(document)


def without_key(text: str, key: str) -> str:
    """Remove a setting from every section that has it."""
    try:
        document = tomlkit.parse(text_as_meant(text))
    except TOMLKitError:
        return text
    _remove(document, key)
    return tomlkit.dumps(document)


def _remove(table: MutableMapping[str, Any], key: str) -> None:
    for name in list(table):
        if name == key:
            del table[name]
        elif isinstance(table[name], MutableMapping):
            _remove(table[name], key)
