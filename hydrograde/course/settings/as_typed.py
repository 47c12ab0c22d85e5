"""What people mean by the lines that they type into course.toml."""

import re
import tomllib
import unicodedata
from contextlib import suppress
from functools import lru_cache
from typing import Any

from hydrograde.course.numbers import parse_number

# What a word processor or a messenger puts in place of a space or a quotation mark.
TYPOGRAPHIC = str.maketrans({**dict.fromkeys("\u00a0\u2009\u202f", " "), **dict.fromkeys("“”„«»", '"'), "\u200b": None})
# A number or a date that TOML would take only in quotes, such as 2,5 or 31.01.2027.
BARE_VALUE = re.compile(r"""^(\s*[\w-]+\s*=\s*)(-?\d[^"'#\\]*?)(\s*(?:#.*)?)$""")


@lru_cache(maxsize=1024)
def line_as_meant(line: str) -> str:
    """A line that is valid as it stands is left alone, since a file's name may have such characters."""
    plain = BARE_VALUE.sub(r'\1"\2"\3', line.translate(TYPOGRAPHIC))
    for tried in (line, line.translate(TYPOGRAPHIC)) if plain != line else ():
        with suppress(tomllib.TOMLDecodeError):
            tomllib.loads(tried)
            return tried
    return plain


def text_as_meant(text: str) -> str:
    return "\n".join(map(line_as_meant, text.replace("\r\n", "\n").replace("\r", "\n").split("\n")))


def as_a_word(value: Any) -> Any:
    """A value from a list of words, in any case and with stray spaces."""
    return unicodedata.normalize("NFKC", value).strip().rstrip(".").lower() if isinstance(value, str) else value


def as_a_number(value: Any) -> Any:
    """A number in quotes, where it may have a decimal comma. "1,500" is in doubt, and stays text."""
    if not isinstance(value, str) or re.search(r"\b[1-9]\d{0,2},\d{3}\b", value):
        return value
    if not abs(number := parse_number(value)) < 1e9:
        return value
    return int(number) if number.is_integer() else number
