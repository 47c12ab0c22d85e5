"""The one function that decides a work's state, mark and lateness, and what its student may see and do.

docs/rules.md states its rules, and `reasons.py` puts its answers in words.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum
from functools import cached_property
from itertools import groupby

from hydrograde.course.settings.rules import Rules
from hydrograde.course.submission import Clock, Submission, answered
from hydrograde.marks import writeups
from hydrograde.marks.deadlines import File, Lateness, closing, deadline_in_force, end_of, open_sendings_back, sitting
from hydrograde.marks.drawings import Drawing, credit, doubtful, of_task
from hydrograde.marks.facts import NEVER, Comment, Deadline, Extent, Facts, HeldTask, Part
from hydrograde.marks.shares import Shares, curves_to_draw, shares_of
from solutions.assignments import task_of
from solutions.records.identity import Identity
from solutions.records.letterhead import Letterhead
from solutions.records.scoring import score


class State(StrEnum):
    MISSING = "missing"
    GRADED = "graded"
    REVIEW = "review"
    SENT_BACK = "sent_back"
    DEFENDED = "defended"


class Doubt(StrEnum):
    """Why a person must look. The first five are of one attempt, and the others of the whole work."""

    UNSURE = "unsure"
    AFTER_MANUAL_MARK = "after_manual_mark"
    EARLIER_TASK = "earlier_task"
    TWO_WORKBOOKS = "two_workbooks"
    EXCLUDED = "after_solutions"
    DRAWING = "drawing"
    HIDDEN_RESULT = "hidden_result"
    EARLIER_RULES = "earlier_rules"


class Reservation(StrEnum):
    """Why a mark is not final."""

    DEFENCE = "defence"
    WRITEUP = "writeup"
    REVIEW = "review"
    SENT_BACK = "sent_back"
    REGRADE = "regrade"
    MOODLE_TIME = "moodle_time"


class Hold(StrEnum):
    """Why a mark may not go to its student yet, by a letter or through Moodle."""

    DRAWING = "drawing"
    WRITEUP = "writeup"
    REVIEW = "review"
    REGRADE = "regrade"
    MOODLE_TIME = "moodle_time"
    NO_CHECKS = "no_checks"


@dataclass(frozen=True)
class Attempt:
    """A file as it stands. `score` is the workbook's, less its penalty, and `mark` is what the work would get by it."""

    file: Submission
    days_late: int
    score: float | None
    shares: Shares
    excluded: bool
    """It came after the solutions or the test, or its sender is in doubt, and it has not been accepted."""
    withheld: bool
    """Its student may not see its verdicts yet."""
    doubts: tuple[Doubt, ...] = ()

    @property
    def mark(self) -> float | None:
        return None if self.score is None else self.shares.mark(self.score)

    @property
    def can_count(self) -> bool:
        return self.file.is_an_attempt and self.score is not None and not self.excluded


