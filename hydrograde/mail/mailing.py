"""The instructor mails students their links, handouts or feedback."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from urllib.parse import urlsplit

from hydrograde.course.actors import Actor
from hydrograde.course.settings.about import is_address
from hydrograde.handing_in.receiving import finish_interrupted
from hydrograde.mail import imap, letters
from hydrograde.mail.letters import KINDS, Letter
from hydrograde.mail.posting import Posted, Status, post
from hydrograde.mail.smtp import PASSWORDS, Server, account_name
from hydrograde.marks.reasons import HOLDS, NOT_OPEN
from hydrograde.runtime.hosts import is_this_computer
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.record.course import Course
from hydrograde.store.tables.channels.mail import RESEND, begin_letter, last_letter
from hydrograde.store.tables.students import students
from hydrograde.store.tables.tasks import current_tasks, require_issued
from hydrograde.store.works import assessment, assessments
from variants.messages import InputError, Text, _

PASSWORD_QUESTION = _("Password for the mail (or set HYDROGRADE_MAIL_PASSWORD)")
HEADINGS = (_("Student"), _("E-mail"), _("Assignment"), _("Status"), _("Notes"))
STATUS_WORDS = {
    Status.SENT: _("sent"),
    Status.TO_SEND: _("will be sent"),
    Status.ALREADY_SENT: _("sent before"),
    Status.UNCONFIRMED: _("not confirmed"),
    Status.NO_ADDRESS: _("no address"),
    Status.HELD: _("held back"),
    Status.REFUSED: _("refused"),
    Status.WAITING: _("waiting"),
}
FINE = (Status.SENT, Status.TO_SEND, Status.ALREADY_SENT)
ADVICE = {
    Status.REFUSED: _("Check the addresses that were refused, correct them on the students' pages, and send again."),
    Status.UNCONFIRMED: _(
        "A letter that is not confirmed was cut off on its way, and has probably arrived. If it has not, send it again "
        "to that student alone."
    ),
    Status.WAITING: _("The mail server takes no more for now. Send again later: only the waiting letters will go."),
}


@dataclass(frozen=True)
class Mailing:
    """With `again`, the letters go even if they have gone before; but a resend that was cut short is finished first."""

    kind: str
    assignment: str | None = None
    students: Collection[int] = ()
    again: bool = False


@dataclass(frozen=True)
class Mailed:
    """`preview` is the first letter that is to go."""

    letters: list[Posted]
    preview: str = ""
    cautions: Sequence[Text] = ()

    @property
    def is_troubled(self) -> bool:
        return any(each.status not in FINE for each in self.letters)

    @property
    def rows(self) -> list[tuple[object, ...]]:
        return [
            (
                each.letter.student.name,
                each.letter.student.email,
                each.letter.title,
                STATUS_WORDS[each.status],
                each.note,
            )
            for each in sorted(self.letters, key=lambda each: each.status in FINE)
        ]

    @property
    def summary(self) -> Text:
        counts = Counter(each.status for each in self.letters)
        parts = tuple(
            _("{subject}: {cause}", subject=word, cause=counts[status])
            for status, word in STATUS_WORDS.items()
            if counts[status]
        )
        return _("Letters – {counts}.", counts=parts) if parts else _("There is nothing to send.")

    @property
    def advice(self) -> list[Text]:
        found = {each.status for each in self.letters}
        return [*self.cautions, *(text for status, text in ADVICE.items() if status in found)]


def mail(
    course: Course, actor: Actor, mailing: Mailing, progress: Progress = silently, *, dry_run: bool = False
) -> Mailed:
    """Letters are in the course's language. One goes again only if what it tells, or its address, has changed."""
    actor.require_instructor()
    planned = _plan(course, mailing)
    if mailing.again and _is_resending(course, planned):
        planned = _plan(course, replace(mailing, again=False))
    if not (due := [each for each in planned if each.status is Status.TO_SEND]):
        return Mailed(planned)
    local = mailing.kind != "feedback" and is_this_computer(urlsplit(course.settings.address).hostname)
    cautions = [
        _(
            "The course's address, {address}, opens on this computer alone, so students cannot use their links.",
            address=course.settings.address,
        )
    ] * local
    if dry_run:
        return Mailed(planned, _preview(course, due[0].letter), cautions)
    with closing(outgoing_server(course)) as server:
        with course.locked():
            for each in due if mailing.again and not _is_resending(course, due) else ():
                begin_letter(course, each.letter.student_id, each.letter.topic, RESEND)
        posting = post(course, actor, server, due, course.language)
        for _settled in progress(posting, _("Sending letters"), len(due)):
            pass
    return Mailed(planned, "", cautions)


