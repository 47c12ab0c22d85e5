"""The files that a course has received, and their automatic results."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from hydrograde.course.actors import INSTRUCTOR
from hydrograde.course.claims import Claim
from hydrograde.course.submission import Clock, Submission, answers_in
from hydrograde.course.times import written
from hydrograde.store.record import journal
from hydrograde.store.record.course import Course, stamp
from hydrograde.store.record.result_codec import (
    claim_from_json,
    claim_to_json,
    result_from_json,
    result_to_json,
    text_from_json,
    text_to_json,
)
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.tasks import present_works
from solutions.records.results import Result
from solutions.records.scoring import ACCURACY_POINTS, Marking
from variants.messages import _
from variants.students import Student

JOURNALLED = (
    *("token", "sha256", "name", "path", "sender", "claim", "actor"),
    *("sent", "stored", "clock", "file_date", "voided", "draft"),
)


def note_in_journal(course: Course, number: int) -> None:
    """The line has the name of the claim's student, whose id an older record may have given to nobody yet."""
    claimant = "(SELECT name FROM students WHERE students.id = json_extract(claim, '$.student'))"
    row = course.db.execute(f"SELECT {', '.join(JOURNALLED)}, {claimant} FROM submissions WHERE id = ?", [number])
    journal.note(course, dict(zip((*JOURNALLED, "claimant"), row.fetchone(), strict=True)))


def _set(course: Course, number: int, **values: object) -> None:
    changes = ", ".join(f"{column} = ?" for column in values)
    course.db.execute(f"UPDATE submissions SET {changes} WHERE id = ?", [*values.values(), number])
    note_in_journal(course, number)


def set_time(course: Course, submission: Submission, sent: datetime, clock: Clock) -> None:
    """Give a file a time that can be trusted. The history keeps the one before."""
    _set(course, submission.number, sent=stamp(sent), clock=clock)
    what = _(
        "The time of receipt № {number} was corrected: {before} → {after}.",
        number=submission.number,
        before=written(submission.sent, course.settings.zone) if submission.timed else "–",
        after=written(sent, course.settings.zone),
    )
    add_event(course, INSTRUCTOR, submission.student, what, submission.assignment)


def number_of_token(course: Course, token: str) -> int | None:
    return (course.db.execute("SELECT id FROM submissions WHERE token = ?", [token]).fetchone() or [None])[0]


def restore_state(course: Course, number: int, entry: Mapping[str, Any], claim: Claim) -> None:
    """Set a file's state to what a line of the journal says."""
    columns = ("name", "sender", "sent", "clock", "file_date", "voided", "draft")
    _set(course, number, claim=claim_to_json(claim), **{column: entry[column] for column in columns})


def set_claim(course: Course, number: int, claim: Claim) -> None:
    _set(course, number, claim=claim_to_json(claim))


def set_origin(course: Course, number: int, name: str, sender: str, file_date: datetime | None) -> None:
    """A file with no time has come in Moodle's zip."""
    _set(course, number, name=name, sender=sender, file_date=file_date and stamp(file_date), clock=Clock.AWAITED)


def set_draft(course: Course, number: int, *, draft: bool) -> None:
    _set(course, number, draft=draft)


def save_result(course: Course, number: int, result: Result) -> None:
    identity = result.identity
    owner = identity.student_id if identity and identity.course == course.id else None
    course.db.execute(
        "UPDATE submissions SET student = ?, assignment = ?, status = ?, result = ?, steps = ?, drawing_alone = ?,"
        " answers = ? WHERE id = ?",
        [
            owner,
            identity and identity.assignment,
            result.status,
            *result_to_json(result),
            result.drawing_alone,
            answers_in(result),
            number,
        ],
    )


def marking_fingerprint(marking: Marking) -> str:
    settings = [
        *map(float, (marking.tolerance, marking.reading_divisions, marking.carried_credit)),
        *({key: float(value) for key, value in each.items()} for each in (marking.tolerances, marking.weights)),
        *([float(marking.accuracy_points)] if marking.accuracy_points != ACCURACY_POINTS else []),
    ]
    return json.dumps(settings, sort_keys=True)