@dataclass(frozen=True)
class Assessment:
    """`attempts` has every file, by its number and in order of time. `by_rules` is the mark but for an earlier one."""

    facts: Facts
    rules: Rules
    now: datetime
    state: State
    mark: float | None
    by_rules: float | None
    shares: Shares
    attempts: Mapping[int, Attempt]
    counted: Attempt | None
    doubts: tuple[Doubt, ...]
    doubtful_drawings: Sequence[Drawing]
    reservations: tuple[Reservation, ...]
    deadline: Deadline | None
    owed: Sequence[Comment]
    """The sendings back that are open."""
    closes: datetime
    checks_left: int
    penalty_now: float
    """The share of its score that a workbook, or the drawing that is asked for, would lose if it came now."""

    @property
    def task(self) -> HeldTask:
        return self.facts.tasks[-1]

    @property
    def student(self) -> int:
        return self.task.identity.student_id

    @property
    def assignment(self) -> str:
        return self.task.identity.assignment

    @property
    def variant(self) -> str:
        """The variant of the attempt that earned the mark, even if the student has had another task since."""
        return _task_of(self.counted, self.facts).variant

    @property
    def written_task(self) -> Identity:
        """The task whose written parts are marked: the mark's while it has any waiting, or the latest write-up's."""
        facts, counted = self.facts, _task_of(self.counted, self.facts)
        is_waiting = writeups.unmarked(facts.writeups, facts.part_marks, counted)
        return counted if is_waiting or not facts.writeups else facts.writeups[-1].identity

    @property
    def due(self) -> datetime | None:
        return self.deadline.moment if self.deadline else None

    @property
    def overdue(self) -> bool:
        return self.due is not None and end_of(self.due) <= self.now

    @property
    def not_yet_due(self) -> bool:
        dates = filter(None, (self.due, self.test_closes, *(each.until for each in self.owed)))
        return self.mark is None and self.can_hand_in and any(self.now < end_of(each) for each in dates)

    @property
    def opens(self) -> datetime | None:
        return sitting(self.rules, self.deadline)[0]

    @property
    def test_closes(self) -> datetime | None:
        return sitting(self.rules, self.deadline)[1]

    @property
    def is_hidden(self) -> bool:
        """Its class test has not opened, so its student may not have the task. A retake's waits for its time."""
        if self.opens is None:
            return False
        given = max((each.replaced for each in self.facts.tasks[:-1]), default=None)
        return self.now < self.opens or (given is not None and self.closes <= given and not self.task.release)

    @property
    def letterhead(self) -> Letterhead:
        return self.rules.letterhead(None if self.due == self.test_closes else self.due, self.opens, self.test_closes)

    @property
    def points(self) -> float | None:
        """The mark out of what the assignment is worth, if it is worth a number of points."""
        return round(self.mark * self.rules.points / 100, 2) if self.mark is not None and self.rules.points else None

    @property
    def late(self) -> bool:
        return bool(self.counted and self.counted.days_late)

    @property
    def manual(self) -> bool:
        return bool(self.facts.manual)

    @property
    def set_by_hand(self) -> bool:
        """No attempt's score goes into the mark."""
        return any(each.extent is not Extent.STEP for each in self.facts.manual)

    @property
    def review(self) -> bool:
        return bool(self.doubts)

    @property
    def regrade_due(self) -> bool:
        return Reservation.REGRADE in self.reservations

    @property
    def defence(self) -> float | None:
        return self.facts.defence.score if self.facts.defence else None

    @property
    def can_hand_in(self) -> bool:
        return self.now < self.closes

    @property
    def can_check(self) -> bool:
        return bool(self.checks_left) or self.sees_solutions()

    @property
    def withheld(self) -> bool:
        return any(each.withheld and not each.file.is_void for each in self.attempts.values())

    @property
    def hold(self) -> Hold | None:
        is_early = self.mark is None and self.shares.drawing and self.doubtful_drawings
        holds = {
            Hold.DRAWING: Doubt.DRAWING in self.doubts or is_early,
            Hold.REVIEW: self.review,
            Hold.WRITEUP: Reservation.WRITEUP in self.reservations,
            Hold.REGRADE: self.regrade_due,
            Hold.MOODLE_TIME: Reservation.MOODLE_TIME in self.reservations,
            Hold.NO_CHECKS: self.withheld and not self.set_by_hand,
        }
        return next((hold for hold, applies in holds.items() if applies), None)

    def solutions_open(self, task: HeldTask) -> datetime:
        return max(self.closes, task.others_close) if task.release else NEVER

    def sees_solutions(self, identity: Identity | None = None) -> bool:
        """Whether the solutions of one of the student's tasks are open; by default the present one."""
        task = self.facts.task(identity) if identity else self.task
        return task is not None and self.solutions_open(task) <= self.now

    @cached_property
    def for_its_student(self) -> "Assessment":
        """Nothing in it depends on how a withheld attempt went."""
        return assess(self.facts, self.rules, self.now, for_student=True) if self.withheld else self


