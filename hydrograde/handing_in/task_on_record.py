"""Matches a file with the course's record, which wins over what the file says."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice
from pathlib import Path

from grader.reading.parsing.folding import fold, name_words
from grader.reading.spreadsheets import Book
from grader.reading.uploads.senders import moodle_sender
from hydrograde.course.claims import Claim
from hydrograde.course.names import is_run_together, nearly, same_name
from hydrograde.store.outlines import accepted_outline
from hydrograde.store.record.course import Course
from hydrograde.store.tables.students import names_had, people, present_id
from hydrograde.store.tables.tasks import current_task, issued_assignments, tasks
from solutions.assignments import method_of
from solutions.records.identity import Identity
from solutions.records.page_code import PageCode, assignment_digest, course_digest, task_digest
from solutions.records.results import ANOTHERS_WORKBOOK
from variants.messages import InputError, Text, _
from variants.students import Student

# A student's own sheet gives their name near its top.
CELLS_SEARCHED_FOR_A_NAME = 40
NOT_OURS = _("This workbook was not issued in this course.")
FROM_A_COPY = _(
    "This workbook seems to come from a copy of the course's folder: its number is not that student's here."
)
TEAM_SUBMISSIONS = _(
    "In Moodle, students submit this assignment in groups, so nothing tells whose a work is, and feedback would reach "
    "the whole group. Turn off “Students submit in groups” in its settings."
)


class TaskFinder:
    """With `accept_changes`, an instructor's own assignment counts as its file is now."""

    def __init__(self, course: Course, *, accept_changes: bool = False) -> None:
        self.course, self._accept_changes = course, accept_changes

    @property
    def recipe(self) -> tuple[Path, bool]:
        """What another process makes its own from."""
        return self.course.folder, self._accept_changes

    def task_to_grade(self, claim: Claim, claimed: Identity, path: str = "") -> tuple[Identity, tuple[Text, ...]]:
        """The task on record, with the course's present marking settings, and any reasons for a person to look."""
        identity, doubts = self._find(claim, claimed)
        if not claim.student and identity.student_id and (folder := moodle_sender(path)) and folder[0]:
            identity, doubts = self._as_sent_by(folder[0], claim, claimed, (identity, doubts))
        if self._accept_changes and identity.outline:
            identity = replace(identity, outline=accepted_outline(identity))
        return replace(
            identity, marking=self.course.settings.marking(identity.assignment), language=claimed.language
        ), doubts

    def possible_tasks(self, claim: Claim, hints: list[str], book: Book) -> list[Identity]:
        """The tasks that a file with no code may answer: those of the student whom the claim, the hints or the sheet
        itself name.
        """
        texts = (
            str(cell.value)
            for sheet in book.sheets[:1]
            for _place, cell in sorted(sheet.cells.items())
            if cell.kind == "text"
        )
        named = (
            number for text in (*hints, *islice(texts, CELLS_SEARCHED_FOR_A_NAME)) for number in self._named_in(text)
        )
        student = present_id(self.course, claim.student) or next(named, 0)
        keys = [claim.assignment] if claim.assignment else issued_assignments(self.course)
        return (
            [history[-1].identity for key in keys for history in tasks(self.course, key, student).values()]
            if student
            else []
        )

    def task_drawn_on(
        self, claim: Claim, code: PageCode | None, path: str, within: Identity | None
    ) -> tuple[Identity | None, Text | None]:
        """The task that a drawing counts for, and why it cannot be judged, if so. It may be `within` a workbook."""
        folder = moodle_sender(path)
        senders = self._called(folder[0]) if folder and folder[0] else []
        owner = present_id(self.course, code.student) if code and code.course == course_digest(self.course.id) else 0
        sender = present_id(self.course, claim.student) or (within.student_id if within else 0)
        sender = sender or (senders[0] if len(senders) == 1 else 0)
        key = within.assignment if within else claim.assignment
        keys = [each for each in issued_assignments(self.course) if code and assignment_digest(each) == code.assignment]
        held = [
            task.identity
            for each in keys
            for task in tasks(self.course, each, sender or owner).get(sender or owner, [])
        ]
        identity = next((each for each in held[::-1] if code and task_digest(each) == code.task), None)
        cause = None
        if owner and ((sender and sender != owner) or (senders and owner not in senders)):
            identity, cause = None, _("This page was printed for another student.")
        elif code and (identity is None or not (owner or code.course == course_digest(""))):
            identity, cause = None, _("This page is not of a task that was issued to the student in this course.")
        elif identity and claim.student and claim.assignment not in ("", identity.assignment):
            # Else one whose solutions are released could be handed in through the page of another.
            cause = _("This page is for another assignment, {assignment}.", assignment=identity.assignment)
            identity = None
        if identity is None and (present := current_task(self.course, sender, key or next(iter(keys), ""))):
            identity = within or present.identity
        return identity and replace(identity, marking=self.course.settings.marking(identity.assignment)), cause

    def task_written_on(self, claim: Claim, code: PageCode | None, path: str) -> tuple[Identity | None, bool]:
        """The task that a write-up is for, and whether its file was issued to someone else. Its sender wins."""
        if code and code.course != course_digest(self.course.id):
            code = None
        folder = moodle_sender(path)
        hints = [
            *(self._called(folder[0]) if folder and folder[0] else ()),
            *([] if code else self._named_in(path.rpartition("/")[2])),
        ]
        owner = present_id(self.course, code.student) if code else 0
        student = present_id(self.course, claim.student) or (
            owner if owner in hints or not hints else hints[0] * (len({*hints}) == 1)
        )
        issued = issued_assignments(self.course)
        keys = [each for each in issued if code and assignment_digest(each) == code.assignment]
        keys = keys or ([claim.assignment] if claim.assignment else issued)
        held = [own for key in keys if (own := tasks(self.course, key, student).get(student))] if student else []
        held = [own for own in held if method_of(own[-1].identity).written]
        if len(held) != 1 or (claim.student and claim.assignment not in ("", held[0][-1].identity.assignment)):
            return None, False
        coded = (each.identity for each in held[0][::-1] if code and task_digest(each.identity) == code.task)
        return next(coded, held[0][-1].identity), bool(owner and owner != student)

    def _called(self, name: str) -> list[int]:
        """The students who have or had this name."""
        words = name_words(name)
        return [
            number
            for number, each in people(self.course).items()
            if any(
                same_name(words, name_words(had.name)) for had in (each.details, *(old for old, _why in each.former))
            )
        ]

    def _find(self, claim: Claim, claimed: Identity) -> tuple[Identity, tuple[Text, ...]]:
        # A copy of the course's folder has its id too, and gives the same numbers to other students.
        from_a_copy = claimed.course == self.course.id and not self._has_been(claimed.student_id, claimed.student)
        ours = claimed.course == self.course.id and not from_a_copy
        owner = present_id(self.course, claimed.student_id) if ours else self._by_name(claimed.student)
        student = present_id(self.course, claim.student) or owner
        held = tasks(self.course, claimed.assignment, student).get(student, [])
        history = [task.identity for task in held]
        if claim.student and (not history or claim.assignment not in ("", claimed.assignment)):
            raise InputError(_("This workbook is for another assignment, {assignment}.", assignment=claimed.assignment))
        if not history:
            advice = _(
                "To count it, issue the assignment to this student with variant {variant} in the class list, and "
                "regrade.",
                variant=claimed.variant,
            )
            return replace(claimed, course="", student_id=0), (FROM_A_COPY, advice) if from_a_copy else (NOT_OURS,)
        current, matching = history[-1], [each for each in history if each.is_the_task(claimed)]
        doubts: tuple[Text, ...] = (ANOTHERS_WORKBOOK,) if owner and owner != student else ()
        doubts += (FROM_A_COPY,) if from_a_copy else ()
        if not matching:
            differs = _(
                "The workbook's task differs from the one on record, variant {variant}, by which it was marked.",
                variant=current.variant,
            )
            return current, (*doubts, differs)
        return matching[-1], doubts

    def _as_sent_by(
        self, name: str, claim: Claim, claimed: Identity, by_code: tuple[Identity, tuple[Text, ...]]
    ) -> tuple[Identity, tuple[Text, ...]]:
        """Moodle's folder says who sent a file, and a workbook only whom it was issued to."""
        identity, doubts = by_code
        fitting, known = self._called(name), people(self.course)
        if identity.student_id in fitting:
            return by_code
        if not fitting and any(fold(name) == fold(each.details.group) for each in known.values()):
            raise InputError(TEAM_SUBMISSIONS)
        if len(fitting) == 1 and tasks(self.course, claimed.assignment, fitting[0]):
            return self._find(replace(claim, student=fitting[0]), claimed)
        came = _(
            "The workbook was issued to {owner}, but came from {sender}.", owner=identity.student.name, sender=name
        )
        if fitting:  # A classmate, though we cannot tell which.
            return replace(claimed, course="", student_id=0), (came,)
        # A name in another alphabet cannot be compared.
        if nearly(name, identity.student.name) or _is_latin(name) != _is_latin(identity.student.name):
            return by_code
        return identity, (*doubts, came)

    def _has_been(self, number: int, who: Student) -> bool:
        return any(
            (fold(each.name), fold(each.group)) == (fold(who.name), fold(who.group) or fold(each.group))
            for each in names_had(self.course, number)
        )

    @cached_property
    def _students(self) -> dict[int, tuple[frozenset[str], Student]]:
        return {number: (name_words(each.details.name), each.details) for number, each in people(self.course).items()}

    def _by_name(self, who: Student) -> int:
        words, group = name_words(who.name), fold(who.group)
        namesakes = [
            number
            for number, (name, each) in self._students.items()
            if name == words and group in ("", fold(each.group))
        ]
        return namesakes[0] if len(namesakes) == 1 else 0

    def _named_in(self, text: str) -> Iterator[int]:
        """The one student whose name a text has most words of, if it has two, or the whole of a shorter name.

        Canvas runs the words together.
        """
        words = name_words(text[:200])
        shared = {
            number: len(name & words)
            for number, (name, _each) in self._students.items()
            if name and len(name & words) >= min(2, len(name))
        }
        best = [number for number, count in shared.items() if count == max(shared.values())]
        if not best and len(words) == 1:
            best = [number for number, (_name, each) in self._students.items() if is_run_together(text, each.name)]
        yield from best if len(best) == 1 else ()


def _is_latin(name: str) -> bool:
    return all(letter < "\u0370" for letter in name if letter.isalpha())
