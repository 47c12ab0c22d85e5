"""The students on record. One who was merged into another is kept, but is nobody of their own."""

from collections import defaultdict
from collections.abc import Iterable

from hydrograde.course.people import Ended, Person
from hydrograde.store.record.course import Course
from variants.students import Student

COLUMNS = "name, study_group, record_book, email"
# A student's id with those of all who were merged into them.
WITH_MERGED = """WITH RECURSIVE one (id) AS (
    VALUES (?) UNION SELECT students.id FROM students JOIN one ON merged_into = one.id) SELECT id FROM one"""


def students(course: Course) -> dict[int, Student]:
    """The present class: by id, in the order of enrolment."""
    rows = course.db.execute(f"SELECT id, {COLUMNS} FROM students WHERE active AND merged_into IS NULL ORDER BY id")
    return {number: Student(*fields) for number, *fields in rows}


def student_names(course: Course) -> list[str]:
    """The names of the present class."""
    rows = course.db.execute("SELECT name FROM students WHERE active AND merged_into IS NULL ORDER BY id")
    return [name for (name,) in rows]


def people(course: Course) -> dict[int, Person]:
    """The class and those who were removed from it, with the details that they and their merged doubles have had."""
    rows = course.db.execute(f"SELECT id, merged_into, active, {COLUMNS} FROM students ORDER BY id").fetchall()
    into = {number: kept for number, kept, *_rest in rows if kept}
    former: dict[int, list[tuple[Student, Ended]]] = defaultdict(list)
    had = course.db.execute(f"SELECT student, ended, {COLUMNS} FROM former_details ORDER BY rowid").fetchall()
    had += [(number, Ended.BY_MERGE, *fields) for number, kept, _active, *fields in rows if kept]
    for number, ended, *fields in had:
        while number in into:
            number, ended = into[number], Ended.BY_MERGE
        former[number].append((Student(*fields), Ended(ended)))
    return {
        number: Person(number, Student(*fields), bool(active), tuple(former[number]))
        for number, kept, active, *fields in rows
        if not kept
    }


def details_of(course: Course, number: int) -> Student | None:
    row = course.db.execute(f"SELECT {COLUMNS} FROM students WHERE id = ?", [number]).fetchone()
    return Student(*row) if row else None


def present_id(course: Course, number: int) -> int:
    """The id itself, or that of the student whom it has been merged into."""
    row = course.db.execute("SELECT merged_into FROM students WHERE id = ?", [number]).fetchone()
    return present_id(course, row[0]) if row and row[0] else number


def removed_ids(course: Course) -> set[int]:
    return {number for (number,) in course.db.execute("SELECT id FROM students WHERE NOT active")}


def unused_id(course: Course) -> int:
    return int(course.db.execute("SELECT coalesce(max(id), 0) + 1 FROM students").fetchone()[0])


def add_student(course: Course, number: int, student: Student) -> None:
    course.db.execute(
        "INSERT INTO students (id, name, study_group, record_book, email) VALUES (?, ?, ?, ?, ?)",
        [number, student.name, student.group, student.record_book, student.email],
    )


def change_details(course: Course, number: int, student: Student, ended: Ended) -> None:
    """The present ones are kept as former ones, since lists and workbooks still bear them."""
    course.db.execute(
        f"INSERT INTO former_details (student, ended, {COLUMNS}) SELECT id, ?, {COLUMNS} FROM students WHERE id = ?",
        [ended, number],
    )
    course.db.execute(
        "UPDATE students SET name = ?, study_group = ?, record_book = ?, email = ? WHERE id = ?",
        [student.name, student.group, student.record_book, student.email, number],
    )


def set_active(course: Course, number: int, *, active: bool) -> None:
    course.db.execute("UPDATE students SET active = ? WHERE id = ?", [active, number])


def names_had(course: Course, number: int) -> list[Student]:
    """Every name and group under which this id has been on record."""
    rows = course.db.execute(
        "SELECT name, study_group FROM students WHERE id = ?"
        " UNION SELECT name, study_group FROM former_details WHERE student = ?",
        [number, number],
    )
    return [Student(*row) for row in rows]


def distinct_pairs(course: Course) -> set[tuple[int, int]]:
    return set(course.db.execute("SELECT first, second FROM distinct_students"))


def set_distinct(course: Course, pairs: Iterable[tuple[int, int]], *, distinct: bool = True) -> None:
    add = "INSERT OR IGNORE INTO distinct_students (first, second) VALUES (?, ?)"
    remove = "DELETE FROM distinct_students WHERE first = ? AND second = ?"
    course.db.executemany(add if distinct else remove, map(sorted, pairs))