def assess(facts: Facts, rules: Rules, now: datetime, *, for_student: bool = False) -> Assessment:
    deadline = deadline_in_force(facts.deadlines)
    lateness = Lateness(facts, deadline.moment if deadline else None, rules.zone, sitting(rules, deadline)[1])
    drawings = [replace(each, after_solutions=_came_too_late(each, lateness)) for each in facts.drawings]
    if drawings:
        lateness = replace(lateness, facts=(facts := replace(facts, drawings=drawings)))
    owed = open_sendings_back(facts.comments, facts.files, drawings, facts.writeups)
    closes = closing(facts.tasks[-1].release, deadline, owed, rules)

    attempts = [_attempt(each, rules, lateness, now, is_open=now < closes) for each in facts.files]
    attempts.sort(key=lambda each: (*_hand_in(each), each.file.number))
    attempts = _without_doubtful_letters(attempts, rules)
    candidates = [each for each in attempts if each.can_count and not (for_student and each.withheld)]
    number = _that_counts(candidates, rules)
    rivals = _in_last_hand_in(candidates) if rules.attempts == "last" else ()
    judged = {
        each.file.number: replace(each, doubts=tuple(_doubts_of(each, facts, rivals, for_student))) for each in attempts
    }
    counted = judged.get(number)

    shares = counted.shares if counted else _shares(facts.tasks[-1].identity, rules, lateness)
    final, workbook = facts.manual_mark(Extent.FINAL), facts.manual_mark(Extent.WORKBOOK)
    by_rules = final.score if final else shares.mark(workbook.score) if workbook else counted.mark if counted else None
    hidden = for_student and any(each.withheld for each in attempts)
    mark = facts.earlier.score if facts.earlier and not hidden else by_rules

    undecided = doubtful(drawings)
    of_the_work = {
        Doubt.DRAWING: shares.drawing and undecided and by_rules is not None and not final,
        Doubt.HIDDEN_RESULT: final and any(at > max(final.made, final.confirmed) for at in _results(facts, shares)),
        Doubt.EARLIER_RULES: facts.earlier and not facts.earlier.accepted,
    }
    doubts = (
        *dict.fromkeys(doubt for each in judged.values() for doubt in each.doubts),
        *(doubt for doubt, holds in of_the_work.items() if holds),
    )
    awaited = any(each.clock is Clock.AWAITED for each in facts.attempts)
    reservations = {
        Reservation.DEFENCE: shares.defence and mark is not None and not facts.defence and not final,
        Reservation.WRITEUP: shares.writeup
        and mark is not None
        and not final
        and writeups.unmarked(facts.writeups, facts.part_marks, _task_of(counted, facts)),
        Reservation.REVIEW: doubts,
        Reservation.SENT_BACK: owed,
        Reservation.REGRADE: any(each.outdated for each in facts.files),
        Reservation.MOODLE_TIME: awaited and lateness.deadline and not (final or workbook),
    }
    asked = next((it for it in (Part.DRAWING, Part.WRITEUP) if {each.asks for each in owed} == {it}), Part.WORKBOOK)
    return Assessment(
        facts,
        rules,
        now,
        _state(facts, mark, sent_back=bool(owed), review=bool(doubts)),
        mark,
        by_rules,
        shares,
        judged,
        counted,
        doubts,
        undecided,
        tuple(reservation for reservation, holds in reservations.items() if holds),
        deadline,
        owed,
        closes,
        _checks_left(facts, rules),
        rules.penalty(lateness.at(now, NEVER, asked)),
    )


def _state(facts: Facts, mark: float | None, *, sent_back: bool, review: bool) -> State:
    if sent_back:
        return State.SENT_BACK
    if review:
        return State.REVIEW
    return State.MISSING if mark is None else State.DEFENDED if facts.defence else State.GRADED


# One attempt


def _attempt(file: Submission, rules: Rules, lateness: Lateness, now: datetime, *, is_open: bool) -> Attempt:
    facts, days = lateness.facts, lateness.of(file)
    identity = file.stored_result.identity if file.stored_result and file.student else None
    points, is_a_strangers = _points(file, facts), file.clock is Clock.MAIL_FROM_A_STRANGER
    return Attempt(
        file,
        days,
        None if points is None else round(points * (1 - rules.penalty(days)), 1),
        _shares(identity, rules, lateness) if identity else Shares(),
        excluded=file.is_an_attempt and not file.admitted and (is_a_strangers or _came_too_late(file, lateness)),
        withheld=is_open and (_is_withheld(file, lateness, now) or (is_a_strangers and not file.admitted)),
    )


