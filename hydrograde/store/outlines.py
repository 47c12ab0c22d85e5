"""Holds the tasks of an instructor's own assignment to what its file said when they were issued."""

from collections.abc import Collection
from dataclasses import replace

from grader.judgement import judge
from hydrograde.store.course import Course
from hydrograde.store.submissions import save_result, submissions
from hydrograde.store.tasks import outline_to_json, task_from
from solutions.assignments import task_of
from solutions.records.identity import Identity
from solutions.records.outline import UNKNOWN_STEP, Outline, solved_outline
from solutions.records.results import Result
from solutions.records.scoring import score
from variants.messages import InputError, _

UNKNOWN_ANSWER = "(not recorded)"


def take_missing(course: Course, assignment: str) -> None:
    """The first release kept none, so the file is taken as it is, if it gives the stored works their marks.

    If it does not, the steps that differ get an answer that no file gives, until the right file is back.
    """
    query = "SELECT id, code, outline FROM tasks WHERE assignment = ? AND (outline IS NULL OR instr(outline, ?))"
    if not (rows := course.db.execute(query, [assignment, f'"{UNKNOWN_ANSWER}"']).fetchall()):
        return
    stored = [each for each in submissions(course, assignment=assignment) if each.as_marked and each.as_marked.marks]
    results = [each.as_marked for each in stored if each.as_marked]
    differing = {key for result in results for key in _differing(result)}
    if differing and all(outline for _number, _code, outline in rows):
        return
    with course.locked():
        for number, code, _outline in rows:
            _save(course, number, _doubted(_present(task_from(code, None)), differing))
        for submission, result in zip(stored, results, strict=True):
            assert result.identity is not None
            now = _present(replace(result.identity, outline=None))
            then = replace(now, steps={key: now.steps.get(key, UNKNOWN_STEP) for key in result.marks})
            identity = replace(result.identity, outline=_doubted(then, differing))
            save_result(course, submission.number, replace(result, identity=identity))


def take_again(course: Course, assignment: str | None) -> None:
    """Within a transaction: the instructor has accepted the file's changes."""
    for number, identity in _outlined(course, assignment):
        _save(course, number, accepted_outline(identity))


def require_acceptable(course: Course, assignment: str | None) -> None:
    for _number, identity in _outlined(course, assignment):
        accepted_outline(identity)


def accepted_outline(identity: Identity) -> Outline:
    """Raises InputError if the workbooks that students hold do not ask what the file now does."""
    assert identity.outline is not None
    now = solved_outline(task_of(identity))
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
    return [(number, task_from(code, outline)) for number, code, outline in course.db.execute(query, [assignment])]


def _present(identity: Identity) -> Outline:
    try:
        return solved_outline(task_of(identity))
    except Exception:  # The instructor's own code.
        return Outline({}, {}, {"": UNKNOWN_ANSWER})


def _differing(result: Result) -> Collection[str]:
    """The steps that the file as it is would mark otherwise."""
    assert result.identity is not None
    marking, stored = result.identity.marking, dict(result.marks.items())
    try:
        task = task_of(result.identity)
        marks = judge(task, {key: mark.entry for key, mark in stored.items()}, marking).marks
    except Exception:  # The instructor's own code.
        return stored
    keys = {
        key
        for key in {*marks, *stored}
        if key not in marks or key not in stored or marks[key].verdict != stored[key].verdict
    }
    return keys or (stored if score(marks, task.method, marking) != result.score else ())


def _doubted(outline: Outline, keys: Collection[str]) -> Outline:
    return replace(outline, answers={**outline.answers, **dict.fromkeys(keys, UNKNOWN_ANSWER)})


def _save(course: Course, task: int, outline: Outline) -> None:
    course.db.execute("UPDATE tasks SET outline = ? WHERE id = ?", [outline_to_json(outline), task])
