"""The PDFs to print, and whose sheets each holds. A new one replaces only one that it wholly covers."""

import json
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

from hydrograde.runtime.files import legal_name, unused_name
from hydrograde.store.record.course import Course
from hydrograde.store.tables.students import WITH_MERGED, present_id, removed_ids
from hydrograde.store.tables.tasks import present_holders

MOST_IN_ONE, IN_A_VOLUME = 300, 150


@dataclass(frozen=True)
class Printout:
    """`file` is in the folder of handouts. It is `outdated` until it is written, and again once its students change."""

    number: int
    file: str
    students: frozenset[int]
    outdated: int
    """How many times."""


def printouts(course: Course, assignment: str) -> list[Printout]:
    """Oldest first."""
    rows = course.db.execute(
        "SELECT id, file, students, outdated FROM printouts WHERE assignment = ? ORDER BY id", [assignment]
    )
    return [Printout(number, file, frozenset(json.loads(students)), old) for number, file, students, old in rows]


def printouts_in_use(course: Course, assignment: str) -> list[Printout]:
    """Each printout with those of its students who hold the assignment now, if any does. Oldest first."""
    holders = set(present_holders(course, assignment))
    found = (
        replace(each, students=frozenset({present_id(course, number) for number in each.students} & holders))
        for each in printouts(course, assignment)
    )
    return [each for each in found if each.students]


def outdate_printouts(course: Course, student: int, assignment: str | None = None) -> None:
    """The student's handouts are owed, and so is each PDF to print that holds them."""
    course.db.execute(
        "INSERT OR IGNORE INTO owed_handouts (student, assignment)"
        " SELECT student, assignment FROM tasks WHERE student = ? AND assignment = coalesce(?, assignment)",
        [student, assignment],
    )
    course.db.execute(
        "UPDATE printouts SET outdated = outdated + 1 WHERE assignment = coalesce(?, assignment)"
        f" AND EXISTS (SELECT 1 FROM json_each(students) WHERE value IN ({WITH_MERGED}))",
        [assignment, student],
    )


def outdate_all_printouts(course: Course, assignment: str) -> None:
    course.db.execute("UPDATE printouts SET outdated = outdated + 1 WHERE assignment = ?", [assignment])


def outdated_printouts(course: Course) -> list[tuple[str, Printout]]:
    """Each outdated printout, with its assignment."""
    keys = course.db.execute("SELECT DISTINCT assignment FROM printouts WHERE outdated").fetchall()
    return [(key, each) for (key,) in keys for each in printouts(course, key) if each.outdated]


def owed_handouts(course: Course, assignment: str) -> set[int]:
    query = "SELECT student FROM owed_handouts WHERE assignment = ?"
    return {student for (student,) in course.db.execute(query, [assignment])}


def note_printed(course: Course, assignment: str, printout: Printout, students: Collection[int]) -> None:
    """The printout is up to date, unless it was outdated again meanwhile."""
    with course.locked():
        query = "UPDATE printouts SET outdated = 0 WHERE id = ? AND outdated = ?"
        if course.db.execute(query, [printout.number, printout.outdated]).rowcount:
            query = "DELETE FROM owed_handouts WHERE assignment = ? AND student = ?"
            course.db.executemany(query, [(assignment, student) for student in students])


def add_printouts(
    course: Course, assignment: str, students: Sequence[int], label: Callable[[set[int]], str]
) -> list[Printout]:
    """The one for these students' sheets, within an act. The `label` of its students tells it from the others.

    A very large class gets volumes, so that a change to one student has only a part of it printed again.
    """
    earlier, removed = printouts(course, assignment), removed_ids(course)
    present = {each.number: {present_id(course, number) for number in each.students} for each in earlier}
    covered = [each for each in earlier if (held := present[each.number] - removed) and held <= set(students)]
    # Whoever is away stays on it, for when they are back.
    everyone = set(students).union(*(present[each.number] for each in covered))
    used = {each.file.removesuffix(".pdf").casefold() for each in earlier if each.students and each not in covered}
    is_plain = assignment not in used or not (name := label(everyone))
    stem, order = assignment if is_plain else f"{assignment} - {legal_name(name)}", [*students, *everyone - {*students}]
    size = IN_A_VOLUME if len(order) > MOST_IN_ONE else MOST_IN_ONE
    volumes = {f"{unused_name(stem, used)}.pdf": order[at : at + size] for at in range(0, len(order) or 1, size)}
    # A file that is left with nobody is then removed.
    query = "UPDATE printouts SET students = '[]', outdated = outdated + 1 WHERE id = ?"
    course.db.executemany(query, [[each.number] for each in covered])
    replaced = [[each.number] for each in earlier if each.file.casefold() in map(str.casefold, volumes)]
    course.db.executemany("DELETE FROM printouts WHERE id = ?", replaced)
    query, added = "INSERT INTO printouts (assignment, file, students, outdated) VALUES (?, ?, ?, 1)", []
    for file, numbers in volumes.items():
        cursor = course.db.execute(query, [assignment, file, json.dumps(sorted(numbers))])
        added.append(Printout(cursor.lastrowid or 0, file, frozenset(numbers), 1))
    return added
