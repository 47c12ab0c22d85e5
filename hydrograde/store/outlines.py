"""Holds the tasks of an instructor's own assignment to what its file said when they were issued."""

from dataclasses import replace

from hydrograde.store.course import Course
from hydrograde.store.submissions import save_result, submissions
from hydrograde.store.tasks import outline_to_json, task_from
from solutions.assignments import task_of
from solutions.records.identity import Identity
from solutions.records.outline import Outline, solved_outline


def take_missing(course: Course, assignment: str) -> None:
    """The first release kept none, so its tasks and results are held to the file as it is when we first see it."""
    query = "SELECT id, code, outline FROM tasks WHERE assignment = ? AND outline IS NULL"
    if not (rows := course.db.execute(query, [assignment]).fetchall()):
        return
    with course.transaction():
        _save(course, rows)
        for submission in submissions(course, assignment=assignment):
            result = submission.as_marked
            if result and result.identity and not result.identity.outline and not submission.change:
                identity = replace(result.identity, outline=present_outline(result.identity))
                save_result(course, submission.number, replace(result, identity=identity), submission.penalty)


def take_again(course: Course, assignment: str | None) -> None:
    """Within a transaction: the instructor has accepted the file's changes."""
    query = "SELECT id, code, outline FROM tasks WHERE assignment = coalesce(?, assignment) AND outline IS NOT NULL"
    _save(course, course.db.execute(query, [assignment]).fetchall())


def present_outline(identity: Identity) -> Outline:
    """A task that the file cannot solve keeps the outline that it has."""
    try:
        return solved_outline(task_of(identity))
    except Exception:  # The instructor's own code.
        return identity.outline or Outline({}, {})


def _save(course: Course, rows: list[tuple[int, str, str | None]]) -> None:
    course.db.executemany(
        "UPDATE tasks SET outline = ? WHERE id = ?",
        [(outline_to_json(present_outline(task_from(code, outline))), number) for number, code, outline in rows],
    )
