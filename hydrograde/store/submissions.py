"""The files that a course has received, and their automatic results."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import PurePosixPath
from typing import Any

from hydrograde.course.actors import INSTRUCTOR, Actor
from hydrograde.course.claims import Claim
from hydrograde.course.submission import Submission
from hydrograde.course.text_limits import LONGEST_NAME, LONGEST_PATH
from hydrograde.course.times import written
from hydrograde.runtime.files import legal_name, legal_suffix, write_file, writing_to
from hydrograde.store.course import Course, stamp
from hydrograde.store.events import add_event
from hydrograde.store.receipts import Clock, Receipt, note_receipt
from hydrograde.store.result_codec import (
    claim_from_json,
    claim_to_json,
    result_from_json,
    result_to_json,
    text_from_json,
    text_to_json,
)
from hydrograde.store.students import details_of
from hydrograde.store.tasks import present_works
from solutions.assignments import KEYS
from solutions.records.results import Result
from solutions.records.step_marks import Status
from variants.messages import _
from variants.students import Student


def receive(
    course: Course,
    name: str,
    data: bytes,
    *,
    sender: str = "",
    sent: datetime | None = None,
    clock: Clock = Clock.SERVER,
    claim: Claim | None = None,
    noted: bool = True,
) -> int:
    """Keep a file byte for byte, on the disk before this returns. One person's same bytes are one submission.

    `clock` says where `sent` comes from. The file is `noted` among the receipts, unless it comes from them.
    """
    digest, original, claim = hashlib.sha256(data).hexdigest(), PurePosixPath(name), claim or Claim()
    name, sender = name[-LONGEST_PATH:], sender[:LONGEST_NAME]
    kept = course.db.execute("SELECT path FROM submissions WHERE sha256 = ?", [digest]).fetchone()
    path = kept[0] if kept else f"submissions/{legal_name(original.stem)} {digest[:12]}{legal_suffix(original)}"
    with writing_to(course.folder / path):
        if not (course.folder / path).is_file():
            write_file(course.folder / path, data, durable=True)
    now, claimant = datetime.now(UTC), details_of(course, claim.student)
    sent = min(sent.astimezone(UTC), now) if sent else now
    receipt = Receipt(name, path, sent, clock, sender, claim, claimant.name if claimant else "")
    with course.transaction():
        number = _twin(course, digest, receipt) or _insert(course, digest, receipt)
    if noted:
        note_receipt(course.folder, receipt)
    return number


def _twin(course: Course, digest: str, receipt: Receipt) -> int | None:
    """The same submission, if it is on record. Sending it again never makes it later, but the instructor can."""
    sender, claim = receipt.sender, receipt.claim
    query = "SELECT id, sender, claim, student, sent, timed FROM submissions WHERE sha256 = ?"
    for number, other_sender, other_claim, owner, sent, timed in course.db.execute(query, [digest]).fetchall():
        same_student = claim.student in (0, claim_from_json(other_claim).student or owner or claim.student)
        # A photo has no student of its own, and a claim on it would take its charts from those who drew them.
        others = "SELECT 1 FROM drawings WHERE submission = ? AND student != ?"
        if claim.student and not owner and course.db.execute(others, [number, claim.student]).fetchone():
            continue
        if same_student and (sender == other_sender or not sender or not other_sender or claim.student):
            if claim != Claim():
                course.db.execute("UPDATE submissions SET claim = ? WHERE id = ?", [claim_to_json(claim), number])
            corrects = receipt.clock is Clock.INSTRUCTOR or (receipt.clock is Clock.MOODLE and not timed)
            if corrects and (sent, timed) != (stamp(receipt.sent), True):
                set_time(course, stored_submission(course, number), receipt.sent)
            return int(number)
    return None


def set_time(course: Course, submission: Submission, sent: datetime) -> None:
    """Within a transaction: give a work a time that can be trusted. The history keeps the one before."""
    course.db.execute("UPDATE submissions SET sent = ?, timed = 1 WHERE id = ?", [stamp(sent), submission.number])
    what = _(
        "The time of receipt № {number} was corrected: {before} → {after}.",
        number=submission.number,
        before=written(submission.sent, course.settings.zone) if submission.timed else "–",
        after=written(sent, course.settings.zone),
    )
    add_event(course, INSTRUCTOR, submission.student, what, submission.assignment)


def _insert(course: Course, digest: str, receipt: Receipt) -> int:
    actor = Actor(receipt.claim.student) if receipt.clock in (Clock.SERVER, Clock.MOODLE) else INSTRUCTOR
    cursor = course.db.execute(
        "INSERT INTO submissions (sha256, name, path, sent, stored, sender, claim, timed, actor)"
        " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        [
            digest,
            receipt.name,
            receipt.path,
            stamp(receipt.sent),
            stamp(),
            receipt.sender,
            claim_to_json(receipt.claim),
            receipt.clock is not Clock.FILE,
            actor.signature,
        ],
    )
    return cursor.lastrowid or 0


def save_result(course: Course, number: int, result: Result) -> None:
    identity = result.identity
    owner = identity.student_id if identity and identity.course == course.id else None
    course.db.execute(
        "UPDATE submissions SET student = ?, assignment = ?, status = ?, result = ?, drawing_alone = ? WHERE id = ?",
        [owner, identity and identity.assignment, result.status, result_to_json(result), result.drawing_alone, number],
    )


def set_voided(course: Course, number: int, reason: str | None) -> None:
    course.db.execute(
        "UPDATE submissions SET voided = ?, last_check = (SELECT coalesce(max(id), 0) FROM checks) WHERE id = ?",
        [reason, number],
    )


def clear_result(course: Course, number: int) -> None:
    course.db.execute("UPDATE submissions SET status = NULL, result = NULL, drawing_alone = 0 WHERE id = ?", [number])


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
    """Those that match, in the order sent. The status of a file that is not marked yet is the empty string."""
    wanted = {"student": student, "assignment": assignment, "coalesce(status, '')": status}
    wanted = {column: value for column, value in wanted.items() if value is not None}
    return _select(
        course, " AND ".join([*(f"{column} = ?" for column in wanted), "NOT drawing_alone"]), list(wanted.values())
    )


def nobodys_files(course: Course) -> list[Submission]:
    """Those that are rejected, not marked yet, or of no student of this course."""
    return _select(course, "student IS NULL AND NOT drawing_alone", [])


def strangers_works(course: Course, assignment: str) -> list[Submission]:
    """Workbooks of an assignment that are of no student of this course."""
    return _select(course, "student IS NULL AND assignment = ? AND NOT drawing_alone", [assignment])


def of_the_class(course: Course, stored: Iterable[Submission]) -> list[Submission]:
    """Without the files of students who were removed, and of tasks that were withdrawn."""
    is_present = present_works(course)
    return [
        each
        for each in stored
        if is_present(each.student or each.claim.student, each.assignment or each.claim.assignment)
    ]


def marked_files(course: Course, assignment: str) -> list[Submission]:
    """Those of the present class, by their numbers."""
    stored = of_the_class(course, submissions(course, assignment=assignment))
    return sorted((each for each in stored if each.result), key=lambda each: each.number)


def find_submission(course: Course, number: int) -> Submission | None:
    return next(iter(_select(course, "id = ?", [number])), None)


def stored_submission(course: Course, number: int) -> Submission:
    """One that is known to be on record."""
    (submission,) = _select(course, "id = ?", [number])
    return submission


def awaiting_review(course: Course, assignment: str | None = None) -> list[Submission]:
    """Any work of an instructor's own assignment may be among them, since its file may have changed."""
    condition = f"""assignment IS coalesce(?, assignment) AND id IN (
        SELECT id FROM submissions WHERE coalesce(status, '') = ?
        UNION SELECT id FROM submissions WHERE assignment NOT IN ({", ".join("?" * len(KEYS))}))"""
    return [each for each in _select(course, condition, [assignment, Status.REVIEW, *KEYS]) if each.awaits_review]


