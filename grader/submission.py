"""From a returned file to its result."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from grader.entries import Spell, read_entries
from grader.locating import identities, locate, signed_by
from grader.marking import mark
from grader.other_variants import fitting_variant, number_everywhere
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
    claimed = found[0] if found[0].student.name else replace(found[0], student=signed_by(book))
    identity, doubts = on_record(claimed) if on_record else (claimed, ())
    if len(found) > 1:
        doubts += (_("The workbook holds the codes of several tasks. It was marked by the first."),)
    try:
        task = identity.task(find(identity.assignment))
        located = locate(book, task.method)
        entries = read_entries(task, located.spots, spell)
        judged = judge(task, entries, identity.marking)
        marks = judged.marks
        points = score(marks, task.method, identity.marking)
    except InputError:
        raise
    except Exception as error:  # Our own fault must not look like a student's.
        fault = _("The program could not mark this work ({fault}). Please mark it by hand.", fault=repr(error))
        return Result(file, Status.REVIEW, identity, messages=(*doubts, fault))
    doubts += (*located.doubts, *judged.doubts)
    if lost := tuple(dict.fromkeys(task.method.numbers[key] for key in task.method.steps if key not in located.spots)):
        doubts += (_("The answer cells of these steps were not found: {steps}.", steps=lost),)
    unreadable = tuple(each.hint for each in marks.values() if each.verdict is Verdict.UNREADABLE and each.hint)
    return Result(
        file, Status.REVIEW if doubts else Status.GRADED, identity, points, marks, doubts + unreadable, judged.fits
    )


@dataclass(frozen=True)
class Judgement:
    """`doubts` are reasons for a person to look. `fits` is another variant, whose answers these are."""

    marks: dict[str, StepMark]
    doubts: tuple[Text, ...] = ()
    fits: str = ""


def judge(task: Task, entries: Mapping[str, Entry], marking: Marking) -> Judgement:
    if (filler := number_everywhere(task, entries)) is not None:
        others = {key: entry for key, entry in entries.items() if entry.value != filler}
        marks = mark(task, others, marking, carry=False)
        for key in entries.keys() - others.keys():
            marks[key] = replace(marks[key], verdict=Verdict.WRONG, entry=entries[key], hint=None)
        return Judgement(marks, (_("Most answers are one and the same number, which earns nothing."),))
    marks = mark(task, entries, marking)
    if variant := fitting_variant(task, entries, marks, marking):
        row = _("This seems to be worked from another row of the table of variants.")
        marks = {
            key: replace(each, mistake="wrong_table_row", hint=row)
            if marks[key].verdict is each.verdict is Verdict.WRONG
            else each
            for key, each in mark(task, entries, marking, carry=False).items()
        }
        return Judgement(
            marks, (_("The answers fit variant {variant}, so no error was carried.", variant=variant),), variant
        )
    return Judgement(marks)
