"""The statement that closes a semester: what it says, for both its workbook and its PDF."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from generator.exports.marks_table import MarkCell, Value
from templates.language import Language
from variants.messages import Text, _
from variants.students import Student, in_class_order

TITLE, INTERIM = _("Statement of marks"), _("Interim statement of marks")
SIGNATURES = (_("Date"), _("Lecturer's signature"), _("Head of department"))
FIRST_MARK = 3
"""The columns before it say who the student is."""


@dataclass(frozen=True)
class Line:
    """`cells` are by assignment. A student who was given nothing has no total."""

    student: Student
    cells: Mapping[str, MarkCell]
    total: float | None = None
    points: int | None = None
    grades: Sequence[str] = ()
    """On each of the statement's scales."""

    @property
    def reservations(self) -> tuple[Text, ...]:
        return tuple(dict.fromkeys(word for cell in self.cells.values() for word in cell.why_interim))


class Column(NamedTuple):
    """One that only informs has no weight. One that is worth `points` shows its marks out of those."""

    title: Text | str
    weight: float | None = None
    points: float = 0


class Scale(NamedTuple):
    """`grades` are all that it has, each with the word that stands beside it or for it."""

    title: Text | str
    grades: Mapping[str, Text | str]


@dataclass(frozen=True)
class Statement:
    university: str
    course: str
    semester: str
    lecturer: str
    assignments: Mapping[str, Column]
    scales: Sequence[Scale]
    lines: Sequence[Line]
    department: str = ""


class Page:
    """One group's part, in words."""

    def __init__(self, statement: Statement, group: str, lines: Sequence[Line], say: Language) -> None:
        self.group, self.lines, self.university = (
            group,
            lines,
            " · ".join(filter(None, (statement.university, statement.department))),
        )
        self.keys = [key for key in statement.assignments if any(key in line.cells for line in lines)]
        self._columns, self.scales = [statement.assignments[key] for key in self.keys], statement.scales
        titles = [
            _("{title}, out of {points}", title=each.title, points=each.points) if each.points else each.title
            for each in self._columns
        ]
        weights = [each.weight and round(each.weight, 2) for each in self._columns]
        facts = {
            _("Discipline"): statement.course,
            _("Semester"): statement.semester,
            _("Group"): group,
            _("Lecturer"): statement.lecturer,
        }
        self.facts = [(say(label), value) for label, value in facts.items()]
        results = (_("Weighted total"), _("100-point"), *(each.title for each in self.scales), _("Notes"))
        self.headings: list[str] = [say(each) for each in ("№", _("Student"), _("Record book"), *titles, *results)]
        self.weights: list[Value] = [None, say(_("Weight")), None, *weights, *[None] * len(results)]
        self.rows = [self._row(number, line, say) for number, line in enumerate(lines, 1)]
        self.counts = [
            (say(scale.title), [(say(word), counts[grade]) for grade, word in scale.grades.items()])
            for place, scale in enumerate(self.scales)
            if (counts := Counter(grade for line in lines for grade in line.grades[place : place + 1])) is not None
        ]
        longest = (max(len(word) for word, _count in counts) for _title, counts in self.counts)
        self.grade_widths = [min(max(9, 1.8 * letters + 3.5), 38) for letters in longest]
        """In millimetres."""
        unsettled = sum(bool(line.reservations) for line in lines)
        warning = _("Not final. Students whose marks may still change: {count}. See the notes.", count=unsettled)
        self.warning = say(warning) if unsettled else ""
        self.title = say(INTERIM if unsettled else TITLE)
        self.legend = say(_("A dash is a work with no mark, which counts as 0. An empty cell is one that was not set."))
        if any(cell.not_yet_due for line in lines for cell in line.cells.values()):
            self.legend += " " + say(_("Dots are a work that is not yet due, which is left out of the total."))

    @staticmethod
    def is_unsettled(line: Line, key: str) -> bool:
        return key in line.cells and bool(line.cells[key].why_interim)

    def _row(self, number: int, line: Line, say: Language) -> list[Value]:
        cells = zip(map(line.cells.get, self.keys), self._columns, strict=True)
        scores: list[Value] = [_score(cell, column.points) if cell else None for cell, column in cells]
        grades = [say(scale.grades[grade]) for scale, grade in zip(self.scales, line.grades, strict=False)]
        results = line.total, line.points, *(grades or [""] * len(self.scales)), say(line.reservations)
        return [number, line.student.name, line.student.record_book, *scores, *results]


def pages(statement: Statement, say: Language) -> list[Page]:
    groups: dict[str, list[Line]] = {}
    for line in sorted(statement.lines, key=lambda line: in_class_order(line.student)):
        groups.setdefault(line.student.group, []).append(line)
    return [Page(statement, group, lines, say) for group, lines in groups.items()]


def _score(cell: MarkCell, points: float) -> Value:
    if cell.not_yet_due or cell.score is None:
        return "…" if cell.not_yet_due else "–"
    return round(cell.score * points / 100, 2) if points else cell.score
