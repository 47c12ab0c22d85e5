"""Finds the student whom the instructor means. From here on they pass by id."""

from hydrograde.course import people as finding
from hydrograde.course.actors import Actor, NotFound
from hydrograde.course.people import Person
from hydrograde.store.course import Course
from hydrograde.store.students import people
from variants.messages import InputError


def find_student(course: Course, actor: Actor, wish: str, *, removed: bool = False) -> int:
    """In the present class, or else among those who were `removed` from it."""
    actor.require_instructor()
    known = people(course)
    try:
        return finding.find_student({number: each for number, each in known.items() if each.active != removed}, wish)
    except InputError as error:
        try:
            found = known[finding.find_student(known, wish)]
        except InputError:
            raise error from None
    if removed:
        return found.id
    raise InputError(finding.was_removed(found))


def person(course: Course, actor: Actor, number: int) -> Person:
    actor.require_staff()
    if not (found := people(course).get(number)) or not actor.sees(found.details):
        raise NotFound
    return found
