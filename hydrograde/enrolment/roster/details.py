"""Turns students' rows into students: checks each value, and leaves out columns that identify nobody."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from grader.reading.parsing.folding import plain
from grader.reading.spreadsheets import Cell, address
from hydrograde.course.text_limits import overlong_details
from hydrograde.enrolment.class_list import ListedStudent
from hydrograde.enrolment.roster.addresses import split_address
from hydrograde.enrolment.roster.groups import one_of_several
from hydrograde.enrolment.roster.headings import is_any_code
from hydrograde.enrolment.roster.lines import text_of
from hydrograde.enrolment.roster.rows import Entry
from hydrograde.enrolment.roster.wording import LETTER, folded, pattern
from variants.allocation import whole_number
from variants.messages import InputError, Text, _
from variants.students import Student

DITTO = re.compile(r"[-–—_ ]*(?:[/\\|]{2}|[\"“”«»„〃]+|'')[-–—_ ]*|те? ?же|те саме|то же|ditto|same", re.IGNORECASE)
ROUNDED = re.compile(r"\d(?:[.,]\d+)?e\+\d+", re.IGNORECASE)
# Where a manual picks the data by the last two digits, a list may give only those.
SHORT = re.compile(r"0*[1-9]\d?|00?")
NOTHING = pattern(
    r"[-_?.]*|нет|немає|нема|б/н|n/a|none|no groups?|нет групп|без групп?[ыи]|немає груп|відсутн\w+|отсутствует"
)
# 15.03.02 in Russia, which a spreadsheet may have made a date; 6.050502 and, with its title, 133 in Ukraine.
SPECIALITY = re.compile(r"\d\d\.0[2-6]\.(?:20)?\d\d|[5-8]\.\d{6,8}|(?:\d{3}|[A-K]\d\d?|[\d.]{8}) +\D{6,}")


def listed(entry: Entry) -> ListedStudent:
    row = entry.line.number
    for column in entry.block.names:
        _value(entry.line.cells.get(column), row, column)
    details = {field: _value(entry.cells.get(field), row, column) for field, column in entry.block.details.items()}
    if not entry.name:
        raise InputError(_("Row {row} has no name. Fill it in or delete the row.", row=row))
    if not LETTER.search(entry.name):
        raise InputError(_("Row {row}: “{entry}” is not a name.", row=row, entry=entry.name))
    details |= {
        "group": one_of_several(details.get("group", "")) or entry.group,
        "variant": whole_number(plain(details.get("variant", ""))),
    }
    email = details.get("email", "")
    beside = (entry.line.addresses.get(column) for column in entry.block.names)
    details["email"] = (
        split_address(email)[1] or email.strip("<>").removeprefix("mailto:") or next(filter(None, beside), "")
    )
    if re.fullmatch(r"[\d ]+", book := details.get("record_book", "")):
        details["record_book"] = book.replace(" ", "")
    student = Student(re.sub(r"(?<=[^\W\d_]{4})[.,;]$", "", entry.name), **details)
    for cause in overlong_details(student):
        raise InputError(_("Row {row}: {cause}", row=row, cause=cause))
    return ListedStudent(row, student, entry.sheet, entry.note)


def carry_groups_down(entries: Sequence[Entry]) -> None:
    """Within a block, for a group that is written only beside its first student, as merged cells are in CSV."""
    for above, entry in pairwise(entries):
        if "group" in above.cells and "group" in entry.cells and DITTO.fullmatch(text_of(entry.cells["group"])):
            entry.cells["group"] = above.cells["group"]
    if not entries or "group" not in entries[0].cells:
        return
    block = entries[0].block
    groups = [text_of(entry.cells["group"]) for entry in entries if "group" in entry.cells]
    # Moodle's participants, who come with e-mails, may really be in no group.
    sparse = 2 * len(groups) < len(entries) and "email" not in block.details
    if len(set(groups)) < len(groups) or not (block.details["group"] < block.names[0] or sparse):
        return
    for entry in entries:
        if "group" in entry.cells:
            source = entry
        elif not entry.group:
            entry.cells["group"] = source.cells["group"]
            entry.note = entry.note or _("The group is taken from row {row}.", row=source.line.number)


def drop_shared_columns(entries: Sequence[Entry]) -> Iterator[Text]:
    """Gives a note for each column that is taken out of the entries."""
    for field in ("record_book", "email"):
        holders = [entry for entry in entries if field in entry.cells and not _is_nothing(entry.cells[field])]
        owners = defaultdict(set)
        for entry in holders:
            owners[text_of(entry.cells[field]).casefold()].add(folded(entry.name))
        shared = {value: len(names) for value, names in owners.items() if len(names) > 1 and not SHORT.fullmatch(value)}
        if not shared:
            continue
        heading = holders[0].block.headings.get(holders[0].block.details[field], "")
        for_everyone = len(owners) == 1 and 2 * len(holders) > len(entries)
        codes = all(map(SPECIALITY.fullmatch, map(str.upper, shared))) and len(owners) <= 2 * len(shared) + 2
        # One pair of long numbers is a slip of the pen, which the record will name.
        slip = sum(shared.values()) == 2 and all(re.search(r"\d{4}", value) for value in shared)
        mostly = is_any_code(heading) and 2 * sum(shared.values()) >= len(holders) and not slip
        if for_everyone or codes or mostly:
            value = next(text for entry in holders if (text := text_of(entry.cells[field])).casefold() in shared)
            for entry in holders:
                del entry.cells[field]
            yield _(
                "Different people have the same value, “{value}”, as {what}. That column identifies nobody, and is "
                "left out.",
                value=value[:60],
                what=_("their record book") if field == "record_book" else _("their e-mail"),
            )


def _is_nothing(cell: Cell) -> bool:
    return NOTHING.fullmatch(folded(text_of(cell))) is not None


def _value(cell: Cell | None, row: int, column: int) -> str:
    if cell is None:
        return ""
    text = text_of(cell)
    if cell.kind in ("date", "error", "uncalculated") or ROUNDED.fullmatch(text):
        raise InputError(
            _(
                "Row {row}: cell {cell} holds “{entry}”, which is a date, an error or a rounded number. Set the "
                "cell's format to Text and type the value again.",
                row=row,
                cell=address(row, column),
                entry=text,
            )
        )
    return "" if _is_nothing(cell) else re.sub(r"^(\d+)[.,]0$", r"\1", text)
