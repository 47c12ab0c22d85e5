"""Writes a course's statement from its table of marks."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from generator.exports.marks_table import MarkCell
from generator.exports.statement import Line, Statement
from generator.exports.statement_xlsx import statement_xlsx
from hydrograde.course.settings.scales import weighted_total, whole_points
from hydrograde.course.settings.values import Settings
from hydrograde.marks.assessment import Reservation
from hydrograde.marks.reasons import RESERVATIONS
from hydrograde.runtime.files import write_or_beside
from hydrograde.store.record.course import Course
from templates.language import Language
from variants.messages import Text, _
from variants.students import Student

DEFENCE = " defence"


def statement_of(
    course: Course, keys: list[str], students: Mapping[int, Student], cells: Mapping[int, Mapping[str, MarkCell]]
) -> Statement:
    settings, about = course.settings, course.settings.about
    columns: dict[str, tuple[Text | str, float | None]] = {}
    for key, title in course.assignments.titles(keys).items():
        columns[key] = title, settings.weight(key)
        if settings.rules(key).defence_points or any(
            key in row and row[key].defence is not None for row in cells.values()
        ):
            columns[key + DEFENCE] = _("Defence: {assignment}", assignment=title), None
    return Statement(
        about.university,
        course.name,
        about.semester,
        about.lecturer,
        columns,
        settings.export.grades("ects"),
        [_line(student, cells.get(number, {}), settings) for number, student in students.items()],
    )


def write_statement(statement: Statement, out: Path, say: Language, notes: list[Text]) -> list[Path]:
    from generator.exports.statement_pdf import statement_pdf  # Loading the fonts is wasted on a plain export.

    return [
        write_or_beside(out / "statement.xlsx", statement_xlsx(statement, say), notes),
        write_or_beside(out / "statement.pdf", statement_pdf(statement, say), notes),
    ]


def statement_notes(statement: Statement) -> list[Text]:
    notes = []
    if count := sum(bool(line.reservations) for line in statement.lines):
        notes.append(_("Not final. Students whose marks may still change: {count}. See the notes.", count=count))
    if not all((statement.university, statement.semester, statement.lecturer)):
        notes.append(_("The statement lacks the university, the semester or the lecturer. Give them in the settings."))
    return notes


def _line(student: Student, cells: Mapping[str, MarkCell], settings: Settings) -> Line:
    due = [(cell.score, settings.weight(key)) for key, cell in cells.items() if not cell.not_yet_due]
    if (total := weighted_total(due)) is None:
        return Line(student, cells)
    national, ects = (replace(settings.export, scale=scale).grade(total) for scale in ("five-point", "ects"))
    defences = {key + DEFENCE: _defence_cell(cell) for key, cell in cells.items()}
    return Line(student, {**cells, **defences}, total, whole_points(total), national, ects)


def _defence_cell(work: MarkCell) -> MarkCell:
    awaited = tuple(each for each in work.reservations if each == RESERVATIONS[Reservation.DEFENCE])
    return MarkCell(work.defence, reservations=awaited, not_yet_due=work.not_yet_due and work.defence is None)
