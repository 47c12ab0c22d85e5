"""Reduces typed text to a form in which spellings of one thing are equal."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal

# Applied after lower-casing, so в, к, м, н and т are here for the sake of their capitals.
LOOK_ALIKES = str.maketrans("авеёкмнорстухіѕ", "abeekmhopctyxis")
DASHES = str.maketrans(dict.fromkeys("‐‑‒–—―−﹣－", "-"))
INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
NORMALISED_AT_ONCE = 500


def visible(text: str, form: Literal["NFC", "NFKC"]) -> str:
    """In a normal form of Unicode. A long text goes in pieces, since a run of accents takes quadratic time."""
    text = INVISIBLE.sub("", text)
    if len(text) <= NORMALISED_AT_ONCE:
        return unicodedata.normalize(form, text)
    starts = range(0, len(text), NORMALISED_AT_ONCE)
    return "".join(unicodedata.normalize(form, text[start : start + NORMALISED_AT_ONCE]) for start in starts)


def plain(text: str) -> str:
    """Ordinary spaces, digits and dashes in place of their typographic forms, and nothing invisible."""
    return visible(text, "NFKC").translate(DASHES).strip()


def letters(text: str) -> str:
    """Lower case, with Cyrillic letters replaced by the Latin ones that they look like."""
    return text.casefold().translate(LOOK_ALIKES)


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """A key to compare by: `ЦНС 300-360` and `цнс300х360` have the same one, but `1-25` and `12-5` do not."""
    text = " ".join(letters(plain(text.replace("№", " "))).split())
    text = re.sub(r"(?<=\d)[.,](\d+)", lambda match: f".{match[1]}".rstrip("0").rstrip("."), text)
    text = re.sub(r"(?<=\d)[ x×÷*/-]+(?=\d)", "×", text)
    # A point between digits and a minus before a number are part of the value.
    return re.sub(r"""(?<!\d)\.|\.(?!\d)|(?!^-\d)-|[ ,;:!_"'`«»“”„‘’ʼ]""", "", text)


@lru_cache(maxsize=8192)
def name_words(text: str) -> frozenset[str]:
    """Names are compared by their words, since their order varies and a patronymic may be left out."""
    return frozenset(fold(word) for word in re.findall(r"[^\W_]+(?:['’ʼ][^\W_]+)*", text))
