"""The defence: tickets, results, and a sitting of a whole room."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from solutions.model.values import Value
from solutions.records.tickets import Question, QuestionKind

GRACE = timedelta(minutes=2)
"""For replies that were on their way when a sitting ended."""


@dataclass(frozen=True)
class Ticket:
    """A ticket is `spent` once a result stands for it, or the student has seen it in a sitting."""

    number: int
    task: str
    from_work: bool
    questions: Sequence[Question]
    spent: bool = False

    @property
    def for_a_sitting(self) -> list[Question]:
        return [each for each in self.questions if each.kind is not QuestionKind.EXPLAIN]


@dataclass(frozen=True)
class Sitting:
    number: int
    assignment: str
    code: str
    closes: datetime

    def is_open(self, now: datetime) -> bool:
        return now < self.closes

    def seconds_left(self) -> int:
        return round((self.closes - datetime.now(UTC)).total_seconds())


@dataclass(frozen=True)
class Seat:
    sitting: Sitting
    student: int
    ticket: Ticket
    replies: Sequence[Value | None] | None
    answered: datetime | None

    @property
    def verdicts(self) -> list[bool]:
        return [
            question.accepts(reply)
            for question, reply in zip(self.ticket.for_a_sitting, self.replies or (), strict=False)
        ]

    @property
    def late(self) -> bool:
        return self.answered is not None and self.answered > self.sitting.closes + GRACE

    @property
    def passed(self) -> bool:
        """Late replies are kept for the lecturer, but pass nobody."""
        return bool(self.verdicts) and all(self.verdicts) and not self.late