def step_shares(facts: Facts) -> dict[str, float]:
    """The shares of their points that steps have been given by hand."""
    return {each.step: each.score / 100 for each in facts.manual if each.extent is Extent.STEP}


def _points(file: Submission, facts: Facts) -> float | None:
    result = file.stored_result
    if result is None or (identity := result.identity) is None or result.score is None:
        return None
    if (by_hand := step_shares(facts)) and (identity.outline or (file.result and file.result.step_results)):
        return score(result.step_results, identity.outline or task_of(identity).method, identity.marking, by_hand)
    return result.score


def _shares(identity: Identity, rules: Rules, lateness: Lateness) -> Shares:
    facts = lateness.facts
    shares = _earned(shares_of(rules, identity), identity, facts, lambda each: rules.penalty(lateness.of(each)))
    if shares.drawing or shares.writeup:
        on_time = _earned(shares, identity, facts, lambda _each: 0)
        shares = replace(shares, lost_for_lateness=round(on_time.mark(0) - shares.mark(0), 1))
    return shares


def _earned(shares: Shares, identity: Identity, facts: Facts, penalty: Callable[[File], float]) -> Shares:
    if shares.drawing and (drawn := of_task(facts.drawings, identity)):
        shares = replace(shares, drawn=credit(drawn, curves_to_draw(identity), penalty))
    if shares.writeup and facts.part_marks:
        shares = replace(shares, written=writeups.credit(facts.writeups, facts.part_marks, identity, penalty))
    return replace(shares, defended=facts.defence.score / 100) if shares.defence and facts.defence else shares


def _came_too_late(file: Submission | Drawing, lateness: Lateness) -> bool:
    """After its class test; or after the solutions, unless its arrival or a trusted time shows that it came earlier."""
    if lateness.is_after_the_test(file):
        return True
    facts = lateness.facts
    if not any(each.shown for each in facts.tasks):
        return False
    identity = file.identity if isinstance(file, Drawing) else file.stored_result and file.stored_result.identity
    task = facts.task(identity) if identity else None
    return bool(task and task.shown and min(file.sent, file.stored) > task.shown)


def _is_withheld(file: Submission, lateness: Lateness, now: datetime) -> bool:
    """Handing in must not be a way round the limit on checks."""
    facts = lateness.facts
    if not (file.sent_by_student and file.stored_result and file.answers):
        return False
    if any(each.answers == file.answers for each in facts.checks):
        return False
    dates = filter(None, (lateness.deadline, *(each.until for each in lateness.asked_for(file.stored, Part.WORKBOOK))))
    shown_from = max((end for end in map(end_of, dates) if file.sent < end), default=NEVER)
    return now < shown_from and not _was_sent_back(file, facts) and bool(answered(file.stored_result))


def is_for_an_earlier_task(file: Submission, facts: Facts) -> bool:
    """The file arrived when the student had already been given another task."""
    identity = file.stored_result.identity if file.stored_result and facts.tasks[1:] else None
    return bool(identity and (task := facts.task(identity)) and task.replaced < file.stored)


def _was_sent_back(file: Submission, facts: Facts) -> bool:
    return any(each.made >= file.stored for each in facts.sendings_back)


def _doubts_of(attempt: Attempt, facts: Facts, rivals: Sequence[int], for_student: bool) -> Iterator[Doubt]:
    file = attempt.file
    if file.is_unsure and not (for_student and attempt.withheld):
        yield Doubt.UNSURE
    if not file.is_an_attempt or _was_sent_back(file, facts):
        return
    if not file.reviewed and any(each.made < file.stored for each in facts.manual):
        yield Doubt.AFTER_MANUAL_MARK
    if not file.reviewed and is_for_an_earlier_task(file, facts):
        yield Doubt.EARLIER_TASK
    if not file.reviewed and file.number in rivals:
        yield Doubt.TWO_WORKBOOKS
    whole = (each for each in facts.manual if each.extent is not Extent.STEP)
    tells_a_score = for_student and attempt.withheld and file.clock is Clock.MAIL_BY_ADDRESS
    if attempt.excluded and not tells_a_score and not any(each.made >= file.stored for each in whole):
        yield Doubt.EXCLUDED


