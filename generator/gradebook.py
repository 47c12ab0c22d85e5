"""The instructor's gradebook: a summary, and for each assignment every student's steps in colour."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import starmap
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter

from generator.notation import plain
from generator.verdicts import LOOKS, STATUS_WORDS, entered_text, step_name
from generator.xlsx.bulk_rows import Cell, Rows, with_rows
from generator.xlsx.cells import BOLD, BOX, CENTRED, SHADE, WRAPPED, fill, fit_to_width, put, saved
from solutions.model.assignment import Task
from solutions.model.steps import Step
from solutions.records.results import Result
from solutions.records.step_marks import Status, Verdict
from templates.language import Language
from variants.messages import _

FILLS = {verdict: fill(look.colour) for verdict, look in LOOKS.items()}
STATUS_FILLS = {
    Status.GRADED: fill("FFFFFF"),
    Status.REVIEW: FILLS[Verdict.UNREADABLE],
    Status.REJECTED: FILLS[Verdict.WRONG],
}
UPRIGHT = Alignment(text_rotation=90, wrap_text=True, horizontal="center")


@dataclass(frozen=True)
class Line:
    """A result, with its task if it has one."""

    result: Result
    task: Task | None


def gradebook(lines: Sequence[Line], say: Language) -> bytes:
    workbook = Workbook()
    lines = sorted(lines, key=_order)
    _summary(workbook.active, lines, say)
    marked = [(line.result, line.task) for line in lines if line.task and line.result.marks]
    rows = {
        number: _steps(workbook.create_sheet(key[:31]), [pair for pair in marked if pair[1].assignment.key == key], say)
        for number, key in enumerate(dict.fromkeys(task.assignment.key for _result, task in marked), 2)
    }
    if any(line.result.evidence for line in lines):
        _evidence(workbook.create_sheet(say(_("Signs of copying"))), [line.result for line in lines], say)
    return with_rows(saved(workbook), rows)


def _order(line: Line) -> tuple[bool, str, str, str]:
    identity = line.result.identity
    if identity is None:
        return True, "", "", line.result.file
    return False, identity.assignment, identity.student.group, identity.student.name.casefold()


def _header(sheet: Any, row: int, columns: Sequence[tuple[str, int]]) -> None:
    for column, (title, width) in enumerate(columns, 1):
        put(sheet, row, column, title, font=BOLD, fill=SHADE, border=BOX, alignment=CENTRED)
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.freeze_panes = f"B{row + 1}"
    sheet.page_setup.orientation = "landscape"
    sheet.print_title_cols = "A:A"


def _summary(sheet: Any, lines: Sequence[Line], say: Language) -> None:
    sheet.title = say(_("Summary"))
    titles = (_("Student"), _("Group"), _("Assignment"), _("Variant"), _("Score"), _("Status"), _("Notes"), _("File"))
    _header(sheet, 1, list(zip(map(say, titles), (34, 12, 17, 11, 9, 20, 70, 50), strict=True)))
    for row, line in enumerate(lines, 2):
        result, identity = line.result, line.result.identity
        who = (
            (identity.student.name, identity.student.group, identity.assignment, identity.variant)
            if identity
            else ("",) * 4
        )
        values = (
            *who,
            result.score,
            say(STATUS_WORDS[result.status]),
            " ".join(map(say, result.messages)),
            result.file,
        )
        for column, value in enumerate(values, 1):
            put(sheet, row, column, value, border=BOX, alignment=CENTRED if column in (4, 5, 6) else WRAPPED)
        sheet.row_dimensions[row].height = 2 + 15 * max(
            1, math.ceil(len(values[6]) / 62), math.ceil(len(values[7]) / 44)
        )
        sheet.cell(row, 6).fill = STATUS_FILLS[result.status]
    fit_to_width(sheet, landscape=True)
    sheet.auto_filter.ref = sheet.dimensions


def _steps(sheet: Any, marked: Sequence[tuple[Result, Task]], say: Language) -> Rows:
    """Write the legend and the headings, and give the students' rows."""
    styles = {
        verdict: put(sheet, 1, column, f"{look.sign} {say(look.word)}", fill=FILLS[verdict], alignment=CENTRED).style_id
        for column, (verdict, look) in enumerate(LOOKS.items(), 4)
    }
    sheet.row_dimensions[1].height = 32
    _header(sheet, 2, [(say(_("Student")), 34), (say(_("Variant")), 11), (say(_("Score")), 9)])
    sheet.row_dimensions[2].height = 150
    columns: dict[str, int] = {}
    for method in dict.fromkeys(task.method for _result, task in marked):
        for key, step in method.steps.items():
            if key not in columns:
                columns[key] = len(columns) + 4
                title = ", ".join(filter(None, (plain(step_name(method, step, say)), say(step.unit.label))))
                put(sheet, 2, columns[key], title, fill=SHADE, border=BOX, alignment=UPRIGHT)
                sheet.column_dimensions[get_column_letter(columns[key])].width = _width(step)

    def cells(result: Result, task: Task) -> list[Cell]:
        assert result.identity is not None
        who: list[Cell] = [(1, result.identity.student.name, 0), (2, task.variant, 0), (3, result.score or 0, 0)]
        steps = task.method.steps
        return who + sorted(
            (columns[key], f"{LOOKS[mark.verdict].sign} {entered_text(steps[key], mark, say)}", styles[mark.verdict])
            for key, mark in result.marks.items()
        )

    return Rows(3, len(marked), max(len(columns), len(LOOKS)) + 3, starmap(cells, marked))


def _evidence(sheet: Any, results: Sequence[Result], say: Language) -> None:
    put(sheet, 1, 1, say(_("For the instructor alone. These signs prove nothing by themselves, and changed no mark.")))
    _header(
        sheet,
        2,
        list(zip(map(say, (_("Student"), _("Assignment"), _("Notes"), _("File"))), (34, 17, 100, 50), strict=True)),
    )
    findings = ((result, result.identity, text) for result in results if result.identity for text in result.evidence)
    for row, (result, identity, text) in enumerate(findings, 3):
        for column, value in enumerate((identity.student.name, identity.assignment, say(text), result.file), 1):
            put(sheet, row, column, value, border=BOX, alignment=WRAPPED)
        sheet.row_dimensions[row].height = 32
    fit_to_width(sheet, landscape=True)


def _width(step: Step) -> int:
    return 26 if step.is_text else 14
