"""What became of one returned file."""

import pickle
import zlib
from collections.abc import ItemsView, Iterator, Mapping, ValuesView
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from solutions.records.identity import Identity
from solutions.records.sketches import Sketch
from solutions.records.step_results import Entry, Status, StepResult, Verdict
from solutions.records.writeups import Manuscript
from variants.messages import Text, _

ANOTHERS_WORKBOOK = _("This workbook was issued to another student.")
NOTHING_CARRIED = _("The answers do not follow from this task's data, so no error was carried.")


class PackedStepResults(Mapping[str, StepResult]):
    """A work's step results, compressed, so that ten thousand fit in memory and pass quickly between processes."""

    flawless: bool
    """Known to be all correct, with no reading too exact. Most works are, and need not be unpacked to say so."""

    def __init__(self, step_results: Mapping[str, StepResult]) -> None:
        self.flawless = all(
            step_result.verdict is Verdict.CORRECT and not step_result.too_exact
            for step_result in step_results.values()
        )
        rows = [(key, verdict, tuple(entry), *rest) for key, (verdict, entry, *rest) in step_results.items()]
        self._packed, self._any = zlib.compress(pickle.dumps(rows), 1), bool(rows)

    def __getitem__(self, key: str) -> StepResult:
        return self._unpacked()[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._unpacked())

    def __len__(self) -> int:
        return len(self._unpacked())

    def __bool__(self) -> bool:
        return self._any

    def items(self) -> ItemsView[str, StepResult]:
        return self._unpacked().items()

    def values(self) -> ValuesView[StepResult]:
        return self._unpacked().values()

    def _unpacked(self) -> dict[str, StepResult]:
        return _unpickled(self._packed)


@lru_cache(maxsize=16)
def _unpickled(packed: bytes) -> dict[str, StepResult]:
    rows = pickle.loads(zlib.decompress(packed))
    return {row[0]: StepResult._make((row[1], Entry._make(row[2]), *row[3:])) for row in rows}


class Habit(NamedTuple):
    """A free choice, or the digests of a formula and of its shape. `chance` is that of another student having it."""

    step: str
    token: str
    chance: float
    shape: str = ""
    layout: str = ""
    """Shapes compare only between workbooks whose cells lie alike."""


@dataclass(frozen=True)
class Result:
    """`score` is None where nothing was graded. `messages` give the cause of a rejection or a review, and notes."""

    file: str
    status: Status
    identity: Identity | None = None
    score: float | None = None
    step_results: Mapping[str, StepResult] = field(default_factory=dict)
    messages: tuple[Text, ...] = ()
    fits: str = ""
    """Another printed variant, whose answers these are."""
    sender: str = ""
    """Who sent the file, as far as a learning platform's folders say."""
    issued_to: str = ""
    """Whose name the workbook bears, if another student has handed it in."""
    evidence: tuple[Text, ...] = ()
    """Signs of copying. They are for the instructor alone."""
    counts: bool = True
    """False where a better file from the same student counts instead."""
    sketches: tuple[Sketch, ...] = ()
    """Those in the file or, as a work stands, all the student's for this task. The record keeps them apart."""
    drawing_alone: bool = False
    """The file is a photo, a scan, placed points or a write-up, and so no attempt."""
    manuscripts: tuple[Manuscript, ...] = ()
    """The write-ups in the file. The record keeps them apart."""
    habits: tuple[Habit, ...] = ()
    """What a workbook that is passed on keeps, whatever task is put into it."""
    sent_back: bool = False
    """As a work stands: a correction is due."""
    cut_short: bool = False
    """Its grading was stopped from outside, so it says nothing of the file, and is never stored."""

    def for_its_student(self) -> "Result":
        """Without the signs of copying."""
        instead = {fits_note(self.fits): NOTHING_CARRIED}
        return replace(
            self, messages=tuple(instead.get(each, each) for each in self.messages), fits="", issued_to="", evidence=()
        )

    @property
    def notable_steps(self) -> Mapping[str, StepResult]:
        """Those that are not correct, or are too exact."""
        if isinstance(self.step_results, PackedStepResults) and self.step_results.flawless:
            return {}
        return {
            key: step_result
            for key, step_result in self.step_results.items()
            if step_result.verdict is not Verdict.CORRECT or step_result.too_exact
        }

    @property
    def owner(self) -> tuple[str, str, object] | None:
        """What one student's attempts at one assignment share. A workbook with no name has no owner."""
        identity = self.identity
        if identity is None or not identity.student.name:
            return None
        return identity.assignment, identity.course, identity.student_id or identity.student


def fits_note(variant: str) -> Text:
    return _("The answers fit variant {variant}, so no error was carried.", variant=variant)
