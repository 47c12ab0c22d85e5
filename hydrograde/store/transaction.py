"""The one transaction wrapper. An action only adds facts within it, and nobody has to remember what follows.

Triggers note each work that a fact touches. Before the commit those are assessed, the marks that moved go into their
history and into `course.moved`, and the files that show them are noted as owed.
"""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from functools import cache, partial

from hydrograde.course.actors import INSTRUCTOR, Actor
from hydrograde.marks.history import Change
from hydrograde.store import applied_settings
from hydrograde.store.assessing import BY_THE_SETTINGS, Act, Assessor
from hydrograde.store.record import journal
from hydrograde.store.record.course import Course, stamp
from hydrograde.store.tables.releases import note_shown
from hydrograde.store.tables.tasks import is_present
from hydrograde.store.works import Works


class WouldMove(Exception):
    """Nothing was saved, since a person must first agree to these changes."""

    def __init__(self, changes: Sequence[Change]) -> None:
        super().__init__(changes)
        self.changes = changes
        self.token = hashlib.sha256(repr(changes).encode()).hexdigest()[:16]
        """An agreement that bears it is to these changes alone."""


@contextmanager
def act(course: Course, actor: Actor, *, student: int | None = None) -> Iterator[Act]:
    """An act holds whole or not at all, and one runs at a time. Students wait for it, so do nothing slow within.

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
            this.moved = Assessor(course, actor, this, course.happened[earlier:]).run()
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
    """Catch up with what happens by itself: an upgrade, an edit of course.toml, and the passing of time."""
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
    works_of = cache(partial(Works, course))
    for student, key, wakes in woken.fetchall():
        if (work := works_of(key).assessment(student)) and is_present(course, student, key):
            for task in (each for each in work.facts.tasks if work.sees_solutions(each.identity)):
                note_shown(course, task.number, max(datetime.fromisoformat(wakes), work.solutions_open(task)))
        course.db.execute("INSERT INTO touched (student, assignment) VALUES (?, ?)", [student, key])
    applied_settings.apply(course, INSTRUCTOR)
    Assessor(course, INSTRUCTOR, Act(BY_THE_SETTINGS), (), by_itself=True).run()


def _ask_first(course: Course, this: Act, student: int | None) -> None:
    weighty = (each.falls or (each.student != student and each.before is not None) for each in this.moved)
    if course.asks_first and not this.is_a_hand_in and any(weighty):
        question = WouldMove(this.moved)
        if question.token not in course.agreed:
            raise question
