"""A student as the record knows them: a permanent id, and details that change."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum

from grader.reading.parsing.folding import fold, name_words
from hydrograde.course import names
from variants.messages import InputError, Text, _
from variants.students import Student

DETAILS = ("name", "group", "record_book", "email")
Sign = tuple[str, str]
"""A detail that belongs to one person: its field, and its value as it is compared."""


class Ended(StrEnum):
    """Why a student no longer has some details."""

    BY_LIST = "list"
    BY_HAND = "hand"
    BY_MERGE = "merge"


@dataclass(frozen=True)
class Person:
    """A person who is not `active` has been removed from the course."""

    id: int
    details: Student
    active: bool = True
    former: tuple[tuple[Student, Ended], ...] = ()

    @property
    def title(self) -> str:
        """A name that tells namesakes apart, and `find_student` takes it back."""
        more = ", ".join(filter(None, (self.details.group, self.details.record_book)))
        return f"#{self.id} {self.details.name}" + (f" ({more})" if more else "")

    def corrected(self, field: str) -> set[str]:
        """The values of a detail that the instructor has set aside: by hand, or by keeping this entry in a merge."""
        edited = {
            getattr(before, field) for before, after in self._edits if getattr(before, field) != getattr(after, field)
        }
        merged = {getattr(former, field) for former, ended in self.former if ended is Ended.BY_MERGE}
        return edited if field == "group" else edited | merged

    def was_mistaken_for(self, name: str) -> bool:
        """Whether a list once gave them this quite other name, and the instructor put their own back."""
        listed = {former.name for former, ended in self.former if ended is Ended.BY_LIST}
        return not names.nearly(name, self.details.name) and any(
            names.agree(name, before.name) and after.name != before.name and after.name in listed
            for before, after in self._edits
        )

    @property
    def _edits(self) -> list[tuple[Student, Student]]:
        own = [(details, ended) for details, ended in self.former if ended is not Ended.BY_MERGE]
        following = [*(details for details, _ended in own[1:]), self.details]
        return [
            (before, after) for (before, ended), after in zip(own, following, strict=False) if ended is Ended.BY_HAND
        ]


def record_book_key(record_book: str) -> str:
    """Spreadsheets drop leading zeros, and people put in spaces."""
    return re.sub(r"^0+(?=.)", "", fold_record_book(record_book))


def fold_record_book(record_book: str) -> str:
    return fold("".join(record_book.split()))


def signs(student: Student) -> set[Sign]:
    """A record book of one or two digits is only the end of its number, which several students share."""
    book = record_book_key(student.record_book) if len(fold_record_book(student.record_book)) > 2 else ""
    return {sign for sign in (("record_book", book), ("email", student.email.casefold())) if sign[1]}


def common_signs(students: Iterable[Student], *, least: int) -> set[Sign]:
    """The identifiers that `least` different people hold, such as a speciality's code. They identify nobody."""
    holders: dict[Sign, list[str]] = {}
    for student in students:
        for sign in signs(student):
            known = holders.setdefault(sign, [])
            if len(known) < least and not any(names.recognisable(student.name, name) for name in known):
                known.append(student.name)
    return {sign for sign, known in holders.items() if len(known) >= least}


def find_student(people: Mapping[int, Person], wish: str) -> int:
    """Find a student by `#id`, record book, e-mail, name, or words of the name and group that only one has."""
    found = next(filter(None, _fitting(list(people.values()), wish)), [])
    if not found:
        raise InputError(_("The course has no student “{student}”.", student=wish))
    if len(found) > 1:
        titles = tuple(each.title for each in found[:10])
        raise InputError(
            _("“{student}” fits several students. Name one by number: {students}.", student=wish, students=titles)
        )
    return found[0].id


def was_removed(person: Person) -> Text:
    return _("{student} was removed from the course. Bring them back if they have returned.", student=person.title)


def _fitting(people: list[Person], wish: str) -> Iterator[list[Person]]:
    if number := re.match(r"\s*#(\d{1,18})(?:\s|$)", wish):
        yield [each for each in people if each.id == int(number[1])]
    elif words := name_words(wish):
        yield [each for each in people if wish.strip() == each.details.record_book]
        yield [each for each in people if signs(each.details) & signs(Student("", "", wish, wish.strip()))]
        yield [each for each in people if fold(wish) == fold(each.details.name)]
        yield [each for each in people if words <= name_words(f"{each.details.name} {each.details.group}")]
