"""Keeps stored marks in step with the settings: lateness at once, and the rest by telling that a regrade is due."""

import hashlib
import json

from hydrograde.course.actors import INSTRUCTOR, Actor
from hydrograde.course.life import time_that_counts
from hydrograde.course.marks_in_force import Change
from hydrograde.course.submission import Submission
from hydrograde.store.comments import comments
from hydrograde.store.course import Course
from hydrograde.store.deadlines import rules_for
from hydrograde.store.drawing_verdicts import Tries, judge_drawings
from hydrograde.store.events import add_event
from hydrograde.store.mark_history import recount
from hydrograde.store.submissions import submissions
from hydrograde.store.tasks import issued_assignments
from hydrograde.store.unpublished import note_unpublished
from solutions.records.scoring import ACCURACY_POINTS
from variants.messages import Text, _

NEW_DEADLINE = _("The deadline or the late penalty was changed.")
NEW_SHARES = _("The points for the drawing or for the defence were changed.")


def reassess(
    course: Course, actor: Actor, student: int, assignment: str, reason: Text, tries: Tries | None = None
) -> Change | None:
    """Within a transaction: judge the lateness of every attempt again, and then the mark."""
    attempts = submissions(course, student=student, assignment=assignment)
    judge_lateness(course, student, assignment, attempts)
    judge_drawings(course, student, assignment, attempts, tries)
    return recount(course, actor, student, assignment, reason)


def judge_lateness(course: Course, student: int, assignment: str, attempts: list[Submission]) -> None:
    rules, said = rules_for(course, student, assignment), comments(course, student, assignment)
    for each in attempts:
        time = time_that_counts(each, attempts, said)
        values = [rules.penalty(time), bool(rules.days_late(time)), each.number]
        course.db.execute("UPDATE submissions SET penalty = ?, late = ? WHERE id = ?", values)


def note_marked(course: Course, number: int, assignment: str) -> None:
    """A work has been marked under this process's settings. If the record has seen others since, it will catch up."""
    lateness, marking = _fingerprints(course, assignment)
    course.db.execute("UPDATE submissions SET marked_under = ? WHERE id = ?", [marking, number])
    course.db.execute(
        "INSERT INTO applied (assignment, lateness, marking) VALUES (?, ?, ?)"
        " ON CONFLICT (assignment) DO UPDATE SET lateness = '' WHERE lateness != excluded.lateness",
        [assignment, lateness, marking],
    )


def apply_settings(course: Course, actor: Actor = INSTRUCTOR) -> list[Change]:
    """Act on whatever has changed in course.toml, however it was changed."""
    query = "SELECT assignment, lateness, marking FROM applied"
    applied = {key: (lateness, marking) for key, lateness, marking in course.db.execute(query)}
    changes: list[Change] = []
    for key, (lateness, marking) in applied.items():
        if (lateness, marking) != _fingerprints(course, key) and course.is_writable:
            with course.transaction():
                changes += apply_to(course, actor, key)
    return changes


def apply_to(course: Course, actor: Actor, assignment: str) -> list[Change]:
    """Within a transaction."""
    query = "SELECT lateness, marking FROM applied WHERE assignment = ?"
    before, now = course.db.execute(query, [assignment]).fetchone(), _fingerprints(course, assignment)
    if before in (None, now):
        return []
    course.db.execute("UPDATE applied SET lateness = ?, marking = ? WHERE assignment = ?", [*now, assignment])
    query = "SELECT DISTINCT student FROM submissions WHERE assignment = ? AND student IS NOT NULL"
    students = [student for (student,) in course.db.execute(query, [assignment])]
    for student in students if before[0] != "?" else ():
        note_unpublished(course, student, assignment)
    if before[1] not in ("", now[1]):
        add_event(course, actor, None, _("The marking settings were changed."), assignment)
    if before[0] == "?":
        _adopt_first_release(course, assignment)
    elif before[0] != now[0]:
        same_shares = before[0].partition(", [")[2] == now[0].partition(", [")[2]
        reason = NEW_DEADLINE if same_shares else NEW_SHARES
        return list(filter(None, [reassess(course, actor, student, assignment, reason) for student in students]))
    return []


def regrades_due(course: Course) -> list[str]:
    """The assignments with works that were marked under other settings than the present ones."""
    query = "SELECT 1 FROM submissions WHERE assignment = ? AND (marked_under < ? OR marked_under > ?)"
    keys = ((key, _fingerprints(course, key)[1]) for key in issued_assignments(course))
    return [key for key, now in keys if course.db.execute(query, [key, now, now]).fetchone()]


def is_due(course: Course, submission: Submission) -> bool:
    key = submission.assignment
    return key is not None and submission.marked_under not in (None, _fingerprints(course, key)[1])


def settings_digest(course: Course, assignment: str) -> str:
    """Of all in course.toml that bears on how a work stands."""
    return hashlib.sha256(repr(_fingerprints(course, assignment)).encode()).hexdigest()[:16]


def _adopt_first_release(course: Course, assignment: str) -> None:
    """No score changes. A work whose stored marking or penalty is not what the settings give is due a regrade."""
    rules, now = course.settings.rules(assignment), _fingerprints(course, assignment)[1]
    for each in submissions(course, assignment=assignment):
        identity = each.as_marked and each.as_marked.identity
        same = (
            identity
            and identity.marking == course.settings.marking(assignment)
            and rules.penalty(each.sent) == each.penalty
        )
        values = [now if same else "earlier", bool(each.penalty or rules.days_late(each.sent)), each.number]
        course.db.execute("UPDATE submissions SET marked_under = ?, late = ? WHERE id = ?", values)


def _fingerprints(course: Course, assignment: str) -> tuple[str, str]:
    """Of the settings that take effect at once, and of those that need a regrade."""
    rules, marking = course.settings.rules(assignment), course.settings.marking(assignment)
    lateness: list[object] = (
        [rules.deadline.timestamp(), str(rules.zone), float(rules.late_penalty)]
        if rules.deadline
        else [str(rules.zone), float(rules.late_penalty)]
    )
    lateness += [[rules.drawing_points, rules.defence_points]] if rules.drawing_points or rules.defence_points else []
    settings = [
        marking.tolerance,
        marking.reading_divisions,
        marking.carried_credit,
        dict(marking.tolerances),
        dict(marking.weights),
        *([marking.accuracy_points] if marking.accuracy_points != ACCURACY_POINTS else []),
    ]
    return json.dumps(lateness), json.dumps([*settings, rules.attempts], sort_keys=True)


def follow_group(course: Course, actor: Actor, student: int) -> None:
    """Within a transaction, after a student has moved: their new group may have deadlines of its own."""
    for (key,) in course.db.execute("SELECT DISTINCT assignment FROM deadlines WHERE student IS NULL").fetchall():
        reassess(course, actor, student, key, _("The student's new group has another deadline."))
