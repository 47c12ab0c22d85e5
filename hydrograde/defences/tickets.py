"""The instructor draws the tickets of the defence: for one student, or on paper for the class."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from generator.defences.pdf import Slip, key_pdf, slips_pdf
from generator.defences.tickets import Candidate, ticket
from generator.defences.wording import worded
from grader.copying.shared_habits import agreements
from hydrograde.course.actors import INSTRUCTOR, Actor
from hydrograde.course.defence import Ticket
from hydrograde.course.folders import TICKETS
from hydrograde.runtime.files import write_or_beside
from hydrograde.runtime.parallel import make_all
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.owed_files import language_of_file, note_language
from hydrograde.store.record.course import Course
from hydrograde.store.tables.defences import add_ticket, course_secret, tickets
from hydrograde.store.tables.submissions import graded_files
from hydrograde.store.tables.tasks import current_tasks, present_holders, require_issued
from hydrograde.store.works import assessment
from hydrograde.works.one_work import task_of_student
from solutions.assignments import task_of
from solutions.records.identity import Identity
from solutions.records.page_code import task_digest
from solutions.records.results import Result
from solutions.records.step_results import Verdict
from solutions.records.tickets import Question
from templates.language import Language
from variants.messages import InputError, Text, _
from variants.students import in_class_order

Order = tuple[Identity, Result | None, str, Collection[str], int, Sequence[Question]]
"""All that a ticket is drawn from, in a form that another process can be given."""


@dataclass(frozen=True)
class Printed:
    slips: list[Slip]
    files: list[Path]
    notes: list[Text]


def print_tickets(
    course: Course, actor: Actor, key: str, out: Path | None, say: Language, progress: Progress = silently
) -> Printed:
    actor.require_instructor()
    require_issued(course, key)
    if not (
        held := sorted(
            (each.identity for each in current_tasks(course, key)), key=lambda each: in_class_order(each.student)
        )
    ):
        raise InputError(_("{assignment} has not been issued in this course.", assignment=key))
    suspect = _suspect_steps(course, key)
    works = [Basis(course, each, suspect.get(each.student_id, ())) for each in held]
    lacking = [each for each in works if not each.ticket]
    drawn = list(make_all(_questions, [each.order for each in lacking], _("Drawing tickets"), progress))
    with course.locked():
        for each, questions in zip(lacking, drawn, strict=True):
            each.keep(questions)
        if out is None or out.resolve() == (course.folder / TICKETS).resolve():
            note_language(course, f"{TICKETS}/{key}", say.code)
    slips, title, notes = [each.slip(say) for each in works], say(course.assignments.find(key).title), list[Text]()
    out = out or course.folder / TICKETS
    files = [
        write_or_beside(out / f"{key}-tickets.pdf", slips_pdf(slips, title, say), notes),
        write_or_beside(out / f"{key}-key.pdf", key_pdf(slips, title, say), notes),
    ]
    if count := sum(not each.work for each in works):
        notes.append(
            _(
                "Students with no marked workbook: {count}. Their questions with values stand in your key alone.",
                count=count,
            )
        )
    return Printed(slips, files, notes)


def print_tickets_again(course: Course, keys: Collection[str], usual: Language) -> dict[Path, Text | None]:
    """Reprint these assignments' tickets if they lie in the course's folder, since the key shows marks.

    Gives the outcomes.
    """
    outcomes: dict[Path, Text | None] = {}
    for key in (key for key in sorted(keys) if (course.folder / TICKETS / f"{key}-key.pdf").is_file()):
        path, code = course.folder / TICKETS / f"{key}-key.pdf", language_of_file(course, f"{TICKETS}/{key}")
        try:
            if present_holders(course, key):
                printed = print_tickets(course, INSTRUCTOR, key, None, Language(code) if code else usual)
                in_place = printed.files == [path.with_name(f"{key}-tickets.pdf"), path]
                outcomes[path] = None if in_place else printed.notes[0]
        except InputError as error:
            outcomes[path] = error.text
    return outcomes


def students_ticket(course: Course, actor: Actor, student: int, key: str, say: Language) -> tuple[Slip, int]:
    """The student's ticket, whose number is then on record."""
    basis = Basis(course, task_of_student(course, actor, student, key))
    number = basis.drawn().number
    return basis.slip(say), number


