"""What each kind of letter says and holds. Its files are made from the student's own record, never found by name."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from email.headerregistry import Address
from email.message import EmailMessage
from email.utils import formatdate, make_msgid, parseaddr

from hydrograde.course.life import State
from hydrograde.course.settings import Settings
from hydrograde.course.times import written
from hydrograde.printing.handouts import course_handout, file_stem
from hydrograde.printing.results_folder import feedback_pdf
from hydrograde.store.comments import comments
from hydrograde.store.course import Course
from hydrograde.store.deadlines import rules_for, shows_solutions
from hydrograde.store.links import student_link
from hydrograde.store.mark_history import overrides
from hydrograde.store.result_codec import result_to_json
from hydrograde.store.standings import Standing, as_it_stands
from hydrograde.store.tasks import IssuedTask
from solutions.assignments import find_assignment
from templates.language import Language, printable
from variants.messages import Text, _
from variants.students import Student

KINDS = {"links": _("Personal links"), "handouts": _("Sheets and workbooks"), "feedback": _("Marks and feedback")}
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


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

    @property
    def topic(self) -> str:
        return f"{self.kind} {self.assignment or ''}".strip()

    @property
    def content(self) -> str:
        return hashlib.sha256(repr((self.student.email.casefold(), *self.facts)).encode()).hexdigest()[:24]


def link_letter(course: Course, number: int, student: Student) -> Letter:
    link = student_link(course, number)
    words = _("This is your personal page, with your tasks. Check your work and hand it in there.")
    paragraphs = words, link, _("Keep the link to yourself: whoever has it can act as you.")
    return Letter(number, student, "links", None, _("Your personal link"), paragraphs, {}, [link])


def handout_letter(course: Course, task: IssuedTask, student: Student, say: Language) -> Letter:
    handout, identity = course_handout(course, task, say), task.identity
    key, number = identity.assignment, identity.student_id
    title, deadline = find_assignment(key).title, rules_for(course, number, key).deadline
    paragraphs: list[Text | str] = [
        _(
            "Your task sheet and your workbook for “{assignment}” are attached. Put your answers in the workbook.",
            assignment=title,
        )
    ]
    if deadline:
        paragraphs.append(_("Deadline: {time}", time=written(deadline, course.settings.zone)))
    if handout.link:
        paragraphs += [_("Check your work and hand it in on your personal page:"), handout.link]
    else:
        paragraphs.append(_("Give the filled workbook back to your instructor."))
    name = f"{key} {file_stem(student)}"
    files = {f"{name}.pdf": handout.sheet_pdf, f"{name}.xlsx": handout.workbook_xlsx}
    facts = identity.variant, identity.edition, sorted(identity.given.items()), student.name, handout.link
    return Letter(
        number, student, "handouts", key, title, paragraphs, files, [*facts, deadline and deadline.timestamp()]
    )


def feedback_letter(course: Course, standing: Standing, student: Student, say: Language) -> Letter | None:
    """None where there is nothing to tell."""
    key, title = standing.assignment, find_assignment(standing.assignment).title
    said = comments(course, standing.student, key)
    if standing.score is None and not said and not standing.review:
        return None
    paragraphs: list[Text | str] = [each.told for each in said]
    if is_sent_back := standing.state is State.SENT_BACK:
        paragraphs.insert(0, _("Your work was sent back. Correct it, and hand it in again."))
    if standing.score is not None:
        paragraphs.append(
            _("Your mark for “{assignment}” is {score} out of 100.", assignment=title, score=standing.score)
        )
    paragraphs += [_("Set by hand: {reason}", reason=each.reason) for each in overrides(course, standing.student, key)]
    facts: list[object] = [standing.score, is_sent_back, [(each.step, each.text) for each in said]]
    files = {}
    if standing.counted and (result := as_it_stands(course, standing.counted).for_its_student()).marks:
        released = shows_solutions(course, result)
        word = say(_("Feedback"))
        files[f"{word} {key} {file_stem(student)}.pdf"] = lambda: feedback_pdf(result, say, released=released)
        paragraphs.append(_("The attached feedback shows every step."))
        facts += [result_to_json(replace(result, messages=(), file="")), released]
        facts += [(sorted(each.found), each.decision) for each in result.sketches]
    subject = _("Your mark: {assignment}", assignment=title)
    return Letter(standing.student, student, "feedback", key, subject, paragraphs, files, facts)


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
    message["Subject"] = subject_of(letter, course.name, say)
    message["Date"], message["Message-ID"] = formatdate(localtime=True), make_msgid(domain=sender.partition("@")[2])
    message.set_content(body_of(letter, course.settings, say), cte="quoted-printable")
    for file, make in letter.files.items():
        kind, subtype = ("application/pdf" if file.endswith(".pdf") else XLSX).split("/")
        message.add_attachment(make(), kind, subtype, filename=file)
    return message
