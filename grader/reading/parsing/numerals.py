"""The grammar of a number or a month typed as text: `Q ≈ 1 200,5·10⁻³ л/с`."""

import re
from dataclasses import dataclass

from grader.reading.parsing.folding import plain
from grader.reading.parsing.unit_spellings import units_spelled

MONTHS = (
    "jan|янв|січ",
    "feb|фев|лют",
    "mar|мар|бер",
    "apr|апр|кві",
    "may|ма[йя]|тра",
    "jun|июн|чер",
    "jul|июл|лип",
    "aug|авг|сер",
    "sep|сен|вер",
    "oct|окт|жов",
    "nov|ноя|лис",
    "dec|дек|гру",
)


LONGEST = 200
LEAD = re.compile(
    r"(?:(?P<label>[^\W\d][\w'′.]*(?: [^\W\d][\w'′.]*)*)? ?[=≈≃≅~]+"
    r"|(?:около|примерно|близько|приблизно|about|approx\.?)) ?",
    re.IGNORECASE,
)
# Decimals by threes, as calculators show them. The last digits must not begin a power of ten or a unit such as 1/s.
IN_GROUPS = r"[.,][0-9]{3}(?: [0-9]{3})* [0-9]{1,3}(?!/| ?\^| ?\*\*)"
# Each form of the digits, with the marks that group its thousands. The first to fit is taken.
FORMS = tuple(
    (re.compile(pattern + r"(?![.,]?[0-9])"), grouping)
    for pattern, grouping in (
        (rf"[1-9][0-9]{{0,2}}(?:[ '’][0-9]{{3}})+(?:{IN_GROUPS}|[.,][0-9]+)?", " '’"),
        (rf"[0-9]+{IN_GROUPS}", " "),
        (r"(?:[0-9]+(?:[.,][0-9]+)?|[.,][0-9]+)", ""),
        (r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]+)?", ","),
        (r"[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]+)?", "."),
    )
)
POWER = r"10 ?(?:\^|\*\*) ?(?:\( ?([+-]? ?[0-9]+) ?\)|([+-]? ?[0-9]+))"
TIMES = r" ?[·⋅∙•*×xXхХ] ?"
# "·10-3" has only lost its superscript, whereas "·103" might be a product.
EXPONENT = re.compile(rf"(?: ?[eEеЕ]([+-]?[0-9]+)|(?:{TIMES}| ){POWER}|{TIMES}10(-[0-9]+))(?![.,]?[0-9])")
THOUSANDS = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
# Arithmetic that is written out before its result.
WORKING = re.compile(r".*[=≈≃≅](?=[^=≈≃≅]*[0-9])", re.DOTALL)
# "Q = 5; H = 12" is two answers.
ANOTHER_QUANTITY = re.compile(r";|, |^[^=+*·×(-]*[0-9] ?\S* (?P<symbol>[^\W\d]\w*) ?=$")


@dataclass(frozen=True)
class Numeral:
    """`rest` is the text after the number. `thousands` is the value if its mark is not a decimal mark after all."""

    value: float
    rest: str
    thousands: float | None


def parse_numeral(text: str, *, lenient: bool = True) -> Numeral | None:
    """The number that the text starts with, after a symbol and its sign of equality if there are any.

    If `lenient`, working may stand before the last sign of equality, and a lone point may part thousands.
    """
    if len(text) > LONGEST:
        return None
    text = _normalised(text)
    if lead := LEAD.match(text):
        # In "d мм = 100" the label holds a unit, and dropping it would change the value.
        if any(map(units_spelled, (lead["label"] or "").split()[1:])):
            return None
        text = text[lead.end() :]
    if lenient and (working := WORKING.match(text)):
        if (other := ANOTHER_QUANTITY.search(working[0])) and not _is_unit(other["symbol"] or ""):
            return None
        text = text[working.end() :].lstrip()
    sign = "-" if text.startswith("-") else ""
    text = re.sub(r"^[+-] ?", "", text)
    if re.match(POWER, text):
        text = "1*" + text
    for form, grouping in FORMS:
        if match := form.match(text):
            digits = "".join(mark for mark in match[0] if mark not in grouping).replace(",", ".")
            rest = text[match.end() :]
            if exponent := EXPONENT.match(rest):
                power = next(filter(None, exponent.groups())).replace(" ", "")
                return Numeral(float(f"{sign}{digits}e{power}"), rest[exponent.end() :].strip(), None)
            parted = THOUSANDS.fullmatch(match[0])
            thousands = float(sign + digits.replace(".", "")) if parted and (lenient or parted[1] == ",") else None
            return Numeral(float(sign + digits), rest.strip(), thousands)
    return None


def _is_unit(word: str) -> bool:
    """As in "1200 W = 1.2 kW". A lone capital is a symbol, though H looks like an hour."""
    return bool(units_spelled(word)) and not (len(word) == 1 and word.isupper() and word != "W")


def _normalised(text: str) -> str:
    # Unicode's own normalisation would join these to the digits before them: 10³ to 103, 1½ to 11/2, 20º to 20o.
    text = re.sub("[⁺⁻]?[⁰¹²³⁴-⁹]+", r"^\g<0>", text)
    text = re.sub("(?<=[0-9])(?=[₀-₉¼-¾⅐-⅞])", "|", text)
    text = plain(text.replace("º", "°").replace("˚", "°"))
    # Only a single space can stand between thousands: a line break or a wide gap parts two numbers.
    text = re.sub(r"(?<=[0-9])(?:\s{2,}|[^\S ])(?=[0-9])", " | ", text)
    return " ".join(text.split())