class Basis:
    """A student's work as the defence sees it. A ticket stays as it was drawn, so that paper and screen agree."""

    def __init__(self, course: Course, task: Identity, suspect: Collection[str] | None = None) -> None:
        self._course, self._suspect = course, suspect
        self._student, self._key = task.student_id, task.assignment
        self._assessed = assessment(course, self._student, self._key)
        result = self._assessed.counted.file.result if self._assessed.counted else None
        self.work = result if result and result.step_results else None
        self.identity = (self.work and self.work.identity) or task

    @property
    def ticket(self) -> Ticket | None:
        """The one in force. One that was drawn before the workbook came, or for another task, is passed over."""
        task, found = task_digest(self.identity), tickets(self._course, self._student, self._key)
        return next(
            (each for each in found if not each.spent and each.task == task and each.from_work >= bool(self.work)), None
        )

    @property
    def order(self) -> Order:
        spent = self._spent
        asked = [question for each in spent for question in each.questions]
        return self.identity, self.work, course_secret(self._course), self.weak, len(spent), asked

    @property
    def weak(self) -> set[str]:
        if self._suspect is None:
            self._suspect = (
                _suspect_steps(self._course, self._key).get(self._student, ()) if self.work and self.work.habits else ()
            )
        marks = self.work.step_results if self.work else {}
        flawed = {
            key for key, mark in marks.items() if mark.verdict in (Verdict.WRONG, Verdict.CARRIED) or mark.too_exact
        }
        method = task_of(self.identity).method
        suspect = {*self._suspect} & marks.keys()
        choices = {key for key in suspect if method.steps[key].kind.free}
        return flawed | suspect | {key for key, step in method.steps.items() if choices & {*step.ways[0].rule.needs}}

    def drawn(self) -> Ticket:
        if not self.ticket:
            questions = _questions(self.order)
            with self._course.locked():
                self.keep(questions)
        found = self.ticket
        assert found is not None
        return found

    def keep(self, questions: Sequence[Question]) -> None:
        """Within a transaction. Another request may have been quicker."""
        if not self.ticket:
            add_ticket(
                self._course,
                self._student,
                self._key,
                Ticket(0, task_digest(self.identity), bool(self.work), questions),
            )

    def slip(self, say: Language) -> Slip:
        task, score = task_of(self.identity), self._assessed.mark
        defence = self._assessed.defence
        notes = [
            _("The mark is now {score}.", score=score)
            if self.work
            else _("No workbook is marked: the values are the reference's."),
            "" if defence is None else _("Defence: {score} out of 100.", score=defence),
        ]
        questions = [worded(each, task, say) for each in self.drawn().questions]
        weak = sorted({task.method.numbers[key] for key in self.weak})
        return Slip(
            self.identity, len(self._spent) + 1, questions, weak, " ".join(map(say, notes)).strip(), not self.work
        )

    @property
    def _spent(self) -> list[Ticket]:
        return [each for each in tickets(self._course, self._student, self._key) if each.spent]


def _questions(order: Order) -> list[Question]:
    identity, work, secret, weak, number, asked = order
    marks = dict(work.step_results.items()) if work else {}
    return ticket(Candidate(task_of(identity), marks, secret, identity.student_id, weak), number, asked)


def _suspect_steps(course: Course, key: str) -> dict[int, set[str]]:
    """For each student, the steps whose choices or formulas are also a classmate's."""
    sent = [(each.student, each.result) for each in graded_files(course, key) if each.student and each.result]
    found: dict[int, set[str]] = {}
    for each in agreements([result for _student, result in sent]):
        found.setdefault(sent[each.own][0], set()).update(each.choices, each.formulas)
    return found
