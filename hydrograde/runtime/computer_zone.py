"""This computer's time zone, by a name that any other computer understands."""

from contextlib import suppress
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo


def computer_zone() -> str:
    import tzlocal  # It is asked once in a course's life.

    with suppress(Exception):  # It has errors of many kinds for a system that is set up oddly.
        tzlocal.reload_localzone()
        return ZoneInfo(tzlocal.get_localzone_name()).key
    hours = round((datetime.now().astimezone().utcoffset() or timedelta()) / timedelta(hours=1))
    return f"Etc/GMT{-hours:+d}" if hours else "UTC"
