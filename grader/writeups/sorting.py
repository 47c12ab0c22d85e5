"""Sorts a write-up's text by its headings, and tells texts that are nearly equal."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from grader.reading.entries import Spell
from solutions.model.steps import Written
from solutions.model.values import Words
from solutions.records.page_code import WRITEUP_CODE
from solutions.records.writeups import END, MARK, PAGE, UNSORTED, words_of

LEAST_WORDS, NEARLY_EQUAL = 15, 0.7
WORD = re.compile(r"[^\W\d]+")
GAP = r"[^\w\ue000-\ue003]"


def sorted_by_part(text: str, parts: Sequence[Written], spell: Spell) -> dict[str, str]:
    """Our own words are left out, so an untouched part is empty. In a PDF it keeps its pages, which may bear ink."""
    text = WRITEUP_CODE.sub("", text)
    starts = sorted((found.span(), part.key) for part in parts if (found := _heading(part, spell, text)))
    by_key, found_parts = {part.key: part for part in parts}, {}
    for ((start, after), key), (end, _after) in zip(
        starts, [*(span for span, _key in starts[1:]), (len(text), 0)], strict=False
    ):
        page = [each[0] for each in MARK.finditer(text[:start]) if each[1] == PAGE][-1:]
        own = re.sub(rf"{PAGE}\d+{END}\s*$", "", text[after:end]) if end < len(text) else text[after:end]
        found_parts[key] = "".join(page) + _without_our_words(own, by_key[key], spell)
    return found_parts | ({UNSORTED: text.strip()} if len(starts) < len(parts) else {})


def nearly_equal(first: str, second: str, labels: str = "") -> bool:
    """Numbers are left out, since a copy would have the student's own. So are the words of our table's `labels`."""
    ours, theirs = _phrases(first, labels), _phrases(second, labels)
    return min(len(ours), len(theirs)) >= LEAST_WORDS - 2 and len(ours & theirs) >= NEARLY_EQUAL * len(ours | theirs)


@lru_cache(maxsize=4096)
def _phrases(text: str, labels: str) -> frozenset[tuple[str, ...]]:
    printed = set(WORD.findall(labels.casefold()))
    words = [each for each in WORD.findall(words_of(text).casefold()) if each not in printed]
    return frozenset(zip(words, words[1:], words[2:], strict=False))


def _heading(part: Written, spell: Spell, text: str) -> re.Match[str] | None:
    return re.search(rf"(?im)^[ \d.)]*(?:{_any_of(spell(part.title))})[^\w\n\ue000-\ue003]*$", text)


def _without_our_words(text: str, part: Written, spell: Spell) -> str:
    text = re.sub(rf"(?i)(?:{_any_of(spell(part.question))})[^\w\s\ue000-\ue003]*", "", text, count=1)
    rows: list[Iterable[str]] = [spell(each) for each in part.rows]
    rows += [_joined(part.columns, spell)] * bool(part.rows)
    empty = [rf"(?im)^{GAP}*?(?:{_any_of(each)})[^\w\n\ue000-\ue003]*$" for each in rows]
    rest = text
    for pattern in empty:
        rest = re.sub(pattern, "", rest)
    return re.sub(r"\n\s*\n", "\n", text if words_of(rest) else rest).strip()


def _joined(columns: Sequence[Words], spell: Spell) -> list[str]:
    return [" ".join(each) for each in zip(*map(spell, columns), strict=True)]


def _any_of(texts: Iterable[str]) -> str:
    """However the lines were broken."""
    return "|".join(f"{GAP}*".join(re.findall(r"\w+", each)) or "(?!)" for each in dict.fromkeys(texts))
