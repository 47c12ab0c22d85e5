"""The statement that closes a semester: what it says, for both its workbook and its PDF."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from generator.exports.marks_table import MarkCell, Value
from templates.language import Language
from variants.messages import Text, _
from variants.students import Student, in_class_order

TITLE, INTERIM = _("Statement of marks"), _("Interim statement of marks")
NATIONAL = {"5": _("excellent"), "4": _("good"), "3": _("satisfactory"), "2": _("unsatisfactory")}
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
    national: str = ""
    ects: str = ""

    @property
    def reservations(self) -> tuple[Text, ...]:
        return tuple(dict.fromkeys(word for cell in self.cells.values() for word in cell.why_interim))


@dataclass(frozen=True)
class Statement:
    """`assignments` have their titles and weights; one that only informs has none. `ects` are all its grades."""

    university: str
    course: str
    semester: str
    lecturer: str
    assignments: Mapping[str, tuple[Text | str, float | None]]
    ects: Sequence[str]
    lines: Sequence[Line]


class Page:
    """One group's part, in words."""

    def __init__(self, statement: Statement, group: str, lines: Sequence[Line], say: Language) -> None:
        self.group, self.lines, self.university = group, lines, statement.university
        self.keys = [key for key in statement.assignments if any(key in line.cells for line in lines)]
        titles = [statement.assignments[key][0] for key in self.keys]
        weights = [statement.assignments[key][1] for key in self.keys]
        facts = {
            _("Discipline"): statement.course,
            _("Semester"): statement.semester,
            _("Group"): group,
            _("Lecturer"): statement.lecturer,
        }
        self.facts = [(say(label), value) for label, value in facts.items()]
        results = (_("Weighted total"), _("100-point"), _("National scale"), "ECTS", _("Notes"))
        self.headings: list[str] = [say(each) for each in ("№", _("Student"), _("Record book"), *titles, *results)]
        self.weights: list[Value] = [None, say(_("Weight")), None, *weights, *[None] * len(results)]
        self.rows = [self._row(number, line, say) for number, line in enumerate(lines, 1)]
        national, ects = Counter(line.national for line in lines), Counter(line.ects for line in lines)
        self.counts = [
            (say(_("National scale")), [(_national(grade, say), national[grade]) for grade in NATIONAL]),
            ("ECTS", [(grade, ects[grade]) for grade in statement.ects]),
        ]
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
        cells = map(line.cells.get, self.keys)
        scores: list[Value] = [_score(cell) if cell else None for cell in cells]
        results = line.total, line.points, _national(line.national, say), line.ects, say(line.reservations)
        return [number, line.student.name, line.student.record_book, *scores, *results]


def pages(statement: Statement, say: Language) -> list[Page]:
    groups: dict[str, list[Line]] = {}
    for line in sorted(statement.lines, key=lambda line: in_class_order(line.student)):
        groups.setdefault(line.student.group, []).append(line)
    return [Page(statement, group, lines, say) for group, lines in groups.items()]


def _national(grade: str, say: Language) -> str:
    return f"{grade} ({say(NATIONAL[grade])})" if grade else ""


def _score(cell: MarkCell) -> Value:
    return "…" if cell.not_yet_due else "–" if cell.score is None else cell.score
