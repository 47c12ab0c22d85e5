"""The write-ups on record, and the marks of their parts. A later mark replaces an earlier one."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime

from hydrograde.course.submission import Clock
from hydrograde.marks.writeups import PartMark, WriteUp
from hydrograde.store.record.course import Course, stamp
from hydrograde.store.tables.students import present_id
from hydrograde.store.tables.tasks import task_from
from solutions.records import task_code
from solutions.records.writeups import Manuscript, words_of


def add_writeups(course: Course, submission: int, manuscripts: Iterable[Manuscript]) -> None:
    """Within an act. One that is on record stays."""
    for each in manuscripts:
        identity, parts = each.identity, json.dumps(dict(each.parts))
        course.db.execute(
            "INSERT OR IGNORE INTO writeups (submission, student, assignment, task, parts, is_anothers) VALUES (?, ?,"
            " ?, ?, ?, ?)",
            [
                submission,
                present_id(course, identity.student_id),
                identity.assignment,
                task_code.encode(identity),
                parts,
                each.is_anothers,
            ],
        )


def writeups(course: Course, assignment: str, student: int) -> list[WriteUp]:
    """A work's, oldest first."""
    return _select(course, "writeups.assignment = ? AND writeups.student = ?", [assignment, student])


def writeups_in(course: Course, submission: int) -> list[WriteUp]:
    return _select(course, "submission = ?", [submission])


def find_writeup(course: Course, number: int) -> WriteUp | None:
    return next(iter(_select(course, "writeups.id = ?", [number])), None)


def texts_on(course: Course, assignment: str, part: str) -> dict[int, str]:
    """For each student with a write-up, their latest text of a part. A photo that came later does not replace it."""
    rows = course.db.execute(
        """SELECT student, coalesce(json_extract(parts, ?), json_extract(parts, '$.""'), '') FROM writeups
        WHERE assignment = ? ORDER BY id""",
        [f'$."{part}"', assignment],
    ).fetchall()
    return {student: "" for student, _text in rows} | {student: text for student, text in rows if words_of(text)}


def writers(course: Course, assignment: str) -> set[int]:
    return {each for (each,) in course.db.execute("SELECT student FROM writeups WHERE assignment = ?", [assignment])}


def part_marks(course: Course, assignment: str, student: int) -> list[PartMark]:
    """Oldest first. A row with no score takes back those of its part."""
    query = "SELECT variant, part, score, comment, writeup, made FROM part_marks WHERE assignment = ? AND student = ?"
    marks: list[PartMark] = []
    for variant, part, score, comment, writeup, made in course.db.execute(
        f"{query} ORDER BY id", [assignment, student]
    ):
        if score is None:
            marks = [each for each in marks if (each.variant, each.part) != (variant, part)]
        else:
            marks.append(PartMark(variant, part, score, comment, writeup, datetime.fromisoformat(made)))
    return marks


def add_part_mark(
    course: Course, student: int, key: str, variant: str, part: str, score: float | None, comment: str, writeup: int
) -> None:
    course.db.execute(
        "INSERT INTO part_marks (student, assignment, variant, part, score, comment, writeup, made) VALUES (?, ?, ?, "
        "?, ?, ?, ?, ?)",
        [student, key, variant, part, score, comment, writeup, stamp()],
    )


def comments_used(course: Course, assignment: str, part: str) -> list[tuple[int, str]]:
    """Each with its student, the latest first."""
    query = (
        "SELECT student, comment FROM part_marks WHERE assignment = ? AND part = ? AND comment != '' ORDER BY id DESC"
    )
    return course.db.execute(query, [assignment, part]).fetchall()


def _select(course: Course, condition: str, values: Sequence[object]) -> list[WriteUp]:
    rows = course.db.execute(
        "SELECT writeups.id, submission, writeups.student, task, parts, is_anothers, sha256, sent, clock, stored"
        f" FROM writeups JOIN submissions ON submissions.id = submission WHERE {condition}"
        " AND voided IS NULL AND NOT draft ORDER BY writeups.id",
        values,
    ).fetchall()
    return [
        WriteUp(
            number,
            receipt,
            Manuscript(replace(task_from(course, task, None), student_id=student), json.loads(parts), bool(anothers)),
            digest,
            datetime.fromisoformat(sent),
            Clock(clock).is_trusted,
            datetime.fromisoformat(stored),
        )
        for number, receipt, student, task, parts, anothers, digest, sent, clock, stored in rows
    ]
