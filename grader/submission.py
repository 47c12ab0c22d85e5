"""From a returned file to its result."""

from collections import Counter
from collections.abc import Callable, Mapping

from grader.entries import Spell, read_entries
from grader.locating import identities, locate
from grader.marking import mark
from grader.spreadsheets import Book
from solutions.assignment import Assignment, Task
from solutions.identity import Identity
from solutions.marks import Entry, Marking, Status, StepMark, Verdict, score
from solutions.results import Result
from variants.messages import InputError, Text, _

OnRecord = Callable[[Identity], tuple[Identity, tuple[Text, ...]]]
"""Gives a course's record of the task that a workbook names, and any reasons for a person to look."""


def grade_book(
    file: str, book: Book, find: Callable[[str], Assignment], spell: Spell, on_record: OnRecord | None = None
) -> Result:
    """Raises InputError if the workbook is no submission."""
    found = identities(book)
    if not found:
        raise InputError(
            _("It is not a hydrograde workbook, or its task code was deleted. Send the workbook that was issued.")
        )
    identity, doubts = on_record(found[0]) if on_record else (found[0], ())
    if len(found) > 1:
        doubts += (_("The workbook holds the codes of several tasks. It was marked by the first."),)
    try:
        task = identity.task(find(identity.assignment))
        located = locate(book, task.method)
        entries = read_entries(task, located.spots, spell)
        marks, reasons = judge(task, entries, identity.marking)
        points = score(marks, task.method, identity.marking)
    except InputError:
        raise
    except Exception as error:  # Our own fault must not look like a student's.
        fault = _("The program could not mark this work ({fault}). Please mark it by hand.", fault=repr(error))
        return Result(file, Status.REVIEW, identity, messages=(*doubts, fault))
    doubts += (*located.doubts, *reasons)
    if lost := tuple(dict.fromkeys(task.method.numbers[key] for key in task.method.steps if key not in located.spots)):
        doubts += (_("The answer cells of these steps were not found: {steps}.", steps=lost),)
    unreadable = tuple(each.hint for each in marks.values() if each.verdict is Verdict.UNREADABLE and each.hint)
    return Result(file, Status.REVIEW if doubts else Status.GRADED, identity, points, marks, doubts + unreadable)


def judge(task: Task, entries: Mapping[str, Entry], marking: Marking) -> tuple[dict[str, StepMark], tuple[Text, ...]]:
    """The marks, and any reasons for a person to look at them."""
    if _one_number_everywhere(entries):
        return mark(task, entries, marking, carry=False), (
            _("Most answers are one and the same number, so nothing was carried."),
        )
    return mark(task, entries, marking), ()


def _one_number_everywhere(entries: Mapping[str, Entry]) -> bool:
    numbers = Counter(entry.value for entry in entries.values() if isinstance(entry.value, float))
    return numbers.total() >= 4 and max(numbers.values()) > 0.6 * numbers.total()
