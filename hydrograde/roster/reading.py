"""Reads a class list: a table with headings, or a plain list of names."""

import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from grader.parsing.cells import shown
from grader.parsing.folding import INVISIBLE, plain
from grader.spreadsheets import Book, Cell, Sheet, address
from grader.tabular import Row, Table, find_table, open_book, rows_of
from hydrograde.course.class_list import ClassList, ListedStudent
from hydrograde.course.text_limits import overlong_details
from hydrograde.roster.headings import field_of
from hydrograde.runtime.files import naming
from variants.messages import InputError, _
from variants.students import Student

LETTER = re.compile(r"[^\W\d_]")
ORDINAL = re.compile(r"^\d{1,4}(?:[.)] ?| )(?=[^\W\d_])")
GROUP_LINE = re.compile(r"(?:group|группа|група)[ :№]+(\S.{0,19})", re.IGNORECASE)
TITLE = re.compile(r"#|(?:список|перелік|ведомость|відомість|list|class list|roster)\b", re.IGNORECASE)
FOOTER = re.compile(
    r"(?:total|итого|всего|разом|усього|всього)\b|(?:староста|куратор|декан|преподаватель|викладач)(?: груп\w+)? ?[:_]",
    re.IGNORECASE,
)
ROUNDED = re.compile(r"\d(?:[.,]\d+)?e\+\d+", re.IGNORECASE)
NO_NAMES = _("No column of names was found. Put a heading such as “Name” above it, and “Group” above the groups.")


def read_roster(path: Path) -> ClassList:
    """The students in the order listed, from every visible sheet that has a column of names."""
    with naming(path):
        return ClassList(_read(open_book(path)))


def _read(book: Book) -> list[ListedStudent]:
    sheets = [sheet for sheet in book.sheets if sheet.cells and not sheet.hidden]
    lists = {sheet.name: found for sheet in sheets if (found := _on_sheet(sheet, len(sheets) > 1)) is not None}
    if not lists and len(sheets) == 1:
        lists = {sheets[0].name: list(_students(_plain_list(sheets[0])))}
    if not lists and sheets:
        raise InputError(NO_NAMES)
    _refuse_repeated_lists(lists)
    if students := [student for found in lists.values() for student in found]:
        return students
    raise InputError(_("The list has no students."))


def _on_sheet(sheet: Sheet, among_several: bool) -> list[ListedStudent] | None:
    try:
        table = find_table(sheet, field_of)
        return list(_students(table)) if table and _name_columns(table) else None
    except InputError as error:
        if among_several:
            raise InputError(_("Sheet “{sheet}”: {problem}", sheet=sheet.name, problem=error.text)) from error
        raise


def _refuse_repeated_lists(lists: dict[str, list[ListedStudent]]) -> None:
    """A second sheet may be another group, or the attendance of the same one."""
    earlier: dict[str, list[tuple[str, Student]]] = {}
    for sheet, students in lists.items():
        for student in (each.student for each in students):
            for first, other in earlier.get(student.name, ()):
                details = (student.group, other.group), (student.record_book, other.record_book)
                if first != sheet and not any(ours and theirs and ours != theirs for ours, theirs in details):
                    raise InputError(
                        _(
                            "{name} is on both the sheets “{first}” and “{second}”. Keep one list, or give the "
                            "groups if these are different people.",
                            name=student.name,
                            first=first,
                            second=sheet,
                        )
                    )
            earlier.setdefault(student.name, []).append((sheet, student))


def _name_columns(table: Table) -> list[int]:
    columns = table.columns
    if "full_name" in columns:
        fields = ["full_name"]
    elif "surname" in columns:
        fields = ["surname", "first_name" if "first_name" in columns else "name", "patronymic"]
    else:
        fields = ["name"] if "name" in columns else ["first_name"]
    return [columns[field] for field in fields if field in columns]


def _plain_list(sheet: Sheet) -> Table:
    """With no headings, only one column of names is beyond doubt. A column of ordinals may come before it."""
    rows = rows_of(sheet)
    while rows and TITLE.match(_text(next(iter(rows[0].cells.values())))):
        del rows[0]
    people = [row for row in rows if not _group_line(row)]
    columns = {column for row in people for column, cell in row.cells.items() if LETTER.search(_text(cell))}
    if len(columns) != 1:
        raise InputError(NO_NAMES)
    [column] = columns
    others = [(place, _text(cell)) for row in people for place, cell in row.cells.items() if place != column]
    if not all(place < column and re.fullmatch(r"\d{1,3}[.)]?", text) for place, text in others):
        raise InputError(NO_NAMES)
    named = [(row.number, ORDINAL.sub("", _text(row.cells[column]))) for row in people if column in row.cells]
    (number, first), *rest = named
    unlike = (r"^\S+$", r"\d", ":")
    if rest and any(re.search(sign, first) and not any(re.search(sign, name) for _n, name in rest) for sign in unlike):
        raise InputError(
            _(
                "Row {row}: “{entry}” may be a title or a student. Put the heading “Name” right above the first "
                "student.",
                row=number,
                entry=first,
            )
        )
    return Table({"name": column}, (), tuple(rows))


def _students(table: Table) -> Iterator[ListedStudent]:
    name_columns = _name_columns(table)
    group = next(filter(None, map(_group_line, reversed(table.titles))), "")
    for row in table.rows:
        if heading := _group_line(row):
            group = heading
        elif not _is_furniture(row):
            details = {
                field: _detail(row, table.columns.get(field)) for field in ("group", "record_book", "email", "variant")
            }
            name = ORDINAL.sub("", " ".join(filter(None, (_detail(row, column) for column in name_columns))))
            if LETTER.search(name):
                student = Student(
                    name, **details | {"group": details["group"] or group, "variant": plain(details["variant"])}
                )
                for cause in overlong_details(student):
                    raise InputError(_("Row {row}: {cause}", row=row.number, cause=cause))
                yield ListedStudent(row.number, student)
            elif name:
                raise InputError(_("Row {row}: “{entry}” is not a name.", row=row.number, entry=name))
            elif details["record_book"] or details["email"]:
                raise InputError(_("Row {row} has no name. Fill it in or delete the row.", row=row.number))


def _group_line(row: Row) -> str:
    """The group named by a line such as "Група ГМ-21", which holds for the students under it."""
    match = len(row.cells) == 1 and GROUP_LINE.fullmatch(_text(*row.cells.values()))
    return match[1] if match else ""


def _is_furniture(row: Row) -> bool:
    """A total, a place to sign, or the columns' numbers under the header of an official form."""
    texts = [_text(cell) for cell in row.cells.values()]
    return bool(FOOTER.match(texts[0])) or (len(texts) > 1 and texts == [str(n + 1) for n in range(len(texts))])


def _detail(row: Row, column: int | None) -> str:
    if column is None or column not in row.cells:
        return ""
    cell = row.cells[column]
    text = _text(cell)
    if cell.kind in ("date", "error", "uncalculated") or ROUNDED.fullmatch(text):
        raise InputError(
            _(
                "Row {row}: cell {cell} holds “{entry}”, which is a date, an error or a rounded number. Set the "
                "cell's format to Text and type the value again.",
                row=row.number,
                cell=address(row.number, column),
                entry=text,
            )
        )
    return "" if text in ("-", "–", "—") else re.sub(r"^(\d+)[.,]0$", r"\1", text)


def _text(cell: Cell) -> str:
    return " ".join(unicodedata.normalize("NFC", INVISIBLE.sub("", shown(cell))).split())
