"""Times as people type them, and the zone in which a course reads them."""

from datetime import datetime, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from variants.messages import InputError, _

END_OF_DAY = "23:59:59.999"
FIRST_YEAR, LAST_YEAR = 1971, 2999


def parse_moment(text: str, time_of_day: str = "00:00") -> datetime:
    """A bare date gets `time_of_day`. A time with no zone is left so, for `in_zone`."""
    text = text.strip()
    try:
        moment = datetime.fromisoformat(text if len(text) > 10 else f"{text}T{time_of_day}")
        if not FIRST_YEAR <= moment.year <= LAST_YEAR:
            raise ValueError(text)
    except ValueError as error:
        raise InputError(
            _("“{text}” is not a date such as 2027-01-31, or a time such as 2027-01-31 18:00:00.", text=text)
        ) from error
    return moment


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
