"""One round of the mailbox: takes the new letters, marks their files, and sends the answers that are owed."""

from collections import deque
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta, tzinfo
from typing import NamedTuple

from hydrograde.course.actors import Actor
from hydrograde.course.settings.about import is_address
from hydrograde.handing_in.reading import lasting_reader
from hydrograde.handing_in.receiving import finish_interrupted
from hydrograde.mail import imap
from hydrograde.mail.answers import answer_to
from hydrograde.mail.incoming import Body, Heading, fingerprint
from hydrograde.mail.mailing import outgoing_server
from hydrograde.mail.posting import Posted, Status, post
from hydrograde.mail.smtp import PASSWORDS
from hydrograde.mail.taking import LETTER_BYTES, Sorter, Work, take
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.record.course import Course
from hydrograde.store.tables.channels import mail as record
from hydrograde.store.tables.channels.mail import Outcome, Taken
from hydrograde.store.tables.students import people, students
from variants.messages import InputError, Text, _

WATCH_SECONDS, LOOK_BACK, LISTED = 60, timedelta(days=800), 50
# They end a loop with a robot that does not say that it is one.
ANSWERS_A_DAY, ADVICE_A_DAY = 20, 4
HEADINGS = (_("Student"), _("E-mail"), _("Assignment"), _("Received"), _("Status"))
OUTCOMES = {
    Outcome.HANDED_IN: _("Handed in"),
    Outcome.CHECKED: _("checked"),
    Outcome.REVIEW: _("needs review"),
    Outcome.NO_FILE: _("no file"),
    Outcome.REFUSED: _("refused"),
}


class Listed(NamedTuple):
    student: str
    title: Text | str
    taken: Taken

    def row(self, zone: tzinfo) -> tuple[object, ...]:
        """Its cells under the HEADINGS."""
        taken = self.taken
        return self.student, taken.address, self.title, taken.received.astimezone(zone), OUTCOMES[taken.status]


@dataclass
class Fetched:
    letters: list[Listed] = field(default_factory=list)
    troubles: list[Text] = field(default_factory=list)

    @property
    def summary(self) -> Text:
        return _("New letters from students: {count}.", count=len(self.letters))


def fetch(course: Course, actor: Actor, progress: Progress = silently, *, dry_run: bool = False) -> Fetched:
    """What was taken before the connection broke is marked and answered all the same."""
    actor.require_instructor()
    done, seen = Fetched(), set[str]()
    try:
        with imap.connected(course.settings.mail, _password(course)) as mailbox, closing(lasting_reader()) as reader:
            works = _new_works(course, mailbox, Sorter(course, reader), done, dry_run=dry_run)
            for key, work in progress(works, _("Fetching works"), None):
                taken = work.planned if dry_run else take(course, work)
                if key not in seen and (
                    dry_run or record.note_taken(course, key, taken, owes_answer=_is_answered(course, work, taken))
                ):
                    done.letters.append(_listed(course, taken))
                seen.add(key)
    except InputError as error:
        if not done.letters:
            raise
        done.troubles.append(error.text)
    if not dry_run:
        finish_interrupted(course, progress)
        done.troubles += _answer(course, actor)
    done.letters.sort(key=lambda each: each.taken.received)
    return done


def try_the_mailbox(course: Course, actor: Actor) -> Text:
    actor.require_instructor()
    with imap.connected(course.settings.mail, _password(course)) as mailbox:
        mailbox.open("INBOX")
    outgoing_server(course).close()
    return _("The mailbox can be read, and answers can be sent. It is read every minute while the course is open.")


def latest(course: Course, actor: Actor) -> list[Listed]:
    actor.require_instructor()
    return [_listed(course, each) for each in record.latest_taken(course, LISTED)]


def _password(course: Course) -> str:
    account = course.settings.mail
    if not (account.imap_host and account.sender):
        raise InputError(
            _("Give the server for incoming mail and your address first: on the page Mail, or in the settings.")
        )
    if not (password := PASSWORDS.find(imap.account_name(account))):
        raise InputError(_("The password for {user} is needed.", user=account.user or account.address))
    return password


def _new_works(
    course: Course, mailbox: imap.Mailbox, sorter: Sorter, done: Fetched, *, dry_run: bool
) -> Iterator[tuple[str, Work]]:
    """A folder's place is saved only once all its letters are taken. A letter that is met again is known by itself."""
    places, start = record.places_in_folders(course), datetime.now(UTC)
    for folder in mailbox.folders():
        if not (state := mailbox.open(folder)):
            continue
        name, (validity, highest) = f"{imap.account_name(course.settings.mail)}/{folder}", state
        last = places[name][1] if places.get(name, (0, 0))[0] == validity else 0
        if highest and highest <= last:
            continue
        envelopes = list(mailbox.envelopes(last, (sorter.since - LOOK_BACK).date()))
        for envelope in sorted(envelopes, key=lambda each: (each.received, each.uid)):
            yield from _work_in(course, mailbox, sorter, envelope, done)
        if not dry_run:
            record.save_place(course, name, validity, max([last, highest, *(each.uid for each in envelopes)]))
    if not dry_run:
        record.note_read(course, start)


def _work_in(
    course: Course, mailbox: imap.Mailbox, sorter: Sorter, envelope: imap.Envelope, done: Fetched
) -> Iterator[tuple[str, Work]]:
    heading = None
    with suppress(Exception):  # The parser raises all kinds on damaged headers, and such a letter is spam.
        heading = found if sorter.may_concern_us(found := Heading(envelope)) else None
    if not heading or not (data := mailbox.whole(envelope.uid) if envelope.size <= LETTER_BYTES else envelope.headers):
        return
    try:
        body = Body(data)
    except Exception:
        done.troubles.append(
            _("A letter from {address} is damaged. Open it yourself, and save its files.", address=heading.sender)
        )
        body = Body(b"")
    if not record.was_taken(course, key := fingerprint(heading, body.files)) and (
        work := sorter.work_in(heading, body)
    ):
        yield key, work


def _is_answered(course: Course, work: Work, taken: Taken) -> bool:
    earlier = record.taken_since(course, taken.student, taken.received - timedelta(days=1))
    advised = sum(not (each.files or each.checks) for each in earlier)
    if not (taken.files or taken.checks) and (
        advised >= ADVICE_A_DAY or (work.heading.answers_advice and not work.files)
    ):
        return False
    return work.clock.tells_who_sent and not work.heading.is_a_robots and len(earlier) < ANSWERS_A_DAY


def _answer(course: Course, actor: Actor) -> list[Text]:
    """Each goes to the address on record alone. One that the server does not take waits for the next round."""
    due, say = dict[int, Posted](), course.language
    known = students(course) if (owed := record.unanswered(course)) else {}
    for taken in owed:
        if (student := known.get(taken.student)) and is_address(student.email):
            due[taken.number] = Posted(answer_to(course, taken, student, say), Status.TO_SEND)
        else:
            record.note_answered(course, taken.number)
    try:
        if due:
            with closing(outgoing_server(course)) as server:
                deque(post(course, actor, server, list(due.values()), say), 0)
    except InputError as error:
        return [_("The works are taken, but the answers could not be sent yet. {cause}", cause=error.text)]
    for number in (number for number, each in due.items() if each.status is not Status.WAITING):
        record.note_answered(course, number)
    return [
        _("{subject}: {cause}", subject=each.letter.student.name, cause=each.note) for each in due.values() if each.note
    ]


def _listed(course: Course, taken: Taken) -> Listed:
    person = people(course).get(taken.student)
    return Listed(person.details.name if person else "", course.assignments.title(taken.assignment or ""), taken)
