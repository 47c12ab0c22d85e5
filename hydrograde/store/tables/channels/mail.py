"""The letters that have gone to each student, and those that were taken from the mailbox."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from enum import StrEnum

from hydrograde.marks.facts import LONG_AGO
from hydrograde.store.record.course import Course, stamp
from hydrograde.store.record.result_codec import text_from_json, text_to_json
from hydrograde.store.tables.students import WITH_MERGED, present_id
from variants.messages import Text

RESEND = "resend"
"""In place of a content: the letter is to go again, and has not gone yet."""


@dataclass(frozen=True)
class LastLetter:
    """`content` is a fingerprint, and is empty if there was no letter."""

    content: str = ""
    confirmed: bool = True
    made: datetime = LONG_AGO


def last_letter(course: Course, student: int, topic: str) -> LastLetter:
    query = f"SELECT content, confirmed, made FROM letters WHERE student IN ({WITH_MERGED}) AND topic = ?"
    row = course.db.execute(f"{query} ORDER BY id DESC", [student, topic]).fetchone()
    return LastLetter(row[0], bool(row[1]), datetime.fromisoformat(row[2])) if row else LastLetter()


def drop_resend(course: Course, student: int, topic: str) -> None:
    course.db.execute("DELETE FROM letters WHERE student = ? AND topic = ? AND content = ?", [student, topic, RESEND])


def begin_letter(course: Course, student: int, topic: str, content: str) -> int:
    query = "INSERT INTO letters (student, topic, content, confirmed, made) VALUES (?, ?, ?, 0, ?)"
    return course.db.execute(query, [student, topic, content, stamp()]).lastrowid or 0


def confirm_letter(course: Course, number: int) -> None:
    course.db.execute("UPDATE letters SET confirmed = 1 WHERE id = ?", [number])


def cancel_letter(course: Course, number: int) -> None:
    """The server has said that it did not take it."""
    course.db.execute("DELETE FROM letters WHERE id = ?", [number])


class Outcome(StrEnum):
    HANDED_IN = "handed_in"
    CHECKED = "checked"
    REVIEW = "review"
    NO_FILE = "no_file"
    REFUSED = "refused"


@dataclass(frozen=True)
class Taken:
    """A letter, of which only this is kept. `files` are submissions, and `checks` each an assignment and a number."""

    student: int
    assignment: str | None
    status: Outcome
    address: str
    received: datetime
    message_id: str = ""
    files: Sequence[int] = ()
    checks: Sequence[tuple[str, int]] = ()
    notes: Sequence[Text] = ()
    number: int = 0


def was_taken(course: Course, fingerprint: str) -> bool:
    return bool(course.db.execute("SELECT 1 FROM mail_taken WHERE fingerprint = ?", [fingerprint]).fetchone())


def note_taken(course: Course, fingerprint: str, taken: Taken, *, owes_answer: bool) -> bool:
    """False if another run has taken it meanwhile."""
    lists = map(json.dumps, (taken.files, taken.checks, list(map(text_to_json, taken.notes))))
    cursor = course.db.execute(
        "INSERT OR IGNORE INTO mail_taken (fingerprint, student, assignment, status, address, received, message_id,"
        " files, checks, notes, owes_answer) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        [
            fingerprint,
            taken.student,
            taken.assignment,
            taken.status,
            taken.address,
            stamp(taken.received),
            taken.message_id,
            *lists,
            owes_answer,
        ],
    )
    return bool(cursor.rowcount)


def unanswered(course: Course) -> list[Taken]:
    return _taken(course, "owes_answer ORDER BY received, id", [])


def taken_since(course: Course, student: int, moment: datetime) -> list[Taken]:
    return _taken(course, "student = ? AND received >= ?", [student, stamp(moment)])


def latest_taken(course: Course, count: int) -> list[Taken]:
    return _taken(course, "1 ORDER BY id DESC LIMIT ?", [count])


def note_answered(course: Course, number: int) -> None:
    course.db.execute("UPDATE mail_taken SET owes_answer = 0 WHERE id = ?", [number])


def places_in_folders(course: Course) -> dict[str, tuple[int, int]]:
    """Each folder's UIDVALIDITY, and the last letter that was looked at."""
    return {name: (validity, last) for name, validity, last in course.db.execute("SELECT * FROM mail_folders")}


def save_place(course: Course, folder: str, validity: int, last: int) -> None:
    course.db.execute(
        "INSERT OR REPLACE INTO mail_folders (folder, validity, last) VALUES (?, ?, ?)", [folder, validity, last]
    )


def last_read(course: Course) -> datetime:
    """When the whole mailbox was last read, to a few minutes. It stands as a folder with no name."""
    return datetime.fromtimestamp(places_in_folders(course).get("", (0, 0))[1], UTC)


def note_read(course: Course, moment: datetime) -> None:
    if moment - last_read(course) > timedelta(minutes=5):
        save_place(course, "", 0, int(moment.timestamp()))


def _taken(course: Course, condition: str, values: Sequence[object]) -> list[Taken]:
    columns = "student, assignment, status, address, received, message_id, files, checks, notes, id"
    rows = course.db.execute(f"SELECT {columns} FROM mail_taken WHERE {condition}", values).fetchall()
    return [
        Taken(
            present_id(course, student),
            key,
            Outcome(status),
            address,
            datetime.fromisoformat(received),
            name,
            json.loads(files),
            json.loads(checks),
            list(map(text_from_json, json.loads(notes))),
            number,
        )
        for student, key, status, address, received, name, files, checks, notes, number in rows
    ]
