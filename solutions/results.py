"""What became of one returned file."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from solutions.identity import Identity
from solutions.marks import Status, StepMark
from variants.messages import Text


@dataclass(frozen=True)
class Result:
    """`score` is None where nothing was marked. `messages` give the cause of a rejection or a review, and notes."""

    file: str
    status: Status
    identity: Identity | None = None
    score: float | None = None
    marks: Mapping[str, StepMark] = field(default_factory=dict)
    messages: tuple[Text, ...] = ()
    counts: bool = True
    """False where a better file from the same student counts instead."""
