"""Matches a file with the course's record, which wins over what the file says."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice

from grader.parsing.folding import fold, name_words
from grader.spreadsheets import Book
from hydrograde.course.claims import Claim
from hydrograde.store.course import Course
from solutions.records.identity import Identity
from variants.messages import InputError, Text, _
from variants.students import Student

# A student's own sheet gives their name near its top.
CELLS_SEARCHED_FOR_A_NAME = 40


class Records:
    def __init__(self, course: Course) -> None:
        self.course = course

    def task_to_mark(self, claim: Claim, claimed: Identity) -> tuple[Identity, tuple[Text, ...]]:
        """The task on record, with the course's present marking settings, and any reasons for a person to look."""
        identity, doubts = self._find(claim, claimed)
        return replace(
            identity, marking=self.course.settings.marking(identity.assignment), language=claimed.language
        ), doubts

    def possible_tasks(self, claim: Claim, hints: list[str], book: Book) -> list[Identity]:
        """For a file with no code: the tasks of the student whom the claim, the hints or the sheet itself name."""
        texts = (
            str(cell.value)
            for sheet in book.sheets[:1]
            for _place, cell in sorted(sheet.cells.items())
            if cell.kind == "text"
        )
        named = (
            number for text in (*hints, *islice(texts, CELLS_SEARCHED_FOR_A_NAME)) for number in self._named_in(text)
        )
        student = claim.student or next(named, 0)
        keys = [claim.assignment] if claim.assignment else self.course.assignments()
        return (
            [history[-1].identity for key in keys for history in self.course.tasks(key, student).values()]
            if student
            else []
        )

    def _find(self, claim: Claim, claimed: Identity) -> tuple[Identity, tuple[Text, ...]]:
        owner = claimed.student_id if claimed.course == self.course.id else self._by_name(claimed.student)
        student = claim.student or owner
        history = [task.identity for task in self.course.tasks(claimed.assignment, student).get(student, [])]
        if claim.student and (not history or claim.assignment not in ("", claimed.assignment)):
            raise InputError(_("This workbook is for another assignment, {assignment}.", assignment=claimed.assignment))
        if not history:
            return replace(claimed, course="", student_id=0), (_("This workbook was not issued in this course."),)
        current, task = history[-1], (claimed.variant, claimed.given, claimed.datasets)
        matching = [each for each in history if (each.variant, each.given, each.datasets) == task]
        doubts = (_("This workbook was issued to another student."),) if owner and owner != student else ()
        if not matching:
            differs = _(
                "The workbook's task differs from the one on record, variant {variant}, by which it was marked.",
                variant=current.variant,
            )
            return current, (*doubts, differs)
        if matching[-1] is not current:
            earlier = _(
                "This is the student's earlier task. The present one is variant {variant}.", variant=current.variant
            )
            return matching[-1], (*doubts, earlier)
        return current, doubts

    @cached_property
    def _students(self) -> dict[int, tuple[frozenset[str], Student]]:
        return {number: (name_words(student.name), student) for number, student in self.course.students().items()}

    def _by_name(self, who: Student) -> int:
        words, group = name_words(who.name), fold(who.group)
        namesakes = [
            number
            for number, (name, each) in self._students.items()
            if name == words and group in ("", fold(each.group))
        ]
        return namesakes[0] if len(namesakes) == 1 else 0

    def _named_in(self, text: str) -> Iterator[int]:
        """The one student whose name a text has most words of, if it has two, or the whole of a shorter name."""
        words = name_words(text[:200])
        shared = {
            number: len(name & words)
            for number, (name, _each) in self._students.items()
            if name and len(name & words) >= min(2, len(name))
        }
        best = [number for number, count in shared.items() if count == max(shared.values())]
        yield from best if len(best) == 1 else ()
