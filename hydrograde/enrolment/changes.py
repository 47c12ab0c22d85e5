"""What a class list does to a course, row by row, before anything is stored."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import count

from grader.reading.parsing.folding import fold
from hydrograde.course import names
from hydrograde.course.people import DETAILS, Person, record_book_key, signs, was_removed
from hydrograde.enrolment.class_list import ClassList, ListedStudent
from hydrograde.enrolment.doubles import likely_doubles
from hydrograde.enrolment.who_is_who import Is, Match, who_is_who
from variants.messages import InputError, Text, _
from variants.students import Student

DETAIL_WORDS = {"name": _("Name"), "group": _("Group"), "record_book": _("Record book"), "email": _("E-mail")}
ANOTHER_PERSON, LEAVE_OUT = 0, -1
Answers = Mapping[int, int]
"""By the rows' indices: the id of the student whom each is, ANOTHER_PERSON or LEAVE_OUT."""


class RowOutcome(StrEnum):
    ADDED = "added"
    CHANGED = "changed"
    UNCHANGED = "unchanged"
    DOUBTFUL = "doubtful"
    SKIPPED = "skipped"


OUTCOME_WORDS = {
    RowOutcome.ADDED: _("Added"),
    RowOutcome.CHANGED: _("Changed"),
    RowOutcome.UNCHANGED: _("Unchanged"),
    RowOutcome.DOUBTFUL: _("Doubtful"),
    RowOutcome.SKIPPED: _("Skipped"),
}


@dataclass(frozen=True)
class Line:
    """One row. `student` is as the record will have them, with the row's variant. A skipped row has no `id`.

    `index` is the row's place among the list's students. `candidates` are those whom a doubtful row could be.
    A row that `may_be_another` person has no record book or e-mail of the student whom it was taken for.
    """

    outcome: RowOutcome
    row: int
    sheet: str
    student: Student
    notes: tuple[Text, ...] = ()
    id: int = 0
    index: int = -1
    candidates: tuple[Person, ...] = ()
    may_be_another: bool = True

    @property
    def place(self) -> Text:
        return _place(self.row, self.sheet)


@dataclass(frozen=True)
class Enrolment:
    """`distinct` are the pairs of namesakes who are known to be two people."""

    lines: Sequence[Line]
    notes: Sequence[Text] = ()
    distinct: Sequence[tuple[int, int]] = ()
    absent: Sequence[Person] = ()
    """Who is in one of the list's groups, but not on the list."""

    def of(self, *outcomes: RowOutcome) -> list[Line]:
        return [line for line in self.lines if line.outcome in outcomes]

    @property
    def students(self) -> dict[int, Student]:
        return {line.id: line.student for line in self.lines if line.id}

    def told(self, *outcomes: RowOutcome) -> list[Text]:
        """The notes on such rows, each with its place."""
        return [
            _("{place}, {student}: {note}", place=line.place, student=line.student.name, note=note)
            for line in self.of(*outcomes)
            for note in line.notes
        ]


def plan(people: Mapping[int, Person], unused_id: int, class_list: ClassList, answers: Answers) -> Enrolment:
    """A doubtful row with no answer becomes a new student, and the pair waits for review."""
    class_list = _with_groups_spelt_alike(class_list, people)
    matches = who_is_who(people, class_list.students)
    taken = {match.people[0] for match in matches if match.outcome is Is.SAME}
    ids, lines, answered = count(unused_id), [], set()
    for index, (listed, match) in enumerate(zip(class_list.listed, matches, strict=True)):
        line = Line(
            RowOutcome.SKIPPED,
            listed.row,
            listed.sheet,
            listed.student,
            tuple(filter(None, [listed.note])),
            index=index,
        )
        others = _others(match, people, class_list.listed)
        answer = answers.get(index)
        free = tuple(people[number] for number in match.people if number not in taken and people[number].active)
        if match.outcome is Is.SAME and answer not in (LEAVE_OUT, ANOTHER_PERSON):
            line = _known(line, people[match.people[0]])
        elif match.outcome in (Is.CONFLICT, Is.REPEATED):
            line = _noted(line, _refusal(match, listed.student, others))
        elif answer == LEAVE_OUT:
            line = _noted(line, _("You chose to leave it out."))
        elif answer:
            if answer in answered or answer not in (each.id for each in free):
                raise InputError(_("{place}: two rows cannot be one student. Choose again.", place=line.place))
            answered.add(answer)
            line = _known(line, people[answer])
        elif match.outcome is Is.NEW or answer == ANOTHER_PERSON:
            line = replace(line, outcome=RowOutcome.ADDED, id=next(ids))
        else:
            note = _("It may be the same person as {others}.", others=others)
            line = _noted(replace(line, outcome=RowOutcome.DOUBTFUL, id=next(ids), candidates=free), note)
        lines.append(line)
    lines += [
        Line(RowOutcome.SKIPPED, each.row, each.sheet, Student(each.text), (each.reason,))
        for each in class_list.skipped
    ]
    sheets = list(dict.fromkeys(line.sheet for line in lines))
    in_order = sorted(lines, key=lambda line: (sheets.index(line.sheet), line.row))
    groups = {fold(each.group) for each in class_list.students}
    met = {number for match in matches if match.outcome is not Is.CONFLICT for number in match.people}
    absent = [
        each for each in people.values() if each.active and each.id not in met and fold(each.details.group) in groups
    ]
    return Enrolment(in_order, class_list.notes, list(_distinct(lines, matches)), absent)


