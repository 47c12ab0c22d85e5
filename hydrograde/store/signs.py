"""The signs of copying in a course's works."""

from functools import partial

from grader.evidence import find_evidence
from hydrograde.store.cache import WHOLE_CLASS, class_revisions, remembered
from hydrograde.store.course import Course
from hydrograde.store.result_codec import text_from_json, text_to_json
from hydrograde.store.students import students
from hydrograde.store.submissions import marked_files
from hydrograde.store.tasks import current_tasks
from variants.messages import Text


def signs_of_copying(course: Course, assignment: str | None = None) -> dict[int, tuple[Text, ...]]:
    """By the numbers of the submissions that have any."""
    found: dict[int, tuple[Text, ...]] = {}
    for key, revision in class_revisions(course).items():
        if assignment in (None, key):
            kept = remembered(course, key, "signs", {WHOLE_CLASS: revision}, partial(_search, course, key))
            found |= {number: tuple(map(text_from_json, texts)) for number, texts in kept[WHOLE_CLASS]}
    return found


def _search(course: Course, key: str, _whole_class: int) -> list[tuple[int, list[str]]]:
    results = {each.number: each.result for each in marked_files(course, key) if each.result}
    issued, names = (
        [task.identity for task in current_tasks(course, key)],
        [each.name for each in students(course).values()],
    )
    found = find_evidence(list(results.values()), issued, names)
    return [(number, list(map(text_to_json, texts))) for number, texts in zip(results, found, strict=True) if texts]
