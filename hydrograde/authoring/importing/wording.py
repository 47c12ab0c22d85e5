"""Tells names, symbols and units apart, as lecturers type them in English, Russian and Ukrainian."""

import re
from dataclasses import dataclass

from grader.reading.parsing.unit_spellings import units_spelled
from solutions.imported.symbols import GREEK
from solutions.model.units import UNITS

PREFIXES = "к|М|м|мк|Г|с|д|г|н|п|k|M|m|µ|μ|u|G|c|d|h|n|p"
SCALED = (
    "м|г|с|л|Н|Па|Вт|Дж|В|А|Ом|Гц|Ф|Гн|См|Тл|Вб|моль|кал|ВА|вар|ВАр|гс|т|"
    "m|g|s|l|L|N|Pa|W|J|V|A|Ω|Ohm|ohm|Hz|F|H|S|T|mol|cal|VA|var|Wh"
)
PLAIN = (
    "К|K|°С|°C|°F|℃|°|град|градусов|рад|ч|час|год|мин|хв|сут|доба|діб|лет|років|рік|мес|міс|об|шт|чел|осіб|руб|грн|тыс|тис|млн|"
    "атм|ат|бар|дБ|лк|лм|га|тс|раз|ед|од|экв|екв|ст|рт|вод|deg|degrees|rad|h|hr|min|day|days|yr|year|years|rev|rpm|pcs|bar|"
    "atm|psi|ft|in|lb|lbf|gpm|cfs|hp|dB|lx|ha|t|ppm|%|‰|£|€|₴|₽|\\$|USD|EUR|1"
)
ATOM = rf"(?:(?:{PREFIXES})?(?:{SCALED})|{PLAIN})\.?(?:\^?[-−]?[1-6]|[⁻²³⁴⁵⁶¹]{{1,2}})?"
UNIT = re.compile(
    rf"(?:[·×*]? ?10(?:\^?[-−]?\d+|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+) ?)?\(?{ATOM}(?:\)?(?: ?[/·⋅∙*×] ?|[ .-]|(?<=\.))\(?{ATOM}\)?)*"
)
NO_UNIT = re.compile(r"[-–—−]+|б/р|безразм\w*\.?|доли( ед\.?)?|в\.? ?о\.?|о\.? ?е\.?|dimensionless")
NUMBERING = re.compile(r"^(?:\d{1,2}(?:\.\d{1,2})*[.)]|\(?[a-zа-я]\)|Q\d{1,2}[.)])\s+")
SMALL_WORDS = {"a", "an", "at", "by", "if", "in", "is", "of", "on", "or", "no", "to", "as", "up", "it"}
SUBSCRIPTS = re.compile(r"max|min|eq|av|avg|tot|in|out|eff|req|crit|net|all|lim|nom|opt|ult")
LONE_UNITS = {")": "mslgKNWVAJ", "]": "mslghtKNWVAJLHFTS"}
"""By the bracket that they stand in."""
PRIMES = "'\"′″’`"


@dataclass
class Label:
    name: str = ""
    symbol: str = ""
    unit: str | None = None

    def __bool__(self) -> bool:
        return bool(self.name or self.symbol)


def is_unit(text: str) -> bool:
    return len(text) <= 30 and text != "1" and bool(UNIT.fullmatch(text) or NO_UNIT.fullmatch(text))


def is_surely_unit(text: str) -> bool:
    """Such as mm or кг/с. A lone m or N, or F1, may be a symbol."""
    return is_unit(text) and not re.fullmatch(
        r"[A-Za-zА-Я]\d?|[a-zA-Z][A-Za-z]?\d|[hdnpcuG][A-Za-z]|[A-Za-z][А-я]+|\S+ \(.*", text
    )


def may_be_unit(text: str) -> bool:
    """In a unit's place, also one that we have not heard of."""
    return is_unit(text) or (len(text) <= 20 and bool(re.fullmatch(r"[^\s=:]{1,10}[/·²³][^\s=:,]*", text)))


