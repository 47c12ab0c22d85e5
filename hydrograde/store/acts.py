"""The one transaction wrapper. An action only adds facts within it, and nobody has to remember what follows.

Triggers note each work that a fact touches. Before the commit those are assessed, the marks that moved go into their
history and into `course.moved`, and the files that show them are noted as owed.
"""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

from hydrograde.course.actors import INSTRUCTOR, Actor
from hydrograde.marks.assessment import Assessment, assess
from hydrograde.marks.facts import NEVER, EarlierMark
from hydrograde.marks.history import Change, Mark
from hydrograde.store import applied_settings, journal, mark_history
from hydrograde.store.cache import WHOLE_CLASS, renew_revision
from hydrograde.store.course import Course, stamp
from hydrograde.store.drawing_verdicts import Tries, judge_drawings
from hydrograde.store.manual_marks import end_earlier_mark, keep_earlier_mark
from hydrograde.store.owed_files import owe_results
from hydrograde.store.releases import note_shown
from hydrograde.store.students import details_of, present_id
from hydrograde.store.submissions import fill_in_answers
from hydrograde.store.tasks import is_present, present_holders, tasks
from hydrograde.store.works import Works
from variants.messages import Text, _

HANDED_IN = _("A work was handed in.")
BY_THE_SETTINGS = _("The settings were changed.")


class WouldMove(Exception):
    """Nothing was saved, since a person must first agree to these changes."""

    def __init__(self, changes: Sequence[Change]) -> None:
        super().__init__(changes)
        self.changes = changes
        self.token = hashlib.sha256(repr(changes).encode()).hexdigest()[:16]
        """An agreement that bears it is to these changes alone."""


@dataclass
class Act:
    """`reason` goes into the history of each mark; by default it is what the act told of that student, or of all."""

    reason: Text | None = None
    is_a_hand_in: bool = False
    """Nobody is asked about one."""
    tries: Tries | None = None
    before_commit: list[Callable[[], None]] = field(default_factory=list)
    moved: list[Change] = field(default_factory=list)


@contextmanager
def act(course: Course, actor: Actor, *, student: int | None = None) -> Iterator[Act]:
    """All or nothing, and one at a time. Students wait for it, so do nothing slow within.

    `student` is the one whom the act names, if it names one. Raises WouldMove if the course `asks_first`.
    """
    this, earlier, settings = Act(), len(course.happened), None
    try:
        with course.locked():
            course.refresh_settings()
            settings = course.settings
            _catch_up(course)
            earlier = len(course.happened)
            yield this
            if course.settings is not settings:
                applied_settings.apply(course, actor)
            this.moved = _Assessor(course, actor, this, course.happened[earlier:]).run()
            _ask_first(course, this, student)
            for step in this.before_commit:
                step()
    except BaseException:
        del course.happened[earlier:], course.to_journal[:]
        course.settings = settings or course.settings
        raise
    course.moved += this.moved
    journal.flush(course)


def catch_up(course: Course, *, with_settings: bool = True) -> None:
    """With what happens by itself: an upgrade, an edit of course.toml, and the passing of time."""
    query = """SELECT EXISTS (SELECT 1 FROM touched), EXISTS (SELECT 1 FROM assessments WHERE wakes <= ?)"""
    touched, woken = course.db.execute(query, [stamp()]).fetchone()
    if touched or (with_settings and (woken or applied_settings.differing(course))):
        with course.writing_if_it_can() as can:
            if can:
                with act(course, INSTRUCTOR):
                    pass


def _catch_up(course: Course) -> None:
    """Solutions that have opened by time alone count as shown from that moment, whatever the act then does."""
    woken = course.db.execute("SELECT student, assignment, wakes FROM assessments WHERE wakes <= ?", [stamp()])
    loaders: dict[str, Works] = {}
    for student, key, wakes in woken.fetchall():
        loaders[key] = loaders.get(key) or Works(course, key)
        if (work := loaders[key].assessment(student)) and is_present(course, student, key):
            for task in (each for each in work.facts.tasks if work.sees_solutions(each.identity)):
                note_shown(course, task.number, max(datetime.fromisoformat(wakes), work.solutions_open(task)))
        course.db.execute("INSERT INTO touched (student, assignment) VALUES (?, ?)", [student, key])
    applied_settings.apply(course, INSTRUCTOR)
    _Assessor(course, INSTRUCTOR, Act(BY_THE_SETTINGS), (), by_itself=True).run()


def _ask_first(course: Course, this: Act, student: int | None) -> None:
    weighty = (each.falls or (each.student != student and each.before is not None) for each in this.moved)
    if course.asks_first and not this.is_a_hand_in and any(weighty):
        question = WouldMove(this.moved)
        if question.token not in course.agreed:
            raise question


