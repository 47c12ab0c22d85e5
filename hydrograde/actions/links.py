"""The secret links: giving them out, and revoking them."""

from collections.abc import Collection

from hydrograde.course.actors import INSTRUCTOR, Actor, NotFound
from hydrograde.store import links
from hydrograde.store.acts import act
from hydrograde.store.course import Course
from hydrograde.store.events import add_event
from hydrograde.store.students import students
from templates.language import Language
from variants.messages import _


def instructors_secret(course: Course, actor: Actor, *, new: bool = False) -> str:
    """With `new`, the old one stops working."""
    actor.require_instructor()
    if new:
        links.revoke(course, INSTRUCTOR.person)
        add_event(course, actor, None, _("The instructor's link was replaced, and other browsers were signed out."))
    return links.token(course, INSTRUCTOR.person)


def student_links(course: Course, actor: Actor, address: str, only: Collection[int] = ()) -> dict[int, str]:
    """Of the present class. `address` serves while the course does not know its own."""
    actor.require_instructor()
    with course.locked():  # New links are written to the disk together.
        wanted = (number for number in students(course) if not only or number in only)
        return {number: links.student_link(course, number, address) for number in wanted}


def links_workbook(course: Course, actor: Actor, address: str, say: Language) -> bytes:
    from generator.links_table import links_table  # Starting a server needs no workbook library.

    made, known = student_links(course, actor, address), students(course)
    return links_table([(known[number], link) for number, link in made.items() if number in known], say)


def revoke_link(course: Course, actor: Actor, student: int) -> None:
    actor.require_instructor()
    if student not in students(course):
        raise NotFound
    with act(course, actor):
        links.revoke(course, student)
        add_event(course, actor, student, _("The link was revoked."))
