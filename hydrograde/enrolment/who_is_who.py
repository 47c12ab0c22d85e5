"""Which of a course's students each row of a class list is. It never guesses.

The surest evidence goes first, and counts only where it joins one row to one student. So the order of the rows decides
nothing, but for which of two rows about one newcomer is taken.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from grader.reading.parsing.folding import fold
from hydrograde.course import names
from hydrograde.course.people import (
    DETAILS,
    Ended,
    Person,
    Sign,
    common_signs,
    fold_record_book,
    record_book_key,
    signs,
)
from variants.students import Student


class Is(Enum):
    SAME = auto()
    NEW = auto()
    DOUBTFUL = auto()
    CONFLICT = auto()
    REPEATED = auto()


@dataclass(frozen=True)
class Match:
    """`people` (by id) and `rows` (by index) are those whom the row is, may be, or clashes with over a `sign`."""

    outcome: Is
    people: tuple[int, ...] = ()
    rows: tuple[int, ...] = ()
    sign: str = ""


def who_is_who(people: Mapping[int, Person], rows: Sequence[Student]) -> list[Match]:
    """A person's `variant`, where it is given, only tells apart namesakes who differ in nothing else."""
    return _Matching(people, rows).matches()


class _Matching:
    def __init__(self, people: Mapping[int, Person], rows: Sequence[Student]) -> None:
        self._people, self._rows = people, rows
        self._common = common_signs((each.details for each in people.values()), least=2)
        self._groups = {fold(row.group) for row in rows}
        self._owners: dict[Sign, list[int]] = defaultdict(list)
        self._ever_owned: dict[Sign, set[int]] = defaultdict(set)
        self._names, self._newcomers_names = names.NameIndex(), names.NameIndex()
        for person in people.values():
            for sign in self._signs(person.details):
                self._owners[sign].append(person.id)
            for details in (person.details, *(former for former, _ended in person.former)):
                self._names.add(person.id, details.name)
                for sign in self._signs(details):
                    self._ever_owned[sign].add(person.id)
        self._candidates = [self._near(row) for row in rows]
        self._found: dict[int, Match] = {}
        self._taken: dict[int, int] = {}
        self._contested: set[int] = set()

    def matches(self) -> list[Match]:
        for index, row in enumerate(self._rows):
            if conflict := self._conflict(row, self._candidates[index]):
                self._found[index] = conflict
        for evidence in (
            self._identical_with_variant,
            self._identical,
            self._sign_name_and_group,
            self._sign_and_name,
            self._sign_and_likeness,
            self._name_and_group,
            self._as_formerly,
            self._name_with_no_group,
            self._moved,
        ):
            self._join(evidence)
        newcomers = self._gained_signs()
        for index in (index for index in range(len(self._rows)) if index not in self._found):
            self._found[index] = self._unmatched(index, newcomers)
        return [self._found[index] for index in range(len(self._rows))]

    # The evidence that a row is a person, surest first

    def _identical_with_variant(self, row: Student, person: Person) -> bool:
        return row == person.details

    def _identical(self, row: Student, person: Person) -> bool:
        return all(getattr(row, field) == getattr(person.details, field) for field in DETAILS)

    def _sign_name_and_group(self, row: Student, person: Person) -> bool:
        return self._sign_and_name(row, person) and fold(row.group) == fold(person.details.group)

    def _sign_and_name(self, row: Student, person: Person) -> bool:
        return self._share_a_sign(row, person.details) and names.agree(row.name, person.details.name)

    def _sign_and_likeness(self, row: Student, person: Person) -> bool:
        """The row is theirs, unless the list has their very name elsewhere: then this is a classmate with a mistyped
        number.
        """
        return (
            self._share_a_sign(row, person.details)
            and self._is_recognised(row, person)
            and not any(names.agree(other.name, person.details.name) for other in self._rows)
        )

    def _name_and_group(self, row: Student, person: Person) -> bool:
        return self._name_fits(row, person.details) and fold(row.group) == fold(person.details.group)

    def _as_formerly(self, row: Student, person: Person) -> bool:
        """An old list, given again. A name that was replaced outright may have been somebody else's."""
        return not person.was_mistaken_for(row.name) and any(
            self._name_fits(row, former)
            and (
                self._share_a_sign(row, former)
                or (fold(row.group) == fold(former.group) and self._free_of(row, person, former))
            )
            and (ended is Ended.BY_MERGE or names.recognisable(former.name, person.details.name))
            for former, ended in person.former
        )

    def _name_with_no_group(self, row: Student, person: Person) -> bool:
        return self._name_fits(row, person.details) and not (row.group and person.details.group)

    def _moved(self, row: Student, person: Person) -> bool:
        """The list shows their old group without them."""
        is_named = fold(person.details.group) in self._groups
        return self._name_fits(row, person.details) and is_named and self._shows_their_group(row, person)

    def _join(self, evidence: Callable[[Student, Person], bool]) -> None:
        pairs = [
            (index, person.id)
            for index, row in enumerate(self._rows)
            if index not in self._found and index not in self._contested
            for person in self._candidates[index]
            if person.id not in self._taken and evidence(row, person)
        ]
        rows, people = Counter(index for index, _id in pairs), Counter(number for _index, number in pairs)
        for index, number in pairs:
            if index in self._found or number in self._taken:
                continue
            # Rows, or people, that differ in nothing can be paired in any way.
            if rows[index] == people[number] == 1 or evidence in (self._identical_with_variant, self._identical):
                self._found[index], self._taken[number] = Match(Is.SAME, (number,)), index
        for index, number in pairs:
            if index not in self._found and number not in self._taken:
                self._contested.add(index)
        self._taken |= {number: -1 for index, number in pairs if index in self._contested and number not in self._taken}

    def _gained_signs(self) -> dict[Sign, list[int]]:
        """Record books and e-mails that are new to the record. One that two students would get goes to neither."""
        gained: dict[Sign, list[int]] = defaultdict(list)
        for index in sorted(index for index in self._taken.values() if index >= 0):
            for sign in self._signs(self._rows[index]) - self._owners.keys():
                gained[sign].append(index)
        for (field, _value), indices in [each for each in gained.items() if len(each[1]) > 1]:
            for index in indices:
                self._found[index] = Match(Is.CONFLICT, (), tuple(other for other in indices if other != index), field)
        return gained

    # The rows that are nobody on record

    def _conflict(self, row: Student, candidates: Sequence[Person]) -> Match | None:
        namesakes = [
            each for each in candidates if self._name_fits(row, replace(each.details, record_book="", email=""))
        ]
        for sign in sorted(self._signs(row)):
            owners = [self._people[number] for number in self._owners.get(sign, ())]
            # Two words of a classmate's name may agree too, but not so well as all of one's own.
            own = [each for each in namesakes if fold(each.details.group) == fold(row.group)]
            if owners and not any(each in namesakes or (self._is_recognised(row, each) and not own) for each in owners):
                return Match(Is.CONFLICT, tuple(each.id for each in owners), sign=sign[0])
        owned = [(sign, set(self._owners[sign])) for sign in sorted(self._signs(row)) if sign in self._owners]
        if len(owned) > 1 and not owned[0][1] & owned[1][1]:
            return Match(Is.CONFLICT, tuple(sorted(owned[0][1] | owned[1][1])))
        return None

    def _unmatched(self, index: int, newcomers: dict[Sign, list[int]]) -> Match:
        row = self._rows[index]
        for sign in sorted(self._signs(row)):
            owners = tuple(self._owners.get(sign, ()))
            if rivals := [self._taken[number] for number in owners if self._taken.get(number, -1) >= 0]:
                return self._beside(row, rivals[0], sign, owners)
            twins = (other for other, each in enumerate(self._rows) if other != index and sign in signs(each))
            if len(owners) == 1 and names.agree(row.name, self._people[owners[0]].details.name):
                return Match(Is.REPEATED, owners, tuple(twins))
            if owners:
                return Match(Is.CONFLICT, owners, sign="" if len(owners) > 1 else sign[0])
        for sign in sorted(self._signs(row)):
            for other in newcomers.get(sign, ()):
                return self._beside(row, other, sign, ())
        alike = sorted(self._newcomers_names.near(row.name))
        self._newcomers_names.add(index, row.name)
        for sign in self._signs(row):
            newcomers[sign].append(index)
        people = tuple(each.id for each in self._candidates[index] if self._is_nearly(row, each))
        rows = tuple(other for other in alike if self._may_be_one(row, self._rows[other]))
        return Match(Is.DOUBTFUL if people or rows else Is.NEW, people, rows)

    def _beside(self, row: Student, other: int, sign: Sign, owners: tuple[int, ...]) -> Match:
        """Another row has taken this one's record book or e-mail."""
        outcome = Is.REPEATED if names.nearly(row.name, self._rows[other].name) else Is.CONFLICT
        return Match(outcome, owners, (other,), sign[0])

    # Comparisons

    def _signs(self, student: Student) -> set[Sign]:
        return signs(student) - self._common

    def _near(self, row: Student) -> list[Person]:
        found = self._names.near(row.name).union(*(self._ever_owned.get(sign, ()) for sign in self._signs(row)))
        return [self._people[number] for number in sorted(found)]

    def _share_a_sign(self, row: Student, other: Student) -> bool:
        return bool(self._signs(row) & self._signs(other))

    def _name_fits(self, row: Student, other: Student) -> bool:
        return names.agree(row.name, other.name) and not self._contradicts(row, other)

    def _free_of(self, row: Student, person: Person, former: Student) -> bool:
        """Former details that had no record book do not hide the present one."""
        blank = {field: "" for field in ("record_book", "email") if getattr(former, field)}
        return not self._contradicts(row, replace(person.details, **blank))

    def _contradicts(self, row: Student, other: Student) -> bool:
        common = {field for each in (row, other) for field, _value in signs(each) & self._common}
        emails = {row.email.casefold(), other.email.casefold()}
        shorter, longer = sorted(map(fold_record_book, (row.record_book, other.record_book)), key=len)
        same_book = record_book_key(shorter) == record_book_key(longer) or (
            len(shorter) <= 2 and longer.endswith(shorter)
        )
        return (not same_book and "record_book" not in common) or (len(emails - {""}) > 1 and "email" not in common)

    def _may_be_one(self, row: Student, other: Student) -> bool:
        return fold(row.group) == fold(other.group) and not self._contradicts(row, other)

    def _is_recognised(self, row: Student, person: Person) -> bool:
        if person.was_mistaken_for(row.name):
            return False
        if names.recognisable(row.name, person.details.name) and (
            names.nearly(row.name, person.details.name) or self._may_have_a_new_surname(row, person)
        ):
            return True
        return any(
            names.agree(row.name, former.name) and self._share_a_sign(row, former) for former, _ended in person.former
        )

    def _may_have_a_new_surname(self, row: Student, person: Person) -> bool:
        """Two words and one identifier are not enough: a classmate's number may have been mistyped."""
        if len(self._signs(row) & self._signs(person.details)) > 1:
            return True
        same_group = fold(row.group) in ("", group := fold(person.details.group)) or not group
        is_listed = any(names.agree(other.name, person.details.name) for other in self._rows)
        return (same_group or group in self._groups) and not is_listed and self._shows_their_group(row, person)

    def _shows_their_group(self, row: Student, person: Person) -> bool:
        """The list has someone else of it, if it has anyone else. A late joiner's row alone does not show a group."""
        group = fold(person.details.group)
        mates = {each.id for each in self._people.values() if each.active and fold(each.details.group) == group}
        shown = (
            each.id
            for other, near in zip(self._rows, self._candidates, strict=True)
            if other is not row and fold(other.group) in ("", group)
            for each in near
        )
        return not (mates := mates - {person.id}) or not mates.isdisjoint(shown)

    def _is_nearly(self, row: Student, person: Person) -> bool:
        had = (person.details, *(former for former, _ended in person.former))
        return not person.was_mistaken_for(row.name) and any(names.nearly(row.name, each.name) for each in had)
