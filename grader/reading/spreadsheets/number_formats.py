"""What Excel's formats say about a cell: that it is a date or a percentage, or has leading zeros or raised digits."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache

from grader.reading.spreadsheets.model import Cell

RAISED = str.maketrans("0123456789+-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻")


def superscript(text: str) -> str:
    return text.translate(RAISED)


BUILT_IN_DATES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59), *range(71, 82)}
BUILT_IN_PERCENTAGES = {9, 10, 67, 68}
# Quoted and escaped text, spacing, colours and conditions. [h] is a count of hours, and stays.
LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard', re.IGNORECASE)
SHOWN_TEXT = re.compile(r'"([^"]*)"|\\(.)|\[\$([^-\]]*)|([£€₴₽$])')
# Excel allows 255 characters, and the search for literals is quadratic.
LONGEST_CODE = 1000


@dataclass(frozen=True)
class NumberFormat:
    date: bool = False
    percent: bool = False
    padding: int = 0
    beside: str = ""

    def cell(self, value: float, formula: str | None, from_1904: bool) -> Cell:
        if self.date:
            return Cell(_date_text(value, from_1904), "date", formula=formula)
        return Cell(value, "number", self.percent, formula, self.padding, self.beside)


GENERAL = NumberFormat()


@lru_cache(maxsize=1024)
def number_format(index: int, code: str | None) -> NumberFormat:
    """A workbook gives the code of its own formats, and only the index of built-in ones."""
    if not code:
        return NumberFormat(index in BUILT_IN_DATES, index in BUILT_IN_PERCENTAGES)
    positive = LITERALS.sub("", code[:LONGEST_CODE]).split(";")[0].strip()
    return NumberFormat(
        date=bool(re.search("[dmyhs]", positive, re.IGNORECASE)),
        percent="%" in positive,
        padding=positive.count("0") if re.fullmatch("0[0-]*0", positive) else 0,
        beside="".join(map("".join, SHOWN_TEXT.findall(code[:LONGEST_CODE].split(";")[0]))).strip(),
    )


def _date_text(serial: float, from_1904: bool) -> str:
    """The order of day and month on the student's screen depends on their system, so we use our users' order."""
    # Excel counts a 29 February 1900 that never was.
    epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 31 if serial < 60 else 30)
    try:
        moment = epoch + timedelta(seconds=round(serial * 86400))
    except (OverflowError, ValueError):
        return "########"
    if 0 <= serial < 1:
        return f"{moment:%H:%M:%S}"
    return f"{moment:%d.%m.%Y %H:%M}".removesuffix(" 00:00")
