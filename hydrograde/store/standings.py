"""The little of each work that a page of the class adds up. It is kept, so only the works that changed are read."""

from collections.abc import Collection
from functools import partial
from typing import NamedTuple

from hydrograde.marks.drawings import once_each
from hydrograde.marks.reasons import causes_for_review, result_of
from hydrograde.marks.writeups import unmarked
from hydrograde.store.record.cache import remembered
from hydrograde.store.record.course import Course
from hydrograde.store.tables.tasks import present_revisions
from hydrograde.store.works import Works
from solutions.assignments import method_of
from solutions.records.step_results import Verdict


class Standing(NamedTuple):
    """`lines` are the keys of the numbered steps that were marked, between spaces. The `lost` had a wrong method."""

    lines: str
    lost: list[str]
    in_review: list[int]
    """The files by which it stands in the queue."""
    unmarked_parts: list[str]
    drawings: list[tuple[int, bool, bool]]
    """Each one's number, whether it needs a person, and whether it came before any workbook."""


def standings(course: Course, key: str, only: Collection[int] | None = None) -> dict[int, Standing]:
    """Of the present students who have handed in anything."""
    tokens = present_revisions(course, key).get(key, {})
    tokens = tokens if only is None else {each: tokens[each] for each in only if each in tokens}
    kept = remembered(course, key, "standings", tokens, partial(_standing, Works(course, key)))
    return {student: Standing(*fields) for student, fields in kept.items() if fields}


def _standing(works: Works, student: int) -> Standing | None:
    if not (work := works.assessment(student)):
        return None
    facts, result = work.facts, result_of(work, work.counted.file.number) if work.counted else None
    steps = method_of(result.identity).steps if result and result.identity and result.step_results else {}
    verdicts = {key: each.verdict for key, each in result.step_results.items()} if result and steps else {}
    lost = (step.line for key, step in steps.items() if verdicts[key] not in (Verdict.CORRECT, Verdict.CARRIED))
    doubtful = {each.number for each in work.doubtful_drawings}
    return Standing(
        " ".join(dict.fromkeys(step.line for step in steps.values())),
        list(dict.fromkeys(lost)),
        list(causes_for_review(work)),
        unmarked(facts.writeups, facts.part_marks, work.written_task),
        [(each.number, each.number in doubtful, not facts.attempts) for each in once_each(facts.drawings)],
    )
