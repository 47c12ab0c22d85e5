"""Finds the headers on a sheet, and cuts it into the blocks beneath them."""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from grader.reading.tabular import HEADER_SEARCH_ROWS
from hydrograde.enrolment.roster.columns import NAME_FIELDS, Header, block_under
from hydrograde.enrolment.roster.groups import group_in_words, group_of, is_code
from hydrograde.enrolment.roster.headings import field_of, heads_ordinals, is_any_code, may_head_names
from hydrograde.enrolment.roster.lines import Block, Line, within
from hydrograde.enrolment.roster.wording import folded, is_person


@dataclass(frozen=True)
class _Found:
    """A header, and the indices of its first line and of the line after it."""

    header: Header
    start: int
    end: int


def headed_blocks(lines: Sequence[Line]) -> tuple[Sequence[Line], list[Block]]:
    """The lines above the first header, and the blocks."""
    found = _headers(lines)
    if not found:
        return lines, []
    blocks: list[Block] = []
    preamble = lines[: found[0].start]
    above = preamble
    for each, stop in zip(found, [*(each.start for each in found[1:]), len(lines)], strict=True):
        body = lines[each.end : stop]
        titles = _titles(above, first=each is found[0])
        for panel, columns in enumerate(_panels(each.header)):
            header = each.header.part(columns)
            group = _group_among(header) or _last_group(within(titles, columns)) or _last_group(titles)
            blocks.append(block_under(header, within(body, columns), group, panel))
        above = body
    return preamble, blocks


def is_some_header(line: Line) -> bool:
    """Whether it heads a table, of students or not."""
    first, *others = line.texts.values()
    return bool(others) and heads_ordinals(first) and not any(map(is_person, others)) and not group_of(line)


def _headers(lines: Sequence[Line]) -> list[_Found]:
    found: list[_Found] = []
    index = 0
    while index < len(lines):
        line, last = lines[index], found[-1] if found else None
        fields = _fields(line)
        if NAME_FIELDS & set(fields.values()) and _is_header(line, fields, last, index):
            each = _whole_header(lines, index, last.end if last else 0)
            if last and len(found) == 1 and _was_a_title(last, each):
                found.pop()
            elif last and len(line.texts) == 1 and last.end != index and each.end == index + 1:
                each = _Found(last.header, index, each.end)
            found.append(each)
            index = each.end
            continue
        if last and is_some_header(line) and not _continues(lines, index):
            found.append(_Found(Header(line.number, {}, line.texts, {}), index, index))
        index += 1
    return found


def _continues(lines: Sequence[Line], index: int) -> bool:
    return index + 1 < len(lines) and bool(NAME_FIELDS & set(_fields(lines[index + 1]).values()))


def _fields(line: Line) -> dict[int, str]:
    fields = {column: field for column, text in line.texts.items() if (field := field_of(text))}
    if not {"full_name", "surname"} & set(fields.values()) and "name" not in fields.values():
        fields |= {column: "full_name" for column, text in line.texts.items() if may_head_names(text)}
    return fields


def _is_header(line: Line, fields: dict[int, str], last: _Found | None, index: int) -> bool:
    """One heading proves little: "Student" may be a title, a subheading, or a role beside somebody's name."""
    if len(set(fields.values())) > 1 or is_some_header(line):
        return not (last and (line.numbered or _names_someone(line, fields, last.header)))
    column = min(fields)
    if line.numbered or any(is_person(text) for place, text in line.texts.items() if place < column):
        return False
    if last is None or folded(line.texts[column]) == folded(last.header.texts.get(column, "")):
        return True
    if len(line.texts) == 1:
        return last.end == index and len(last.header.texts) == 1 and not _ends_in_initial(line.text)
    named = [place for place, field in last.header.fields.items() if field in NAME_FIELDS]
    return not line.joined(named) or (column in named and not _ends_in_initial(line.texts[column]))


def _names_someone(line: Line, fields: dict[int, str], header: Header) -> bool:
    named = [column for column, field in header.fields.items() if field in NAME_FIELDS and column not in fields]
    return is_person(line.joined(named)) and not is_some_header(line)


def _ends_in_initial(text: str) -> bool:
    """As in "Student N", which is somebody."""
    return len(text.split()[-1]) == 1


def _was_a_title(first: _Found, second: _Found) -> bool:
    fuller = len(set(second.header.fields.values())) > len(set(first.header.fields.values()))
    near = second.start - first.end < HEADER_SEARCH_ROWS
    return len(first.header.texts) == 1 and (first.end == second.start or (fuller and near))


