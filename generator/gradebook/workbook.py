"""The instructor's gradebook: a summary, and for each assignment every student's steps in colour."""

import zlib
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterator, Mapping, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter

from generator.feedback.verdicts import LOOKS, step_name
from generator.formulas.notation import plain
from generator.gradebook.rows import BETWEEN_CELLS, STYLES, Row, register_styles, styled_cell
from generator.xlsx.bulk_rows import EMPTY, Packed, Rows, packed_sheet, with_sheets
from generator.xlsx.cells import BOLD, BOX, CENTRED, LONGEST_TAB, SHADE, fit_to_width, put, saved
from solutions.model.method import Method
from solutions.model.steps import Step
from templates.language import Language
from variants.messages import Text, _
from variants.students import alphabetical

UPRIGHT = Alignment(text_rotation=90, wrap_text=True, horizontal="center")
HEADING = {"font": BOLD, "fill": SHADE, "border": BOX, "alignment": CENTRED}
STEP_HEADING = {"fill": SHADE, "border": BOX, "alignment": UPRIGHT}
BEFORE_THE_STEPS = 3
BETWEEN_ROWS = b"\0"


class Chapter(NamedTuple):
    """One assignment's share of the gradebook, in plain values, so that it can be kept while it does not change.

    Files that have no assignment have a chapter too. Its rows of the `summary` are compressed.
    """

    assignment: str
    heights: list[int]
    summary: str
    steps: Packed | None
    findings: list[str]


def chapter(
    key: str,
    rows: Sequence[Row],
    signs: Mapping[int, Sequence[Text]],
    method_of: Callable[[Row], Method],
    say: Language,
) -> Chapter:
    """`signs` are those of copying, by the rows' numbers."""
    rows = sorted(rows, key=lambda row: (alphabetical(row.group), alphabetical(row.name)) if key else (row.file,))
    steps = None
    if marked := [row for row in rows if row.steps]:
        workbook = _styled_workbook()
        lines = _steps(workbook.create_sheet(), marked, method_of, say)
        steps = packed_sheet(saved(workbook), 2, lines)
    summary = zlib.compress(BETWEEN_ROWS.join(row.summary.encode() for row in rows), 1)
    findings = [
        "".join(styled_cell(value, "text") for value in (row.name, key, say(text), row.file))
        for row in (rows if key else ())
        for text in signs.get(row.number, ())
    ]
    return Chapter(key, [row.height for row in rows], b64encode(summary).decode(), steps, findings)


def gradebook(chapters: Sequence[Chapter], say: Language) -> bytes:
    chapters = sorted((it for it in chapters if it.heights), key=lambda each: (not each.assignment, each.assignment))
    workbook, sheets = _styled_workbook(), {}
    additions = {1: _summary(workbook.active, chapters, say)}
    for each in chapters:
        if each.steps:
            workbook.create_sheet(each.assignment[:LONGEST_TAB]).print_title_cols = "A:A"
            sheets[len(workbook.worksheets)] = Packed(*each.steps)
    if findings := [cells for each in chapters for cells in each.findings]:
        additions[len(sheets) + 2] = _evidence(workbook.create_sheet(say(_("Signs of copying"))), findings, say)
    frame = saved(workbook)
    return with_sheets(frame, sheets | {number: packed_sheet(frame, number, it) for number, it in additions.items()})


def _styled_workbook() -> Any:
    """Each has all the styles under the same numbers, so a sheet can move from one to another."""
    workbook = Workbook()
    register_styles(workbook)
    sheet = workbook.create_sheet()
    for row, style in enumerate((HEADING, STEP_HEADING), 1):
        _number = put(sheet, row, 1, "", **style).style_id  # Asking for it registers the style.
    workbook.remove(sheet)
    return workbook


def _header(sheet: Any, row: int, columns: Sequence[tuple[str, int]]) -> None:
    for column, (title, width) in enumerate(columns, 1):
        put(sheet, row, column, title, **HEADING)
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.freeze_panes = f"B{row + 1}"
    sheet.page_setup.orientation = "landscape"
    sheet.print_title_cols = "A:A"


def _summary(sheet: Any, chapters: Sequence[Chapter], say: Language) -> Rows:
    sheet.title = say(_("Summary"))
    titles = (_("Student"), _("Group"), _("Assignment"), _("Variant"), _("Score"), _("Status"), _("Notes"), _("File"))
    _header(sheet, 1, list(zip(map(say, titles), (34, 12, 17, 11, 9, 20, 70, 50), strict=True)))
    fit_to_width(sheet, landscape=True)
    heights = [height for each in chapters for height in each.heights]
    cells = (row for each in chapters for row in zlib.decompress(b64decode(each.summary)).split(BETWEEN_ROWS))
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(titles))}{len(heights) + 1}"
    return Rows(2, len(heights), len(titles), zip(heights, cells, strict=True))


def _steps(sheet: Any, rows: Sequence[Row], method_of: Callable[[Row], Method], say: Language) -> Rows:
    """Write the legend and the headings, and give the students' rows."""
    for column, (verdict, look) in enumerate(LOOKS.items(), BEFORE_THE_STEPS + 1):
        put(sheet, 1, column, f"{look.sign} {say(look.word)}", **STYLES[verdict])
    sheet.row_dimensions[1].height = 32
    _header(sheet, 2, [(say(_("Student")), 34), (say(_("Variant")), 11), (say(_("Score")), 9)])
    sheet.row_dimensions[2].height = 150
    columns: dict[str, int] = {}
    places: dict[int, list[int]] = {}
    for row in (row for row in rows if row.layout not in places):
        method = method_of(row)
        for key, step in method.steps.items():
            if key not in columns:
                columns[key] = len(columns) + BEFORE_THE_STEPS + 1
                title = ", ".join(filter(None, (plain(step_name(method, step, say)), say(step.unit.label))))
                put(sheet, 2, columns[key], title, **STEP_HEADING)
                sheet.column_dimensions[get_column_letter(columns[key])].width = _width(step)
        places[row.layout] = [*range(BEFORE_THE_STEPS), *(columns[key] - 1 for key in method.steps)]
    return Rows(3, len(rows), max(len(columns), len(LOOKS)) + BEFORE_THE_STEPS, _in_their_columns(rows, places))


def _in_their_columns(rows: Sequence[Row], places: Mapping[int, Sequence[int]]) -> Iterator[tuple[int, bytes]]:
    """Variants may differ in their steps. `places` give each layout's columns, from 0."""
    sources = {}
    for layout, columns in places.items():
        own = {column: place for place, column in enumerate(columns)}
        sources[layout] = itemgetter(*(own.get(column, -1) for column in range(max(columns) + 1)))
    for row in rows:
        cells = [*zlib.decompress(b64decode(row.steps)).split(BETWEEN_CELLS.encode()), EMPTY.encode()]
        yield 0, b"".join(sources[row.layout](cells))


def _evidence(sheet: Any, findings: Sequence[str], say: Language) -> Rows:
    put(sheet, 1, 1, say(_("For the instructor alone. These signs prove nothing by themselves, and changed no mark.")))
    titles = (_("Student"), _("Assignment"), _("Notes"), _("File"))
    _header(sheet, 2, list(zip(map(say, titles), (34, 17, 100, 50), strict=True)))
    fit_to_width(sheet, landscape=True)
    return Rows(3, len(findings), len(titles), ((32, each.encode()) for each in findings))


def _width(step: Step) -> int:
    return 26 if step.is_text else 14
