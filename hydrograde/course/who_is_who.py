"""Which of a course's students a row of a class list, or a few typed words, stand for."""

from collections.abc import Mapping, Sequence
from itertools import count

from grader.parsing.folding import fold, name_words
from variants.messages import InputError, _
from variants.students import Student


def ids_for(known: Mapping[int, Student], listed: Sequence[Student]) -> list[int]:
    """Students are known again by record book, by e-mail, or else by name and group, in order. The rest get new ids."""
    free, unused = dict(known), count(max(known, default=0) + 1)
    ids: dict[int, int] = {}
    for alike in (_same_number, _same_name):
        for index, student in enumerate(listed):
            if index not in ids and (found := next((n for n, each in free.items() if alike(each, student)), None)):
                ids[index] = found
                del free[found]
    return [ids.get(index) or next(unused) for index in range(len(listed))]


def find_student(students: Mapping[int, Student], wish: str) -> int:
    """By `#number`, record book, e-mail, name, or any words of the name and group that only one student has."""
    words = name_words(wish)
    tests = (
        lambda number, each: (
            wish.strip() in (f"#{number}", each.record_book or None) or fold(wish) == (fold(each.email) or None)
        ),
        lambda _number, each: fold(wish) == fold(each.name),
        lambda _number, each: bool(words) and words <= name_words(f"{each.name} {each.group}"),
    )
    found = next(
        filter(None, ([number for number, each in students.items() if test(number, each)] for test in tests)), []
    )
    if not found:
        raise InputError(_("The course has no student “{student}”.", student=wish))
    if len(found) > 1:
        names = tuple(f"#{number} {students[number].name} {students[number].group}".strip() for number in found[:10])
        raise InputError(
            _("“{student}” fits several students. Name one by number: {students}.", student=wish, students=names)
        )
    return found[0]


def _same_number(first: Student, second: Student) -> bool:
    """A short record-book number may be only the last two digits, which several students share."""
    if first.record_book and first.record_book == second.record_book:
        return len(first.record_book) > 4 or _same_name(first, second)
    return (
        bool(first.email)
        and first.email.casefold() == second.email.casefold()
        and fold(first.name) == fold(second.name)
    )


def _same_name(first: Student, second: Student) -> bool:
    if first.record_book and second.record_book and first.record_book != second.record_book:
        return False
    groups_agree = not first.group or not second.group or fold(first.group) == fold(second.group)
    return groups_agree and fold(first.name) == fold(second.name)
