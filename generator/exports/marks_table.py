"""A course's marks, students by assignments, as a workbook and as CSV."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from generator.feedback.verdicts import LOOKS, STATUS_WORDS
from generator.xlsx.cells import BOLD, BOX, CENTRED, SHADE, WRAPPED, fill, fit_to_width, put, saved
from solutions.records.step_results import Status, Verdict
from templates.language import Language
from variants.messages import Text, _
from variants.students import Student, in_class_order

Value = str | float | int | None
# Excel would run it as a formula, or make a date or another number of it: =1+1, 1-21, 007, 1E5.
MISREAD = re.compile(r"[=+\-@].*|(?![1-9]\d{0,10}$)\d[\d .,:/%eE-]*")


@dataclass(frozen=True)
class MarkCell:
    """`reservations` say why the mark may yet change."""

    score: float | None
    grade: str | None = None
    late: bool = False
    manual: bool = False
    review: bool = False
    reservations: tuple[Text, ...] = ()
    defence: float | None = None
    not_yet_due: bool = False

    @property
    def signs(self) -> tuple[Text, ...]:
        signs = {
            _("not handed in"): self.score is None and not self.review,
            _("late"): self.late,
            _("manual"): self.manual,
        }
        return *(word for word, applies in signs.items() if applies), *self.why_interim

    @property
    def why_interim(self) -> tuple[Text, ...]:
        return *self.reservations, *[_("not yet due")] * self.not_yet_due


@dataclass(frozen=True)
class MarksTable:
    """A student has a cell for each assignment that they were given."""

    assignments: Sequence[str]
    scale: Text
    students: Sequence[tuple[Student, Mapping[str, MarkCell]]]


def marks_xlsx(table: MarksTable, say: Language) -> bytes:
    workbook = Workbook()
    sheet = workbook.active
    sheet.title = say(_("Marks"))
    header, *rows = _rows(table, say)
    for column, (title, width) in enumerate(
        zip(header, [38, 13, 15, *[17, 17, 28] * len(table.assignments)], strict=True), 1
    ):
        put(sheet, 1, column, title, font=BOLD, fill=SHADE, border=BOX, alignment=CENTRED)
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.row_dimensions[1].height = 34
    waiting = say(STATUS_WORDS[Status.REVIEW])
    for row, values in enumerate(rows, 2):
        for column, value in enumerate(values, 1):
            cell = put(sheet, row, column, value, border=BOX, alignment=CENTRED if column > 1 else WRAPPED)
            if column > 3 and waiting in str(value):
                cell.fill = fill(LOOKS[Verdict.UNREADABLE].colour)
    sheet.freeze_panes = "B2"
    sheet.auto_filter.ref = sheet.dimensions
    sheet.print_title_rows, sheet.print_title_cols = "1:1", "A:A"
    fit_to_width(sheet, landscape=True)
    sheet.page_setup.fitToWidth = 1 + len(table.assignments) // 4
    return saved(workbook)


def marks_csv(table: MarksTable, say: Language, separator: str) -> bytes:
    """Semicolons go with decimal commas. Without the byte-order mark, Excel garbles Cyrillic."""

    def text(value: Value) -> Value:
        if isinstance(value, float):
            return f"{value:g}".replace(".", "," if separator == ";" else ".")
        if isinstance(value, str):
            value = " ".join(value.split())
            return f"'{value}" if MISREAD.fullmatch(value) else value
        return value

    output = io.StringIO()
    csv.writer(output, delimiter=separator).writerows(map(text, row) for row in _rows(table, say))
    return output.getvalue().encode("utf-8-sig")


def _rows(table: MarksTable, say: Language) -> list[list[Value]]:
    parts = (_("Score"), table.scale, _("Notes"))
    header: list[Value] = [say(_("Student")), say(_("Group")), say(_("Record book"))]
    rows = [header + [f"{key}: {say(part)}" for key in table.assignments for part in parts]]
    for student, cells in sorted(table.students, key=lambda line: in_class_order(line[0])):
        marks = (value for key in table.assignments for value in _values(cells.get(key), say))
        rows.append([student.name, student.group, student.record_book, *marks])
    return rows


def _values(cell: MarkCell | None, say: Language) -> tuple[Value, Value, Value]:
    if cell is None:
        return None, None, None
    grade = int(cell.grade) if cell.grade and cell.grade.isdigit() else cell.grade
    return cell.score, grade, say(cell.signs)
