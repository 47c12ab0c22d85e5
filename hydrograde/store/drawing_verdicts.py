"""Keeps each drawing's verdicts in step with the student's tables, whichever came first."""

from collections.abc import Sequence
from contextlib import suppress

from hydrograde.course.life import live
from hydrograde.course.submission import Submission
from hydrograde.course.withholding import fingerprint
from hydrograde.store.course import Course
from hydrograde.store.drawings import drawings, save_verdicts
from solutions.assignments import task_of
from solutions.drawing.chart_pages import find_page
from solutions.records.sketches import CurveVerdict, best_marks


def judge_drawings(course: Course, student: int, assignment: str, attempts: Sequence[Submission]) -> None:
    """Within a transaction. A curve may follow the table of any attempt, and with none yet, the reference."""
    marking = course.settings.marking(assignment)
    for drawing in (each for each in drawings(course, assignment, student) if not each.sketch.problem):
        from grader.drawings.expected import OwnCurves

        results = (each.result for each in live(attempts)[::-1])
        tables = {
            fingerprint(each)[:12]: each.marks
            for each in results
            if each and each.marks and each.identity and each.identity.is_the_task(drawing.identity)
        }
        if (judged_by := f"{marking.reading_divisions} {' '.join(tables)}") == drawing.judged_by:
            continue
        # An author's changed file, or a lost picture, leaves the verdicts as they were, for a person to settle.
        with suppress(Exception):
            task, sketch = task_of(drawing.identity), drawing.sketch
            page = find_page(task, sketch.chart)
            assert page is not None
            tries = []
            for marks in list(tables.values()) or [{}]:
                tries.append(OwnCurves(task, marks, marking).judged(sketch, page))
                if all(mark.verdict is CurveVerdict.FOUND for mark in best_marks(tries).values()):
                    break
            save_verdicts(course, drawing.number, best_marks(tries), judged_by)
