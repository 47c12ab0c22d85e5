"""Times as people type them, and the zone in which a course reads them."""

import re
from datetime import datetime, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from grader.reading.parsing.folding import plain
from grader.reading.parsing.numerals import MONTHS
from variants.messages import InputError, _

END_OF_DAY = "23:59:59.999"
FIRST_YEAR, LAST_YEAR = 1971, 2999
YEAR = r"(?P<year>\d{4}|\d\d)(?: ?(?:года?|року|рік|г|р))?\.?"
MONTH = r"(?P<month>[^\W\d]{3,})\.?"
DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|-?го)?"
DATES = (
    rf"(?P<day>\d\d?)(?P<mark>[./-]) ?(?P<month>\d\d?)(?P=mark) ?{YEAR}",
    r"(?P<year>\d{4})[./-](?P<month>\d\d?)[./-](?P<day>\d\d?)",
    rf"{DAY}[ -]{MONTH}[ -]{YEAR}",
    rf"{MONTH} {DAY} {YEAR}",
)
TIME = r"(?P<hour>\d\d?)(?:[:.-](?P<minute>\d\d)(?::(?P<second>\d\d))?)?(?: ?(?P<half>[ap])\.?m\.?)?"
# A weekday or a word such as "до" may come first.
WRITTEN = tuple(
    rf"(?:[^\W\d]+\.? )??{form}"
    for date in DATES
    for form in (rf"{date}(?: (?:at |в |до |об? )?{TIME})?", f"{TIME} {date}")
)


def parse_moment(text: str, time_of_day: str = "00:00") -> datetime:
    """A bare date gets `time_of_day`. A time with no zone is left so, for `in_zone`.

    >>> parse_moment("5 грудня 2026 р. о 18:00") == parse_moment("05.12.26 6pm") == parse_moment("2026-12-05T18:00")
    True
    """
    text = text.strip()
    try:
        iso = _as_iso(text, time_of_day) or (text if len(text) > 10 else f"{text}T{time_of_day}")
        if not FIRST_YEAR <= (moment := datetime.fromisoformat(iso)).year <= LAST_YEAR:
            raise ValueError(text)
    except ValueError as error:
        raise InputError(
            _("“{text}” is not a date such as 31.01.2027, or a time such as 31.01.2027 18:00.", text=text[:100])
        ) from error
    return moment


def _as_iso(text: str, time_of_day: str) -> str | None:
    words = " ".join(plain(text[:100]).casefold().replace(",", " ").split())
    found = next(filter(None, (re.fullmatch(form, words) for form in WRITTEN)), None)
    if not found:
        return None
    named = (number for number, stems in enumerate(MONTHS, 1) if re.match(stems, found["month"]))
    day, month = int(found["day"]), int(found["month"]) if found["month"].isdecimal() else next(named, 0)
    if found.groupdict().get("mark") in ("/", "-") and day != month:
        if max(day, month) <= 12:
            raise InputError(
                _("In “{text}”, the day and the month could be either way round. Write it as 31.01.2027.", text=text)
            )
        day, month = max(day, month), min(day, month)
    if found["hour"] and not (found["minute"] or found["half"]):
        return None
    if found["hour"]:
        hour = int(found["hour"])
        hour = hour % 12 + 12 * (found["half"] == "p") if found["half"] and hour <= 12 else hour
        time_of_day = f"{hour:02}:{found['minute'] or '00'}:{found['second'] or '00'}".replace("24:00:00", END_OF_DAY)
    return f"{int(found['year']) + 2000 * (len(found['year']) == 2)}-{month:02}-{day:02}T{time_of_day}"


def in_zone(moment: datetime, zone: tzinfo) -> datetime:
    return moment.astimezone(zone) if moment.tzinfo else moment.replace(tzinfo=zone)


def written(moment: datetime, zone: tzinfo) -> str:
    """A time with its offset, for a message that is kept and may be read under another zone."""
    return in_zone(moment, zone).isoformat(sep=" ", timespec="minutes")


@cache
def find_zone(name: str) -> str | None:
    """A zone's name as the database spells it."""
    try:
        return ZoneInfo(name.strip()).key
    except (KeyError, ValueError, OSError):
        return next((each for each in available_timezones() if each.casefold() == name.strip().casefold()), None)
