"""How alike two people's names are. Case, the order of words and look-alike letters never matter."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import permutations

from grader.reading.parsing.folding import fold, plain

WORD = re.compile(r"[^\W_]+(?:['’ʼ`][^\W_]+)*")
# One name's Russian and Ukrainian spellings differ in these.
SPELLINGS = str.maketrans("іїйыєэёґ", "ииииееег", "ьъ")
MOST_WORDS = 6
Words = tuple[str, ...]
Shape = tuple[int, int]
"""How many words a name has, and how many of them are initials."""


def agree(first: str, second: str) -> bool:
    return sorted(_words(first)) == sorted(_words(second))


def same_name(first: frozenset[str], second: frozenset[str]) -> bool:
    """Either name may lack the patronymic, but a surname alone is not enough."""
    shorter, longer = sorted((first, second), key=len)
    return shorter <= longer and len(shorter) >= (1 if shorter == longer else 2)


def recognisable(first: str, second: str) -> bool:
    """Enough to know a person by, together with their record book: two words agree, or one word and the initials."""
    shared = set(_spelled(first)) & set(_spelled(second))
    return sum(len(word) > 1 for word in shared) >= 2 or nearly(first, second)


def nearly(first: str, second: str) -> bool:
    """The same, but for a slip in one word, initials, or a patronymic that is left out."""
    ours, theirs = _spelled(first), _spelled(second)
    if agree(first, second) or sorted(ours) == sorted(theirs) or abridges(first, second) or abridges(second, first):
        return True
    only_ours, only_theirs = _without(ours, theirs), _without(theirs, ours)
    fewer, more = sorted((only_ours, only_theirs), key=len)
    return len(fewer) == 1 and min(len(ours), len(theirs)) > 1 and any(_is_slip(fewer[0], word) for word in more)


def share_a_word(first: str, second: str) -> bool:
    """A quick test, which all that are `nearly` one name pass."""
    return any(not set(words(first)).isdisjoint(words(second)) for words in (_spelled, _words))


def abridges(short: str, full: str) -> bool:
    """Whether one name is the other with initials in place of words, or with its last words left out."""
    ours, theirs = _spelled(short), _spelled(full)
    initials, rest = _without(ours, theirs), _without(theirs, ours)
    return (
        len(ours) > 1
        and bool(rest)
        and any(len(word) > 1 for word in ours)
        and len(initials) <= len(rest)
        and all(
            len(letter) == 1 and word.startswith(letter) and letter.isalpha()
            for letter, word in zip(initials, rest, strict=False)
        )
        and not any(word.isdigit() for word in rest)
    )


class NameIndex:
    """Finds the names that are `nearly` a given one, so that a class need not be compared pair by pair."""

    def __init__(self) -> None:
        self._filed: dict[object, list[tuple[int, str]]] = defaultdict(list)
        self._shapes: set[Shape] = set()

    def add(self, number: int, name: str) -> None:
        self._shapes.add(shape := _shape(name))
        for key in (*_close_keys(name), *((shape, key) for key in _loose_keys(name))):
            self._filed[key].append((number, name))

    def near(self, name: str) -> set[int]:
        loose = ((shape, key) for shape in self._shapes - {_shape(name)} for key in _loose_keys(name))
        filed = {each for key in (*_close_keys(name), *loose) for each in self._filed.get(key, ())}
        return {number for number, other in filed if nearly(name, other)}


def is_run_together(text: str, name: str) -> bool:
    """Whether a text is two or more of a name's words with nothing between them, as Canvas writes it."""

    def spells(rest: str, words: Sequence[str], used: int) -> bool:
        if not rest:
            return used > 1
        starts = (word for word in words if rest.startswith(word))
        return any(spells(rest[len(word) :], _without(words, [word]), used + 1) for word in starts)

    return spells(fold(text), _words(name)[:MOST_WORDS], 0)


@lru_cache(maxsize=16384)
def _words(name: str) -> Words:
    return tuple(map(fold, WORD.findall(plain(name)))) or (name,)


@lru_cache(maxsize=16384)
def _spelled(name: str) -> Words:
    # A Latin i stands for the Ukrainian letter where a keyboard lacks it.
    words = (word.replace("i", "і") if not word.isascii() else word for word in WORD.findall(plain(name).casefold()))
    return tuple(fold(word.translate(SPELLINGS)) or word for word in words)


def _without(words: Sequence[str], others: Sequence[str]) -> list[str]:
    left = list(words)
    for word in others:
        if word in left:
            left.remove(word)
    return left


def _shape(name: str) -> Shape:
    return len(_spelled(name)), sum(len(word) == 1 and word.isalpha() for word in _spelled(name))


def _close_keys(name: str) -> set[object]:
    """Names of one shape differ in one word at most."""
    words = _spelled(name)[:MOST_WORDS]
    but_one = {(tuple(sorted(_without(words, [word]))), end) for word in words for end in _ends(word)}
    return {tuple(sorted(_words(name))), *but_one}


def _loose_keys(name: str) -> set[object]:
    """Names of different shapes share a word, and how another begins or ends."""
    return {(word, end) for word, other in permutations(_spelled(name)[:MOST_WORDS], 2) for end in _ends(other)}


def _ends(word: str) -> Words:
    """A slip leaves one of these alone."""
    return (word[0], word[-2:]) if word.isalpha() else (word,)


def _is_slip(first: str, second: str) -> bool:
    """One letter is wrong, missing or swapped, or an ending is added. Numbers and very short words have no slips."""
    if max(len(first), len(second)) < 4 or not (first + second).isalpha():
        return False
    start = next(
        (index for index, (a, b) in enumerate(zip(first, second, strict=False)) if a != b), min(len(first), len(second))
    )
    ours, theirs = first[start:], second[start:]
    if start >= 4 and {len(ours), len(theirs)} == {0, 2}:
        return True
    return ours[1:] in (theirs, theirs[1:]) or ours == theirs[1:] or ours == theirs[1::-1] + theirs[2:]
