"""Keeps each drawing's verdicts in step with the student's tables, whichever came first.

Judging is slow, and others wait for a transaction. So a new file's drawings and tables are tried before it is recorded.
"""

import hashlib
import math
import time
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress

from hydrograde.course.submission import Submission, fingerprint
from hydrograde.store.record.course import Course
from hydrograde.store.tables.drawings import drawings, save_verdicts
from hydrograde.store.tables.students import present_id
from hydrograde.store.tables.submissions import submissions
from solutions.assignments import task_of
from solutions.figures.chart_pages import find_page
from solutions.records.identity import Identity
from solutions.records.page_code import task_digest
from solutions.records.results import Result
from solutions.records.scoring import Marking
from solutions.records.sketches import CurveResult, CurveVerdict, Sketch, best_results

Tries = dict[Hashable, Mapping[str, CurveResult]]
"""The verdicts on one drawing by one table, under a key of all that they depend on."""
# A marking process that overruns its time has its file rejected.
SECONDS_AHEAD = 3


def try_ahead(course: Course, result: Result) -> Tries:
    """What recording this result will need, as far as there is time. It only reads the record."""
    tries: Tries = {}
    until = time.monotonic() + SECONDS_AHEAD
    whose = filter(None, (result.identity, *(each.identity for each in result.sketches)))
    for student, key in {_work_of(each) for each in whose if each.course == course.id}:
        owner, marking = present_id(course, student), course.settings.marking(key)
        drawn = [(each.sketch, each.judged_by) for each in drawings(course, key, owner)]
        drawn += [(each, "") for each in result.sketches if each.identity and _work_of(each.identity) == (student, key)]
        attempts = submissions(course, student=owner, assignment=key) if drawn else []
        for sketch, judged_by in drawn:
            _Judging(sketch, [result, *_newest_first(attempts)], marking).verdicts(judged_by, tries, until)
    return tries


def judge_drawings(course: Course, student: int, assignment: str, tries: Tries | None = None) -> None:
    """Within an act. It makes the `tries` that it is not given, as after an attempt was voided."""
    drawn = drawings(course, assignment, student)
    attempts = submissions(course, student=student, assignment=assignment) if drawn else []
    for drawing in drawn:
        judging = _Judging(drawing.sketch, _newest_first(attempts), course.settings.marking(assignment))
        if curves := judging.verdicts(drawing.judged_by, tries or {}):
            save_verdicts(course, drawing.number, curves, judging.judged_by)


class _Judging:
    """A curve may follow the table of any attempt, and with none yet, the reference."""

    def __init__(self, sketch: Sketch, results: Iterable[Result], marking: Marking) -> None:
        assert sketch.identity is not None
        self._sketch, self._identity, self._marking = sketch, sketch.identity, marking
        self._tables = {
            fingerprint(each)[:12]: each.step_results
            for each in results
            if each.step_results and each.identity and each.identity.is_the_task(sketch.identity)
        }
        self.judged_by = self._by(self._tables)

    def verdicts(self, before: str | None, tries: Tries, until: float = math.inf) -> dict[str, CurveResult] | None:
        """None if they stay as judged `before`. So they do after an author's change, or with a lost picture."""
        if self._sketch.problem or before == self.judged_by:
            return None
        tables, made, earlier = list(self._tables) or [""], [], []
        if tables[1:] and before == self._by(tables[1:]):
            tables, earlier = tables[:1], [self._sketch.curves]
        with suppress(Exception):
            for table in tables:
                if time.monotonic() > until:
                    return None
                made.append(self._tried(table, tries))
                if all(mark.verdict is CurveVerdict.FOUND for mark in best_results(made).values()):
                    break
            return best_results([*made, *earlier])
        return None

    def _tried(self, table: str, tries: Tries) -> Mapping[str, CurveResult]:
        sketch, marking = self._sketch, self._marking
        drawn = sketch.chart, hashlib.sha256(sketch.picture_bytes).digest(), sketch.strokes
        if (key := (task_digest(self._identity), drawn, table, repr(marking))) not in tries:
            from grader.drawing.expected import OwnCurves

            page = find_page(task := task_of(self._identity), sketch.chart)
            assert page is not None
            tries[key] = OwnCurves(task, self._tables.get(table, {}), marking).judged(sketch, page)
        return tries[key]

    def _by(self, tables: Iterable[str]) -> str:
        return f"{self._marking.reading_divisions} {' '.join(tables)}"


def _work_of(identity: Identity) -> tuple[int, str]:
    return identity.student_id, identity.assignment


def _newest_first(attempts: Sequence[Submission]) -> list[Result]:
    return [each.result for each in attempts[::-1] if each.is_an_attempt and each.result]
