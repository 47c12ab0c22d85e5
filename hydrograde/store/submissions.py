"""The files that a course has received, and their automatic results."""

import hashlib
import json
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from pathlib import PurePosixPath

from hydrograde.course.claims import Claim
from hydrograde.runtime.files import legal_name, legal_suffix, write_file, writing_to
from hydrograde.store.course import Course, stamp
from hydrograde.store.result_codec import result_from_json, result_to_json
from solutions.records.results import Result
from solutions.records.step_marks import Status


@dataclass(frozen=True)
class Submission:
    """`path` is within the course. `result` is None until the file is marked, and `student` if no task fits."""

    number: int
    name: str
    path: str
    sent: datetime
    sender: str
    claim: Claim
    student: int | None
    assignment: str | None
    penalty: float
    reviewed: bool
    result: Result | None

    @property
    def awaits_review(self) -> bool:
        return self.result is not None and self.result.status is Status.REVIEW and not self.reviewed


def receive(
    course: Course,
    name: str,
    data: bytes,
    *,
    sender: str = "",
    sent: datetime | None = None,
    claim: Claim | None = None,
) -> int:
    """Keep a file byte for byte, on the disk before this returns. One person's same bytes are one submission."""
    digest, original, claim = hashlib.sha256(data).hexdigest(), PurePosixPath(name), claim or Claim()
    kept = course.db.execute("SELECT path FROM submissions WHERE sha256 = ?", [digest]).fetchone()
    path = kept[0] if kept else f"submissions/{legal_name(original.stem)} {digest[:12]}{legal_suffix(original)}"
    with writing_to(course.folder / path):
        if not (course.folder / path).is_file():
            write_file(course.folder / path, data, durable=True)
    now = datetime.now(UTC)
    sent = min(sent.astimezone(UTC), now) if sent else now
    with course.transaction():
        twins = course.db.execute(
            "SELECT id, sender, claim, student FROM submissions WHERE sha256 = ?", [digest]
        ).fetchall()
        for number, other_sender, other_claim, owner in twins:
            same_student = claim.student in (0, json.loads(other_claim)["student"] or owner or claim.student)
            if same_student and (sender == other_sender or not sender or not other_sender or claim.student):
                if claim != Claim():
                    course.db.execute(
                        "UPDATE submissions SET claim = ? WHERE id = ?", [json.dumps(asdict(claim)), number]
                    )
                course.db.execute("UPDATE submissions SET sent = min(sent, ?) WHERE id = ?", [stamp(sent), number])
                return int(number)
        cursor = course.db.execute(
            "INSERT INTO submissions (sha256, name, path, sent, stored, sender, claim) VALUES (?, ?, ?, ?, ?, ?, ?)",
            [digest, name, path, stamp(sent), stamp(now), sender, json.dumps(asdict(claim))],
        )
        return cursor.lastrowid or 0


def record(course: Course, number: int, result: Result, penalty: float) -> None:
    identity = result.identity
    owner = identity.student_id if identity and identity.course == course.id else None
    course.db.execute(
        "UPDATE submissions SET student = ?, assignment = ?, penalty = ?, status = ?, result = ? WHERE id = ?",
        [owner, identity and identity.assignment, penalty, result.status, result_to_json(result), number],
    )


def submissions(
    course: Course,
    *,
    number: int | None = None,
    student: int | None = None,
    assignment: str | None = None,
    status: str | None = None,
) -> list[Submission]:
    """Those that match, in the order sent. The status of a file that is not marked yet is the empty string."""
    wanted = {"id": number, "student": student, "assignment": assignment, "coalesce(status, '')": status}
    wanted = {column: value for column, value in wanted.items() if value is not None}
    rows = course.db.execute(
        "SELECT id, name, path, sent, sender, claim, student, assignment, penalty, reviewed, result FROM submissions"
        f" WHERE {' AND '.join(f'{column} = ?' for column in wanted) or 1} ORDER BY sent, id",
        list(wanted.values()),
    )
    return [
        Submission(
            id_,
            name,
            path,
            datetime.fromisoformat(sent),
            sender,
            Claim(**json.loads(claim)),
            owner,
            key,
            penalty,
            bool(seen),
            result and result_from_json(result),
        )
        for id_, name, path, sent, sender, claim, owner, key, penalty, seen, result in rows
    ]


def count_attempts(course: Course, student: int, assignment: str) -> int:
    query = "SELECT count(*) FROM submissions WHERE assignment = ? AND student = ?"
    return int(course.db.execute(query, [assignment, student]).fetchone()[0])


def mark_reviewed(course: Course, student: int, assignment: str) -> None:
    course.db.execute("UPDATE submissions SET reviewed = 1 WHERE student = ? AND assignment = ?", [student, assignment])
