"""The PDFs to print, and whose sheets each holds. A new one replaces only one that it wholly covers."""

import json
from collections.abc import Collection
from dataclasses import dataclass

from hydrograde.runtime.files import legal_name, unused_name
from hydrograde.store.course import Course
from hydrograde.store.students import present_id, removed_ids


@dataclass(frozen=True)
class Printout:
    """`file` is in the folder of handouts. It is `outdated` once one of its students is renamed, merged or removed."""

    number: int
    file: str
    students: frozenset[int]
    outdated: bool


def printouts(course: Course, assignment: str) -> list[Printout]:
    """Oldest first."""
    rows = course.db.execute(
        "SELECT id, file, students, outdated FROM printouts WHERE assignment = ? ORDER BY id", [assignment]
    )
    return [Printout(number, file, frozenset(json.loads(students)), bool(old)) for number, file, students, old in rows]


def outdate_printouts(course: Course, student: int, assignment: str | None = None) -> None:
    course.db.execute(
        "UPDATE printouts SET outdated = 1"
        " WHERE ? IN (SELECT value FROM json_each(students)) AND assignment = coalesce(?, assignment)",
        [student, assignment],
    )


def add_printout(course: Course, assignment: str, students: Collection[int], label: str) -> str:
    """The name of the file for these students' sheets, within a transaction. `label` tells it from the others."""
    earlier = printouts(course, assignment)
    present = {number: present_id(course, number) for each in earlier for number in each.students}
    covered = [
        each for each in earlier if {present[number] for number in each.students} - removed_ids(course) <= set(students)
    ]
    if covered or not earlier:
        file = covered[0].file if covered else f"{assignment}.pdf"
    else:
        used = {each.file.removesuffix(".pdf").casefold() for each in earlier}
        file = unused_name(f"{assignment} - {legal_name(label)}" if label else assignment, used) + ".pdf"
    course.db.executemany("DELETE FROM printouts WHERE id = ?", [[each.number] for each in covered])
    course.db.execute(
        "INSERT INTO printouts (assignment, file, students) VALUES (?, ?, ?)",
        [assignment, file, json.dumps(sorted(students))],
    )
    return file
