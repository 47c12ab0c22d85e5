"""Tells the columns of a list that has no header by what they hold."""

import re
import sys
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from grader.reading.spreadsheets import Cell
from grader.reading.spreadsheets.model import column_letters
from hydrograde.enrolment.roster.groups import group_in_words, group_of, is_code
from hydrograde.enrolment.roster.headers import is_some_header
from hydrograde.enrolment.roster.headings import field_of
from hydrograde.enrolment.roster.lines import LEADING_ORDINAL, ORDINAL, Block, Line, split_name, within
from hydrograde.enrolment.roster.wording import LETTER, TITLE, folded, is_caption, is_person
from variants.messages import InputError, Text, _

RECORD_BOOK = re.compile(r"(?=(?:\D*\d){4})(?!\d\d\.\d\d\.)(?!0\d{9}$|[378]\d{10,11}$)\w[\w/ -]{3,19}")
# Columns that were pasted with spaces between them.
TAIL = re.compile(r"(.*?\S)[ ,;–—-]* ([^\W\d_]{2,6}-\d[\w-]*|\d{5,12}|\S+@\S+)")


def plain_blocks(lines: Sequence[Line]) -> tuple[Sequence[Line], list[Block]]:
    """The titles and the blocks. There are no blocks if no column is plainly that of the names."""
    if any(_is_unknown_header(line) for line in lines):
        return lines, []
    lines = _unglued(lines)
    start = _first_student(lines)
    titles, body = lines[:start], lines[start:]
    blocks = []
    for panel, columns in enumerate(_panels(titles, body)):
        group = next(filter(None, map(group_of, reversed([*titles, *within(titles, columns)]))), "")
        if not (block := _block(within(body, columns))):
            return lines, []
        blocks.append(replace(block, group=group, panel=panel))
    return titles, blocks


def mostly_people(blocks: Sequence[Block]) -> bool:
    names = [_name(line, block) for block in blocks for line in _listed(block.lines)]
    return 2 * sum(map(is_person, names)) > len(names)


def refuse_doubtful_title(block: Block) -> None:
    named = [(line, name) for line in _listed(block.lines) if (name := _name(line, block)) and not group_of(line)]
    if len(named) < 2 or named[0][0].numbered or any(column in named[0][0].texts for column in block.details.values()):
        return
    (line, first), *rest = named
    if any(
        re.search(sign, first) and not any(re.search(sign, name) for _line, name in rest) for sign in (r"^\S+$", r"\d")
    ):
        raise InputError(
            _(
                "Row {row}: “{entry}” may be a title or a student. Put the heading “Name” right above the first "
                "student.",
                row=line.number,
                entry=first,
            )
        )


def _name(line: Line, block: Block) -> str:
    return LEADING_ORDINAL.sub("", line.joined(block.names))


def _is_unknown_header(line: Line) -> bool:
    fields = [text for text in line.texts.values() if field_of(text) in ("group", "record_book", "email", "variant")]
    return is_some_header(line) or (bool(fields) and ":" not in line.text and not group_of(line))


def _listed(lines: Sequence[Line]) -> list[Line]:
    """The lines that may be students, and so show what the columns hold."""
    return [
        line
        for line in lines
        if (not is_caption(first := next(iter(line.texts.values()))) or group_in_words(first))
        and not group_of(line, bare=False)
        and LETTER.search(line.text)
    ]


def _first_student(lines: Sequence[Line]) -> int:
    listed = _listed(lines)
    numbered = [line for line in listed if line.numbered]
    people = any(is_person(LEADING_ORDINAL.sub("", text)) for line in listed for text in line.texts.values())
    starts = {line.number for line in (numbered if 2 * len(numbered) >= len(listed) else listed)}
    for index, line in enumerate(lines):
        texts = list(line.texts.values())
        codes = people and all(is_code(text) and not (text.isascii() and text.isalnum()) for text in texts)
        if line.number in starts and not codes and not (TITLE.match(folded(texts[0])) and not is_person(texts[0])):
            return index
        # A subheading or a name is not a title: it is judged with the students.
        if is_person(texts[0]) and starts and not numbered:
            return index
    return len(lines)


