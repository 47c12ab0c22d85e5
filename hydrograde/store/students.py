"""The students on record."""

from hydrograde.store.course import Course
from variants.students import Student


def students(course: Course) -> dict[int, Student]:
    """By id, in the order of enrolment."""
    rows = course.db.execute("SELECT id, name, study_group, record_book, email FROM students ORDER BY id")
    return {number: Student(*fields) for number, *fields in rows}


def save_student(course: Course, number: int, student: Student) -> None:
    """A detail that is empty keeps the value that it had."""
    course.db.execute(
        """INSERT INTO students (id, name, study_group, record_book, email) VALUES (?1, ?2, ?3, ?4, ?5)
        ON CONFLICT (id) DO UPDATE SET name = ?2, study_group = coalesce(nullif(?3, ''), study_group),
        record_book = coalesce(nullif(?4, ''), record_book), email = coalesce(nullif(?5, ''), email)""",
        [number, student.name, student.group, student.record_book, student.email],
    )
    course.db.execute(
        "INSERT OR IGNORE INTO student_names (student, name, study_group)"
        " SELECT id, name, study_group FROM students WHERE id = ?",
        [number],
    )


def names_had(course: Course, number: int) -> list[Student]:
    """Every name and group under which a student has been on record."""
    rows = course.db.execute("SELECT name, study_group FROM student_names WHERE student = ?", [number])
    return [Student(*row) for row in rows]
