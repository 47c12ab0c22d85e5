"""Moves one student's rows to another, and notes which they were, so that they can be moved back."""

import json
from collections.abc import Callable, Collection, Sequence

from hydrograde.course.people import Person
from hydrograde.marks.facts import Scope
from hydrograde.store.record import journal
from hydrograde.store.record.course import Course
from hydrograde.store.tables.deadlines import Deadlines, add_deadline, deadlines_held, keep_deadline
from hydrograde.store.tables.students import COLUMNS, details_of
from hydrograde.store.tables.tasks import task_from
from solutions.records.identity import Identity
from variants.students import Student

TABLES = (
    "tasks",
    "submissions",
    "checks",
    "overrides",
    "marks",
    "comments",
    "drawings",
    "tickets",
    "defences",
    "seats",
    "other_marks",
    "writeups",
    "part_marks",
)
AMONG = "rowid IN (SELECT value FROM json_each(?))"
SET_CLAIM = f"UPDATE submissions SET claim = json_set(claim, '$.student', ?) WHERE {AMONG}"


def merge(course: Course, kept: int, other: int, borrowed: Collection[str], better: Collection[str]) -> None:
    """Within an act. Where both have a manual mark for one step, or the same check, the other's stays behind.

    `borrowed` are the details that the kept student takes from the other. `unmerge` gives their names back.
    `better` are the assignments in which the other's task is to be the present one.
    """
    moved: dict[str, Sequence[object]] = {
        "borrowed": list(borrowed),
        "set_aside": _set_aside(course, kept, other, better),
    }
    _note_in_journal(course, "merged", kept, other)
    _take_deadlines(course, kept, other, moved)
    for table in TABLES:
        before = _rows(course, f"{table} WHERE student = ?", other)
        course.db.execute(f"UPDATE OR IGNORE {table} SET student = ? WHERE student = ?", [kept, other])
        moved[table] = sorted({*before} - {*_rows(course, f"{table} WHERE student = ?", other)})
    moved["claims"] = _rows(course, "submissions WHERE json_extract(claim, '$.student') = ?", other)
    course.db.execute(SET_CLAIM, [kept, json.dumps(moved["claims"])])
    course.db.execute("UPDATE students SET merged_into = ?, moved = ? WHERE id = ?", [kept, json.dumps(moved), other])


def unmerge(course: Course, kept: int, other: int) -> list[str]:
    """Within an act. What has come since the merge stays with the one who was kept."""
    moved = json.loads(course.db.execute("SELECT moved FROM students WHERE id = ?", [other]).fetchone()[0])
    _note_in_journal(course, "parted", kept, other)
    for table in (*TABLES, "deadlines"):
        query = f"UPDATE OR IGNORE {table} SET student = ? WHERE student = ? AND {AMONG}"
        course.db.execute(query, [other, kept, json.dumps(moved.get(table, []))])
    # They were never the kept student's, and the other still has the rows that they were copied from.
    course.db.execute(f"DELETE FROM deadlines WHERE {AMONG}", [json.dumps(moved.get("copied_deadlines", []))])
    course.db.execute(SET_CLAIM, [other, json.dumps(moved["claims"])])
    course.db.execute(f"UPDATE tasks SET set_aside = 0 WHERE {AMONG}", [json.dumps(moved["set_aside"])])
    course.db.execute("UPDATE students SET merged_into = NULL, moved = NULL WHERE id = ?", [other])
    return moved["borrowed"]


def move_submissions(course: Course, numbers: Collection[int], student: int) -> None:
    """The files are claimed for the student too, since a workbook printed after the merge bears the other's number."""
    course.db.execute(f"UPDATE submissions SET student = ? WHERE {AMONG}", [student, json.dumps(list(numbers))])
    course.db.execute(SET_CLAIM, [student, json.dumps(list(numbers))])
    query = "UPDATE drawings SET student = ? WHERE submission IN (SELECT value FROM json_each(?))"
    course.db.execute(query, [student, json.dumps(list(numbers))])


def move_drawings_and_writeups(
    course: Course, kept: int, other: int, is_the_others: Callable[[Identity], bool]
) -> None:
    """Each goes by its own task, since one file may hold several students'. A write-up takes its marks along."""
    for table in ("drawings", "writeups"):
        rows = course.db.execute(f"SELECT id, task FROM {table} WHERE student = ?", [kept]).fetchall()
        moved = json.dumps([number for number, code in rows if is_the_others(task_from(course, code, None))])
        course.db.execute(f"UPDATE OR IGNORE {table} SET student = ? WHERE {AMONG}", [other, moved])
    query = "UPDATE part_marks SET student = ?1 WHERE writeup IN (SELECT id FROM writeups WHERE student = ?1)"
    course.db.execute(query, [other])


def merged_into(course: Course, kept: int) -> dict[int, Person]:
    rows = course.db.execute(f"SELECT id, {COLUMNS} FROM students WHERE merged_into = ? ORDER BY id", [kept])
    return {number: Person(number, Student(*fields)) for number, *fields in rows}


def _take_deadlines(course: Course, kept: int, other: int, moved: dict[str, Sequence[object]]) -> None:
    """The kept entry takes the other's deadline if it has no task, or no deadline of its own."""
    before, held = _rows(course, "deadlines WHERE student = ?", kept), deadlines_held(course, [kept])
    given = {key: had for (_other, key), had in deadlines_held(course, [other]).items()}
    extended = course.db.execute("SELECT assignment FROM deadlines WHERE student = ?", [other])
    for key in sorted({*given, *(key for (key,) in extended)}):  # An extension may come before the task.
        ours, theirs = (Deadlines(course, key).in_force(each) for each in (kept, other))
        takes_the_task = key in given and (kept, key) not in held
        if theirs and theirs.scope is Scope.OWN and (takes_the_task or not (ours and ours.scope is Scope.OWN)):
            add_deadline(course, key, Scope.OWN, theirs.moment, student=kept, made=theirs.made)
        if takes_the_task:
            keep_deadline(course, key, kept, given[key])
    moved["copied_deadlines"] = _rows(course, "deadlines WHERE student = ?", kept)[len(before) :]


def _note_in_journal(course: Course, what: str, kept: int, other: int) -> None:
    names = [details.name for each in (kept, other) if (details := details_of(course, each))]
    journal.note(course, {what: [kept, other], "names": names})


def _set_aside(course: Course, kept: int, other: int, better: Collection[str]) -> list[int]:
    """Where both hold an assignment, one's task is the present one, and the other's still counts."""
    aside: list[int] = []
    query = "SELECT assignment FROM tasks WHERE student = ? INTERSECT SELECT assignment FROM tasks WHERE student = ?"
    for (key,) in course.db.execute(query, [kept, other]).fetchall():
        behind = kept if key in better else other
        rows = _rows(course, "tasks WHERE assignment = ? AND student = ? AND NOT set_aside", key, behind)
        course.db.executemany(
            "UPDATE tasks SET set_aside = ? WHERE id = ?", [(1 + (row == rows[-1]), row) for row in rows]
        )
        aside += rows
    return aside


def _rows(course: Course, source: str, *values: object) -> list[int]:
    return [number for (number,) in course.db.execute(f"SELECT rowid FROM {source} ORDER BY rowid", values)]
