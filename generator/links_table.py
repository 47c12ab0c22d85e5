"""The students' personal links, one row a student, for a mail merge."""

from collections.abc import Sequence

from openpyxl import Workbook

from generator.xlsx.cells import BOLD, put, saved
from templates.language import Language
from variants.messages import _
from variants.students import Student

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
