"""The releases of solutions, task by task, and when solutions were first shown. One that is taken back is kept."""

from collections.abc import Iterable
from datetime import datetime

from hydrograde.marks.facts import Release
from hydrograde.store.record.course import Course, stamp
from hydrograde.store.tables.tasks import task_from
from solutions.records.identity import Identity


def released(course: Course) -> set[str]:
    """The assignments with a release in force for a task that is held."""
    query = """SELECT DISTINCT releases.assignment FROM releases JOIN tasks ON tasks.id = task
        WHERE taken_back IS NULL AND NOT withdrawn"""
    return {key for (key,) in course.db.execute(query)}


def holders_without_solutions(course: Course, assignment: str) -> tuple[list[int], list[int]]:
    """Those with a task that no release covers; and those whose solutions are not shown yet, or wait again."""
    query = """SELECT student, min(EXISTS (SELECT 1 FROM releases WHERE task = tasks.id AND taken_back IS NULL)),
            min(shown NOT NULL AND wakes IS NULL)
        FROM tasks JOIN students ON students.id = student LEFT JOIN assessments USING (student, assignment)
        WHERE assignment = ? AND active AND NOT withdrawn GROUP BY student ORDER BY min(tasks.id)"""
    rows = course.db.execute(query, [assignment]).fetchall()
    return [row[0] for row in rows if not row[1]], [row[0] for row in rows if row[1] and not row[2]]


def was_ever_released(course: Course, assignment: str) -> bool:
    return bool(course.db.execute("SELECT 1 FROM releases WHERE assignment = ?", [assignment]).fetchone())


def release_of(course: Course, task: int) -> Release | None:
    query = "SELECT made, at_once FROM releases WHERE task = ? AND taken_back IS NULL ORDER BY id DESC LIMIT 1"
    row = course.db.execute(query, [task]).fetchone()
    return Release(datetime.fromisoformat(row[0]), bool(row[1])) if row else None


def add_release(course: Course, assignment: str, tasks: Iterable[int], *, at_once: bool) -> None:
    rows = [(task, assignment, made, at_once) for made in [stamp()] for task in tasks]
    course.db.executemany("INSERT INTO releases (task, assignment, made, at_once) VALUES (?, ?, ?, ?)", rows)


def take_back_releases(course: Course, assignment: str) -> bool:
    """Whether there was any."""
    query = "UPDATE releases SET taken_back = ? WHERE assignment = ? AND taken_back IS NULL"
    return bool(course.db.execute(query, [stamp(), assignment]).rowcount)


def note_shown(course: Course, task: int, moment: datetime) -> None:
    course.db.execute("UPDATE tasks SET shown = ? WHERE id = ? AND shown IS NULL", [stamp(moment), task])


def covered_tasks(course: Course, assignment: str) -> list[Identity]:
    """The tasks whose solutions have been shown, or will be."""
    query = """SELECT code FROM tasks WHERE assignment = ?
        AND (shown NOT NULL OR id IN (SELECT task FROM releases WHERE taken_back IS NULL))"""
    return [task_from(course, code, None) for (code,) in course.db.execute(query, [assignment])]