def _unglued(lines: Sequence[Line]) -> Sequence[Line]:
    listed = _listed(lines)
    if any(len(line.texts) > 1 for line in listed):
        return lines
    split = {}
    for line in listed:
        text, parts = line.text, list[str]()
        while len(parts) < 3 and len(text) < 300 and (match := TAIL.fullmatch(text)):
            text, parts = match[1], [match[2], *parts]
        if parts and is_person(LEADING_ORDINAL.sub("", text)):
            texts = dict(enumerate([text, *parts], min(line.texts)))
            cells = {column: Cell(each, "text") for column, each in texts.items()}
            split[line.number] = replace(line, texts=texts, cells=cells, ends={})
    return [split.get(line.number, line) for line in lines] if 2 * len(split) > len(listed) else lines


def _values(lines: Sequence[Line]) -> dict[int, list[str]]:
    values = defaultdict(list)
    for line in _listed(lines):
        for column, text in line.texts.items():
            values[column].append(text)
    return dict(sorted(values.items()))


def _mostly(test: Callable[[str], object], texts: Sequence[str]) -> bool:
    return 2 * sum(bool(test(LEADING_ORDINAL.sub("", text))) for text in texts) > len(texts)


def _people_columns(values: dict[int, list[str]]) -> list[int]:
    most = max(map(len, values.values()), default=0)
    return [column for column, texts in values.items() if _mostly(is_person, texts) and 5 * len(texts) > most]


def _panels(titles: Sequence[Line], body: Sequence[Line]) -> list[range]:
    """Two columns of names are two lists if each has its own numbers or its own group. Otherwise one may be tutors."""
    values = _values(body)
    people = _people_columns(values)
    starts = [column - 1 if _mostly(ORDINAL.fullmatch, values.get(column - 1, [])) else column for column in people]
    panels = [range(start, stop) for start, stop in pairwise([1, *starts[1:], sys.maxsize])]
    for columns in panels if len(panels) > 1 else ():
        numbered = all(line.numbered for line in _listed(within(body, columns)))
        if not numbered and not any(map(group_of, within(titles, columns))):
            return []
    return panels


def _block(lines: Sequence[Line]) -> Block | None:
    values = _values(lines)
    worded = [column for column, texts in values.items() if _mostly(LETTER.search, texts)]
    candidates = _people_columns(values) or [
        column
        for column in worded
        if len(worded) == 1 or not _mostly(lambda text: is_code(text) or "@" in text, values[column])
    ]
    if not candidates:
        return None
    names = split_name(_listed(lines), candidates[0])
    if len(candidates) > 1 and len(names) == 1:
        return None
    details: dict[str, int] = {}
    notes: list[Text] = []
    for column, texts in values.items():
        if column in names or (column < names[0] and _mostly(re.compile(r"\d{1,3}[.)]?|•").fullmatch, texts)):
            continue
        field, letter = _field(texts), column_letters(column)
        if field and details.setdefault(field, column) == column:
            what = {"group": _("the groups"), "record_book": _("the record books"), "email": _("the e-mails")}[field]
            notes.append(_("Column {column} has no heading, and is read as {what}.", column=letter, what=what))
        else:
            notes.append(
                _(
                    "Column {column} has no heading, and is left out. To have it read, add a row of headings such as "
                    "“Name”, “Group”, “Record book” and “Variant”.",
                    column=letter,
                )
            )
    return Block(lines, names, details, notes=notes)


def _field(texts: Sequence[str]) -> str | None:
    if _mostly(lambda text: "@" in text, texts):
        return "email"
    distinct = 4 * len(set(texts)) > 3 * len(texts)
    # ГМ-2101 may be either, but a record book is not shared, and a group is not so long.
    if distinct and _mostly(lambda text: RECORD_BOOK.fullmatch(text) and re.search(r"\d{4}|\d\d/\d{3}", text), texts):
        return None if _mostly(re.compile(r"(?:19|20)\d\d").fullmatch, texts) else "record_book"
    if _mostly(lambda text: group_in_words(text) or (is_code(text) and (LETTER.search(text) or not distinct)), texts):
        return "group"
    return None
