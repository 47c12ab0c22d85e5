"""Plain tables for the instructor: reference answers, variants to edit, and students' links."""

from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from generator.feedback.verdicts import step_name, value_text
from generator.formulas.notation import plain, symbol_of
from generator.xlsx.cells import BOLD, BOX, CENTRED, FAINT, SHADE, fill, put, rich, saved
from solutions.model.solver import Solution
from solutions.model.steps import Given, Step
from templates.language import Language
from variants.loading import DataSet
from variants.messages import _
from variants.students import Student

FIRST_ROW = 5
GIVEN_FILL = fill("F2F2F2")


def answer_table(solutions: Sequence[Solution], say: Language) -> bytes:
    workbook = Workbook()
    sheet = workbook.active
    sheet.title = say(_("Answers"))
    put(sheet, 1, 1, say(_("Variant")), font=BOLD, fill=SHADE, border=BOX, alignment=CENTRED)
    methods = dict.fromkeys(solution.task.method for solution in solutions)
    quantities = {key: (method, each) for method in methods for key, each in method.givens.items()} | {
        key: (method, each) for method in methods for key, each in method.steps.items()
    }
    columns = {key: column for column, key in enumerate(quantities, 2)}
    for key, (method, quantity) in quantities.items():
        label = step_name(method, quantity, say) if isinstance(quantity, Step) else say(quantity.label)
        shade = SHADE if isinstance(quantity, Step) else GIVEN_FILL
        for row, text in enumerate((plain(label), rich(symbol_of(quantity, say)), say(quantity.unit.label)), 1):
            put(sheet, row, columns[key], text, fill=shade, border=BOX, alignment=CENTRED)
        put(sheet, 4, columns[key], key, font=FAINT, alignment=CENTRED)
        sheet.column_dimensions[get_column_letter(columns[key])].width = (
            24 if isinstance(quantity, Step) and quantity.is_text else 17
        )
    notes = len(columns) + 2
    put(sheet, 1, notes, say(_("Notes")), font=BOLD, fill=SHADE, border=BOX, alignment=CENTRED)
    sheet.column_dimensions[get_column_letter(notes)].width = 60
    for row, solution in enumerate(solutions, FIRST_ROW):
        task = solution.task
        put(sheet, row, 1, task.variant, font=BOLD, alignment=CENTRED)
        for key, found in {**task.given, **solution.answers()}.items():
            value = found
            if given := task.method.givens.get(key):
                value = given.worded(value, say)
            elif isinstance(value, str):
                value = value_text(task.method.steps[key], value, say)
            put(sheet, row, columns[key], value if isinstance(value, str) else float(f"{value:.6g}"))
        put(sheet, row, notes, " ".join(plain(say(note)) for note in solution.notes()))
    sheet.column_dimensions["A"].width = 11
    sheet.row_dimensions[1].height = 78
    sheet.freeze_panes = sheet.cell(FIRST_ROW, 2)
    return saved(workbook)


SPARE_ROWS = 200


def variant_table(givens: Sequence[Given], table: DataSet, say: Language) -> bytes:
    workbook = Workbook()
    sheet = workbook.active
    sheet.title = say(_("Variants"))
    put(sheet, 1, 1, say(_("Edit the numbers, or add and delete rows. Leave the headings in row 3 as they are.")))
    labels = [say(_("Variant")), *(f"{say(each.label)} {symbol_of(each, say)}".strip() for each in givens)]
    for column, (label, heading) in enumerate(zip(labels, table.header, strict=True), 1):
        put(sheet, 2, column, rich(label), fill=SHADE, border=BOX, alignment=CENTRED)
        put(sheet, 3, column, heading, font=BOLD, fill=SHADE, border=BOX, alignment=CENTRED)
        sheet.column_dimensions[get_column_letter(column)].width = max(len(heading) + 3, 17)
    for row, values in enumerate(table.rows, 4):
        for column, value in enumerate(values, 1):
            put(sheet, row, column, value)
    for row in range(4, 4 + len(table.rows) + SPARE_ROWS):
        sheet.cell(row, 1).number_format = "@"  # So that 07 keeps its zero.
    sheet.row_dimensions[2].height = 62
    sheet.freeze_panes = "B4"
    return saved(workbook)


COLUMNS = ((_("Student"), 36), (_("Group"), 14), ("E-mail", 30), (_("Link"), 70))


def links_table(links: Sequence[tuple[Student, str]], say: Language) -> bytes:
    workbook = Workbook()
    sheet = workbook.active
    for column, (heading, width) in enumerate(COLUMNS, 1):
        cell = put(sheet, 1, column, say(heading), font=BOLD)
        sheet.column_dimensions[cell.column_letter].width = width
    for row, (student, link) in enumerate(links, 2):
        for column, value in enumerate((student.name, student.group, student.email, link), 1):
            put(sheet, row, column, value)
    return saved(workbook)
