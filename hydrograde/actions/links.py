"""The secret links: signing in by one, giving them out, and revoking them."""

from hydrograde.course.actors import INSTRUCTOR, Actor, NotFound
from hydrograde.store import links
from hydrograde.store.course import Course
from hydrograde.store.students import students
from templates.language import Language
from variants.students import Student


def sign_in(course: Course, secret: str) -> Actor | None:
    person = links.holder(course, secret)
    return None if person is None else Actor(person)


def instructors_secret(course: Course, actor: Actor, *, new: bool = False) -> str:
    """With `new`, the old one stops working."""
    actor.require_instructor()
    if new:
        links.revoke(course, INSTRUCTOR.person)
    return links.token(course, INSTRUCTOR.person)


def student_links(course: Course, actor: Actor, address: str) -> list[tuple[int, Student, str]]:
    """`address` serves while the course does not know its own."""
    actor.require_instructor()
    with course.transaction():  # New links are written to the disk together.
        return [
            (number, each, links.student_link(course, number, address)) for number, each in students(course).items()
        ]


def links_workbook(course: Course, actor: Actor, address: str, say: Language) -> bytes:
    from generator.links_table import links_table  # Signing in needs no workbook library.

    return links_table([(student, link) for _number, student, link in student_links(course, actor, address)], say)


def revoke_link(course: Course, actor: Actor, student: int) -> None:
    actor.require_instructor()
    if student not in students(course):
        raise NotFound
    links.revoke(course, student)
