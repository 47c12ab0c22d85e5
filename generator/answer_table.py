"""The instructor's answer table: a row for each variant, with its givens and every step."""

from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from generator.notation import plain, symbol_of
from generator.verdicts import step_name, value_text
from generator.xlsx.cells import BOLD, BOX, CENTRED, FAINT, SHADE, fill, put, rich, saved
from solutions.model.solver import Solution
from solutions.model.steps import Step
from templates.language import Language
from variants.messages import _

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
        for key, value in {**task.given, **solution.answers()}.items():
            shown = value_text(task.method.steps[key], value, say) if isinstance(value, str) else float(f"{value:.6g}")
            put(sheet, row, columns[key], shown)
        put(sheet, row, notes, " ".join(plain(say(note)) for note in solution.notes()))
    sheet.column_dimensions["A"].width = 11
    sheet.row_dimensions[1].height = 78
    sheet.freeze_panes = sheet.cell(FIRST_ROW, 2)
    return saved(workbook)
