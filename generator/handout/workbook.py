"""The answer workbook. It holds no answer and no formula."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation

from generator.formulas.notation import plain, symbol_of
from generator.xlsx.cells import (
    BOLD,
    BOX,
    CENTRED,
    FACE,
    FAINT,
    HEADING,
    SHADE,
    TITLE,
    WRAPPED,
    fill,
    fit_to_width,
    needs_quote,
    put,
    rich,
    saved,
)
from generator.xlsx.template import Template, slot
from solutions.model.assignment import Task
from solutions.model.method import Method
from solutions.model.solver import Solution
from solutions.model.steps import Quantity, Step, Table
from solutions.model.values import Value, Words
from solutions.records import task_code
from solutions.records.identity import Identity
from solutions.records.workbook_layout import ANSWER_PREFIX, END_MARK, END_NAME, STUDENT_NAMES, TYPED_NAME, column_mark
from templates.language import Language
from variants.messages import _

NUMBER, LABEL, SYMBOL, UNIT, ANSWER = range(1, 6)
LABEL_WIDTH, ANSWER_WIDTH = 50, 14
INDENTED = Alignment(indent=1, horizontal="left", vertical="center")
TINT = fill("FFF6CC")


@dataclass(frozen=True)
class _Layout:
    """All that a workbook depends on, but for the values in its slots. `lists` are the drop-down lists, by step."""

    method: Method
    title: Words
    say: Language
    named: bool
    typed: bool
    lists: tuple[tuple[str, tuple[tuple[Value, Words], ...]], ...]
    code_lines: int
    quoted: frozenset[str]


def answer_workbook(task: Task, identity: Identity, typed: Mapping[str, str] | None = None) -> bytes:
    """`typed` are a student's own answers from the form in the browser."""
    solution, code, student = Solution(task), task_code.encode(identity), identity.student
    say = Language(identity.language)
    values: dict[str, str | float] = {"name": student.name, "group": student.group, "variant": task.variant}
    values |= {f"given {key}": task.method.givens[key].worded(value, say) for key, value in task.given.items()}
    values |= {f"answer {key}": value for key, value in (typed or {}).items()} | {"code": code}
    layout = _Layout(
        task.method,
        task.assignment.title,
        say,
        named=bool(student.name),
        typed=typed is not None,
        lists=tuple(
            (key, tuple(solution.options(step).items())) for key, step in task.method.steps.items() if step.options
        ),
        code_lines=2 + 3 * math.ceil(len(code) / 85 / 3),  # By threes, so that more tasks share a layout.
        quoted=frozenset(name for name, value in values.items() if needs_quote(value)),
    )
    return _template(layout).filled(values)


@lru_cache(maxsize=64)
def _template(layout: _Layout) -> Template:
    return Template(saved(_Writer(layout).workbook))


