"""Decides whose a letter is, and takes its files as a hand-in or a check."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from grader.reading.locating import identities
from grader.reading.spreadsheets import Book
from grader.reading.spreadsheets.limits import FILE_BYTES, too_large
from grader.reading.uploads.batches import Upload
from hydrograde.course.actors import Actor
from hydrograde.course.claims import Claim
from hydrograde.course.submission import Clock
from hydrograde.handing_in.file_results import result_of
from hydrograde.handing_in.online import MOST_ATTEMPTS, begin_check, record_check
from hydrograde.handing_in.reading import Contents, Document, Drawn, Reader, read_uploads
from hydrograde.handing_in.task_on_record import TaskFinder
from hydrograde.mail.incoming import MAY_BE_A_WORK, MAY_BE_A_WORKBOOK, Body, Heading, asks_for_a_check
from hydrograde.mail.secrets import Addressee, addressee_of
from hydrograde.store.arrivals import Arrival, receive
from hydrograde.store.record.course import Course
from hydrograde.store.tables.channels.mail import Outcome, Taken
from hydrograde.store.tables.students import present_id, students
from hydrograde.store.tables.submissions import own_files
from hydrograde.store.tables.tasks import first_issued, is_present, issued_assignments
from solutions.records.page_code import assignment_digest, course_digest, writeup_code_in
from templates.language import in_every_language
from variants.messages import InputError, Text, _

LETTER_BYTES, MOST_FILES = FILE_BYTES * 3 // 2, 30
STRANGERS_SINCE = timedelta(days=30)
"""Before the first issue. Older spreadsheets are not downloaded to see whether they are ours."""
NO_FILE = _(
    "Your letter has no file that can be marked, so nothing was handed in. Attach the workbook itself (.xlsx), "
    "and your other files: a link to a cloud drive is not opened. If you asked a question, your instructor will read "
    "it."
)


class File(NamedTuple):
    """`owner` is the student and the assignment that it names, if it was issued in this course."""

    upload: Upload
    contents: Contents
    owner: Addressee | None

    @property
    def is_a_workbook(self) -> bool:
        return isinstance(self.contents, Book) or (isinstance(self.contents, Drawn) and bool(self.contents.book))


@dataclass(frozen=True)
class Work:
    """A letter that concerns the course. `named` is its student, and the assignment of files that name none."""

    heading: Heading
    named: Addressee
    clock: Clock
    files: Sequence[File]
    is_a_check: bool = False

    @property
    def planned(self) -> Taken:
        key = next((each.owner.assignment for each in self.files if each.owner), self.named.assignment)
        status = Outcome.CHECKED if self.is_a_check else Outcome.HANDED_IN
        status = Outcome.NO_FILE if not self.files else status if self.clock.tells_who_sent else Outcome.REVIEW
        heading = self.heading
        return Taken(
            self.named.student, key or None, status, heading.sender, heading.envelope.received, heading.message_id
        )

    def claim(self, file: File) -> Claim:
        key = file.owner.assignment if file.owner else self.planned.assignment
        return Claim(key or "", student=self.named.student) if self.clock.tells_who_sent else Claim()


class Sorter:
    def __init__(self, course: Course, reader: Reader) -> None:
        self._course, self._reader, self.since = course, reader, first_issued(course)
        self._by_address: dict[str, set[int]] = {}
        for number, each in students(course).items():
            self._by_address.setdefault(each.email.casefold(), set()).add(number)

    def may_concern_us(self, heading: Heading) -> bool:
        """Only such a letter is downloaded."""
        envelope = heading.envelope
        if heading.is_an_echo or heading.sender == self._course.settings.mail.address.casefold():
            return False
        if addressee_of(self._course, heading.thread):
            return True
        is_recent = envelope.received > self.since - STRANGERS_SINCE
        if heading.sender and heading.sender in self._by_address:
            return bool((MAY_BE_A_WORK if is_recent else MAY_BE_A_WORKBOOK).search(envelope.parts))
        return is_recent and bool(MAY_BE_A_WORKBOOK.search(envelope.parts))

    def work_in(self, heading: Heading, body: Body) -> Work | None:
        course, read = self._course, read_uploads(body.files[:MOST_FILES], self._reader)
        files = [File(upload, contents, self._owner(contents)) for upload, contents in read]
        writers = self._by_address.get(heading.sender, set()) if heading.sender else set()
        own = [each.owner for each in files if each.owner and each.owner.student in writers]
        if named := addressee_of(course, heading.thread):
            held = [key for key in issued_assignments(course) if is_present(course, named.student, key)]
            work = Work(heading, named._replace(assignment=held[0]) if len(held) == 1 else named, Clock.MAIL, files)
        elif own:
            work = Work(heading, own[0], Clock.MAIL_BY_ADDRESS, files)
        else:
            books = [each for each in files if each.owner and each.is_a_workbook]
            return (
                Work(heading, owner, Clock.MAIL_FROM_A_STRANGER, books) if books and (owner := books[0].owner) else None
            )
        titles = (
            words for key in issued_assignments(course) for words in in_every_language(course.assignments.title(key))
        )
        return replace(work, is_a_check=asks_for_a_check(heading, body, (course.name, *titles)))

    def _owner(self, contents: Contents) -> Addressee | None:
        course, book = self._course, contents.book if isinstance(contents, Drawn) else contents
        for each in identities(book)[:1] if isinstance(book, Book) else ():
            return Addressee(present_id(course, each.student_id), each.assignment) if each.course == course.id else None
        keys = {assignment_digest(key): key for key in issued_assignments(course)}
        texts = (
            [contents.text] if isinstance(contents, Document) else contents.texts if isinstance(contents, Drawn) else ()
        )
        drawn = (each.code or each.writeup for each in contents.sketches) if isinstance(contents, Drawn) else ()
        for code in (*map(writeup_code_in, texts), *drawn):
            if code and code.course == course_digest(course.id) and code.assignment in keys:
                return Addressee(present_id(course, code.student), keys[code.assignment])
        return None


def take(course: Course, work: Work) -> Taken:
    """It may be done twice, after a kill, and then stores and spends nothing more."""
    taken = work.planned
    if not work.files:
        return replace(taken, notes=[too_large() if work.heading.envelope.size > LETTER_BYTES else NO_FILE])
    notes = [_("Only the first {count} files of a letter are taken.", count=MOST_FILES)] * (
        len(work.files) == MOST_FILES
    )
    if work.is_a_check:
        checks = [each for file in work.files if (each := _check(course, work, file, notes))]
        return replace(taken, status=Outcome.CHECKED if checks else Outcome.REFUSED, checks=checks, notes=notes)
    count = sum(not each.is_void for each in own_files(course, taken.student, taken.assignment or ""))
    if count >= MOST_ATTEMPTS:
        limit = _("You have handed in {count} files, which is the limit. Ask your instructor.", count=count)
        return replace(taken, status=Outcome.REFUSED, notes=[limit])
    sender, came = "" if work.clock.tells_who_sent else taken.address or "–", datetime.now(UTC)
    arrivals = (
        Arrival(each.upload.name, each.upload.data, work.clock, taken.received, work.claim(each), sender, came)
        for each in work.files
    )
    return replace(taken, files=[receive(course, each)[0] for each in arrivals], notes=notes)


def _check(course: Course, work: Work, file: File, notes: list[Text]) -> tuple[str, int] | None:
    actor, key = Actor(work.named.student), work.claim(file).assignment
    try:
        result = result_of(
            file.upload, file.contents, begin_check(course, actor, key), course.assignments, TaskFinder(course)
        )
        return key, record_check(course, actor, key, result)
    except InputError as error:
        notes.append(error.text)
        return None
