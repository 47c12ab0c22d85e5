"""The rules for handing in: the deadline, the late penalty and which attempt counts."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo

ATTEMPTS = ("best", "last")


@dataclass(frozen=True)
class Rules:
    """`late_penalty` is per cent of the score for each day begun after the deadline, by the clocks of the `zone`.

    `checks` limits a student's trial checks of one assignment in the browser. `drawing_points` and `defence_points`
    are shares of the mark's 100, and the workbook has the rest.
    """

    deadline: datetime | None = None
    late_penalty: float = 10.0
    attempts: str = "best"
    checks: int = 5
    zone: tzinfo = UTC
    drawing_points: float = 0.0
    defence_points: float = 0.0

    def days_late(self, sent: datetime | None) -> int:
        """A work with no time that can be trusted is on time. A day on which the clocks change is one day."""
        if self.deadline is None or sent is None or sent.timestamp() <= self.deadline.timestamp():
            return 0
        due, came = (each.astimezone(self.zone).replace(tzinfo=None) for each in (self.deadline, sent))
        return max(1, math.ceil((came - due) / timedelta(days=1)))

    def penalty(self, sent: datetime | None) -> float:
        """The share of the score that is lost."""
        return min(1.0, self.days_late(sent) * self.late_penalty / 100)
