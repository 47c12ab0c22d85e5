"""Puts a file that has arrived on the disk and on record, as a new hand-in or as one that is known."""

import hashlib
import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from pathlib import PurePosixPath

from grader.reading.parsing.folding import name_words
from grader.reading.uploads.senders import moodle_sender
from hydrograde.course.actors import INSTRUCTOR, Actor
from hydrograde.course.claims import Claim
from hydrograde.course.names import same_name
from hydrograde.course.submission import Clock, Submission
from hydrograde.course.text_limits import LONGEST_NAME, LONGEST_PATH
from hydrograde.runtime.files import legal_name, legal_suffix, write_unless_whole
from hydrograde.store.record.course import Course, stamp
from hydrograde.store.record.result_codec import claim_to_json
from hydrograde.store.tables.students import people
from hydrograde.store.tables.submissions import (
    note_in_journal,
    set_claim,
    set_draft,
    set_origin,
    set_time,
    submissions,
    with_content,
)
from hydrograde.store.transaction import act


@dataclass(frozen=True)
class Arrival:
    """`sent` is its time by the `clock`, if that is trusted. Files that `came` at one moment are one hand-in.

    One that is named `alone` may have its time corrected. Its own `file_date` only tells copies apart.
    """

    name: str
    data: bytes = field(repr=False)
    clock: Clock
    sent: datetime | None = None
    claim: Claim = field(default_factory=Claim)
    sender: str = ""
    came: datetime = field(default_factory=lambda: datetime.now(UTC))
    file_date: datetime | None = None
    alone: bool = False

    @property
    def time(self) -> datetime:
        return min(self.sent.astimezone(UTC), self.came) if self.sent and self.clock.is_trusted else self.came


def receive(course: Course, arrival: Arrival) -> tuple[int, bool]:
    """Keep a file byte for byte, on the disk before this returns. Gives its number, and whether that is new."""
    digest, original = hashlib.sha256(arrival.data).hexdigest(), PurePosixPath(arrival.name)
    arrival = replace(arrival, name=arrival.name[-LONGEST_PATH:], sender=arrival.sender[:LONGEST_NAME])
    kept = course.db.execute("SELECT path FROM submissions WHERE sha256 = ?", [digest]).fetchone()
    path = kept[0] if kept else f"submissions/{legal_name(original.stem)} {digest[:12]}{legal_suffix(original)}"
    write_unless_whole(course.folder / path, arrival.data, digest)
    with act(course, actor := Actor(arrival.claim.student) if arrival.clock.tells_who_sent else INSTRUCTOR) as this:
        this.is_a_hand_in = not arrival.alone
        twins = [each for each in with_content(course, digest) if _is_of_the_same_person(course, each, arrival)]
        if known := _known(course, twins, arrival):
            _learn(course, known, arrival)
            return known.number, False
        return insert(course, arrival, digest, path, actor.signature, secrets.token_hex(8)), True


def insert(course: Course, arrival: Arrival, digest: str, path: str, actor: str, token: str) -> int:
    """Within an act."""
    cursor = course.db.execute(
        "INSERT INTO submissions (sha256, name, path, sent, stored, sender, claim, clock, file_date, actor, token)"
        " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        [
            digest,
            arrival.name,
            path,
            stamp(arrival.time),
            stamp(arrival.came),
            arrival.sender,
            claim_to_json(arrival.claim),
            arrival.clock,
            arrival.file_date and stamp(arrival.file_date),
            actor,
            token,
        ],
    )
    note_in_journal(course, number := cursor.lastrowid or 0)
    return number


def _is_of_the_same_person(course: Course, twin: Submission, arrival: Arrival) -> bool:
    student = arrival.claim.student
    # A photo has no student of its own, and a claim on it would take its charts from those who drew them.
    others = "SELECT 1 FROM drawings WHERE submission = ? AND student != ?"
    if student and not twin.student and course.db.execute(others, [twin.number, student]).fetchone():
        return False
    if student:
        return student == (twin.claim.student or twin.student or student)
    if arrival.sender and not twin.sender and twin.student and (folder := moodle_sender(arrival.name)):
        words = name_words(folder[0])
        called = [number for number, each in people(course).items() if same_name(words, name_words(each.details.name))]
        return not called or twin.student in called
    if twin.clock.is_a_mailboxes:
        return True
    return arrival.sender == twin.sender or not arrival.sender or not twin.sender


def _known(course: Course, twins: Sequence[Submission], arrival: Arrival) -> Submission | None:
    """The hand-in that this is again, if it is no new one."""
    if not twins:
        return None
    if arrival.clock is Clock.SERVER:  # Only a double click: the first is still being marked.
        fitting = [
            each for each in twins if not each.stored_result and (each.claim, each.voided) == (arrival.claim, None)
        ]
    elif arrival.clock is Clock.MOODLE or arrival.clock.is_a_mailboxes:
        fitting = [each for each in twins if _has_the_time(each, arrival.time)]
        fitting = fitting or [each for each in twins if not each.timed and arrival.clock is Clock.MOODLE]
    elif _has_changed_back(course, twins, arrival):
        return None
    elif moodle_sender(arrival.name):
        fitting = [each for each in twins if moodle_sender(each.name) or each.clock is Clock.MOODLE]
        fitting = fitting or [each for each in twins if not each.timed]
    else:
        fitting = list(twins)
    return max(fitting, key=lambda each: each.number, default=None)


def _has_the_time(twin: Submission, sent: datetime) -> bool:
    """A worksheet's times have no seconds."""
    slack = timedelta(minutes=1) if moodle_sender(twin.name) else timedelta(milliseconds=1)
    return twin.timed and abs(twin.sent - sent) < slack


def _has_changed_back(course: Course, twins: Sequence[Submission], arrival: Arrival) -> bool:
    """Whether the file's place last held another of the student's workbooks."""
    twin = max(twins, key=lambda each: each.number)
    if not twin.student or (arrival.clock is Clock.INSTRUCTOR and arrival.alone):
        return False
    own = submissions(course, student=twin.student, assignment=twin.assignment)
    later = [each for each in own if each.stored > twin.stored and each.stored != arrival.came]
    dates = [each.file_date for each in twins if each.file_date]
    is_newer = bool(
        dates and arrival.file_date and arrival.file_date.astimezone(UTC) - max(dates) > timedelta(seconds=2)
    )
    if is_newer and moodle_sender(arrival.name):  # Each download of the zip has a name of its own.
        return any(moodle_sender(each.name) for each in later)
    # A browser tells no folder, so a bare name may be that of any file.
    has_a_place = "/" in arrival.name or arrival.clock is Clock.WATCH or is_newer
    return has_a_place and any(each.name == arrival.name for each in later)


def _learn(course: Course, known: Submission, arrival: Arrival) -> None:
    """What a known file's new arrival tells of it."""
    if arrival.claim not in (Claim(), known.claim) and (arrival.claim.student or not known.claim.student):
        set_claim(course, known.number, arrival.claim)
    if arrival.clock is Clock.MOODLE and not known.timed:
        set_draft(course, known.number, draft=False)
        set_time(course, known, arrival.time, Clock.MOODLE)
    elif arrival.clock is Clock.INSTRUCTOR and arrival.alone and not known.clock.is_a_servers:
        if not known.timed or stamp(known.sent) != stamp(arrival.time):
            set_time(course, known, arrival.time, Clock.INSTRUCTOR)
    elif known.clock is Clock.NONE and moodle_sender(arrival.name):
        set_origin(course, known.number, arrival.name, arrival.sender, arrival.file_date)
