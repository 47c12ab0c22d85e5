"""Translation and number formats for one language."""

import gettext
import locale
import math
import os
import sys
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from pathlib import Path

LANGUAGE_NAMES = {"en": "English", "ru": "Русский", "uk": "Українська"}
LANGUAGES = tuple(LANGUAGE_NAMES)
CATALOGUES = Path(__file__).parent / "locale"
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Language:
    """Turns messages and numbers into the reader's words: `say = Language("uk")`, then `say(text)`."""

    code: str = "en"

    def __call__(self, item: object) -> str:
        """Show a message (anything with `message` and `values`), a number, a time, a tuple of them, or a string."""
        if isinstance(item, str):
            return item
        if isinstance(item, int):
            return str(item)
        if isinstance(item, float):
            return self.number(item)
        if isinstance(item, datetime):
            return f"{item:%Y-%m-%d %H:%M}" if self.code == "en" else f"{item:%d.%m.%Y %H:%M}"
        if isinstance(item, tuple):
            separator = "; " if self.decimal_mark == "," and any(isinstance(part, float) for part in item) else ", "
            return separator.join(map(self, item))
        if hasattr(item, "message") and hasattr(item, "values"):
            return self.translate(item.message).format_map({name: self(value) for name, value in item.values})
        return "" if item is None else str(item)

    def translate(self, message: str) -> str:
        return message and _catalogue(self.code).gettext(message)

    @property
    def decimal_mark(self) -> str:
        return "." if self.code == "en" else ","

    def number(self, value: float, digits: int = 4) -> str:
        """At most `digits` significant digits, but every digit of a whole part; a power of ten for the extremes."""
        if value == 0 or not math.isfinite(value):
            return f"{abs(value):g}"
        if 1e-4 <= abs(value) < 1e6 and "e" not in (text := f"{value:.{digits}g}"):  # Nearly all are.
            return text.replace(".", self.decimal_mark).replace("-", "−")
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        power = int(exponent)
        if -4 <= power < 7:
            text, scale = f"{value:.{max(digits - 1 - power, 0)}f}", ""
        else:
            text, scale = mantissa, "·10" + str(power).translate(SUPERSCRIPTS)
        if "." in text:
            text = text.rstrip("0").rstrip(".")
        return text.replace(".", self.decimal_mark).replace("-", "−") + scale


def in_every_language(words: object) -> list[str]:
    return [Language(code)(words) for code in LANGUAGES]


def printable(text: str) -> str:
    """A user's text with spaces in place of its control characters."""
    return "".join(character if character.isprintable() else " " for character in text)


def system_language() -> str:
    """The language of the user's system if we speak it, else English."""
    names = [os.environ.get(name, "") for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")]
    if sys.platform == "win32":
        import ctypes

        names.append(locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), ""))
    else:
        names.append(locale.getlocale()[0] or "")
    code = next((name for name in names if name), "en")[:2].lower()
    return code if code in LANGUAGES else "en"


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    """tools/regenerate.py compiles each language's .po files into one catalogue. English has none."""
    return gettext.translation("hydrograde", CATALOGUES, [code], fallback=code == "en")
