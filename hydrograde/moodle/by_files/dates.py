"""Dates as Moodle prints them for people, in English, Russian and Ukrainian."""

import re
from datetime import datetime

from grader.reading.parsing.numerals import MONTHS

# From its start only, or a long word would be searched from each of its letters.
WORD = r"(?<![^\W\d])(?P<month>[^\W\d]{3,})\.?"
TIME = r"(?P<year>\d{4})\D{1,12}?(?P<hour>\d\d?):(?P<minute>\d\d)(?::\d\d)?\s?(?P<half>[AP]M|[ДП]П)?"
FORMS = tuple(
    re.compile(form, re.IGNORECASE)
    for form in (
        rf"(?P<day>\d\d?) {WORD},? {TIME}",
        rf"{WORD} (?P<day>\d\d?),? {TIME}",
        rf"(?P<day>\d\d?)\.(?P<month>\d\d)\.{TIME}",
        r"(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)[ T](?P<hour>\d\d?):(?P<minute>\d\d)(?P<half>)",
    )
)


def find_date(text: str) -> datetime | None:
    """The first in a text. Moodle gives no zone.

    >>> find_date("Extension granted until: Saturday, 26 December 2026, 8:15 PM")
    datetime.datetime(2026, 12, 26, 20, 15)
    """
    for found in filter(None, (form.search(text) for form in FORMS)):
        named = (number for number, stems in enumerate(MONTHS, 1) if re.match(stems, found["month"], re.IGNORECASE))
        month, hour = int(found["month"]) if found["month"].isdecimal() else next(named, 0), int(found["hour"])
        if found["half"]:
            hour = hour % 12 + 12 * (found["half"].upper() in ("PM", "ПП"))
        try:
            moment = datetime(int(found["year"]), month, int(found["day"]), hour, int(found["minute"]))
        except ValueError:
            continue
        return moment if 1971 < moment.year < 3000 else None
    return None
