"""The tasks that a course has issued."""

import json
import sqlite3
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from enum import IntEnum

from hydrograde.store.record.cache import work_revisions
from hydrograde.store.record.course import Course, stamp
from hydrograde.store.record.result_codec import decoded_task
from hydrograde.store.tables.students import people, removed_ids
from solutions.assignments.shared_problems import are_related
from solutions.model.fresh import PREFIX
from solutions.records import task_code
from solutions.records.identity import Identity
from solutions.records.outline import Outline
from variants.messages import InputError, _
from variants.students import Student


class Withdrawn(IntEnum):
    NO = 0
    FROM_ALL = 1
    FROM_ONE = 2


@dataclass(frozen=True)
class IssuedTask:
    """`file_name` is that of the student's handouts, without extension.

    One that is `also_present` was the present task of an entry that has been merged with this student's.
    """

    identity: Identity
    file_name: str
    also_present: bool = False
    withdrawn: Withdrawn = Withdrawn.NO
    number: int = 0
    issued: datetime | None = None
    shown: datetime | None = None
    """When its holder first saw its solutions."""
    is_held: bool = False
    """It is the present task of a student of the present class."""


def issued_assignments(course: Course) -> list[str]:
    """The keys in the order of their first issue, without those that nobody holds any more."""
    query = "SELECT assignment FROM tasks GROUP BY assignment HAVING min(withdrawn) = 0 ORDER BY min(id)"
    return [key for (key,) in course.db.execute(query)]


def related_assignments(course: Course, assignment: str) -> list[str]:
    """The issued ones that have a source in common with it."""
    known = course.assignments
    keys = [key for key in issued_assignments(course) if key in known.keys] if known.own else []
    return [key for key in keys if assignment in known.keys and are_related(known.find(assignment), known.find(key))]


def first_issued(course: Course) -> datetime:
    """The present, if nothing is issued."""
    return datetime.fromisoformat(course.db.execute("SELECT min(issued) FROM tasks").fetchone()[0] or stamp())


def withdrawn_works(course: Course) -> set[tuple[int, str]]:
    """Each student with each assignment that has been taken back from them."""
    if not course.db.execute("SELECT 1 FROM tasks WHERE withdrawn").fetchone():
        return set()
    return set(course.db.execute("SELECT student, assignment FROM tasks GROUP BY 1, 2 HAVING min(withdrawn)"))


def present_works(course: Course) -> Callable[[int, str], bool]:
    """Tells that a student is not removed, and that an assignment is not withdrawn from them."""
    removed, withdrawn = removed_ids(course), withdrawn_works(course)
    return lambda student, assignment: student not in removed and (student, assignment) not in withdrawn


def present_revisions(course: Course, assignment: str | None = None) -> dict[str, dict[int, str]]:
    """The `work_revisions` of the works that are present."""
    is_present = present_works(course)
    return {
        key: {student: token for student, token in tokens.items() if is_present(student, key)}
        for key, tokens in work_revisions(course, assignment).items()
    }


def set_withdrawn(course: Course, assignment: str, student: int, how: Withdrawn) -> None:
    course.db.execute("UPDATE tasks SET withdrawn = ? WHERE assignment = ? AND student = ?", [how, assignment, student])


def require_issued(course: Course, assignment: str) -> None:
    course.assignments.find(assignment)
    if assignment not in issued_assignments(course):
        raise InputError(_("{assignment} has not been issued in this course.", assignment=assignment))


def tasks(course: Course, assignment: str, student: int | None = None) -> dict[int, list[IssuedTask]]:
    """Each student's tasks, with the present one last. Each has the student's present name."""
    return _tasks(course, assignment, "student = ?" if student is not None else "? IS NULL", student)


def tasks_like(course: Course, assignment: str, variant: str) -> list[IssuedTask]:
    """All the tasks that have been issued with this variant."""
    holders = "student IN (SELECT student FROM tasks WHERE assignment = ?1 AND variant = ?2)"
    found = _tasks(course, assignment, holders, variant).values()
    return [task for history in found for task in history if task.identity.variant == variant]


def _tasks(course: Course, assignment: str, condition: str, value: object) -> dict[int, list[IssuedTask]]:
    rows = course.db.execute(
        "SELECT student, set_aside, withdrawn, tasks.id, code, outline, file_name, issued, shown, name, study_group,"
        f" active FROM tasks JOIN students ON students.id = student WHERE assignment = ? AND {condition}"
        " ORDER BY tasks.id",
        [assignment, value],
    ).fetchall()
    found: dict[int, list[IssuedTask]] = {student: [] for student, *_rest in rows}
    rows.sort(key=lambda row: (not row[2], not row[1]))
    present = {row[0]: row[3] for row in rows}
    for student, set_aside, withdrawn, number, code, outline, file_name, issued, shown, name, group, active in rows:
        identity = replace(task_from(course, code, outline), student=Student(name, group), student_id=student)
        is_held = bool(active and not withdrawn and present[student] == number)
        seen = shown and datetime.fromisoformat(shown)
        found[student].append(
            IssuedTask(
                identity,
                file_name,
                set_aside == 2,
                Withdrawn(withdrawn),
                number,
                datetime.fromisoformat(issued),
                seen,
                is_held,
            )
        )
    return found