def own_files(course: Course, student: int, assignment: str) -> list[Submission]:
    """A student's attempts, and the files that they sent which are rejected or not marked yet."""
    condition = """id IN (
        SELECT id FROM submissions WHERE assignment = ? AND student = ?
        UNION SELECT id FROM submissions WHERE student IS NULL AND assignment IS NULL AND NOT drawing_alone
        AND json_extract(claim, '$.assignment') = ? AND json_extract(claim, '$.student') = ?)"""
    return _select(course, condition, [assignment, student] * 2)


def times_sent(course: Course) -> dict[int, datetime]:
    rows = course.db.execute("SELECT id, sent FROM submissions WHERE timed")
    return {number: datetime.fromisoformat(sent) for number, sent in rows}


def count_submissions(course: Course) -> int:
    return int(course.db.execute("SELECT count(*) FROM submissions").fetchone()[0])


def count_attempts(course: Course, student: int, assignment: str) -> int:
    query = "SELECT count(*) FROM submissions WHERE assignment = ? AND student = ? AND voided IS NULL"
    return int(course.db.execute(query, [assignment, student]).fetchone()[0])


def who_handed_in(course: Course, *, void: bool = True) -> set[tuple[int, str]]:
    """Each student with each assignment for which they have a file, with or without those that are `void`."""
    return set(course.db.execute("SELECT student, assignment FROM submissions WHERE ? OR voided IS NULL", [void]))


def assignments_of_file(course: Course, student: int, data: bytes) -> list[str]:
    """Those for which a student has handed in these very bytes."""
    query = "SELECT assignment FROM submissions WHERE sha256 = ? AND student = ?"
    return [key for (key,) in course.db.execute(query, [hashlib.sha256(data).hexdigest(), student])]


def _select(course: Course, condition: str, values: Sequence[object]) -> list[Submission]:
    cursor = course.db.execute(
        "SELECT * FROM submissions LEFT JOIN"
        " (SELECT id AS owner, name AS owner_name, study_group AS owner_group FROM students) ON owner = student"
        f" WHERE {condition} ORDER BY sent, id",
        values,
    )
    columns = [name for name, *_rest in cursor.description]
    return [_submission(dict(zip(columns, row, strict=True))) for row in cursor]


def _submission(row: Mapping[str, Any]) -> Submission:
    who = row["owner_name"], row["owner_group"]
    return Submission(
        number=row["id"],
        name=row["name"],
        path=row["path"],
        sha256=row["sha256"],
        sent=datetime.fromisoformat(row["sent"]),
        sender=row["sender"],
        claim=claim_from_json(row["claim"]),
        student=row["student"],
        assignment=row["assignment"],
        penalty=row["penalty"],
        accepted=bool(row["reviewed"]),
        accepted_change=row["accepted_change"] and text_from_json(row["accepted_change"]),
        as_marked=row["result"] and _of_its_owner(result_from_json(row["result"]), row["student"], who),
        stored=datetime.fromisoformat(row["stored"]),
        timed=bool(row["timed"]),
        late=bool(row["late"]),
        voided=row["voided"],
        marked_under=row["marked_under"],
        drawing_alone=bool(row["drawing_alone"]),
        brought_by_instructor=row["actor"] == INSTRUCTOR.signature,
    )


def _of_its_owner(result: Result, owner: int | None, who: Sequence[str]) -> Result:
    """A student may have been renamed or merged since the work was marked."""
    if owner and result.identity:
        return replace(result, identity=replace(result.identity, student=Student(*who), student_id=owner))
    return result