# The whole work


def _hand_in(attempt: Attempt) -> tuple[datetime, datetime]:
    """What the files of one hand-in share, and what puts hand-ins in order."""
    return attempt.file.sent, attempt.file.stored


def _best(attempts: Sequence[Attempt]) -> Attempt:
    return max(attempts[::-1], key=lambda each: (each.mark, -each.days_late))


def _that_counts(candidates: Sequence[Attempt], rules: Rules) -> int:
    """The number of the attempt that counts, or 0."""
    if not candidates or rules.attempts == "best":
        return _best(candidates).file.number if candidates else 0
    counted, sent_before = candidates[0], set[str]()
    for _when, group in groupby(candidates, _hand_in):
        files, to_beat = list(group), counted.mark or 0
        if new := [each for each in files if each.file.answers not in sent_before or (each.mark or 0) >= to_beat]:
            counted = _best(new)
        sent_before |= {each.file.answers for each in files}
    return counted.file.number


def _without_doubtful_letters(attempts: Sequence[Attempt], rules: Rules) -> list[Attempt]:
    """Anyone can write from a student's address, so such a letter lowers no mark until it is accepted."""
    judged: dict[int, Attempt] = {}
    for each in attempts:
        if rules.attempts == "last" and each.file.clock is Clock.MAIL_BY_ADDRESS and not each.file.admitted:
            before = judged.get(_that_counts([it for it in judged.values() if it.can_count], rules))
            is_worse = before and each.can_count and (each.mark or 0) < (before.mark or 0)
            each = replace(each, excluded=True) if is_worse else each
        judged[each.file.number] = each
    return list(judged.values())


def _in_last_hand_in(candidates: Sequence[Attempt]) -> list[int]:
    """The files of the last hand-in, if nothing tells which of them was meant."""
    last = [each.file for each in candidates if _hand_in(each) == _hand_in(candidates[-1])]
    return [each.number for each in last] if len({each.answers for each in last}) > 1 else []


def _task_of(counted: Attempt | None, facts: Facts) -> Identity:
    result = counted.file.stored_result if counted else None
    return (result and result.identity) or facts.tasks[-1].identity


def _results(facts: Facts, shares: Shares) -> Iterator[datetime]:
    """When each thing came that earns points beside the workbook."""
    for drawing in facts.drawings if shares.drawing else ():
        yield from filter(None, (drawing.stored, drawing.decided))
    if shares.writeup:
        yield from (each.stored for each in facts.writeups if not each.manuscript.is_blank)
        yield from (each.made for each in facts.part_marks)
    if shares.defence and facts.defence:
        yield facts.defence.made


def _checks_left(facts: Facts, rules: Rules) -> int:
    """Sending a work back, voiding an attempt or a new task gives a fresh allowance."""
    voided = (each.last_check for each in facts.files if each.voided is not None)
    given_back = max([0, *voided, *(each.last_check for each in facts.sendings_back)])
    on_this_task = (each for each in facts.checks if each.variant in ("", facts.tasks[-1].identity.variant))
    return max(0, int(rules.checks) - sum(each.number > given_back for each in on_this_task))


def part_to_ask_for(work: Assessment, step: str) -> Part:
    """What a sending back asks for, if the instructor does not say.

    A photo must not end one that was plainly for the workbook.
    """
    identity, facts = work.task.identity, work.facts
    curves, parts = curves_to_draw(identity), writeups.parts_to_write(identity)
    if step or not (curves or parts):
        return Part.WORKBOOK
    drawn = of_task(facts.drawings, identity)
    lacks_a_curve = bool(curves and (drawn or work.rules.drawing_points)) and credit(drawn, curves, lambda _each: 0) < 1
    is_written = bool(parts and (facts.writeups or work.rules.writeup_points))
    lacks_a_part = is_written and writeups.credit(facts.writeups, facts.part_marks, identity, lambda _each: 0) < 1
    flawless = work.counted is not None and _points(work.counted.file, facts) == 100
    return Part.EITHER if lacks_a_curve or lacks_a_part or flawless else Part.WORKBOOK