def _whole_header(lines: Sequence[Line], index: int, floor: int) -> _Found:
    start, end = index, index + 1
    if index > floor and _is_upper_row(lines[index - 1], lines[index]):
        start -= 1
    while end < min(len(lines), index + 3) and _is_lower_row(lines[start:end], lines[end]):
        end += 1
    return _Found(_joined(lines[start:end]), start, end)


def _is_upper_row(upper: Line, line: Line) -> bool:
    alone = any(column not in line.texts for column in _fields(upper))
    split = any(
        field_of(f"{text} {line.texts[column]}")
        for column, text in upper.texts.items()
        if column in line.texts and not heads_ordinals(line.texts[column])
    )
    near = upper.number + 1 == line.number
    if len(upper.texts) == 1:
        return near and any(_fields(line).get(column) == "surname" for column in _fields(upper))
    return near and (alone or split) and ":" not in upper.text and not group_of(upper)


def _is_lower_row(upper: Sequence[Line], line: Line) -> bool:
    header = _joined(upper)
    if list(line.texts.values()) == [str(count + 1) for count in range(len(line.texts))] and len(line.texts) > 1:
        return True  # An official form numbers its columns.
    if line.number != upper[-1].number + 1 or line.texts == upper[-1].texts:
        return False
    named = [column for column, field in header.fields.items() if field in NAME_FIELDS]
    if any(column in line.above for column in named):
        return True
    if line.numbered or group_of(line) or (len(header.texts) == 1 and len(line.texts) == 1):
        return False
    known = {
        column
        for column, text in line.texts.items()
        if not _ends_in_initial(text) and (field_of(text) or field_of(f"{header.texts.get(column, '')} {text}"))
    }
    # A lone "Students" is a title, unless the parts of a name stand beneath it.
    if len(header.texts) == 1 and {"full_name", "name"} & set(_fields(line).values()) and len(known) < 2:
        return False
    return bool(known) and all(column in known for column in named if column in line.texts)


def _joined(rows: Sequence[Line]) -> Header:
    fields: dict[int, str] = {}
    texts: dict[int, str] = {}
    ends: dict[int, int] = {}
    for line in rows:
        if all(text.isdecimal() for text in line.texts.values()):
            continue
        own = _fields(line)
        if NAME_FIELDS & set(own.values()):
            # "Студент" above "Прізвище" and "Ім'я" is their common caption.
            for column in [column for column, field in fields.items() if field in NAME_FIELDS]:
                if column in own or "patronymic" not in own.values() or "surname" in own.values():
                    together = field_of(f"{texts[column]} {line.texts.get(column, '')}")
                    if column not in own or not together:
                        del fields[column]
        for column, text in line.texts.items():
            texts[column] = f"{texts.get(column, '')} {text}".strip()
            if column in fields and is_any_code(texts[column].removesuffix(text)):
                del fields[column]  # "Шифр" above "спеціальності"
            if field := field_of(texts[column]) or fields.get(column) or own.get(column):
                fields[column] = field
        ends |= line.ends
    return Header(rows[0].number, dict(sorted(fields.items())), dict(sorted(texts.items())), ends)


def _panels(header: Header) -> Iterator[range]:
    """Lists side by side repeat the heading of the names."""
    named = [column for column, field in header.fields.items() if field in NAME_FIELDS]
    same = [column for column in named if folded(header.texts[column]) == folded(header.texts[named[0]])]
    starts = [1]
    for previous, column in pairwise(same):
        shift = 1
        while column - shift > previous and shift < same[0] and _alike(header, column - shift, same[0] - shift):
            shift += 1
        starts.append(column - shift + 1)
    return (range(start, stop) for start, stop in pairwise([*starts, sys.maxsize]))


def _alike(header: Header, first: int, second: int) -> bool:
    one, other = header.texts.get(first, ""), header.texts.get(second, "")
    return one == other or bool(one and other and heads_ordinals(one) and heads_ordinals(other))


def _titles(above: Sequence[Line], *, first: bool) -> Sequence[Line]:
    """The lines since the last student."""
    for index in reversed(range(len(above))):
        line = above[index]
        texts = list(line.texts.values())
        if first:
            student = line.numbered and any(map(is_person, texts))
        else:
            # "S1" may be a student, but "ГМ-21" is not.
            student = any(map(is_person, texts)) or (is_code(texts[0]) and texts[0].isalnum() and texts[0].isascii())
            student = student or (line.numbered and not group_of(line))
        if student:
            return above[index + 1 :]
    return above


def _last_group(titles: Sequence[Line]) -> str:
    return next(filter(None, map(group_of, reversed(titles))), "")


def _group_among(header: Header) -> str:
    """As in "№ | ПІБ | Група ГМ-21"."""
    groups = set(filter(is_code, map(group_in_words, header.texts.values())))
    return groups.pop() if len(groups) == 1 else ""
