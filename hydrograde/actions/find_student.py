"""Finds the student whom the instructor means."""

from hydrograde.course import who_is_who
from hydrograde.course.actors import Actor
from hydrograde.store.course import Course
from hydrograde.store.students import students
from variants.students import Student


def find_student(course: Course, actor: Actor, wish: str) -> int:
    return who_is_who.find_student(list_students(course, actor), wish)


def list_students(course: Course, actor: Actor) -> dict[int, Student]:
    actor.require_instructor()
    return students(course)
