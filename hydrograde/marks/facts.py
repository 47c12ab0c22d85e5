"""What the record knows of one work. Acts add to it, and `assess` alone draws conclusions from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from enum import StrEnum

from hydrograde.course.submission import Submission
from hydrograde.marks.drawings import Drawing
from hydrograde.marks.writeups import PartMark, WriteUp
from solutions.records.identity import Identity
from variants.messages import Text, _

LONG_AGO, NEVER = datetime(1970, 1, 1, tzinfo=UTC), datetime(9000, 1, 1, tzinfo=UTC)


class Scope(StrEnum):
    """Whose a deadline is. The last two stand in place of a student's group's, until a new one covers them."""

    ASSIGNMENT = "assignment"
    GROUP = "group"
    OWN = "own"
    ISSUE = "issue"
    """Given with a later issue."""
    KEPT = "kept"
    """Kept on a change of group, or by a late joiner, who has none."""


@dataclass(frozen=True)
class Deadline:
    """With no `moment` it clears the last of its scope; but one that is KEPT says that the student has none."""

    scope: Scope
    moment: datetime | None
    made: datetime = LONG_AGO


class Part(StrEnum):
    """What a sending back asks for."""

    WORKBOOK = "workbook"
    DRAWING = "drawing"
    WRITEUP = "writeup"
    EITHER = "either"


@dataclass(frozen=True)
class Comment:
    """`step` is a step's key, or empty, and `place` is its number as printed. One that `asks` sends the work back."""

    number: int
    step: str
    place: str
    text: str
    made: datetime
    asks: Part | None = None
    until: datetime = NEVER
    last_check: int = 0
    """The checks up to this one are given back."""
    author: str = ""
    """An assistant's name."""

    @property
    def told(self) -> Text:
        if self.author and self.step:
            return _("{author}'s comment on step {step}: {text}", author=self.author, step=self.place, text=self.text)
        if self.author:
            return _("{author}'s comment: {text}", author=self.author, text=self.text)
        if self.step:
            return _("The instructor's comment on step {step}: {text}", step=self.place, text=self.text)
        return _("The instructor's comment: {text}", text=self.text)


class Extent(StrEnum):
    """What a manual mark sets."""

    STEP = "step"
    WORKBOOK = "workbook"
    FINAL = "final"


@dataclass(frozen=True)
class ManualMark:
    """Out of 100. `step` is the key of a step or a row. It was `confirmed` by the last review after it."""

    extent: Extent
    score: float
    reason: str
    made: datetime
    step: str = ""
    confirmed: datetime = LONG_AGO


@dataclass(frozen=True)
class Release:
    made: datetime
    at_once: bool = False


@dataclass(frozen=True)
class HeldTask:
    """A task was `replaced` when the student got their next. `shown` is when anyone first saw its solutions.

    Its other holders can hand in until `others_close`.
    """

    identity: Identity
    number: int = 0
    replaced: datetime = NEVER
    release: Release | None = None
    shown: datetime | None = None
    others_close: datetime = LONG_AGO


@dataclass(frozen=True)
class Checked:
    """The fingerprint of answers whose verdicts the student was shown, and the variant that they held then."""

    number: int
    answers: str
    variant: str = ""


@dataclass(frozen=True)
class Defence:
    score: float
    made: datetime


@dataclass(frozen=True)
class EarlierMark:
    """A mark that an earlier release gave. `by_rules` is what today's rules gave when they were last asked."""

    score: float | None
    by_rules: float | None
    accepted: bool = False


@dataclass(frozen=True)
class Facts:
    """Only the facts in force, oldest first, so the last of the `tasks` is the present one.

    `files` are the workbooks, and whatever the student sent that is rejected or not marked yet.
    """

    tasks: Sequence[HeldTask]
    files: Sequence[Submission] = ()
    deadlines: Sequence[Deadline] = ()
    comments: Sequence[Comment] = ()
    manual: Sequence[ManualMark] = ()
    drawings: Sequence[Drawing] = ()
    defence: Defence | None = None
    checks: Sequence[Checked] = ()
    earlier: EarlierMark | None = None
    writeups: Sequence[WriteUp] = ()
    part_marks: Sequence[PartMark] = ()

    def manual_mark(self, extent: Extent, step: str = "") -> ManualMark | None:
        return next((each for each in self.manual if (each.extent, each.step) == (extent, step)), None)

    def task(self, identity: Identity) -> HeldTask | None:
        return next((each for each in self.tasks[::-1] if each.identity.is_the_task(identity)), None)

    @property
    def sendings_back(self) -> list[Comment]:
        return [each for each in self.comments if each.asks]

    @property
    def attempts(self) -> list[Submission]:
        """The workbooks that are not void and not untouched."""
        return [each for each in self.files if each.is_an_attempt]
