"""What each kind of letter says and holds. Its files are made from the student's own record, never found by name."""

import hashlib
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from email.header import Header
from email.headerregistry import Address
from email.message import EmailMessage
from email.utils import formatdate, parseaddr
from secrets import token_hex

from hydrograde.course.settings.values import Settings
from hydrograde.course.times import in_zone
from hydrograde.issuing.handouts import course_handout, file_stem
from hydrograde.mail.secrets import secret_for
from hydrograde.marks.assessment import Assessment
from hydrograde.marks.facts import ManualMark
from hydrograde.marks.reasons import on_written_parts, result_of, why_sent_back
from hydrograde.results.files import feedback_pdf
from hydrograde.store.record.course import Course
from hydrograde.store.record.result_codec import result_to_json
from hydrograde.store.tables.access import student_link
from hydrograde.store.tables.channels.mail import LastLetter
from hydrograde.store.tables.tasks import IssuedTask
from hydrograde.store.works import assessment
from hydrograde.works.ways import TO_THE_INSTRUCTOR, takes_work
from solutions.assignments import assignment_of
from templates.language import Language, printable
from variants.messages import Text, _
from variants.students import Student

KINDS = {"links": _("Personal links"), "handouts": _("Sheets and workbooks"), "feedback": _("Marks and feedback")}
ANSWERS = {"answer": _("An answer to their letter"), "advice": _("An answer to their letter")}
"""The kinds that the mailbox sends by itself. Advice is for a letter with nothing in it to take."""
SUBTYPES = {
    "pdf": "pdf",
    "xlsx": "vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "docx": "vnd.openxmlformats-officedocument.wordprocessingml.document",
}


@dataclass(frozen=True)
class Letter:
    """`facts` are what its content depends on. The course's name and our wording are not among them."""

    student_id: int
    student: Student
    kind: str
    assignment: str | None
    subject: Text | str
    paragraphs: Sequence[Text | str]
    files: dict[str, Callable[[], bytes]]
    facts: Sequence[object]
    title: Text | str = ""
    """The assignment's."""
    by_hand: Sequence[ManualMark] = ()
    answers: tuple[int, str] | None = None
    """The number of the student's letter that it answers, and that letter's Message-ID."""

    @property
    def topic(self) -> str:
        return f"{self.kind} {self.answers[0] if self.answers else self.assignment or ''}".strip()

    @property
    def content(self) -> str:
        return self._fingerprint(*(each.reason for each in self.by_hand))

    def is_told_by(self, last: LastLetter) -> bool:
        """Records hold fingerprints without the reasons too. Such a letter told those that were there when it went."""
        unchanged = all(each.made <= last.made for each in self.by_hand)
        return last.content == self.content or (unchanged and last.content == self._fingerprint())

    def _fingerprint(self, *more: object) -> str:
        return hashlib.sha256(repr((self.student.email.casefold(), *self.facts, *more)).encode()).hexdigest()[:24]


def link_letter(course: Course, number: int, student: Student) -> Letter:
    link = student_link(course, number)
    words = _("This is your personal page, with your tasks. Check your work and hand it in there.")
    paragraphs = words, link, _("Keep the link to yourself: whoever has it can act as you.")
    return Letter(number, student, "links", None, _("Your personal link"), paragraphs, {}, [link])


def handout_letter(course: Course, task: IssuedTask, student: Student, say: Language) -> Letter:
    handout, identity = course_handout(course, task, say), task.identity
    key, number = identity.assignment, identity.student_id
    title, deadline = course.assignments.find(key).title, assessment(course, number, key).due
    paragraphs: list[Text | str] = [
        _(
            "Your task sheet and your workbook for “{assignment}” are attached. Put your answers in the workbook.",
            assignment=title,
        )
    ]
    if deadline:
        paragraphs.append(_("Deadline: {time}", time=in_zone(deadline, course.settings.zone)))
    if handout.link:
        paragraphs += [_("Check your work and hand it in on your personal page:"), handout.link]
    paragraphs += handout.ways
    paragraphs += [TO_THE_INSTRUCTOR] * (not handout.link and not takes_work(course, number, key))
    name = f"{key} {file_stem(student)}"
    files = {f"{name}.pdf": handout.sheet_pdf, f"{name}.xlsx": handout.workbook_xlsx}
    if handout.writeup:
        files[f"{name}.docx"] = handout.writeup_docx
        paragraphs.insert(1, _("The Word file is for your write-up. Write under its headings, and hand it in too."))
    facts = identity.variant, identity.edition, sorted(identity.given.items()), student.name, handout.link
    ways = filter(
        None, (course.settings.rules(key).selfcheck, course.settings.mail.imap_host and course.settings.mail.address)
    )
    return Letter(
        number,
        student,
        "handouts",
        key,
        title,
        paragraphs,
        files,
        [*facts, deadline and deadline.timestamp(), *ways],
        title,
    )


