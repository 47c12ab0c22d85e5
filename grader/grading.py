"""From a returned file to its result."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from grader.copying.habits import habits_of
from grader.judging.judgement import judge
from grader.reading.entries import Spell, read_entries
from grader.reading.locating import Located, identities, locate, signed_by
from grader.reading.own_sheets import find_entries
from grader.reading.spreadsheets import Book
from grader.reading.strays import with_strays
from solutions.model.assignment import Assignment, Task
from solutions.records.identity import Identity
from solutions.records.results import ANOTHERS_WORKBOOK, PackedStepResults, Result
from solutions.records.scoring import score
from solutions.records.step_results import Entry, Status, Verdict
from solutions.records.workbook_layout import TYPED_NAME
from variants.messages import InputError, Text, _

OnRecord = Callable[[Identity], tuple[Identity, tuple[Text, ...]]]
"""Gives a course's record of the task that a workbook names, and any reasons for a person to look."""


def grade_book(
    file: str,
    book: Book,
    find: Callable[[str], Assignment],
    spell: Spell,
    on_record: OnRecord | None = None,
    possible_tasks: Callable[[Book], Sequence[Identity]] = lambda _book: (),
) -> Result:
    """`possible_tasks` are tried on a workbook that has no task code. Raises InputError if it is no submission."""
    identity: Identity | None = None
    try:
        coded = identities(book)
        readings = [
            _read(book, each, find, spell, on_record, coded=bool(coded)) for each in coded[:1] or possible_tasks(book)
        ]
        reading = max(readings, key=lambda each: each.answered, default=None)
        if reading is None:
            raise InputError(
                _(
                    "It is not a hydrograde workbook, or its task code was deleted. Send the workbook that was issued. "
                    "A student's own spreadsheet needs its assignment and variant named, or its student."
                )
            )
        if not coded and not reading.answered:
            raise InputError(_("It has no task code, and no answer was found beside a step's name or symbol."))
        identity = reading.identity
        owner = coded[0].student.name if coded and ANOTHERS_WORKBOOK in reading.doubts else ""
        judged = judge(reading.task, reading.entries, identity.marking)
        points = score(judged.step_results, reading.task.method, identity.marking)
        habits = habits_of(reading.task, judged.step_results, reading.formulas)
    except _ChangedAssignment as changed:
        return Result(file, Status.REVIEW, changed.identity, messages=(changed.cause,))
    except InputError:
        raise
    except Exception as error:  # Our own fault must not look like a student's.
        fault = _("The program could not mark this work ({fault}). Please mark it by hand.", fault=repr(error))
        return Result(file, Status.REVIEW, identity or next(iter(identities(book)), None), messages=(fault,))
    doubts = (*reading.doubts, *judged.doubts)
    if len(coded) > 1:
        doubts += (_("The workbook holds the codes of several tasks. It was marked by the first."),)
    unreadable = tuple(
        each.entry.problem
        for each in judged.step_results.values()
        if each.verdict is Verdict.UNREADABLE and each.entry.problem
    )
    status = Status.REVIEW if doubts else Status.GRADED
    return Result(
        file,
        status,
        identity,
        points,
        PackedStepResults(judged.step_results),
        doubts + unreadable,
        judged.fits,
        habits=habits,
        issued_to=owner,
    )


@dataclass
class _ChangedAssignment(Exception):
    """Verdicts by the changed assignment could be wrong, so the work gets none."""

    identity: Identity
    cause: Text


@dataclass(frozen=True)
class _Reading:
    identity: Identity
    task: Task
    entries: dict[str, Entry]
    doubts: tuple[Text, ...]
    formulas: Mapping[str, str] = field(default_factory=dict)

    @property
    def answered(self) -> int:
        return sum(entry.value is not None for entry in self.entries.values())


def _read(
    book: Book,
    claimed: Identity,
    find: Callable[[str], Assignment],
    spell: Spell,
    on_record: OnRecord | None,
    *,
    coded: bool,
) -> _Reading:
    claimed = claimed if claimed.student.name else replace(claimed, student=signed_by(book))
    identity, doubts = on_record(claimed) if on_record else (claimed, ())
    assignment = find(identity.assignment)
    identity = replace(identity, file=assignment.file)
    if cause := identity.change_in(assignment):
        raise _ChangedAssignment(identity, cause)
    task = identity.task(assignment)
    located, numbers = locate(book, task.method), task.method.numbers
    located, typed = with_strays(located, task.method), any(name.name == TYPED_NAME for name in book.names)
    entries, doubts = read_entries(task, located.spots, spell, typed=typed), doubts + located.doubts
    if not coded:
        doubts += (_("The file has no task code, and was marked as variant {variant}.", variant=task.variant),)
    if found := _found_by_names(book, task, located, spell):
        places = {numbers[key]: entry.cell for key, entry in reversed(found.items())}
        cells = tuple(f"{number} – {cell}" for number, cell in sorted(places.items()))
        note = _("The answers were found by their names and symbols. Steps and their cells: {cells}.", cells=cells)
        return _Reading(identity, task, found, (*doubts, note))
    if dated := tuple(
        str(spot) for spots in located.spots.values() for spot in spots if spot.cell and spot.cell.kind == "date"
    ):
        doubts += (_("The spreadsheet has made dates of what was typed in these cells: {cells}.", cells=dated[:10]),)
    if lost := tuple(dict.fromkeys(number for key, number in numbers.items() if key not in located.spots)):
        doubts += (_("The answer cells of these steps were not found: {steps}.", steps=lost),)
    formulas = {
        key: spot.cell.formula
        for key, spots in located.spots.items()
        for spot in spots
        if spot.cell and spot.cell.formula
    }
    return _Reading(identity, task, entries, doubts, formulas)


def _found_by_names(book: Book, task: Task, located: Located, spell: Spell) -> dict[str, Entry]:
    """In a student's own layout; or on their other sheets, where they have left ours empty."""
    spots = [spot for found in located.spots.values() for spot in found]
    if 2 * len(located.spots) < len(task.method.numbers):
        return found if len(found := find_entries(book, task, spell)) > len(located.spots) else {}
    if any(spot.cell for spot in spots):
        return {}
    others = tuple(sheet for sheet in book.sheets if len(sheet.cells) > 1 and sheet is not spots[0].sheet)
    return find_entries(replace(book, sheets=others), task, spell)
