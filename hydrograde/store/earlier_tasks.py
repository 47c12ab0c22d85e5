"""The fresh tasks of earlier semesters, from which new ones keep clear. They name no student."""

from dataclasses import replace

from hydrograde.store.course import Course
from hydrograde.store.tasks import task_from
from solutions.model.fresh import PREFIX
from solutions.records import task_code
from solutions.records.identity import Identity
from variants.students import Student

# More would crowd the ranges that tasks are drawn from.
SEMESTERS_KEPT = 2


def inherit_tasks(course: Course, earlier: Course) -> int:
    """Within a transaction. Gives how many there are."""
    query = "SELECT assignment, code, age + 1 FROM earlier_tasks WHERE age < ?"
    rows = earlier.db.execute(query, [SEMESTERS_KEPT]).fetchall()
    for key, code in earlier.db.execute("SELECT assignment, code FROM tasks"):
        if (task := task_from(code, None)).variant.startswith(PREFIX):
            rows.append((key, task_code.encode(replace(task, student=Student(""), student_id=0, course="")), 1))
    course.db.executemany("INSERT INTO earlier_tasks (assignment, code, age) VALUES (?, ?, ?)", rows)
    return len(rows)


def earlier_tasks(course: Course, assignment: str) -> list[Identity]:
    rows = course.db.execute("SELECT code FROM earlier_tasks WHERE assignment = ?", [assignment])
    return [task_from(code, None) for (code,) in rows]
