"""Words for users, kept untranslated until they are shown. It lives in the lowest layer because every layer speaks."""

from collections.abc import Sequence
from dataclasses import dataclass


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


def sentences(texts: Sequence[Text]) -> Text:
    return _joined(texts, " ")


def _joined(texts: Sequence[Text], between: str, before: str = "") -> Text:
    values = tuple((f"line{index}", text) for index, text in enumerate(texts))
    return Text(before + between.join(f"{{{name}}}" for name, _text in values), values)


def first_few(names: Sequence[str], most: int = 10) -> tuple[str, ...]:
    return *names[:most], *["…"] * (len(names) > most)


class InputError(Exception):
    """Bad input. Its text names the file, the place and the cause."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text

    def __str__(self) -> str:
        return _english(self.text)


def _english(value: object) -> str:
    if isinstance(value, Text):
        return value.message.format_map({name: _english(part) for name, part in value.values})
    return ", ".join(map(_english, value)) if isinstance(value, tuple) else str(value)
