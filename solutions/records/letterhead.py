"""What heads a student's papers, besides their name."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True)
class Letterhead:
    """A task that `closes` is a class test."""

    university: str = ""
    department: str = ""
    discipline: str = ""
    lecturer: str = ""
    deadline: datetime | None = None
    opens: datetime | None = None
    closes: datetime | None = None
