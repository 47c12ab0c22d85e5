"""The rules for handing in: the deadline, the late penalty and which attempt counts."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta

from variants.messages import InputError, _

ATTEMPTS = ("best", "last")


@dataclass(frozen=True)
class Rules:
    """`late_penalty` is per cent of the score for each day begun after the deadline. `checks` limits a student's
    trial checks of one assignment in the browser.
    """

    deadline: datetime | None = None
    late_penalty: float = 10.0
    attempts: str = "best"
    checks: int = 5

    def penalty(self, sent: datetime) -> float:
        """The share of the score that is lost."""
        if self.deadline is None or sent <= self.deadline:
            return 0.0
        return min(1.0, math.ceil((sent - self.deadline) / timedelta(days=1)) * self.late_penalty / 100)


def parse_moment(text: str, time_of_day: str = "00:00") -> datetime:
    """A time with no zone is this computer's. A bare date gets `time_of_day`."""
    text = text.strip()
    try:
        return datetime.fromisoformat(text if len(text) > 10 else f"{text}T{time_of_day}").astimezone()
    except (ValueError, OverflowError, OSError) as error:
        raise InputError(
            _("“{text}” is not a date such as 2027-01-31, or a time such as 2027-01-31 18:00:00.", text=text)
        ) from error
