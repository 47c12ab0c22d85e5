"""A work's drawings, and the credit that they come to. The machine only awards; a person accepts or refuses."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime

from solutions.records.identity import Identity
from solutions.records.sketches import Decision, Sketch


@dataclass(frozen=True)
class Drawing:
    """One on record. `receipt` is its file's number. Two with the same `content` are one drawing, sent twice."""

    number: int
    receipt: int
    student: int
    identity: Identity
    sketch: Sketch
    content: str
    sent: datetime
    timed: bool
    stored: datetime
    judged_by: str | None

    @property
    def assignment(self) -> str:
        return self.identity.assignment

    @property
    def received(self) -> datetime:
        return self.sent if self.timed else self.stored


def awarded(drawing: Drawing, work: Sequence[Drawing]) -> set[str]:
    """The curves that it earns. After a refusal the machine awards nothing new, or a second photo would undo it."""
    sketch = drawing.sketch
    if sketch.decision is Decision.ACCEPTED:
        return set(sketch.curves)
    after_refusal = any(each.sketch.decision is Decision.REFUSED and each.number < drawing.number for each in work)
    return sketch.found if sketch.decision is Decision.KEPT or not (sketch.decision or after_refusal) else set()


def credit(work: Sequence[Drawing], curves: Sequence[str], penalty: Callable[[Drawing], float]) -> float:
    """From 0 to 1. Each curve has an equal share, and counts by its best drawing."""
    earned = [(awarded(each, work), 1 - penalty(each)) for each in work]
    return sum(max((share for keys, share in earned if key in keys), default=0) for key in curves) / max(len(curves), 1)


def doubtful(work: Sequence[Drawing]) -> list[Drawing]:
    """Those that a person must look at: undecided, and with a curve that no drawing of the work has earned."""
    earned = {key for each in work for key in awarded(each, work)}
    return [each for each in once_each(work) if not each.sketch.decision and each.sketch.curves.keys() - earned]


def once_each(work: Sequence[Drawing]) -> list[Drawing]:
    first: dict[str, Drawing] = {}
    for each in work:
        first.setdefault(each.content, each)
    return list(first.values())
