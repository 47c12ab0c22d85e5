"""The course's history: what was done, when, and by whom. Tasks, files and marks tell their own part of it."""

from dataclasses import dataclass
from datetime import datetime

from hydrograde.course.actors import INSTRUCTOR, Actor
from hydrograde.store.course import Course, stamp
from hydrograde.store.result_codec import text_from_json, text_to_json
from hydrograde.store.students import WITH_MERGED
from variants.messages import Text, _


@dataclass(frozen=True)
class Event:
    """`actor` is an `Actor`'s signature, or empty where the first release did not record it."""

    made: datetime
    actor: str
    student: int | None
    assignment: str | None
    what: Text


def add_event(course: Course, actor: Actor, student: int | None, what: Text, assignment: str | None = None) -> None:
    course.db.execute(
        "INSERT INTO events (made, actor, student, assignment, what) VALUES (?, ?, ?, ?, ?)",
        [stamp(), actor.signature, student, assignment, text_to_json(what)],
    )
    course.happened.append((student, what))


def events(course: Course, student: int | None = None) -> list[Event]:
    """Oldest first. A student's has what was done to their assignments for everyone, too."""
    whose, values = (f"student IN ({WITH_MERGED})", [student]) if student else ("1", [])
    common = f" OR (student IS NULL AND assignment IN (SELECT assignment FROM tasks WHERE {whose}))" if student else ""
    found = [
        Event(datetime.fromisoformat(made), actor, number, key, text_from_json(what))
        for made, actor, number, key, what in course.db.execute(
            f"SELECT made, actor, student, assignment, what FROM events WHERE {whose}{common} ORDER BY id", values * 2
        )
    ]
    query = f"SELECT issued, student, assignment FROM tasks WHERE {whose} ORDER BY id"
    for made, number, key in course.db.execute(query, values):
        found.append(Event(datetime.fromisoformat(made), INSTRUCTOR.signature, number, key, _("The task was issued.")))
    query = f"SELECT stored, actor, student, assignment, id, name FROM submissions WHERE {whose} AND NOT drawing_alone"
    query += (
        " UNION SELECT stored, actor, drawings.student, drawings.assignment, submission, name FROM drawings"
        f" JOIN submissions ON submissions.id = submission WHERE {'drawings.' * bool(student)}{whose} AND drawing_alone"
    )
    for made, actor, number, key, receipt, name in course.db.execute(f"{query} ORDER BY 5", values * 2):
        what = _("Receipt № {number}: {file} was received.", number=receipt, file=name.rpartition("/")[2])
        found.append(Event(datetime.fromisoformat(made), actor, number, key, what))
    query = f"SELECT made, actor, student, assignment, score, reason FROM marks WHERE {whose} ORDER BY id"
    for made, actor, number, key, score, reason in course.db.execute(query, values):
        what = _("Mark: {score}. {reason}", score="–" if score is None else score, reason=text_from_json(reason))
        found.append(Event(datetime.fromisoformat(made), actor, number, key, what))
    return sorted(found, key=lambda event: event.made)


def work_version(course: Course, student: int, assignment: str) -> str:
    """It changes with every attempt, mark and decision on a work."""
    query = "SELECT count(*), max(id) FROM {} WHERE student = ? AND assignment = ?"
    rows = (
        course.db.execute(query.format(table), [student, assignment]).fetchone()
        for table in ("events", "submissions", "marks")
    )
    return "-".join(f"{count}.{last or 0}" for count, last in rows)
