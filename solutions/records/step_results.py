"""What stands in a step's cell and its verdict: what the grader makes and the generator prints."""

from enum import StrEnum
from typing import NamedTuple

from solutions.model.values import Value, Words
from variants.messages import Text


class Verdict(StrEnum):
    CORRECT = "correct"
    CARRIED = "carried"
    WRONG = "wrong"
    MISSING = "missing"
    UNREADABLE = "unreadable"


class Status(StrEnum):
    GRADED = "graded"
    REVIEW = "review"
    REJECTED = "rejected"


class Entry(NamedTuple):
    """What stands in an answer cell. `value` is in the step's unit, or None if it is empty or has a `problem`."""

    value: Value | None = None
    raw: str = ""
    cell: str = ""
    problem: Text | None = None
    other_value: float | None = None
    """What the entry means if its comma or point parts thousands."""


class StepResult(NamedTuple):
    """`expected` is the right value given the student's allowed choices and accepted readings, in the step's unit.

    `origins` are the wrong steps that a carried value comes from.
    """

    verdict: Verdict
    entry: Entry
    expected: Value | None = None
    mistake: str = ""
    hint: Words | None = None
    origins: tuple[str, ...] = ()
    too_exact: bool = False
    """A reading that equals the solver's to more digits than its chart gives."""
    meant: float | None = None
    """The entry in the step's unit, where it was typed in another."""
    credit: float | None = None
    """The share of the step's points that it earns, where the verdict alone does not say."""
    accuracy: float | None = None
    """The share of a main answer's points for accuracy that it earns, where the verdict alone does not say."""

    @property
    def taken(self) -> Value | None:
        """The value that the student meant."""
        return self.entry.value if self.meant is None else self.meant
