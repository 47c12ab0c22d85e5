"""Saves an imported or a derived assignment in its course, and looks after the students who hold it."""

from contextlib import suppress
from dataclasses import replace

from hydrograde.course.folders import ASSIGNMENTS
from hydrograde.runtime.files import write_file
from hydrograde.store import outlines
from hydrograde.store.applied_settings import assess_again
from hydrograde.store.record.assignment_files import course_assignments
from hydrograde.store.record.course import Course
from hydrograde.store.tables.printouts import outdate_printouts
from hydrograde.store.tables.tasks import present_holders, tasks
from solutions.assignments.own_file import KEY, sources_of
from solutions.model.assignment import Assignment
from solutions.records.identity import Identity
from variants.messages import InputError, _

NEW_EDITION = _("This class keeps the assignment as it was issued. Later classes get the changes.")


def kept_file(course: Course, key: str, suffix: str) -> bytes:
    """From the disk, which another tab may have written since the course was opened. Empty if there is none."""
    with suppress(OSError):
        return (course.folder / ASSIGNMENTS / f"{key}{suffix}").read_bytes() if KEY.fullmatch(key) else b""
    return b""


def require_free(course: Course, key: str, suffix: str) -> None:
    if not KEY.fullmatch(key) or (key in course.assignments.keys and not kept_file(course, key, suffix)):
        raise InputError(_("the key “{key}” is taken, or is not of small Latin letters, digits and hyphens", key=key))


def held_tasks(course: Course, key: str) -> list[Identity]:
    return [task.identity for own in tasks(course, key).values() for task in own]


def derived_from(course: Course, key: str) -> list[str]:
    """The assignments that take steps from this one, however distantly."""
    direct = [other for other, file in course.assignments.own.items() if key in sources_of(file)]
    return [*direct, *(each for other in direct for each in derived_from(course, other))]


def would_change(course: Course, key: str, edition: int, now: Assignment) -> bool:
    """Whether a task of that edition would have other steps, points or answers by this assignment."""
    held = (each for each in held_tasks(course, key) if each.edition == edition)
    return any(replace(each, edition=now.edition).change_in(now) for each in held)


def write_assignment(course: Course, key: str, suffix: str, data: bytes, *, is_a_correction: bool = False) -> None:
    """Within an act. The handouts that show it are owed."""
    write_file(course.folder / ASSIGNMENTS / f"{key}{suffix}", data)
    course.take(replace(course.settings, assignments=course_assignments(course.folder, serving=True)[0]))
    for each in (key, *derived_from(course, key)):
        if is_a_correction:
            outlines.take_again(course, each)
        if present_holders(course, each):
            assess_again(course, each)  # Its written parts may have changed.
        for student in present_holders(course, each):
            outdate_printouts(course, student, each)