def _with_groups_spelt_alike(class_list: ClassList, people: Mapping[int, Person]) -> ClassList:
    """As the course spells them, or else as the list first does."""
    everyone = (*(each.details for each in people.values()), *class_list.students)
    spellings = {fold(each.group): each.group for each in reversed(everyone)}
    listed = [
        replace(each, student=replace(each.student, group=spellings[fold(each.student.group)]))
        for each in class_list.listed
    ]
    return replace(class_list, listed=listed)


def changes(before: Student, after: Student) -> Iterator[Text]:
    for field in DETAILS:
        if (old := getattr(before, field)) != (new := getattr(after, field)):
            yield _("{detail}: {old} → {new}.", detail=DETAIL_WORDS[field], old=old or "–", new=new or "–")


def _known(line: Line, person: Person) -> Line:
    if not person.active:
        return _noted(line, was_removed(person))
    after = _updated(person, line.student)
    if _is_an_old_row(person, after):
        note = _("The row has details that they had before, so nothing was changed. If it is right, edit the student.")
        return _noted(
            replace(
                line, outcome=RowOutcome.UNCHANGED, id=person.id, student=replace(person.details, variant=after.variant)
            ),
            note,
        )
    notes = tuple(changes(person.details, after))
    outcome = RowOutcome.CHANGED if notes else RowOutcome.UNCHANGED
    if overruled := tuple(
        getattr(line.student, field) for field in DETAILS if _is_overruled(person, line.student, field)
    ):
        notes += (_("The list still has {old}, which you have corrected. Your correction stays.", old=overruled),)
    unsigned = not signs(line.student) & signs(person.details)
    return _noted(replace(line, outcome=outcome, id=person.id, student=after, may_be_another=unsigned), *notes)


def _is_an_old_row(person: Person, after: Student) -> bool:
    changed = [field for field in DETAILS if getattr(after, field) != getattr(person.details, field)]
    return bool(changed) and any(
        all(getattr(after, field) == getattr(former, field) for field in changed) for former, _ended in person.former
    )


def _updated(person: Person, row: Student) -> Student:
    """A list takes nothing away: not a detail, a patronymic or leading zeros, and not a correction made by hand."""
    known = person.details
    book = known.record_book
    poorer = {
        "group": fold(row.group) == fold(known.group),
        "name": names.abridges(row.name, known.name),
        "record_book": len("".join(row.record_book.split())) <= len(book)
        and (
            record_book_key(row.record_book) == record_book_key(book)
            or (len(row.record_book) <= 2 and book.endswith(row.record_book))
        ),
    }
    kept = (
        field for field in DETAILS if not getattr(row, field) or poorer.get(field) or _is_overruled(person, row, field)
    )
    return replace(row, **{field: getattr(known, field) for field in kept})


def _is_overruled(person: Person, row: Student, field: str) -> bool:
    value = getattr(row, field)
    return value not in ("", getattr(person.details, field)) and value in person.corrected(field)


def _noted(line: Line, *notes: Text) -> Line:
    return replace(line, notes=(*line.notes, *notes))


def _place(row: int, sheet: str) -> Text:
    return _("Sheet “{sheet}”, row {row}", sheet=sheet, row=row) if sheet else _("Row {row}", row=row)


def _others(match: Match, people: Mapping[int, Person], listed: Sequence[ListedStudent]) -> tuple[Text | str, ...]:
    rows = (listed[index] for index in match.rows if match.outcome is not Is.CONFLICT or not match.people)
    return (
        *(people[number].title for number in match.people if match.outcome is not Is.REPEATED),
        *(_("{student} in row {row}", student=each.student.name, row=each.row) for each in rows),
    )


def _refusal(match: Match, row: Student, others: tuple[Text | str, ...]) -> Text:
    if match.outcome is Is.REPEATED:
        return _("This is the same student as {others}, so it is left out.", others=others)
    if not match.sign:
        return _(
            "{student} fits several students: {others}. Merge or edit them first.", student=row.name, others=others
        )
    return _(
        "{detail} {value} belongs to {others}, but this row gives it to {student}. Nothing was changed. Correct the "
        "list, or edit the student.",
        detail=DETAIL_WORDS[match.sign],
        value=getattr(row, match.sign),
        others=others,
        student=row.name,
    )


def _distinct(lines: Sequence[Line], matches: Sequence[Match]) -> Iterator[tuple[int, int]]:
    """The pairs of namesakes whom the instructor, or the list itself, has told apart."""
    added = {line.id: line for line in lines if line.outcome is RowOutcome.ADDED}
    for line in added.values():
        match = matches[line.index]
        yield from ((other, line.id) for other in (*match.people, *(lines[index].id for index in match.rows)) if other)
    yield from likely_doubles({number: Person(number, line.student) for number, line in added.items()}, ())
