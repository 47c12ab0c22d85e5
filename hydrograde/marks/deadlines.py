"""Which deadline a student has, how late a file is, and when handing in closes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo

from hydrograde.course.settings.rules import Rules
from hydrograde.course.submission import Clock, Submission
from hydrograde.marks.drawings import Drawing
from hydrograde.marks.facts import LONG_AGO, NEVER, Comment, Deadline, Facts, Part, Release, Scope
from hydrograde.marks.writeups import WriteUp

File = Submission | Drawing | WriteUp
PARTS = {Submission: Part.WORKBOOK, Drawing: Part.DRAWING, WriteUp: Part.WRITEUP}


def deadline_in_force(deadlines: Sequence[Deadline], *, own: bool = True) -> Deadline | None:
    """Choose among the deadlines of the assignment, the student's group and the student, given oldest first.

    It has no moment where the student keeps the lack of one. Without `own`, it is the one that their own hides.
    """
    last: dict[Scope, Deadline | None] = dict.fromkeys(Scope)
    apart = None
    for each in deadlines:
        last[each.scope] = each if each.moment else None
        if each.scope in (Scope.ISSUE, Scope.KEPT):
            apart = each if each.moment or each.scope is Scope.KEPT else None
        elif apart and each.moment and each.scope is not Scope.OWN:
            covers = each.scope is Scope.GROUP or (apart.scope is Scope.KEPT and not last[Scope.GROUP])
            apart = None if covers else apart
    return (last[Scope.OWN] if own else None) or apart or last[Scope.GROUP] or last[Scope.ASSIGNMENT]


def end_of(moment: datetime) -> datetime:
    """The first instant that is past a deadline, which lasts to the end of its minute."""
    return datetime.fromtimestamp(moment.timestamp() // 60 * 60 + 60, moment.tzinfo)


def days_after(due: datetime, sent: datetime, zone: tzinfo) -> int:
    """Days begun, by the zone's clocks: one on which they change is still one day."""
    if sent.timestamp() < (end := end_of(due)).timestamp():
        return 0
    start, came = (each.astimezone(zone).replace(tzinfo=None) for each in (end, sent))
    return max(1, (came - start) // timedelta(days=1) + 1)


def open_sendings_back(
    comments: Sequence[Comment], files: Sequence[Submission], drawings: Sequence[Drawing], writeups: Sequence[WriteUp]
) -> list[Comment]:
    """The sendings back that still wait for what they asked for."""
    came = {
        Part.WORKBOOK: [each.stored for each in files if each.is_an_attempt and each.is_surely_theirs],
        Part.DRAWING: [each.stored for each in drawings if each.can_be_read],
        Part.WRITEUP: [each.stored for each in writeups if not each.manuscript.is_blank],
    }
    came[Part.EITHER] = [stored for each in came.values() for stored in each]
    return [each for each in comments if each.asks and not any(stored > each.made for stored in came[each.asks])]


def sitting(rules: Rules, deadline: Deadline | None) -> tuple[datetime | None, datetime | None]:
    """When a student's class test opens and closes.

    A later deadline of their own or their group's lengthens it; or moves it, if it leaves room for a whole test.
    """
    opens, closes = rules.opens, rules.closes
    if not (closes and deadline and deadline.moment and deadline.scope is not Scope.ASSIGNMENT):
        return opens, closes
    if opens and (later := opens + (deadline.moment - closes)) >= closes:
        opens = later
    return opens, max(closes, deadline.moment)


def closing(release: Release | None, deadline: Deadline | None, owed: Sequence[Comment], rules: Rules) -> datetime:
    """When handing in closes. Only a release or a class test closes it. `owed` are the open sendings back."""
    last = sitting(rules, deadline)[1]
    if release is None and last is None:
        return NEVER
    is_extended = deadline and last != rules.closes
    dates = [(deadline.made, deadline.moment)] if deadline and deadline.moment and (not last or is_extended) else []
    dates += [(LONG_AGO, last)] if last else []
    dates += [(each.made, each.until) for each in owed]
    if release is None:
        return max(end_of(date) for _made, date in dates)
    return max([release.made, *(end_of(date) for made, date in dates if not release.at_once or made > release.made)])


@dataclass(frozen=True)
class Lateness:
    """How late the files of one work are."""

    facts: Facts
    deadline: datetime | None
    zone: tzinfo
    test_closes: datetime | None = None

    def is_after_the_test(self, file: File) -> bool:
        """Our own server takes nothing late, so what it took stands even if the test is then shortened."""
        if not (self.test_closes and file.timed) or (isinstance(file, Submission) and file.clock is Clock.SERVER):
            return False
        part = PARTS[type(file)]
        return file.sent >= end_of(max([self.test_closes, *(each.until for each in self.asked_for(file.stored, part))]))

    def of(self, file: File) -> int:
        """In days. A file with no time that can be trusted meets its date, so a correction is as late as the first."""
        part = PARTS[type(file)]
        if file.timed:
            return self.at(file.sent, file.stored, part)
        firsts = [self._first_hand_in(asked) for asked in self.asked_for(file.stored, part)]
        return min((self.of(first) if first else 0 for first in firsts), default=0)

    def at(self, sent: datetime, stored: datetime, part: Part) -> int:
        days = [days_after(self.deadline, sent, self.zone)] if self.deadline else []
        for asked in self.asked_for(stored, part):
            first = self._first_hand_in(asked)
            as_the_first = self.of(first) if first else days[0] if self.deadline else 0
            days.append(max(as_the_first, days_after(asked.until, sent, self.zone)))
        return min(days, default=0)

    def asked_for(self, stored: datetime, part: Part) -> Iterator[Comment]:
        """The sendings back that a file which arrives then answers."""
        return (each for each in self.facts.comments if each.asks in (part, Part.EITHER) and each.made < stored)

    def _first_hand_in(self, asked: Comment) -> File | None:
        any_kind: list[File] = [each for each in self.facts.files if not each.is_void and each.is_surely_theirs]
        any_kind += (*self.facts.drawings, *self.facts.writeups)
        before = [each for each in any_kind if each.stored <= asked.made]
        attempts = [each for each in before if isinstance(each, Submission) and each.is_an_attempt]
        return min(attempts or before, key=lambda each: (each.sent, each.stored), default=None)