def send_test(course: Course, actor: Actor, mailing: Mailing) -> Text:
    """The first student's letter goes to the instructor's own address, and is not counted as sent."""
    actor.require_instructor()
    if not (planned := _plan(course, mailing)):
        raise InputError(_("There is nothing to send."))
    letter, address = planned[0].letter, course.settings.mail.address
    with closing(outgoing_server(course)) as server:
        test = replace(letter, subject=_("Test: {subject}", subject=letter.subject))
        server.send(letters.message_of(test, course, address, course.language), address, lambda: True)
    return _("The letter for {student} went to you alone, at {address}.", student=letter.student.name, address=address)


def needs_password(course: Course, actor: Actor) -> bool:
    actor.require_instructor()
    account = course.settings.mail
    sending, reading = bool(account.host and account.user), bool(account.imap_host)
    return (sending and not PASSWORDS.find(account_name(account))) or (
        reading and not PASSWORDS.find(imap.account_name(account))
    )


def use_password(course: Course, actor: Actor, password: str) -> list[Text]:
    """The password is kept once the server has accepted it."""
    actor.require_instructor()
    outgoing_server(course, password).close()
    if (account := course.settings.mail).imap_host:
        with imap.connected(account, password):
            PASSWORDS.keep(imap.account_name(account), password)
    if PASSWORDS.keep(account_name(course.settings.mail), password):
        return [_("The mail server accepts the password. It is kept in this computer's keyring.")]
    return [
        _("The mail server accepts the password. This computer has no keyring, so it is kept until the program ends.")
    ]


def outgoing_server(course: Course, password: str = "") -> Server:
    account = course.settings.mail
    if not (account.host and account.sender):
        raise InputError(_("Give the mail server and your address first: on the page Mail, or in the settings."))
    if account.user and not (password := password or PASSWORDS.find(account_name(account))):
        raise InputError(_("The password for {user} is needed.", user=account.user))
    (server := Server(account, password)).open()
    return server


def _plan(course: Course, mailing: Mailing) -> list[Posted]:
    if mailing.kind not in KINDS:
        raise InputError(_("Say what to send: {values}.", values=tuple(KINDS)))
    if mailing.assignment:
        require_issued(course, mailing.assignment)
    owners = Counter(each.email.casefold() for each in students(course).values())
    planned = []
    for letter, hold in _letters(course, mailing):
        address, last = letter.student.email, last_letter(course, letter.student_id, letter.topic)
        if mailing.students and letter.student_id not in mailing.students:
            continue
        if not is_address(address):
            wrong = _("“{text}” is not an e-mail address.", text=address) if address else None
            planned.append(Posted(letter, Status.NO_ADDRESS, wrong))
        elif owners[address.casefold()] > 1:
            planned.append(Posted(letter, Status.HELD, _("Another student has this address too.")))
        elif letter.is_told_by(last) and not mailing.again:
            planned.append(Posted(letter, Status.ALREADY_SENT if last.confirmed else Status.UNCONFIRMED))
        else:
            planned.append(Posted(letter, Status.HELD if hold else Status.TO_SEND, hold))
    return planned


def _is_resending(course: Course, planned: Sequence[Posted]) -> bool:
    due = (each.letter for each in planned if each.status is Status.TO_SEND)
    return any(last_letter(course, each.student_id, each.topic).content == RESEND for each in due)


def _letters(course: Course, mailing: Mailing) -> Iterator[tuple[Letter, Text | None]]:
    """The letters, each with the reason to hold it back, if there is one."""
    known, say = students(course), course.language
    if mailing.kind == "links":
        if not course.settings.address:
            raise InputError(
                _("The course does not know its address, so it has no links to send. Give it in the settings.")
            )
        holders = (
            {task.identity.student_id for task in current_tasks(course, mailing.assignment)}
            if mailing.assignment
            else known
        )
        yield from (
            (letters.link_letter(course, number, each), None) for number, each in known.items() if number in holders
        )
    elif mailing.kind == "handouts":
        for task in current_tasks(course, mailing.assignment):
            number, key = task.identity.student_id, task.identity.assignment
            hold = NOT_OPEN if assessment(course, number, key).is_hidden else None
            yield letters.handout_letter(course, task, known[number], say), hold
    else:
        finish_interrupted(course)
        for work in assessments(course, mailing.assignment):
            if letter := letters.feedback_letter(work, known[work.student], say):
                yield letter, HOLDS[work.hold] if work.hold else None


def _preview(course: Course, letter: Letter) -> str:
    say = course.language
    lines = (
        _("To: {address}", address=letter.student.email),
        _("Subject: {subject}", subject=letters.subject_of(letter, course.name, say)),
        *(_("Attached: {file}", file=file) for file in letter.files),
    )
    return "\n".join((*map(say, lines), "", letters.body_of(letter, course.settings, say)))
