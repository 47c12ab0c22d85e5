"""Holds the tasks of an instructor's own assignment to what its file said when they were issued."""

from hydrograde.store.record.course import Course
from hydrograde.store.tables.tasks import outline_to_json, task_from
from solutions.assignments import task_of
from solutions.model.assignment import Task
from solutions.records.identity import Identity
from solutions.records.outline import Outline, solved_outline
from variants.messages import InputError, _


def take_again(course: Course, assignment: str | None) -> None:
    """Within a transaction: the instructor has accepted the file's changes."""
    for number, identity in _outlined(course, assignment):
        save_outline(course, number, accepted_outline(identity))


def require_acceptable(course: Course, assignment: str | None) -> None:
    for _number, identity in _outlined(course, assignment):
        accepted_outline(identity)


def accepted_outline(identity: Identity) -> Outline:
    """Raises InputError if the workbooks that students hold do not ask what the file now does."""
    return require_still_asked(identity, task_of(identity))


def require_still_asked(identity: Identity, task: Task) -> Outline:
    assert identity.outline is not None
    now = solved_outline(task)
    if keys := tuple(identity.outline.unasked_in(now)):
        raise InputError(
            _(
                "The workbooks that students hold lack these steps, or ask for them in other units: {keys}. Honest "
                "work would lose marks, so this change cannot be accepted. Restore the file, or make the change a new "
                "edition.",
                keys=keys,
            )
        )
    return now


def _outlined(course: Course, assignment: str | None) -> list[tuple[int, Identity]]:
    query = "SELECT id, code, outline FROM tasks WHERE assignment = coalesce(?, assignment) AND outline NOT NULL"
    query += " AND NOT withdrawn"
    return [
        (number, task_from(course, code, outline)) for number, code, outline in course.db.execute(query, [assignment])
    ]


def save_outline(course: Course, task: int, outline: Outline) -> None:
    course.db.execute("UPDATE tasks SET outline = ? WHERE id = ?", [outline_to_json(outline), task])
