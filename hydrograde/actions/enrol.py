"""Adds a class list to a course."""

from collections.abc import Sequence
from pathlib import Path

from hydrograde.course.actors import Actor
from hydrograde.course.who_is_who import ids_for
from hydrograde.roster.reading import read_roster
from hydrograde.store.course import Course
from hydrograde.store.students import save_student, students
from variants.students import Student


def enrol(course: Course, actor: Actor, roster: Path) -> list[Student]:
    """Gives the list as it was read."""
    actor.require_instructor()
    listed = read_roster(roster).students
    with course.transaction():
        save_list(course, listed)
    return listed


def save_list(course: Course, listed: Sequence[Student]) -> None:
    """Within a transaction."""
    for number, student in zip(ids_for(students(course), listed), listed, strict=True):
        save_student(course, number, student)
