"""The rules for handing in: the deadline, the late penalty and which attempt counts."""

from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo

ATTEMPTS = ("best", "last")


@dataclass(frozen=True)
class Rules:
    """`late_penalty` is per cent of the score for each day begun after the deadline, by the clocks of the `zone`.

    The `deadline` is the assignment's. `checks` limits a student's trial checks of one assignment in the browser.
    `drawing_points` and `defence_points` are shares of the mark's 100, and the workbook has the rest.
    """

    deadline: datetime | None = None
    late_penalty: float = 10.0
    attempts: str = "best"
    checks: int = 5
    zone: tzinfo = UTC
    drawing_points: float = 0.0
    defence_points: float = 0.0

    def penalty(self, days_late: int) -> float:
        """The share of the score that is lost."""
        return min(1.0, days_late * self.late_penalty / 100)
