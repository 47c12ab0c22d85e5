"""What follows an act: the works that it touched are assessed, their marks recorded, and their files owed."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from hydrograde.course.actors import Actor
from hydrograde.marks.assessment import Assessment, assess
from hydrograde.marks.facts import NEVER, EarlierMark
from hydrograde.marks.history import Change, Mark
from hydrograde.store.after_migrations import fill_in_answers
from hydrograde.store.owed_files import owe_results
from hydrograde.store.record.cache import WHOLE_CLASS, renew_revision
from hydrograde.store.record.course import Course, stamp
from hydrograde.store.tables import mark_history
from hydrograde.store.tables.drawing_verdicts import Tries, judge_drawings
from hydrograde.store.tables.manual_marks import end_earlier_mark, keep_earlier_mark
from hydrograde.store.tables.printouts import outdate_printouts
from hydrograde.store.tables.releases import note_shown, was_ever_released
from hydrograde.store.tables.students import details_of, present_id
from hydrograde.store.tables.tasks import is_present, present_holders, related_assignments, tasks
from hydrograde.store.works import Works
from variants.messages import Text, _

HANDED_IN = _("A work was handed in.")
BY_THE_SETTINGS = _("The settings were changed.")


@dataclass
class Act:
    """`reason` goes into the history of each mark; by default it is what the act told of that student, or of all."""

    reason: Text | None = None
    is_a_hand_in: bool = False
    """Nobody is asked about one."""
    tries: Tries | None = None
    settings_text: str = ""
    """course.toml as it will be saved, if the act has changed it."""
    before_commit: list[Callable[[], None]] = field(default_factory=list)
    moved: list[Change] = field(default_factory=list)


@dataclass
class Assessor:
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
        for key in [each for own in touched for each in related_assignments(course, own)]:
            if was_ever_released(course, key):  # Its solutions may have waited for these works.
                touched[key].add(WHOLE_CLASS)
        changes = [each for key, students in touched.items() for each in self._assignment(key, students, upgraded)]
        course.db.execute("DELETE FROM touched")
        return changes

    def _assignment(self, key: str, touched: set[int], upgraded: set[tuple[int, str]]) -> Iterator[Change]:
        course, old = self.course, {student for student, each in upgraded if each == key}
        named = {student for student in touched if student > 0} - old
        if 0 in touched or not key:
            owe_results(course, 0, "")
        for student in named:
            judge_drawings(course, student, key, self.act.tries)
            self._owe(student, key)
        works, scores = Works(course, key), {}
        if WHOLE_CLASS in touched:
            others = set(present_holders(course, key))
        else:
            others = {other for student in named for other in works.with_the_same_tasks(student)}
        for student in sorted(old | named | others):
            if student in old:
                self._upgrade(works.assessment(student))
            elif not is_present(course, student, key):  # Its mark is announced when it comes back.
                mark_history.stop_waking(course, student, key)
            elif work := works.assessment(student):
                change = self._record(self._without_outdated_earlier_mark(work), is_owed=student in named)
                scores[student] = change.after
                yield from [change] * (change.before != change.after)
        yield from self._merged(key, named, scores)

    def _merged(self, key: str, named: set[int], scores: dict[int, float | None]) -> Iterator[Change]:
        """An entry that was merged into another has that one's mark from now on."""
        course = self.course
        for student in sorted(named - scores.keys()):
            last, who = mark_history.last_assessed(course, student, key), details_of(course, student)
            if last and who and not tasks(course, key, student):
                mark_history.forget_assessed(course, student, key)
                if (kept := present_id(course, student)) in scores and last.score not in (None, scores[kept]):
                    yield Change(student, who, key, last.score, scores[kept], course.assignments.title(key))

    def _upgrade(self, work: Assessment | None) -> None:
        """An upgrade moves no mark."""
        assert work is not None
        score, _attempt = mark_history.last_in_history(self.course, work.student, work.assignment)
        if score != work.by_rules:
            keep_earlier_mark(self.course, work.student, work.assignment, earlier := EarlierMark(score, work.by_rules))
            work = assess(replace(work.facts, earlier=earlier), work.rules, work.now)
        if work.review:
            self._owe(work.student, work.assignment)
        mark_history.save_assessed(self.course, work.student, work.assignment, self._noted(work))

    def _without_outdated_earlier_mark(self, work: Assessment) -> Assessment:
        """An earlier release's mark ends once today's changes, unless a hand-in would lose by that."""
        if not (earlier := work.facts.earlier) or earlier.by_rules == work.by_rules:
            return work
        if self.act.is_a_hand_in and (work.by_rules or 0) < (earlier.score or 0):
            keep_earlier_mark(self.course, work.student, work.assignment, replace(earlier, by_rules=work.by_rules))
            return work
        end_earlier_mark(self.course, work.student, work.assignment)
        return assess(replace(work.facts, earlier=None), work.rules, work.now)

    def _record(self, work: Assessment, *, is_owed: bool) -> Change:
        course, student, key = self.course, work.student, work.assignment
        assessed, last = self._noted(work), mark_history.last_assessed(course, student, key)
        if assessed != last:
            mark_history.save_assessed(course, student, key, assessed)
        if last and ":" in last.summary and not last.summary.startswith(_printed(work)):
            outdate_printouts(course, student, key)
        if not is_owed and (not last or last.summary != assessed.summary):
            self._owe(student, key)
        change = Change(
            student,
            work.task.identity.student,
            key,
            last.score if last else None,
            work.mark,
            course.assignments.title(key),
        )
        counted, moves = work.counted.file.number if work.counted else None, change.before != change.after
        if moves or mark_history.last_in_history(course, student, key) != (work.mark, counted):
            by_hand_in = self.act.is_a_hand_in and not self.act.reason
            mark = Mark(work.mark, counted, self._reason(student), work.now, by_hand_in)
            unseen = self.by_itself or (course.is_unattended and self.actor.is_staff and change.before is not None)
            mark_history.add_mark(course, self.actor, change, mark, unannounced=moves and unseen)
        return change

    def _noted(self, work: Assessment) -> mark_history.Assessed:
        """Solutions that the student can see count as shown from now on."""
        opening = {task.number: work.solutions_open(task) for task in work.facts.tasks}
        for task, opens in opening.items():
            if opens <= work.now and is_present(self.course, work.student, work.assignment):
                note_shown(self.course, task, work.now)
        wakes = min((opens for opens in opening.values() if work.now < opens < NEVER), default=None)
        return mark_history.Assessed(
            work.mark, work.state, work.review, _summary(work), stamp(wakes) if wakes else None
        )

    def _owe(self, student: int, key: str) -> None:
        owe_results(self.course, student, key)
        renew_revision(self.course, student, key)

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
    parts = (
        work.mark,
        counted,
        work.doubts,
        work.reservations,
        attempts,
        shown,
        work.owed and work.rules.zone,
        work.points,
    )
    return _printed(work) + (_digest(parts) if attempts or work.mark is not None else "")


def _printed(work: Assessment) -> str:
    """Stands for what the work's papers take from the settings and the deadlines."""
    return f"{_digest((work.letterhead, work.rules.printing))}:"


def _digest(parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]