def is_symbol(text: str, *, alone: bool = False) -> bool:
    """One that stands `alone` in its cell, beside a name, may look like a word."""
    bare = text.strip("[]").translate(dict.fromkeys(map(ord, PRIMES)))
    if re.fullmatch(r"x\d", bare) and not alone:  # So many of a thing.
        return False
    if alone and re.fullmatch(r"(?:cos|sin|tg|tan)(?: \w|[α-ω])\w?|[ΔΣ] ?\w{1,6}|\w{1,3}/\w{1,3}", bare):
        return True
    if not re.fullmatch(r"[^\W\d_][\w.,]{0,9}", bare) or bare.lower() in SMALL_WORDS - ({"a"} if alone else set()):
        return False
    if re.sub(r"[\d_].*", "", bare) in GREEK or re.search(r"[Α-Ωα-ω\d_]", bare):
        return True
    if not bare[0].isascii():
        return alone and len(bare) <= 4 and not re.search("[аеиоуыэюяіїє].", bare[1:])
    is_a_word = (
        bare.isascii() and len(bare) > 2 and re.search("[aeiouy]", bare[1:]) and not SUBSCRIPTS.fullmatch(bare[1:])
    )
    return not is_a_word or (alone and len(bare) <= 3)


def _is_the_unit_of(name: str, last: str, closing: str) -> bool:
    """In “Length, L” it is the symbol, but not in “Volume V, L” or “Volume [L]”."""
    has_a_symbol = is_symbol(name, alone=True) or any(map(is_symbol, name.split()))
    is_likely = is_surely_unit(last) or not is_symbol(last) or last in LONE_UNITS.get(closing, "msl")
    return may_be_unit(last) and (is_likely or has_a_symbol)


def read_label(text: str) -> Label:
    """“Resistance S, s²/m⁵”, “Q (l/s)” and “v – velocity” each have their parts."""
    text, unit = NUMBERING.sub("", text).rstrip(" :="), None
    for pattern in (r"(.+),\s+(.+)", r"(.+?)\s*\((.+)\)", r"(.+?)\s*\[(.+)\]", r"(.+)\s\((.+)\)", r"(.+),(\D+)"):
        if (parts := re.fullmatch(pattern, text)) and _is_the_unit_of(parts[1], parts[2], text[-1]):
            text, unit = parts[1].rstrip(" ,"), parts[2]
            break
    words = [each.strip(",():") for each in text.partition("=")[0].split()] or [""]
    if (parts := re.fullmatch(r"(\S+?)(?: ?[–—:]| -) (.+)", text)) and is_symbol(parts[1], alone=True):
        return Label(parts[2], parts[1], unit)
    if len(words) == 1 and is_symbol(words[0], alone=True):
        return Label("", words[0], unit)
    if len(words) == 2 and (
        is_symbol(" ".join(words), alone=True) or (is_symbol(words[0]) and len(words[1]) <= 4 and words[1].islower())
    ):
        return Label(text, " ".join(words), unit)
    if len(words) > 1 and is_symbol(words[-1], alone="," in text) and not is_symbol(words[0]):
        name = text.partition("=")[0].rstrip().rpartition(" ")[0].rstrip(" ,")
        return Label(text if words[-2] in SMALL_WORDS or len(name) < 3 else name, words[-1], unit)
    return Label(text, next((each for each in words if is_symbol(each)), ""), unit)


def known_unit(typed: str) -> str:
    """Our key for it, or "". The one `с` is seconds, and `°С` is not."""
    found = [each.key for each in units_spelled(typed) if each.key in UNITS]
    if re.search("[АAНHКKВBТTРP]", typed) and found and not re.search("Па|Pa|Вт", typed):
        return ""  # Spellings are compared without their case, so мН would be taken for another unit.
    return next((each for each in found if each == "C" and re.search("[CС]", typed)), next(iter(found), ""))
