"""What people mean by the lines that they type into course.toml."""

import re
import tomllib
import unicodedata
from functools import lru_cache
from typing import Any

# What a word processor or a messenger puts in place of a space or a quotation mark.
TYPOGRAPHIC = str.maketrans({**dict.fromkeys("\u00a0\u2009\u202f", " "), **dict.fromkeys("“”„«»", '"'), "\u200b": None})


@lru_cache(maxsize=1024)
def line_as_meant(line: str) -> str:
    """A line that is valid as it stands is left alone, since a file's name may have such characters."""
    plain = line.translate(TYPOGRAPHIC)
    try:
        if plain != line:
            tomllib.loads(line)
    except tomllib.TOMLDecodeError:
        return plain
    return line


def as_a_word(value: Any) -> Any:
    """A value from a list of words, in any case and with stray spaces."""
    return unicodedata.normalize("NFKC", value).strip().rstrip(".").lower() if isinstance(value, str) else value


def as_a_number(value: Any) -> Any:
    """A number in quotes, where it may have a decimal comma. "1,500" is in doubt, and stays text."""
    if isinstance(value, str) and re.fullmatch(r"-?[0-9]{1,9}([.][0-9]+|,(?![0-9]{3}$)[0-9]+)?", value.strip()):
        value = float(value.replace(",", "."))
        return int(value) if value.is_integer() else value
    return value
