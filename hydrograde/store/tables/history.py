"""The course's history: what was done, when, and by whom. Tasks, files and marks tell their own part of it."""

from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from hydrograde.course.actors import INSTRUCTOR, Actor
from hydrograde.store.record.course import Course, stamp
from hydrograde.store.record.result_codec import text_from_json, text_to_json
from hydrograde.store.tables.students import WITH_MERGED
from variants.messages import Text, _


class Event(NamedTuple):
    """`actor` is an `Actor`'s signature, or empty where the first release did not record it."""

    made: datetime
    actor: str
    student: int | None
    assignment: str | None
    tell: Callable[..., Text]
    facts: Sequence[Any] = ()

    @property
    def what(self) -> Text:
        """An event is put in words when it is shown: a page shows few of a large course's events."""
        return self.tell(*self.facts)


def add_event(course: Course, actor: Actor, student: int | None, what: Text, assignment: str | None = None) -> None:
    course.db.execute(
        "INSERT INTO events (made, actor, student, assignment, what) VALUES (?, ?, ?, ?, ?)",
        [stamp(), actor.signature, student, assignment, text_to_json(what)],
    )
    course.happened.append((student, what))


def events(course: Course, student: int | None = None, latest: int = -1) -> list[Event]:
    """Oldest first. A student's has what was done to their assignments for everyone, too.

    With `latest`, older ones than so many may be left out.
    """
    whose = f"student IN ({WITH_MERGED})" if student else "1"
    common = f" OR (student IS NULL AND assignment IN (SELECT assignment FROM tasks WHERE {whose}))" if student else ""
    queries: dict[Callable[..., Text], str] = {
        text_from_json: f"SELECT made, actor, student, assignment, what FROM events WHERE {whose}{common} ORDER BY id",
        _issued: f"SELECT issued, '{INSTRUCTOR.signature}', student, assignment FROM tasks WHERE {whose} ORDER BY id",
        _received: f"""SELECT stored, actor, student, assignment, id, name FROM submissions
            WHERE {whose} AND NOT drawing_alone
            UNION SELECT stored, actor, drawings.student, drawings.assignment, submission, name FROM drawings
            JOIN submissions ON submissions.id = submission
            WHERE {"drawings." * bool(student)}{whose} AND drawing_alone
            UNION SELECT stored, actor, writeups.student, writeups.assignment, submission, name FROM writeups
            JOIN submissions ON submissions.id = submission
            WHERE {"writeups." * bool(student)}{whose} AND drawing_alone ORDER BY 5""",
        _marked: f"SELECT made, actor, student, assignment, score, reason FROM marks WHERE {whose} ORDER BY id",
    }
    found = (
        Event(datetime.fromisoformat(row[0]), row[1], row[2], row[3], tell, row[4:])
        for tell, query in queries.items()
        for row in course.db.execute(f"{query} DESC LIMIT ?", [*[student] * query.count("?"), latest]).fetchall()[::-1]
    )
    return sorted(found, key=lambda event: event.made)


def _issued() -> Text:
    return _("The task was issued.")


def _received(receipt: int, name: str) -> Text:
    return _("Receipt № {number}: {file} was received.", number=receipt, file=name.rpartition("/")[2])


def _marked(score: float | None, reason: str) -> Text:
    return _("Mark: {score}. {reason}", score="–" if score is None else score, reason=text_from_json(reason))


def last_change(course: Course) -> str:
    """When the record's latest event or file came, as it stamps times."""
    query = (
        "SELECT max(coalesce((SELECT max(made) FROM events), ''), coalesce((SELECT max(stored) FROM submissions), ''))"
    )
    return str(course.db.execute(query).fetchone()[0])


def work_version(course: Course, student: int, assignment: str) -> str:
    """A token that changes with every attempt, mark and decision on a work."""
    query = "SELECT count(*), max(id) FROM {} WHERE student = ? AND assignment = ?"
    rows = (
        course.db.execute(query.format(table), [student, assignment]).fetchone()
        for table in ("events", "submissions", "marks", "writeups")
    )
    return "-".join(f"{count}.{last or 0}" for count, last in rows)
