"""Words for users, kept untranslated until they are shown. It lives in the lowest layer because every layer speaks."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

Row = TypeVar("Row")
Made = TypeVar("Made")
MOST_FAULTS = 300


@dataclass(frozen=True)
class Text:
    """An English message with `{name}` placeholders, and the values that fill them.

    A value may be a number (shown in the reader's format), a string (shown as it is), another Text, or a tuple of these
    (shown as a list).
    """

    message: str
    values: tuple[tuple[str, object], ...] = ()


def _(message: str, /, **values: object) -> Text:
    """Mark a literal message for translation."""
    return Text(message, tuple(values.items()))


def lines(texts: Sequence[Text]) -> Text:
    """The texts as one, each on a new line."""
    return _joined(texts, "\n", "\n" if texts else "")


def sentences(texts: Sequence[Text | str]) -> Text:
    return _joined(texts, " ")


def _joined(texts: Sequence[Text | str], between: str, before: str = "") -> Text:
    values = tuple((f"line{index}", text) for index, text in enumerate(texts))
    return Text(before + between.join(f"{{{name}}}" for name, _text in values), values)


def with_values(text: Text, change: Callable[[str, str], object]) -> Text:
    """`change` gets each string in it, at any depth, with the name of its placeholder."""

    def changed(name: str, value: object) -> object:
        if isinstance(value, Text):
            return with_values(value, change)
        if isinstance(value, tuple):
            return tuple(changed(name, part) for part in value)
        return change(name, value) if isinstance(value, str) else value

    return Text(text.message, tuple((name, changed(name, value)) for name, value in text.values))


def first_few(names: Sequence[str], most: int = 10) -> tuple[str, ...]:
    return *names[:most], *["…"] * (len(names) > most)


class InputError(Exception):
    """Bad input. Its text names the file, the place and the cause."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text

    def __str__(self) -> str:
        return _english(self.text)


def each_of(read: Callable[[Row], Made], rows: Iterable[Row]) -> list[Made]:
    """What is read from each row. The InputError tells of all the bad ones at once."""
    made, faults = [], []
    for row in rows:
        try:
            made.append(read(row))
        except InputError as error:
            faults.append(error.text)
    if len(faults) > 1:
        raise InputError(
            _("rows that cannot be used: {count}.{faults}", count=len(faults), faults=lines(faults[:MOST_FAULTS]))
        )
    if faults:
        raise InputError(faults[0])
    return made


def _english(value: object) -> str:
    if isinstance(value, Text):
        return value.message.format_map({name: _english(part) for name, part in value.values})
    return ", ".join(map(_english, value)) if isinstance(value, tuple) else str(value)
