"""What a course of an earlier release still lacks once its tables are migrated, since it takes today's code."""

from collections.abc import Collection
from dataclasses import replace

from grader.judging.judgement import judge
from hydrograde.course.submission import answers_in
from hydrograde.store.outlines import save_outline
from hydrograde.store.record.course import Course
from hydrograde.store.record.result_codec import result_from_json
from hydrograde.store.tables.submissions import save_result, submissions
from hydrograde.store.tables.tasks import task_from
from solutions.assignments import task_of
from solutions.records.identity import Identity
from solutions.records.outline import UNKNOWN_STEP, Outline, solved_outline
from solutions.records.results import Result
from solutions.records.scoring import score

UNKNOWN_ANSWER = "(not recorded)"


def record_missing_outlines(course: Course, assignment: str) -> None:
    """The first release kept none, so the file is taken as it is, if it gives the stored works their marks.

    If it does not, the steps that differ get an answer that no file gives, until the right file is back.
    """
    query = "SELECT id, code, outline FROM tasks WHERE assignment = ? AND (outline IS NULL OR instr(outline, ?))"
    if not (rows := course.db.execute(query, [assignment, f'"{UNKNOWN_ANSWER}"']).fetchall()):
        return
    stored = [
        each
        for each in submissions(course, assignment=assignment)
        if each.stored_result and each.stored_result.step_results
    ]
    results = [each.stored_result for each in stored if each.stored_result]
    differing = {key for result in results for key in _differing(result)}
    if differing and all(outline for _number, _code, outline in rows):
        return
    with course.locked():
        for number, code, _outline in rows:
            save_outline(course, number, _doubted(_present(task_from(course, code, None)), differing))
        for submission, result in zip(stored, results, strict=True):
            assert result.identity is not None
            now = _present(replace(result.identity, outline=None))
            then = replace(now, steps={key: now.steps.get(key, UNKNOWN_STEP) for key in result.step_results})
            identity = replace(result.identity, outline=_doubted(then, differing))
            save_result(course, submission.number, replace(result, identity=identity))


def _present(identity: Identity) -> Outline:
    try:
        return solved_outline(task_of(identity))
    except Exception:  # The instructor's own code.
        return Outline({}, {}, {"": UNKNOWN_ANSWER})


def _differing(result: Result) -> Collection[str]:
    """The steps that the file as it is would mark otherwise."""
    assert result.identity is not None
    marking, stored = result.identity.marking, dict(result.step_results.items())
    try:
        task = task_of(result.identity)
        step_results = judge(
            task, {key: step_result.entry for key, step_result in stored.items()}, marking
        ).step_results
    except Exception:  # The instructor's own code.
        return stored
    keys = {
        key
        for key in {*step_results, *stored}
        if key not in step_results or key not in stored or step_results[key].verdict != stored[key].verdict
    }
    return keys or (stored if score(step_results, task.method, marking) != result.score else ())


def _doubted(outline: Outline, keys: Collection[str]) -> Outline:
    return replace(outline, answers={**outline.answers, **dict.fromkeys(keys, UNKNOWN_ANSWER)})


def fill_in_answers(course: Course) -> None:
    """Store the fingerprint of the answers of each file that an earlier release graded."""
    query = "SELECT id, result, steps FROM submissions WHERE answers IS NULL AND result NOT NULL"
    rows = [
        (answers_in(result_from_json(result, steps, course.assignments)), number)
        for number, result, steps in course.db.execute(query)
    ]
    course.db.executemany("UPDATE submissions SET answers = ? WHERE id = ?", rows)
