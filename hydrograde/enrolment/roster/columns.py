"""Chooses, among the columns under a header, those that tell who a student is."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from grader.reading.spreadsheets.model import column_letters
from grader.reading.tabular import same_headings
from hydrograde.enrolment.roster.headings import heads_ordinals, looks_like_record_books, record_book_rank
from hydrograde.enrolment.roster.lines import Block, Line, split_name
from hydrograde.enrolment.roster.wording import folded, pattern
from variants.messages import Text, _

NAME_FIELDS = {"full_name", "surname", "first_name", "name"}
DETAILS = ("group", "record_book", "email", "variant")
OTHER_NUMBERS = pattern(r"тел|phone|моб|рік|год|year|дата|date|нар|рожд|інн|инн|іпн|рнокпп|паспорт|сум|наказ|приказ")


@dataclass(frozen=True)
class Header:
    """By column: the fields, the headings' texts, and the last column of a merged heading."""

    row: int
    fields: dict[int, str]
    texts: dict[int, str]
    ends: dict[int, int]

    def part(self, columns: Collection[int]) -> "Header":
        fields = {column: field for column, field in self.fields.items() if column in columns}
        texts = {column: text for column, text in self.texts.items() if column in columns}
        return Header(self.row, fields, texts, self.ends)


def block_under(header: Header, lines: Sequence[Line], group: str, panel: int) -> Block:
    filled = {column for line in lines for column in line.texts}
    columns = _columns(header, filled)
    names = _name_columns(header, columns, lines, filled)
    details = {field: columns[field] for field in DETAILS if field in columns}
    notes = list(_ignored(header, details, lines, filled)) if names else []
    return Block(lines, names, details, header.texts, header.row, group, panel, notes)


def _columns(header: Header, filled: set[int]) -> dict[str, int]:
    def rank(column: int) -> tuple[bool, int]:
        if header.fields[column] == "record_book":
            return column not in filled, record_book_rank(header.texts[column])
        return False, 0

    columns: dict[str, int] = {}
    for column in sorted(header.fields, key=rank):
        first = columns.setdefault(header.fields[column], column)
        if first != column and rank(first) == rank(column) == (False, rank(first)[1]):
            raise same_headings(header.row, first, column)
    return columns


def _name_columns(header: Header, columns: dict[str, int], lines: Sequence[Line], filled: set[int]) -> list[int]:
    if "full_name" in columns:
        fields = ["full_name"]
    elif "surname" in columns:
        fields = ["surname", "first_name" if "first_name" in columns else "name", "patronymic"]
    else:
        fields = ["name"] if "name" in columns else ["first_name"]
    names = [columns[field] for field in fields if field in columns]
    if len(names) != 1:
        return names
    [first] = names
    last = header.ends.get(first, first)
    if last > first:
        return [first, *(column for column in sorted(filled) if first < column <= last and column not in header.texts)]
    # A CSV file keeps no merged cells, and a heading may be centred over the parts of a name.
    wider = split_name(lines, first - 1, [column for column in header.texts if column != first])
    if first - 1 not in header.texts and len(wider) == 3:
        return wider
    return split_name(lines, first, list(header.texts))


def _ignored(header: Header, details: dict[str, int], lines: Sequence[Line], filled: set[int]) -> Iterator[Text]:
    used = details.get("record_book")
    for column in sorted(filled - set(details.values())):
        heading = header.texts.get(column, "")
        if header.fields.get(column) == "record_book" and used:
            yield _(
                "The record books are read from the column “{used}”, and the column “{other}” is left out.",
                used=header.texts[used],
                other=heading,
            )
        elif used not in filled and (looks_like_record_books(heading) or _holds_ids(heading, lines, column)):
            letter = column_letters(column)
            place = f"{letter} ({heading})" if heading else letter
            yield _(
                "Column {column} is left out, though it may hold record books. If it does, head it “Record book”: "
                "a variant may depend on it.",
                column=place,
            )


def _holds_ids(heading: str, lines: Sequence[Line], column: int) -> bool:
    if OTHER_NUMBERS.search(folded(heading)):
        return False
    values = [line.texts[column] for line in lines if column in line.texts]
    digits = 5 if heading and heads_ordinals(heading) else 4
    ids = {value for value in values if re.fullmatch(rf"[^\W\d]{{0,4}}[- ]?(?:\d\d[-/])?\d{{{digits},9}}", value)}
    return 2 * len(ids) > len(values)
