"""A row that is given twice is one student. Namesakes differ in something."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from grader.parsing.folding import fold
from hydrograde.course.class_list import ListedStudent, SkippedRow
from hydrograde.roster.columns import DETAILS
from hydrograde.roster.wording import folded
from variants.messages import _
from variants.students import Student


def without_repeats(rows: Sequence[ListedStudent]) -> tuple[list[ListedStudent], list[SkippedRow]]:
    kept: list[ListedStudent] = []
    repeats = []
    by_name: dict[str, list[int]] = defaultdict(list)
    for row in rows:
        namesakes = by_name[folded(row.student.name)]
        same = [index for index in namesakes if not _differ(kept[index].student, row.student)]
        if not same:
            namesakes.append(len(kept))
            kept.append(row)
            continue
        first = kept[same[0]]
        if len(same) == 1:
            known = {field: getattr(first.student, field) or getattr(row.student, field) for field in DETAILS}
            kept[same[0]] = replace(first, student=replace(first.student, **known))
        place = _("row {row}", row=first.row)
        if first.sheet != row.sheet:
            place = _("row {row} of the sheet “{sheet}”", row=first.row, sheet=first.sheet)
        reason = _(
            "The row repeats {place}. If these are two people, give each their own record book, e-mail or group.",
            place=place,
        )
        repeats.append(SkippedRow(row.row, row.student.name, reason, row.sheet))
    return kept, repeats


def _differ(one: Student, other: Student) -> bool:
    pairs = (
        (fold(one.group), fold(other.group)),
        (one.email.casefold(), other.email.casefold()),
        (_number(one.record_book), _number(other.record_book)),
        (_number(one.variant), _number(other.variant)),
    )
    return any(ours and theirs and ours != theirs for ours, theirs in pairs)


def _number(text: str) -> str:
    return folded(text).lstrip("0") or text[:1]
