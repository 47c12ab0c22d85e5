"""A work's write-ups, and the credit that a person's marks of their parts come to."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from solutions.assignments import has_assignment, method_of
from solutions.model.steps import Written
from solutions.records.identity import Identity
from solutions.records.writeups import MARK, PAGE, Manuscript


@dataclass(frozen=True)
class WriteUp:
    """One on record. `receipt` is its file's number, and `digest` that file's."""

    number: int
    receipt: int
    manuscript: Manuscript
    digest: str
    sent: datetime
    timed: bool
    stored: datetime

    @property
    def identity(self) -> Identity:
        return self.manuscript.identity

    def content(self, part: str) -> object:
        """The same for the same answer. Nothing shows that two files' pages are the same."""
        text = self.manuscript.on(part)
        return text, self.digest * any(each[1] == PAGE for each in MARK.finditer(text))


@dataclass(frozen=True)
class PartMark:
    """`score` is in per cent. `writeup` is the number of the one that was marked, or 0 for paper that we never saw."""

    variant: str
    part: str
    score: float
    comment: str
    writeup: int
    made: datetime


def parts_to_write(identity: Identity) -> Mapping[str, Written]:
    return method_of(identity).written if has_assignment(identity) else {}


def answer_to(part: str, writeups: Sequence[WriteUp], identity: Identity) -> WriteUp | None:
    """The write-up in which the latest answer to a part first came. An empty part takes nothing away."""
    own = [each for each in writeups if each.identity.is_the_task(identity) and each.manuscript.on(part)]
    return next((each for each in own if each.content(part) == own[-1].content(part)), None)


def marks_of(part: str, marks: Sequence[PartMark], identity: Identity) -> list[PartMark]:
    """Oldest first, so the last one stands."""
    return [each for each in marks if (each.variant, each.part) == (identity.variant, part)]


def unmarked(writeups: Sequence[WriteUp], marks: Sequence[PartMark], identity: Identity) -> list[str]:
    """The parts that have an answer which nobody has marked."""
    answers = ((part, answer_to(part, writeups, identity)) for part in (parts_to_write(identity) if writeups else ()))
    return [
        part
        for part, answer in answers
        if answer and not any(each.writeup >= answer.number for each in marks_of(part, marks, identity))
    ]


def credit(
    writeups: Sequence[WriteUp], marks: Sequence[PartMark], identity: Identity, penalty: Callable[[WriteUp], float]
) -> float:
    """From 0 to 1. A late version costs nothing of what an earlier one had earned, up to the part's last score."""
    lost, parts = {each.number: penalty(each) for each in writeups}, parts_to_write(identity)

    def earned(part: str) -> float:
        given = {each.writeup: each.score / 100 for each in marks_of(part, marks, identity)}
        last = marks_of(part, marks, identity)[-1].score / 100 if given else 0
        return max((min(score, last) * (1 - lost.get(number, 0)) for number, score in given.items()), default=0)

    return sum(each.points * earned(key) for key, each in parts.items()) / (
        sum(it.points for it in parts.values()) or 1
    )