@dataclass
class _Assessor:
    course: Course
    actor: Actor
    act: Act
    happened: Sequence[tuple[int | None, Text]]
    by_itself: bool = False

    def run(self) -> list[Change]:
        course, touched = self.course, defaultdict[str, set[int]](set)
        query = "SELECT assignment, student, max(upgraded) FROM touched GROUP BY assignment, student"
        if not (rows := course.db.execute(query).fetchall()):
            return []
        if upgraded := {(student, key) for key, student, is_upgraded in rows if is_upgraded}:
            fill_in_answers(course)
        for key, student, _is_upgraded in rows:
            touched[key].add(student)
        changes = [each for key, students in touched.items() for each in self._assignment(key, students, upgraded)]
        course.db.execute("DELETE FROM touched")
        return changes

    def _assignment(self, key: str, touched: set[int], upgraded: set[tuple[int, str]]) -> Iterator[Change]:
        course, named = self.course, {student for student in touched if student > 0}
        if 0 in touched or not key:
            owe_results(course, 0, "")
        for student in (each for each in named if (each, key) not in upgraded):
            judge_drawings(course, student, key, self.act.tries)
        works, scores = Works(course, key), {}
        others = present_holders(course, key) if WHOLE_CLASS in touched else ()
        for student in sorted(named.union(others, *map(works.with_the_same_tasks, () if others else named))):
            work = works.assessment(student)
            if work and (student, key) in upgraded:
                work = self._upgraded(work)
            elif student in named:
                owe_results(course, student, key)
                renew_revision(course, student, key)
            # The mark of a work that is away is announced when it comes back.
            if work and (is_present(course, student, key) or (student, key) in upgraded):
                change = self._record(self._without_an_outworn_mark(work), is_owed=student in named)
                scores[student] = change.after
                yield from [change] * (change.before != change.after)
            elif student in named:
                course.db.execute(
                    "UPDATE assessments SET wakes = NULL WHERE (student, assignment) = (?, ?)", [student, key]
                )
        yield from self._merged(key, named, scores)

    def _merged(self, key: str, named: set[int], scores: dict[int, float | None]) -> Iterator[Change]:
        """An entry that was merged into another has that one's mark from now on."""
        course = self.course
        for student in sorted(named - scores.keys()):
            last, who = mark_history.last_assessed(course, student, key), details_of(course, student)
            if last and who and not tasks(course, key, student):
                course.db.execute("DELETE FROM assessments WHERE student = ? AND assignment = ?", [student, key])
                if (kept := present_id(course, student)) in scores and last.score not in (None, scores[kept]):
                    yield Change(student, who, key, last.score, scores[kept])

    def _upgraded(self, work: Assessment) -> Assessment:
        """An upgrade moves no mark."""
        score, _attempt = mark_history.last_in_history(self.course, work.student, work.assignment)
        earlier = EarlierMark(score, work.by_rules) if score != work.by_rules else None
        if earlier:
            keep_earlier_mark(self.course, work.student, work.assignment, earlier)
            work = assess(replace(work.facts, earlier=earlier), work.rules, work.now)
        if work.review:
            owe_results(self.course, work.student, work.assignment)
        return work

    def _without_an_outworn_mark(self, work: Assessment) -> Assessment:
        """An earlier release's mark ends once today's changes, unless a hand-in would lose by that."""
        if not (earlier := work.facts.earlier) or earlier.by_rules == work.by_rules:
            return work
        if self.act.is_a_hand_in and (work.by_rules or 0) < (earlier.score or 0):
            keep_earlier_mark(self.course, work.student, work.assignment, replace(earlier, by_rules=work.by_rules))
            return work
        end_earlier_mark(self.course, work.student, work.assignment)
        return assess(replace(work.facts, earlier=None), work.rules, work.now)

    def _record(self, work: Assessment, *, is_owed: bool) -> Change:
        course, student, key, now = self.course, work.student, work.assignment, datetime.now(UTC)
        opening = [(task, work.solutions_open(task)) for task in work.facts.tasks]
        for task in (task for task, opens in opening if opens <= work.now and is_present(course, student, key)):
            note_shown(course, task.number, now)
        wakes = min((opens for _task, opens in opening if work.now < opens < NEVER), default=None)
        assessed = mark_history.Assessed(
            work.mark, work.state, work.review, _summary(work), stamp(wakes) if wakes else None
        )
        last, in_history = (
            mark_history.last_assessed(course, student, key),
            mark_history.last_in_history(course, student, key),
        )
        if assessed != last:
            mark_history.save_assessed(course, student, key, assessed)
        if not is_owed and (not last or last.summary != assessed.summary):
            owe_results(course, student, key)
            renew_revision(course, student, key)
        change = Change(student, work.task.identity.student, key, last.score if last else in_history[0], work.mark)
        counted = work.counted.file.number if work.counted else None
        moves = change.before != change.after
        if moves or (last and in_history != (work.mark, counted)):
            mark = Mark(work.mark, counted, self._reason(student), now, self.act.is_a_hand_in and not self.act.reason)
            unseen = self.by_itself or (course.is_unattended and self.actor.is_staff and change.before is not None)
            mark_history.add_mark(course, self.actor, change, mark, unannounced=moves and unseen)
        return change

    def _reason(self, student: int) -> Text:
        if self.act.reason or self.act.is_a_hand_in:
            return self.act.reason or HANDED_IN
        told = (what for wanted in (student, None) for whose, what in self.happened[::-1] if whose == wanted)
        return next(told, BY_THE_SETTINGS)


def _summary(work: Assessment) -> str:
    attempts = [
        (number, each.mark, each.shares, work.rules.penalty(each.days_late), each.doubts, each.file.outdated)
        for number, each in work.attempts.items()
    ]
    shown = [work.sees_solutions(each.identity) for each in work.facts.tasks]
    counted = work.counted and work.counted.file.number
    parts = (work.mark, counted, work.doubts, work.reservations, attempts, shown, work.owed and work.rules.zone)
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16] if attempts or work.mark is not None else ""
