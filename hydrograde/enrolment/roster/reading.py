"""Reads a class list from a spreadsheet, a text file or a Word document."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import combinations
from pathlib import Path

from grader.reading.spreadsheets import Book, Sheet, advice, limits, read_book
from grader.reading.spreadsheets.detect import checked_text
from grader.reading.tabular import file_bytes
from hydrograde.enrolment.class_list import ClassList, ListedStudent, SkippedRow
from hydrograde.enrolment.roster.addresses import recipients
from hydrograde.enrolment.roster.details import drop_shared_columns, listed
from hydrograde.enrolment.roster.headerless import mostly_people
from hydrograde.enrolment.roster.repeats import without_repeats
from hydrograde.enrolment.roster.rows import HIDDEN
from hydrograde.enrolment.roster.sheets import Layout, SheetList, layout_of, read_sheet
from hydrograde.enrolment.roster.word import read_word
from hydrograde.runtime.files import naming
from variants.messages import InputError, Text, _, each_of

# Each row is compared with each column and each sheet, so their product is limited too.
MOST_ROWS, LARGEST_AREA, MOST_CHARACTERS = 20_000, 2_000_000, 5_000_000
NO_NAMES = _("No column of names was found. Put a heading such as “Name” above it, and “Group” above the groups.")
# The readers' own advice is for a student who hands in a workbook.
ADVICE = {
    advice.WORD: _(
        "This kind of text document cannot be read. Save it as a Word document (.docx), or copy the list into a "
        "spreadsheet."
    ),
    advice.PDF: _(
        "A list cannot be read from a PDF. Ask for the Excel or Word file, or copy the names into a spreadsheet."
    ),
    advice.PICTURE: _("A list cannot be read from a picture. Type the names into a spreadsheet, one in each row."),
}


def read_roster(path: Path) -> ClassList:
    """The students in the order listed, and every row, column and sheet that was left out."""
    with naming(path):
        return _read(_open(path))


def _open(path: Path) -> Book:
    data = file_bytes(path)
    try:
        book = (len(data) <= limits.FILE_BYTES and read_word(data)) or read_book(data)
        return (book.format == "csv" and b"<" in data and recipients(checked_text(data))) or book
    except InputError as error:
        raise InputError(ADVICE.get(error.text, error.text)) from error


def _read(book: Book) -> ClassList:
    layouts, notes = _lists(book)
    several = sum(bool(sheet.cells) and not sheet.hidden for sheet in book.sheets) > 1
    sheets: dict[str, SheetList] = {}
    for layout in layouts:
        name = layout.sheet.name
        with _on_sheet(name, several):
            sheets[name] = read_sheet(layout, name if len(layouts) > 1 else "")
        notes += [_about(name, note) if len(layouts) > 1 else note for note in sheets[name].notes]
    notes += drop_shared_columns([entry for found in sheets.values() for entry in found.entries])
    students: dict[str, list[ListedStudent]] = {}
    for name, found in sheets.items():
        with _on_sheet(name, several):
            students[name] = each_of(listed, found.entries)
    _refuse_copies({layout.sheet.name: students[layout.sheet.name] for layout in layouts if layout.group})
    kept, repeats = without_repeats([each for found in students.values() for each in found])
    order = {name: index for index, name in enumerate(sheets)}
    skipped = [*(row for found in sheets.values() for row in found.skipped), *repeats]
    skipped.sort(key=lambda row: (order.get(row.sheet, 0), row.row))
    if not kept:
        raise InputError(_nobody(skipped))
    return ClassList(kept, tuple(skipped), tuple(dict.fromkeys(notes)))


def _lists(book: Book) -> tuple[list[Layout], list[Text]]:
    """The sheets that hold a list, and a note on each of the others."""
    filled = [sheet for sheet in book.sheets if sheet.cells]
    notes = [
        _("The sheet “{sheet}” is hidden, and is left out. To include it, show it.", sheet=sheet.name)
        for sheet in filled
        if sheet.hidden
    ]
    visible = [sheet for sheet in filled if not sheet.hidden]
    _require_size_of_a_list(visible)
    layouts = []
    for sheet in visible:
        with _on_sheet(sheet.name, len(visible) > 1):
            layouts.append(layout_of(sheet))
    headed = any(layout.headed for layout in layouts)
    lists = []
    for layout in layouts:
        # Beside a proper list, bare names with no group may as well be the teachers.
        people = mostly_people(layout.blocks) and (layout.names_a_group or not headed)
        if layout.blocks and (layout.headed or len(layouts) == 1 or people):
            lists.append(layout)
        else:
            notes.append(
                _(
                    "The sheet “{sheet}” is left out, since no list was found on it. If it has one, put the heading "
                    "“Name” above the names.",
                    sheet=layout.sheet.name,
                )
            )
    if visible and not lists:
        raise InputError(NO_NAMES)
    return lists, notes


def _require_size_of_a_list(sheets: Sequence[Sheet]) -> None:
    rows = sum(len({row for row, _column in sheet.cells}) for sheet in sheets)
    columns = len({column for sheet in sheets for _row, column in sheet.cells})
    characters = sum(
        len(str(cell.value)) + len(cell.formula or "") for sheet in sheets for cell in sheet.cells.values()
    )
    if rows > MOST_ROWS or rows * max(columns, len(sheets)) > LARGEST_AREA or characters > MOST_CHARACTERS:
        raise InputError(
            _("The file holds far more than a class list. Copy the list alone into a new spreadsheet, and use that.")
        )


def _refuse_copies(lists: dict[str, list[ListedStudent]]) -> None:
    """Sheets that are named like groups, but list the same people, are more likely the marks of one group."""
    names = {sheet: {each.student.name: each.student.group for each in found} for sheet, found in lists.items()}
    for first, second in combinations(names, 2):
        both = [name for name, group in names[first].items() if names[second].get(name, group) != group]
        if len(both) > 1 and 2 * len(both) > min(len(names[first]), len(names[second])):
            raise InputError(
                _(
                    "{name} is on both the sheets “{first}” and “{second}”, and so are most of the others. Keep one "
                    "of these sheets, and hide or delete the other.",
                    name=both[0],
                    first=first,
                    second=second,
                )
            )


def _nobody(skipped: Sequence[SkippedRow]) -> Text:
    if not skipped:
        return _("The list has no students.")
    row = next((each for each in skipped if each.reason is HIDDEN), skipped[0])
    return _("The list has no students. Row {row} was skipped: {reason}", row=row.row, reason=row.reason)


def _about(sheet: str, text: Text) -> Text:
    return _("Sheet “{sheet}”: {problem}", sheet=sheet, problem=text)


@contextmanager
def _on_sheet(sheet: str, among_several: bool) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if among_several:
            raise InputError(_about(sheet, error.text)) from error
        raise
