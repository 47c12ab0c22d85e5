"""Notices what has changed in course.toml, however it was changed, and which works are due a regrade."""

import json
from dataclasses import astuple

from hydrograde.course.actors import Actor
from hydrograde.store.record.cache import WHOLE_CLASS
from hydrograde.store.record.course import Course
from hydrograde.store.tables.deadlines import note_common_deadline
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.printouts import outdate_printouts
from hydrograde.store.tables.submissions import marking_fingerprint, note_graded_under, submissions
from hydrograde.store.tables.tasks import issued_assignments, present_holders
from variants.messages import _

OF_THE_FIRST_RELEASE = "?"


def differing(course: Course) -> dict[str, tuple[str, str]]:
    """The assignments whose settings the record has not seen, with the fingerprints of those that it last saw."""
    rows = course.db.execute("SELECT assignment, lateness, marking FROM applied")
    seen = {key: (rules, marking) for key, rules, marking in rows}
    return {key: before for key, before in seen.items() if before != _fingerprints(course, key)}


def start_applying(course: Course, assignment: str) -> None:
    """Within an act that issues it."""
    query = "INSERT OR IGNORE INTO applied (assignment, lateness, marking) VALUES (?, ?, ?)"
    course.db.execute(query, [assignment, *_fingerprints(course, assignment)])
    note_common_deadline(course, assignment, from_the_start=False)


def apply(course: Course, actor: Actor) -> None:
    """Within an act, which then assesses the classes concerned."""
    for key, (rules, marking) in differing(course).items():
        now = _fingerprints(course, key)
        course.db.execute("UPDATE applied SET lateness = ?, marking = ? WHERE assignment = ?", [*now, key])
        upgraded = course.db.execute("SELECT 1 FROM touched WHERE upgraded").fetchone()
        note_common_deadline(course, key, from_the_start=bool(upgraded))
        assess_again(course, key)
        if marking not in ("", now[1]):
            add_event(course, actor, None, _("The marking settings were changed."), key)
        if not upgraded and marking and (marking != now[1] or _on_the_sheet(rules) != _on_the_sheet(now[0])):
            for student in present_holders(course, key):  # Their sheets state these.
                outdate_printouts(course, student, key)
        for each in submissions(course, assignment=key) if rules == OF_THE_FIRST_RELEASE else ():
            if each.stored_result and each.stored_result.identity:
                note_graded_under(course, each.number, each.stored_result.identity.marking)


def assess_again(course: Course, key: str) -> None:
    """Within an act: the whole class of an assignment."""
    course.db.execute("INSERT INTO touched (student, assignment) VALUES (?, ?)", [WHOLE_CLASS, key])


def regrades_due(course: Course) -> list[str]:
    """The assignments with works that were marked under other settings than the present ones."""
    query = "SELECT 1 FROM submissions WHERE assignment = ? AND (marked_under < ? OR marked_under > ?)"
    keys = ((key, _fingerprints(course, key)[1]) for key in issued_assignments(course))
    return [key for key, now in keys if course.db.execute(query, [key, now, now]).fetchone()]


def _on_the_sheet(at_once: str) -> object:
    known = json.loads(at_once) if at_once.startswith("{") else None
    return known and (known.get("points", [])[1:], known.get("ways"), known.get("writeup"))


def _fingerprints(course: Course, assignment: str) -> tuple[str, str]:
    """The fingerprints of the settings that take effect at once, and of those that need a regrade."""
    rules = course.settings.rules(assignment)
    at_once: dict[str, object] = {
        "deadline": rules.deadline and rules.deadline.isoformat(),
        "zone": str(rules.zone),
        "attempts": rules.attempts,
        "points": [float(each) for each in (rules.late_penalty, rules.drawing_points, rules.defence_points)],
    }
    printed = {"head": [str(each) for each in astuple(rules.letterhead(None, rules.opens, rules.closes)) if each]}
    at_once |= (printed if printed["head"] else {}) | ({"short": True} if rules.printing == "short" else {})
    mailbox = course.settings.mail.imap_host and [course.settings.mail.address, rules.checks]
    at_once |= {"ways": [rules.selfcheck, mailbox]} if rules.selfcheck or mailbox else {}
    at_once |= {"writeup": rules.writeup_points} if rules.writeup_points else {}
    at_once |= {"worth": rules.points} if rules.points else {}
    return json.dumps(at_once), marking_fingerprint(course.settings.marking(assignment))
