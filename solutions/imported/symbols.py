"""A lecturer's symbols and words, in the form in which our sheets take them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Sequence

from solutions.imported.model import Line
from solutions.imported.trees import Place

GREEK = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter for letter in "αβγδεζηθκλμνξρστφχψω"
}
# An abbreviation, a difference, a sum or a similarity number is one symbol, though it has several letters.
BASE = re.compile(
    r"[A-ZА-ЯІЄ]{3,4}$|pH|[ΔΣ][^\W\d_]|(?:Re|Pr|Nu|Gr|Fr|Bi|Fo|Ra)(?![a-z])|(?:cos|sin|tg|tan) ?[^\W\d_]|[^\W\d_]"
)
PRINTABLE = re.compile(r"[^A-Za-z0-9Α-Ωα-ωА-яЁёІіЇїЄєҐґ′,. ]")


def notation(typed: str) -> str:
    """`hc1` is `h_c1`, and `t1'` is `t′_1`. Only letters, digits and primes are left, so nothing in it is markup."""
    typed = unicodedata.normalize("NFKC", re.sub("['’`ʹ′]", "\0", re.sub('["″]', "\0\0", typed)))
    typed = re.sub(r"^[A-Za-z]+", lambda word: GREEK.get(word[0], word[0]), typed)
    if limit := re.fullmatch(r"\[(.+)\](.*)", typed):  # An allowed value, as in [σ].
        return f"[{notation(limit[1] + limit[2]).replace('_', '')}]"
    primes, letters = "′" * typed.count("\0"), PRINTABLE.sub("", typed.replace("_", " ")).strip(" ,.")
    if not (base := BASE.match(letters)):
        return ""
    subscript = letters[base.end() :].strip(" ,.")[:14]
    return f"{base[0]}{primes}_{subscript}" if subscript else base[0] + primes


def symbols_of(lines: Sequence[Line], numbered_rows: Collection[str]) -> dict[Place, str]:
    """No two lines share one, and one that has none gets an x. The cells of `numbered_rows` get their columns."""
    typed = {line.name: notation(line.symbol) or "x" for line in lines}
    shared, seen = Counter(typed.values()), Counter[str]()
    for name, symbol in typed.items():
        while (shared[symbol] > 1 or symbol == "x") and (typed[name] == symbol or typed[name] in shared):
            seen[symbol] += 1
            if seen[symbol] == 1 and symbol != "x":
                break
            typed[name] = _indexed(symbol, seen[symbol])
    columns, symbols = Counter[str](), {}
    for line in lines:
        columns[line.name] += 1
        symbol = typed[line.name]
        symbols[line.place] = _indexed(symbol, columns[line.name]) if line.row in numbered_rows else symbol
    return symbols


def _indexed(symbol: str, index: int) -> str:
    return f"{symbol},{index}" if "_" in symbol else f"{symbol}_{index}"