def feedback_letter(work: Assessment, student: Student, say: Language) -> Letter | None:
    """None where there is nothing to tell."""
    key, title, said = work.assignment, assignment_of(work.task.identity).title, work.facts.comments
    if work.mark is None and not said and not work.review:
        return None
    paragraphs: list[Text | str] = [*filter(None, [why_sent_back(work)]), *(each.told for each in said)]
    if work.mark is not None:
        paragraphs.append(_("Your mark for “{assignment}” is {score} out of 100.", assignment=title, score=work.mark))
    paragraphs += [_("Set by hand: {reason}", reason=each.reason) for each in work.facts.manual]
    facts: list[object] = [work.mark, bool(work.owed), [(each.step, each.text) for each in said]]
    facts += [(each.part, each.score, each.comment) for each in work.facts.part_marks]
    paragraphs += on_written_parts(work)
    files, own = {}, work.for_its_student
    if own.counted and (result := result_of(own, own.counted.file.number).for_its_student()).step_results:
        released = work.sees_solutions(result.identity)
        word = say(_("Feedback"))
        files[f"{word} {key} {file_stem(student)}.pdf"] = lambda: feedback_pdf(result, say, released=released)
        paragraphs.append(_("The attached feedback shows every step."))
        facts += [result_to_json(replace(result, messages=(), file="")), released]
        facts += [(sorted(each.found), each.decision) for each in result.sketches]
    subject = _("Your mark: {assignment}", assignment=title)
    return Letter(work.student, student, "feedback", key, subject, paragraphs, files, facts, title, work.facts.manual)


def subject_of(letter: Letter, course: str, say: Language) -> str:
    return printable(f"{course}: {say(letter.subject)}")


def body_of(letter: Letter, settings: Settings, say: Language) -> str:
    greeting = _("Hello, {student}!", student=letter.student.name)
    return "\n\n".join(filter(None, map(say, (greeting, *letter.paragraphs, settings.about.lecturer)))) + "\n"


def message_of(letter: Letter, course: Course, to: str, say: Language) -> EmailMessage:
    name, sender = parseaddr(course.settings.mail.sender)
    message = EmailMessage()
    message["From"] = Address(name or course.settings.about.lecturer, *sender.split("@"))
    message["To"] = Address("", *to.split("@"))
    # Before Python 3.13, the message's own folding drops spaces between encoded words.
    subject, secret = subject_of(letter, course.name, say), secret_for(course, letter.student_id, letter.assignment)
    subject += f" [{secret}]" * bool(course.settings.mail.imap_host)  # Some providers replace the Message-ID.
    message.set_raw(
        "Subject",
        Header(subject, None if re.fullmatch(r"[ -<>-~]*", subject) else "utf-8", header_name="Subject").encode(),
    )
    message["Date"] = formatdate(localtime=True)
    message.set_raw(
        "Message-ID", f"<{secret}.{letter.kind}.{token_hex(6)}@{sender.partition('@')[2].encode('idna').decode()}>"
    )
    # So that robots do not answer.
    message["Auto-Submitted"] = "auto-replied" if letter.answers else "auto-generated"
    message["X-Auto-Response-Suppress"] = "OOF, AutoReply"
    for name in ("In-Reply-To", "References") if letter.answers and letter.answers[1] else ():
        message.set_raw(name, letter.answers[1] if letter.answers else "")
    message.set_content(body_of(letter, course.settings, say), cte="quoted-printable")
    for file, make in letter.files.items():
        message.add_attachment(make(), "application", SUBTYPES[file.rpartition(".")[2]], filename=file)
    return message
