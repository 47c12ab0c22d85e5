"""Finds which of our students each of Moodle's participants is. It never guesses."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from grader.reading.parsing.folding import name_words
from hydrograde.course.names import same_name
from variants.students import Student


@dataclass(frozen=True)
class Participant:
    """`id` is Moodle's number for one person in one assignment."""

    id: int
    name: str
    email: str = ""
    id_number: str = ""


def match(
    participants: Sequence[Participant], students: Mapping[int, Student], sent: Collection[tuple[int, int]]
) -> dict[int, int]:
    """Students by participant. `sent` pairs a participant with each student whose workbook they handed in.

    The surest sign goes first, and a sign counts only where it joins one participant to one student. Handing in a
    workbook is the weakest, since it may be a classmate's.
    """
    words = {number: name_words(student.name) for number, student in students.items()}
    by_name, by_email, by_number, strangers = set(), set(), set(), set()
    for each in participants:
        name, email = name_words(each.name), each.email.casefold()
        for number, student in students.items():
            pair = each.id, number
            if same_name(name, words[number]):
                by_name.add(pair)
            if email and email == student.email.casefold():
                by_email.add(pair)
            elif email and email.partition("@")[2] == student.email.casefold().partition("@")[2]:
                strangers.add(pair)  # Two addresses at one university are two people, whatever their names.
            # A short record-book number may be only the last two digits.
            if (
                each.id_number
                and each.id_number == student.record_book
                and (len(each.id_number) > 4 or pair in by_name)
            ):
                by_number.add(pair)
    named = {participant for participant, _student in by_name}
    nameless = {each.id for each in participants} - named
    known_by_name = {student for _participant, student in by_name}
    by_file = {pair for pair in sent if pair[0] in nameless and pair[1] not in known_by_name}
    found: dict[int, int] = {}
    for pairs in (by_email, by_number, by_name & set(sent), by_name, by_file):
        rows, owners = Counter(row for row, _owner in pairs), Counter(owner for _row, owner in pairs)
        taken = set(found.values())
        found |= {
            row: owner
            for row, owner in pairs
            if rows[row] == owners[owner] == 1
            and row not in found
            and owner not in taken
            and (pairs is by_number or (row, owner) not in strangers)
        }
    return found
