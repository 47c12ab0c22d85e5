"""Numbers as people type them into a field or an option."""

import math
import re

from grader.reading.parsing.numerals import parse_numeral

# What may follow one without changing it: a score's scale, or the word for what is counted.
HARMLESS = re.compile(
    r"%|(?:/|из|із|з|of|out of) ?100|(?:points?|pts|б|балл?\w*|min|minutes?|мин\w*|хв\w*|days?|дн\w*|день)?\.?", re.I
)


def parse_number(typed: str) -> float:
    """What is no number becomes NaN, which lies in no range.

    >>> parse_number("85,5 %"), parse_number("85/100"), parse_number("4/5")
    (85.5, 85.0, nan)
    """
    numeral = parse_numeral(typed, lenient=False)
    return numeral.value if numeral and HARMLESS.fullmatch(numeral.rest) else math.nan
