"""Who Moodle's users are in the course. One who has been found is known by their number there from then on."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from grader.reading.parsing.folding import fold
from hydrograde.course.people import Person
from hydrograde.enrolment.changes import Enrolment, Line, RowOutcome, plan
from hydrograde.enrolment.class_list import ClassList, ListedStudent
from hydrograde.moodle.matching import Participant, match
from hydrograde.moodle.web_services import User
from variants.students import Student


@dataclass(frozen=True)
class Classmates:
    """`students` and `groups` are by user. The groups are Moodle's."""

    enrolment: Enrolment
    students: dict[int, int]
    groups: dict[int, str]


def find_classmates(
    users: Sequence[User], people: Mapping[int, Person], unused_id: int, known: Mapping[int, tuple[int, str]]
) -> Classmates:
    """Moodle's names are shorter than a dean's list has them, so a known student's name never changes."""
    students = {each.id: known[each.id][0] for each in users if each.id in known}
    taken = {student for student, _group in known.values()}
    free = {number: each for number, each in people.items() if number not in taken}
    strangers = [Participant(each.id, each.name, each.email, each.id_number) for each in users if each.id not in known]
    students |= match(strangers, {number: each.details for number, each in free.items()}, ())
    groups, lines = {}, []
    for user in (each for each in users if each.id in students):
        person = people[students[user.id]]
        before = known[user.id][1] if user.id in known else None
        group = groups[user.id] = _group(user, before, person.details.group)
        moved = group and (not person.details.group or before not in (None, group))
        details = replace(person.details, group=group if moved else person.details.group)
        details = replace(details, email=details.email or user.email)
        if person.active and details != person.details:
            lines.append(Line(RowOutcome.CHANGED, user.id, "", details, id=person.id))
    new = [each for each in users if each.id not in students]
    groups |= {each.id: _group(each) for each in new}
    listed = [
        ListedStudent(each.id, Student(each.name, groups[each.id], _record_book(each), each.email)) for each in new
    ]
    left = {number: each for number, each in free.items() if number not in students.values()}
    planned = plan(left, unused_id, ClassList(listed), {})
    students |= {line.row: line.id for line in planned.lines if line.id}
    return Classmates(replace(planned, lines=[*lines, *planned.lines]), students, groups)


def _group(user: User, *preferred: str | None) -> str:
    """Of a user's several groups, the one that they were in, or else an academic group, whose name has a number."""
    wanted = [fold(each) for each in preferred if each]
    return min(user.groups, key=lambda name: (fold(name) not in wanted, not re.search(r"\d", name)), default="")


def _record_book(user: User) -> str:
    """Some sites keep a login or a long code as the ID number."""
    return user.id_number if re.fullmatch(r"\D{0,6}[\d/-]{3,16}", user.id_number) else ""
