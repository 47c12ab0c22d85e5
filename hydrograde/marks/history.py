"""The marks that a work has had, and their changes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from hydrograde.marks.assessment import Assessment
from hydrograde.marks.facts import Extent
from hydrograde.marks.reasons import or_dash
from variants.messages import Text, _
from variants.students import Student


@dataclass(frozen=True)
class Mark:
    """A student's mark from some moment on, and why it became so."""

    score: float | None
    submission: int | None
    reason: Text
    made: datetime
    by_hand_in: bool = False


@dataclass(frozen=True)
class Change:
    student: int
    who: Student
    assignment: str
    before: float | None
    after: float | None
    title: Text | str
    """The assignment's."""

    @property
    def falls(self) -> bool:
        return self.before is not None and (self.after is None or self.after < self.before)

    @property
    def told(self) -> Text:
        return _(
            "{student}: {before} → {after} ({assignment}).",
            student=self.who.name,
            before=or_dash(self.before),
            after=or_dash(self.after),
            assignment=self.title,
        )


def net_changes(changes: Sequence[Change]) -> list[Change]:
    """Each work's change once, from its first mark to its last, if those differ."""
    found: dict[tuple[int, str], Change] = {}
    for each in changes:
        first = found.get((each.student, each.assignment), each)
        found[each.student, each.assignment] = replace(each, before=first.before)
    return [each for each in found.values() if each.before != each.after]


def for_its_student(history: Sequence[Mark], work: Assessment) -> list[Mark]:
    """From a withheld attempt on, only the instructor's changes are told, and only a score that they set outright."""
    withheld = [each.file.stored for each in work.attempts.values() if each.withheld and not each.file.is_void]
    if not withheld:
        return list(history)
    since, final = min(withheld), work.facts.manual_mark(Extent.FINAL)
    return [
        mark if mark.made < since or (final and mark.score == final.score) else replace(mark, score=None)
        for mark in history
        if mark.made < since or not mark.by_hand_in
    ]