def note_graded_under(course: Course, number: int, marking: Marking) -> None:
    course.db.execute("UPDATE submissions SET marked_under = ? WHERE id = ?", [marking_fingerprint(marking), number])


def set_voided(course: Course, number: int, reason: str | None) -> None:
    """None lets it count again, even if it is a draft."""
    (last_check,) = course.db.execute("SELECT coalesce(max(id), 0) FROM checks").fetchone()
    _set(course, number, voided=reason, last_check=last_check, **({"draft": False} if reason is None else {}))


def admit(course: Course, numbers: Iterable[int]) -> None:
    """Let these files count, though they came after the solutions."""
    course.db.executemany("UPDATE submissions SET admitted = 1 WHERE id = ?", [[number] for number in numbers])


def save_accepted(course: Course, accepted: Iterable[Submission], by_comment: int | None = None) -> None:
    course.db.executemany(
        "UPDATE submissions SET reviewed = 1, accepted_change = ?, accepted_by = ? WHERE id = ?",
        [(each.change and text_to_json(each.change), by_comment, each.number) for each in accepted],
    )


def unaccept(course: Course, *, number: int | None = None, by_comment: int | None = None) -> None:
    """Put a submission, or those that a comment took off it, back in the queue."""
    course.db.execute("UPDATE submissions SET reviewed = 0 WHERE id = ? OR accepted_by = ?", [number, by_comment])


def submissions(
    course: Course, *, student: int | None = None, assignment: str | None = None, status: str | None = None
) -> list[Submission]:
    """The submissions that match, in the order sent.

    The status of a file that is not marked yet is the empty string.
    """
    wanted = {"student": student, "assignment": assignment, "coalesce(status, '')": status}
    wanted = {column: value for column, value in wanted.items() if value is not None}
    return _select(
        course, " AND ".join([*(f"{column} = ?" for column in wanted), "NOT drawing_alone"]), list(wanted.values())
    )


def drawings_and_writeups(course: Course, assignment: str) -> list[Submission]:
    """The files that hold nothing else, and await Moodle's time."""
    of_it = " UNION ".join(f"SELECT submission FROM {each} WHERE assignment = ?1" for each in ("drawings", "writeups"))
    return _select(course, f"drawing_alone AND clock = ?2 AND id IN ({of_it})", [assignment, Clock.AWAITED])


def owners_of(course: Course, numbers: Iterable[int]) -> list[tuple[int, int, str, bool, bool]]:
    """Each file's number, student and assignment; whether it is that student's work; and whether it was reviewed."""
    query = """SELECT id, coalesce(student, json_extract(claim, '$.student')), assignment, student NOT NULL, reviewed
        FROM submissions WHERE id IN (SELECT value FROM json_each(?)) ORDER BY id"""
    return course.db.execute(query, [json.dumps(list(numbers))]).fetchall()


def nobodys_files(course: Course) -> list[Submission]:
    """The files that are rejected, not graded yet, or of no student of this course."""
    return _select(course, "student IS NULL AND NOT drawing_alone", [])


def strangers_works(course: Course, assignment: str) -> list[Submission]:
    """Workbooks of an assignment that are of no student of this course."""
    return _select(course, "student IS NULL AND assignment = ? AND NOT drawing_alone", [assignment])


def of_present_students(course: Course, stored: Iterable[Submission]) -> list[Submission]:
    """Leave out the files of students who were removed, and of tasks that were withdrawn."""
    is_present = present_works(course)
    return [
        each
        for each in stored
        if is_present(each.student or each.claim.student, each.assignment or each.claim.assignment)
    ]


def graded_files(course: Course, assignment: str) -> list[Submission]:
    """The graded files of the present class, in the order of their numbers."""
    stored = of_present_students(course, submissions(course, assignment=assignment))
    return sorted((each for each in stored if each.result), key=lambda each: each.number)


