"""A row that is given twice is one student. Namesakes differ in something."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from grader.reading.parsing.folding import fold
from hydrograde.enrolment.class_list import ListedStudent, SkippedRow
from hydrograde.enrolment.roster.columns import DETAILS
from hydrograde.enrolment.roster.wording import folded
from variants.messages import InputError, _
from variants.students import Student

# Each is compared with all the others.
MOST_NAMESAKES = 100


def without_repeats(rows: Sequence[ListedStudent]) -> tuple[list[ListedStudent], list[SkippedRow]]:
    kept: list[ListedStudent] = []
    repeats, keys = [], list[tuple[str, ...]]()
    by_name: dict[str, list[int]] = defaultdict(list)
    for row in rows:
        namesakes, key = by_name[folded(row.student.name)], _key(row.student)
        same = [index for index in namesakes if not _differ(keys[index], key)]
        if not same:
            if len(namesakes) == MOST_NAMESAKES:
                raise InputError(
                    _(
                        "More than {limit} students are named “{name}”. Check which column holds the names.",
                        limit=MOST_NAMESAKES,
                        name=row.student.name,
                    )
                )
            namesakes.append(len(kept))
            kept.append(row)
            keys.append(key)
            continue
        first = kept[same[0]]
        if len(same) == 1:
            known = {field: getattr(first.student, field) or getattr(row.student, field) for field in DETAILS}
            kept[same[0]] = replace(first, student=replace(first.student, **known))
            keys[same[0]] = _key(kept[same[0]].student)
        place = _("row {row}", row=first.row)
        if first.sheet != row.sheet:
            place = _("row {row} of the sheet “{sheet}”", row=first.row, sheet=first.sheet)
        reason = _(
            "The row repeats {place}. If these are two people, give each their own record book, e-mail or group.",
            place=place,
        )
        repeats.append(SkippedRow(row.row, row.student.name, reason, row.sheet))
    return kept, repeats


def _key(student: Student) -> tuple[str, ...]:
    return fold(student.group), student.email.casefold(), _number(student.record_book), _number(student.variant)


def _differ(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    return any(ours and theirs and ours != theirs for ours, theirs in zip(one, other, strict=True))


def _number(text: str) -> str:
    return folded(text).lstrip("0") or text[:1]
