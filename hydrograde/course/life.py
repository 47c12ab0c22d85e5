"""The life of a work: missing, graded or in review, perhaps sent back and graded again, and defended."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from hydrograde.course.submission import Submission
from variants.messages import Text, _


class State(StrEnum):
    MISSING = "missing"
    GRADED = "graded"
    REVIEW = "review"
    SENT_BACK = "sent_back"
    DEFENDED = "defended"


@dataclass(frozen=True)
class Comment:
    """`step` is a step's key, or empty, and `place` is its number as printed."""

    number: int
    step: str
    place: str
    text: str
    sends_back: bool
    made: datetime

    @property
    def told(self) -> Text:
        if self.step:
            return _("The instructor's comment on step {step}: {text}", step=self.place, text=self.text)
        return _("The instructor's comment: {text}", text=self.text)


def live(attempts: Sequence[Submission]) -> list[Submission]:
    """Those that can count: none that is void, and no blank one while another is filled in."""
    valid = [each for each in attempts if each.voided is None and each.student]
    return [each for each in valid if not each.is_blank] or valid


def is_sent_back(attempts: Sequence[Submission], comments: Sequence[Comment]) -> bool:
    """Until the correction comes."""
    asked = max((each.made for each in comments if each.sends_back), default=None)
    return asked is not None and not any(each.stored > asked and not each.is_blank for each in live(attempts))


def state_of(
    attempts: Sequence[Submission], comments: Sequence[Comment], score: float | None, defence: float | None
) -> State:
    if is_sent_back(attempts, comments):
        return State.SENT_BACK
    if any(each.awaits_review for each in attempts):
        return State.REVIEW
    return State.MISSING if score is None else State.GRADED if defence is None else State.DEFENDED


def time_that_counts(
    attempt: Submission, attempts: Sequence[Submission], comments: Sequence[Comment]
) -> datetime | None:
    """A correction is as late as the first attempt was. None where no time can be trusted."""
    if asked := [each.made for each in comments if each.sends_back and each.made < attempt.stored]:
        earlier = [each for each in live(attempts) if each.stored <= min(asked)]
        attempt = min(earlier, key=lambda each: each.sent, default=attempt)
    return attempt.sent if attempt.timed else None
