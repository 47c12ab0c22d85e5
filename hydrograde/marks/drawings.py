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
    decided: datetime | None = None
    after_solutions: bool = False
    """`assess` says so."""

    @property
    def assignment(self) -> str:
        return self.identity.assignment

    @property
    def can_be_read(self) -> bool:
        return not self.sketch.problem or self.sketch.decision is Decision.ACCEPTED


def awarded(drawing: Drawing, work: Sequence[Drawing]) -> set[str]:
    """The curves that it earns. After a refusal the machine awards nothing new, or a second photo would undo it."""
    sketch = drawing.sketch
    if sketch.decision is Decision.ACCEPTED:
        return set(sketch.curves)
    after_refusal = any(each.sketch.decision is Decision.REFUSED and each.number < drawing.number for each in work)
    left_to_a_person = sketch.decision or after_refusal or drawing.after_solutions
    return sketch.found if sketch.decision is Decision.KEPT or not left_to_a_person else set()


def credit(work: Sequence[Drawing], curves: Sequence[str], penalty: Callable[[Drawing], float]) -> float:
    """From 0 to 1. Each curve has an equal share, and counts by its best drawing."""
    earned = [(awarded(each, work), 1 - penalty(each)) for each in work]
    return sum(max((share for keys, share in earned if key in keys), default=0) for key in curves) / max(len(curves), 1)


def doubtful(work: Sequence[Drawing]) -> list[Drawing]:
    """The drawings that a person must look at: undecided, and with a curve that no drawing of their task has earned."""

    def lacks_a_curve(drawing: Drawing) -> bool:
        alike = of_task(work, drawing.identity)
        return bool(drawing.sketch.curves.keys() - {key for each in alike for key in awarded(each, alike)})

    return [each for each in once_each(work) if not each.sketch.decision and lacks_a_curve(each)]


def of_task(work: Sequence[Drawing], identity: Identity) -> list[Drawing]:
    """A drawing counts for the task that it was drawn for."""
    return [each for each in work if each.identity.is_the_task(identity)]


def once_each(work: Sequence[Drawing]) -> list[Drawing]:
    first: dict[str, Drawing] = {}
    for each in work:
        first.setdefault(each.content, each)
    return list(first.values())
