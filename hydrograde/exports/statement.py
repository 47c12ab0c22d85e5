"""Writes a course's statement from its table of marks."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from generator.exports.marks_table import MarkCell
from generator.exports.statement import Column, Line, Scale, Statement
from generator.exports.statement_xlsx import statement_xlsx
from hydrograde.course.settings.scales import (
    SCALES,
    ExportSettings,
    grade_word,
    shares_of_points,
    weighted_total,
    whole_points,
)
from hydrograde.marks.assessment import Reservation
from hydrograde.marks.reasons import RESERVATIONS
from hydrograde.runtime.files import write_or_beside
from hydrograde.store.record.course import Course
from hydrograde.store.tables.other_marks import other_marks
from templates.language import Language
from variants.messages import Text, _
from variants.students import Student

DEFENCE, ELSEWHERE = " defence", "elsewhere "
NATIONAL = {"5": _("excellent"), "4": _("good"), "3": _("satisfactory"), "2": _("unsatisfactory")}


def statement_of(
    course: Course, keys: list[str], students: Mapping[int, Student], cells: Mapping[int, Mapping[str, MarkCell]]
) -> Statement:
    settings, about = course.settings, course.settings.about
    points = {key: worth for key in keys if (worth := settings.rules(key).points)}
    points |= {ELSEWHERE + title: worth for title, worth in settings.columns.items()}
    weights, columns = shares_of_points({key: settings.weight(key) for key in keys}, points), dict[str, Column]()
    for key, title in course.assignments.titles(keys).items():
        columns[key] = Column(title, weights[key], points.get(key, 0))
        if settings.rules(key).defence_points or any(
            key in row and row[key].defence is not None for row in cells.values()
        ):
            columns[key + DEFENCE] = Column(_("Defence: {assignment}", assignment=title))
    rows = {number: dict(cells.get(number, {})) for number in students}
    for title, worth in settings.columns.items():
        columns[ELSEWHERE + title], marks = Column(title, worth, worth), other_marks(course, title)
        begun = {students[number].group for number in marks if number in students}
        for number, row in rows.items():
            score = 100 * marks[number] / worth if number in marks else None
            row[ELSEWHERE + title] = MarkCell(score, not_yet_due=students[number].group not in begun)
    export = settings.export
    scales = [each for each in dict.fromkeys((export.first_scale, export.second_scale)) if export.grades(each)]
    lines = [
        _line(students[number], row, weights, [replace(export, scale=it) for it in scales])
        for number, row in rows.items()
    ]
    return Statement(
        about.university,
        course.name,
        about.semester,
        about.lecturer,
        columns,
        [_scale(each, export) for each in scales],
        lines,
        about.department,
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
    columns = [each for each in statement.assignments.values() if each.weight]
    if sum(each.points for each in columns) >= 100 and (left := tuple(it.title for it in columns if not it.points)):
        notes.append(_("The others' points come to 100, so these weigh next to nothing: {titles}.", titles=left))
    if not all((statement.university, statement.semester, statement.lecturer)):
        notes.append(_("The statement lacks the university, the semester or the lecturer. Give them in the settings."))
    return notes


def _scale(name: str, export: ExportSettings) -> Scale:
    if name == "five-point":
        words = {grade: _("{label} ({column})", label=grade, column=word) for grade, word in NATIONAL.items()}
        return Scale(_("National scale"), words)
    return Scale(
        _("Grade") if name == "own" else SCALES[name], {it: grade_word(name, it) for it in export.grades(name)}
    )


def _line(
    student: Student, cells: Mapping[str, MarkCell], weights: Mapping[str, float], scales: Sequence[ExportSettings]
) -> Line:
    due = [(cell.score, weights[key]) for key, cell in cells.items() if not cell.not_yet_due]
    if (total := weighted_total(due)) is None:
        return Line(student, cells)
    defences = {key + DEFENCE: _defence_cell(cell) for key, cell in cells.items()}
    return Line(student, {**cells, **defences}, total, whole_points(total), [each.grade(total) for each in scales])


def _defence_cell(work: MarkCell) -> MarkCell:
    awaited = tuple(each for each in work.reservations if each == RESERVATIONS[Reservation.DEFENCE])
    return MarkCell(work.defence, reservations=awaited, not_yet_due=work.not_yet_due and work.defence is None)