class _Writer:
    def __init__(self, layout: _Layout) -> None:
        self.workbook, self._layout, self._method = Workbook(), layout, layout.method
        self._say = say = layout.say
        self._sheet = self.workbook.active
        self._sheet.title = say(_("Answers"))
        working = self.workbook.create_sheet(say(_("Working")))
        put(working, 1, 1, say(_("This sheet is free for your working. It is not marked.")), font=FAINT)
        # The spare copy of the code, and the drop-down lists.
        self._spare = self.workbook.create_sheet("hydrograde")
        self._spare.sheet_state = "hidden"
        self._columns = max(1, *(step.column for step in self._method.steps.values()))
        self._key_column = ANSWER + max(self._columns, 2)
        self._row = 0

        self._lay_out()
        self._heading_block()
        self._given_data()
        for section in self._method.sections:
            self._heading(say(section.title))
            for item in section.items:
                if isinstance(item, Table):
                    self._table(item)
                elif isinstance(item, Step):
                    self._answers([item])
        self._closing_block()

    def _lay_out(self) -> None:
        first = 24 if any(step.is_text and not step.column for step in self._method.steps.values()) else ANSWER_WIDTH
        widths = [4, LABEL_WIDTH, 10, 10, first, *[ANSWER_WIDTH] * (self._key_column - ANSWER - 1), 20]
        for column, width in enumerate(widths, 1):
            self._sheet.column_dimensions[get_column_letter(column)].width = width
        self._sheet.sheet_view.showGridLines = False
        fit_to_width(self._sheet)

    def _heading_block(self) -> None:
        say = self._say
        self._put(self._next_row(), LABEL, say(self._layout.title), font=TITLE)
        for field, label in {"name": _("Student"), "group": _("Group"), "variant": _("Variant")}.items():
            self._put(self._next_row(), LABEL, say(label))
            cell = self._put(self._row, SYMBOL, self._slot(field), font=BOLD)
            if field in STUDENT_NAMES and not self._layout.named:
                self._name(STUDENT_NAMES[field], cell)
                for column in range(SYMBOL, ANSWER + 1):
                    self._sheet.cell(self._row, column).fill = TINT
        advice = _("Fill in the tinted cells, in the units shown. Leave the small grey marks as they are.")
        self._put(self._next_row(), LABEL, say(advice))
        editing = _("If Excel opens the workbook in Protected View, press Enable Editing.")
        self._put(self._row + 1, LABEL, say(editing))
        self._column_marks()

    def _given_data(self) -> None:
        self._heading(self._say(_("Given data")))
        part = 0
        for key, given in self._method.printed_givens.items():
            if part != (part := given.part):
                self._put(self._next_row(), LABEL, self._say(_("Part {number}", number=part)), font=BOLD)
            self._describe(given)
            self._put(self._row, ANSWER, self._slot(f"given {key}"), border=BOX, alignment=CENTRED)

    def _table(self, table: Table) -> None:
        self._next_row()
        row = self._next_row()
        for column in range(NUMBER, ANSWER):
            self._put(
                row,
                column,
                self._say(table.title) if column == LABEL else None,
                font=BOLD,
                fill=SHADE,
                alignment=WRAPPED,
            )
        for column, heading in enumerate(table.headings, ANSWER):
            self._put(row, column, rich(self._say(heading)), font=BOLD, fill=SHADE, border=BOX, alignment=CENTRED)
        if table.repeats:
            repeated = self._method.rows[table.repeats]
            self._describe(repeated[0])
            for column, step in enumerate(repeated, ANSWER):
                self._put(
                    self._row,
                    column,
                    self._say(_("as in step {step}", step=self._method.numbers[step.key])),
                    font=FAINT,
                    border=BOX,
                    alignment=CENTRED,
                )
        for cells in table.rows:
            self._answers(cells)

    def _answers(self, cells: list[Step]) -> None:
        first = cells[0]
        self._describe(first)
        self._put(self._row, NUMBER, self._method.numbers[first.key], alignment=CENTRED)
        self._put(
            self._row,
            self._key_column,
            first.line,
            font=FAINT,
            alignment=INDENTED,
        )
        for column, step in enumerate(cells, ANSWER):
            cell = self._put(
                self._row, column, self._slot(f"answer {step.key}"), fill=TINT, border=BOX, alignment=CENTRED
            )
            self._name(ANSWER_PREFIX + step.key, cell)
            if step.options:
                self._drop_down(step, cell)

    def _describe(self, quantity: Quantity) -> None:
        row, label = self._next_row(), self._say(quantity.label)
        self._put(row, LABEL, rich(label), alignment=WRAPPED)
        self._put(row, SYMBOL, rich(symbol_of(quantity, self._say)), alignment=CENTRED)
        self._put(row, UNIT, self._say(quantity.unit.label), alignment=CENTRED)
        self._sheet.row_dimensions[row].height = 3 + 15 * math.ceil(len(label) / (LABEL_WIDTH - 4))

    def _drop_down(self, step: Step, cell: Any) -> None:
        """The list only helps: a typed answer is never refused."""
        options = dict(self._layout.lists)[step.key]
        column = self._spare.max_column + 1
        for row, (value, label) in enumerate(options, 1):
            put(self._spare, row, column, plain(self._say(label)) if step.is_text else step.shown(value))
        letter = get_column_letter(column)
        source = f"{self._spare.title}!${letter}$1:${letter}${len(options)}"
        validation = DataValidation(type="list", formula1=source, allow_blank=True, showErrorMessage=False)
        validation.add(cell)
        self._sheet.add_data_validation(validation)

    def _closing_block(self) -> None:
        code = self._slot("code")
        self._next_row()
        self._put(self._next_row(), LABEL, self._say(_("Task code (do not change it):")), font=FAINT)
        row = self._next_row()
        self._put(
            row,
            LABEL,
            code,
            font=Font(name=FACE, size=5, color="A0A0A0"),
            alignment=Alignment(wrap_text=True, vertical="top"),
        )
        self._sheet.row_dimensions[row].height = min(400, 7 * self._layout.code_lines)
        put(self._spare, 1, 1, code)
        if self._layout.typed:
            self._name(TYPED_NAME, self._sheet.cell(row, LABEL))
        self._column_marks()
        self._name(END_NAME, self._put(self._row, self._key_column, END_MARK, font=FAINT, alignment=CENTRED))

    def _column_marks(self) -> None:
        row = self._next_row()
        for column in range(1, self._columns + 1):
            self._put(row, ANSWER + column - 1, column_mark(column), font=FAINT, alignment=CENTRED)

    def _heading(self, text: str) -> None:
        self._next_row()
        self._put(self._next_row(), LABEL, plain(text), font=HEADING)

    def _name(self, name: str, cell: Any) -> None:
        place = f"{quote_sheetname(self._sheet.title)}!${cell.column_letter}${cell.row}"
        self.workbook.defined_names[name] = DefinedName(name, attr_text=place)

    def _slot(self, name: str) -> str:
        return slot(name, quoted=name in self._layout.quoted)

    def _next_row(self) -> int:
        self._row += 1
        return self._row

    def _put(self, row: int, column: int, value: object, **style: Any) -> Any:
        return put(self._sheet, row, column, value, **style)
