"""The instructor opens a timed sitting for a whole room, and sees whom they still have to talk to."""

import math
import secrets
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from enum import StrEnum

from hydrograde.course.actors import Actor
from hydrograde.course.defence import Seat, Sitting
from hydrograde.store.record.course import Course
from hydrograde.store.tables.defences import add_sitting, defence_scores, latest_seats, latest_sitting, set_closing
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.students import removed_ids, students
from hydrograde.store.tables.submissions import has_handed_in
from hydrograde.store.tables.tasks import holder_ids, require_issued
from hydrograde.store.transaction import act
from hydrograde.store.visible_students import VisibleStudents
from variants.messages import InputError, Text, _
from variants.students import Student, in_class_order

LONGEST_MINUTES, CODE_DIGITS = 180, 6


class Outcome(StrEnum):
    """The outcomes stand in the order in which the instructor needs them."""

    FAILED = "failed"
    ANSWERING = "answering"
    WAITING = "waiting"
    NO_WORK = "no_work"
    DEFENDED = "defended"


OUTCOME_WORDS = {
    Outcome.FAILED: _("to talk to"),
    Outcome.ANSWERING: _("answering"),
    Outcome.WAITING: _("not defended yet"),
    Outcome.NO_WORK: _("not handed in"),
    Outcome.DEFENDED: _("defended"),
}


@dataclass(frozen=True)
class Place:
    number: int
    student: Student
    outcome: Outcome
    defence: float | None
    seat: Seat | None

    @property
    def word(self) -> Text:
        return OUTCOME_WORDS[self.outcome]


@dataclass(frozen=True)
class Room:
    """`places` are in class order."""

    sitting: Sitting | None
    is_open: bool
    places: list[Place]

    def after(self, student: int) -> Place | None:
        """Whom to call next: those who failed the sitting, and then whoever has a work and no defence."""
        start = next((index + 1 for index, each in enumerate(self.places) if each.number == student), 0)
        order = [each for each in (*self.places[start:], *self.places[:start]) if each.number != student]
        return next(
            (each for wanted in (Outcome.FAILED, Outcome.WAITING) for each in order if each.outcome is wanted), None
        )


def open_sitting(course: Course, actor: Actor, key: str, minutes: float, *, more: bool = False) -> None:
    """A sitting that is open keeps its code, and ends that long from now, or so much `more`. 0 closes it."""
    actor.require_instructor()
    require_issued(course, key)
    if not 0 <= minutes <= LONGEST_MINUTES:
        raise InputError(_("A sitting lasts up to {limit} minutes.", limit=LONGEST_MINUTES))
    with act(course, actor):
        now, last = datetime.now(UTC), latest_sitting(course, key)
        if more and last and last.is_open(now):
            minutes = min(math.ceil(minutes + last.seconds_left() / 60), LONGEST_MINUTES)
        closes = now + timedelta(minutes=minutes)
        if last and last.is_open(now):
            set_closing(course, last.number, closes)
        elif minutes:
            add_sitting(course, key, f"{secrets.randbelow(10**CODE_DIGITS):0{CODE_DIGITS}}", closes)
        else:
            return
        what = _("A sitting is open for {minutes} min.", minutes=minutes) if minutes else _("The sitting was closed.")
        add_event(course, actor, None, what, key)


def room(course: Course, actor: Actor, key: str) -> Room:
    visible, now = VisibleStudents(course, actor), datetime.now(UTC)
    require_issued(course, key)
    sitting, seats, known = latest_sitting(course, key), latest_seats(course, key), students(course)
    scores, places = defence_scores(course, key), []
    for number in (
        each for each in holder_ids(course, key) - removed_ids(course) if visible.has(each) and each in known
    ):
        defence, seat = scores.get(number), seats.get(number)
        if seat and seat.replies is None and seat.sitting.is_open(now):
            outcome = Outcome.ANSWERING
        elif defence is not None:
            outcome = Outcome.DEFENDED
        else:
            has_work = has_handed_in(course, number, key)
            outcome = Outcome.FAILED if seat else Outcome.WAITING if has_work else Outcome.NO_WORK
        places.append(Place(number, known[number], outcome, defence, seat))
    places.sort(key=lambda each: (in_class_order(each.student), each.number))
    return Room(sitting, bool(sitting and sitting.is_open(now)), places)