def find_submission(course: Course, number: int) -> Submission | None:
    return next(iter(_select(course, "id = ?", [number])), None)


def stored_submission(course: Course, number: int) -> Submission:
    """A submission that is known to be on record."""
    (submission,) = _select(course, "id = ?", [number])
    return submission


def with_content(course: Course, sha256: str) -> list[Submission]:
    return _select(course, "sha256 = ?", [sha256])


def own_files(course: Course, student: int, assignment: str) -> list[Submission]:
    """A student's attempts, and the files that they sent which are rejected or not marked yet."""
    condition = """id IN (
        SELECT id FROM submissions WHERE assignment = ? AND student = ?
        UNION SELECT id FROM submissions WHERE student IS NULL AND assignment IS NULL AND NOT drawing_alone
        AND json_extract(claim, '$.assignment') = ? AND json_extract(claim, '$.student') = ?)"""
    return _select(course, condition, [assignment, student] * 2)


def has_graded_files(course: Course) -> bool:
    return bool(course.db.execute("SELECT 1 FROM submissions WHERE status NOT NULL AND NOT drawing_alone").fetchone())


def count_submissions(course: Course) -> int:
    return int(course.db.execute("SELECT count(*) FROM submissions").fetchone()[0])


def has_handed_in(course: Course, student: int, assignment: str) -> bool:
    """Whether they have a workbook that is not void."""
    query = "SELECT 1 FROM submissions WHERE student = ? AND assignment = ? AND voided IS NULL AND NOT draft"
    return bool(course.db.execute(query, [student, assignment]).fetchone())


def assignments_of_file(course: Course, student: int, data: bytes) -> list[str]:
    """The assignments for which a student has handed in these very bytes."""
    query = "SELECT assignment FROM submissions WHERE sha256 = ? AND student = ?"
    return [key for (key,) in course.db.execute(query, [hashlib.sha256(data).hexdigest(), student])]


def _select(course: Course, condition: str, values: Sequence[object]) -> list[Submission]:
    rows = course.rows_by_name(
        "SELECT * FROM submissions LEFT JOIN"
        " (SELECT id AS owner, name AS owner_name, study_group AS owner_group FROM students) ON owner = student"
        f" WHERE {condition} ORDER BY sent, stored, id",
        values,
    )
    return [_submission(course, row) for row in rows]


def _submission(course: Course, row: Mapping[str, Any]) -> Submission:
    who, under = (row["owner_name"], row["owner_group"]), row["marked_under"]
    return Submission(
        number=row["id"],
        sent=datetime.fromisoformat(row["sent"]),
        stored=datetime.fromisoformat(row["stored"]),
        clock=Clock(row["clock"]),
        stored_result=row["result"]
        and _of_its_owner(result_from_json(row["result"], row["steps"], course.assignments), row["student"], who),
        answers=row["answers"] or "",
        student=row["student"],
        assignment=row["assignment"],
        claim=claim_from_json(row["claim"]),
        name=row["name"],
        path=row["path"],
        sha256=row["sha256"],
        sender=row["sender"],
        file_date=row["file_date"] and datetime.fromisoformat(row["file_date"]),
        brought_by_instructor=row["actor"] == INSTRUCTOR.signature,
        drawing_alone=bool(row["drawing_alone"]),
        outdated=bool(under and row["assignment"]) and under != _present_marking(course, row["assignment"]),
        accepted=bool(row["reviewed"]),
        accepted_change=row["accepted_change"] and text_from_json(row["accepted_change"]),
        admitted=bool(row["admitted"]),
        voided=row["voided"],
        draft=bool(row["draft"]),
        last_check=row["last_check"] or 0,
    )


def _present_marking(course: Course, assignment: str) -> str:
    return marking_fingerprint(course.settings.marking(assignment))


def _of_its_owner(result: Result, owner: int | None, who: Sequence[str]) -> Result:
    """A student may have been renamed or merged since the work was marked."""
    if owner and result.identity:
        return replace(result, identity=replace(result.identity, student=Student(*who), student_id=owner))
    return result