def present_holders(course: Course, assignment: str) -> list[int]:
    """The students of `current_tasks`."""
    query = """SELECT student FROM tasks JOIN students ON students.id = student WHERE assignment = ? AND active
        GROUP BY student HAVING NOT min(withdrawn) ORDER BY min(tasks.id)"""
    return [student for (student,) in course.db.execute(query, [assignment])]


def is_present(course: Course, student: int, assignment: str) -> bool:
    """Whether the student is in the class, and holds the assignment."""
    query = """SELECT 1 FROM tasks JOIN students ON students.id = student
        WHERE student = ? AND assignment = ? AND active AND NOT withdrawn"""
    return bool(course.db.execute(query, [student, assignment]).fetchone())


def current_tasks(course: Course, assignment: str | None = None) -> list[IssuedTask]:
    """The present tasks of the present class."""
    keys, removed = [assignment] if assignment else issued_assignments(course), removed_ids(course)
    return [
        history[-1]
        for key in keys
        for number, history in tasks(course, key).items()
        if number not in removed and not history[-1].withdrawn
    ]


def present_identities(course: Course, assignment: str) -> Iterator[Identity]:
    """The identities of `current_tasks`, each read when it is asked for."""
    found = (current_task(course, student, assignment) for student in present_holders(course, assignment))
    return (task.identity for task in found if task)


def ever_given(course: Course, assignment: str) -> set[int]:
    """Everyone who has it, or is let off it."""
    query = "SELECT student FROM tasks WHERE assignment = ? AND withdrawn != 1"
    return {student for (student,) in course.db.execute(query, [assignment])}


def group_when_issued(course: Course, student: int, assignment: str) -> str:
    query = "SELECT code FROM tasks WHERE assignment = ? AND student = ? AND withdrawn != 1 ORDER BY id DESC"
    return task_from(course, course.db.execute(query, [assignment, student]).fetchone()[0], None).student.group


def holder_ids(course: Course, assignment: str) -> set[int]:
    query = "SELECT student FROM tasks WHERE assignment = ? AND NOT withdrawn"
    return {student for (student,) in course.db.execute(query, [assignment])}


def file_names(course: Course, assignment: str) -> set[str]:
    query = "SELECT file_name FROM tasks WHERE assignment = ?"
    return {name.casefold() for (name,) in course.db.execute(query, [assignment])}


def current_task(course: Course, student: int, assignment: str) -> IssuedTask | None:
    history = tasks(course, assignment, student).get(student)
    return history[-1] if history and not history[-1].withdrawn else None


def rename_files(course: Course, student: int, assignment: str, file_name: str) -> None:
    query = "UPDATE tasks SET file_name = ? WHERE assignment = ? AND student = ?"
    course.db.execute(query, [file_name, assignment, student])


def require_task(course: Course, student: int, assignment: str) -> IssuedTask:
    require_issued(course, assignment)
    if not (task := current_task(course, student, assignment)):
        name = people(course)[student].details.name
        raise InputError(_("{student} was not given {assignment}.", student=name, assignment=assignment))
    return task


def first_task(course: Course, assignment: str) -> Identity | None:
    """It has the edition and the guidance with which the class was first given an assignment."""
    row = course.db.execute(
        "SELECT code FROM tasks WHERE assignment = ? AND NOT withdrawn ORDER BY id LIMIT 1", [assignment]
    ).fetchone()
    return task_from(course, row[0], None) if row else None


def last_task_number(course: Course, assignment: str) -> int | None:
    return course.db.execute("SELECT max(id) FROM tasks WHERE assignment = ?", [assignment]).fetchone()[0]


def add_task(course: Course, task: IssuedTask) -> None:
    identity = task.identity
    course.db.execute(
        "INSERT INTO tasks (student, assignment, variant, code, outline, file_name, issued)"
        " VALUES (?, ?, ?, ?, ?, ?, ?)",
        [
            identity.student_id,
            identity.assignment,
            identity.variant,
            task_code.encode(identity),
            outline_to_json(identity.outline),
            task.file_name,
            stamp(),
        ],
    )


def task_from(course: Course, code: str, outline: str | None) -> Identity:
    if (identity := decoded_task(code)) is None:
        raise sqlite3.DatabaseError("a task's checksum is wrong")
    identity = course.assignments.with_file(identity)
    return replace(identity, outline=task_code.outline_from(json.loads(outline))) if outline else identity


def outline_to_json(outline: Outline | None) -> str | None:
    return json.dumps(task_code.outline_fields(outline, answers=True), ensure_ascii=False) if outline else None


# More would crowd the ranges that tasks are drawn from.
SEMESTERS_KEPT = 2


def inherit_tasks(course: Course, earlier: Course) -> int:
    """Within a transaction. Gives how many there are."""
    query = "SELECT assignment, code, age + 1 FROM earlier_tasks WHERE age < ?"
    rows = earlier.db.execute(query, [SEMESTERS_KEPT]).fetchall()
    for key, code in earlier.db.execute("SELECT assignment, code FROM tasks"):
        if (task := task_from(course, code, None)).variant.startswith(PREFIX):
            rows.append((key, task_code.encode(replace(task, student=Student(""), student_id=0, course="")), 1))
    course.db.executemany("INSERT INTO earlier_tasks (assignment, code, age) VALUES (?, ?, ?)", rows)
    return len(rows)


def earlier_tasks(course: Course, assignment: str) -> list[Identity]:
    rows = course.db.execute("SELECT code FROM earlier_tasks WHERE assignment = ?", [assignment])
    return [task_from(course, code, None) for (code,) in rows]
