"""The secret links: giving them out, revoking them, and the staff's sign-ins, which expire and end with their link."""

import hmac
import re
import secrets
import time
from collections.abc import Collection
from dataclasses import dataclass

from hydrograde.course.actors import INSTRUCTOR, Actor, NotFound
from hydrograde.runtime.keychain import is_the_secret
from hydrograde.store.record.course import Course
from hydrograde.store.tables import access
from hydrograde.store.tables.access import colleagues
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.students import students
from hydrograde.store.transaction import act
from templates.language import Language
from variants.messages import _


def instructors_secret(course: Course, actor: Actor, *, new: bool = False) -> str:
    """With `new`, the old one stops working."""
    actor.require_instructor()
    if new:
        access.revoke(course, INSTRUCTOR.person)
        add_event(course, actor, None, _("The instructor's link was replaced, and other browsers were signed out."))
    return access.token(course, INSTRUCTOR.person)


def student_links(course: Course, actor: Actor, address: str, only: Collection[int] = ()) -> dict[int, str]:
    """The links of the present class. `address` serves while the course does not know its own."""
    actor.require_instructor()
    with course.locked():  # New links are written to the disk together.
        wanted = (number for number in students(course) if not only or number in only)
        return {number: access.student_link(course, number, address) for number in wanted}


def links_workbook(course: Course, actor: Actor, address: str, say: Language) -> bytes:
    from generator.tables import links_table  # Starting a server needs no workbook library.

    made, known = student_links(course, actor, address), students(course)
    return links_table([(known[number], link) for number, link in made.items() if number in known], say)


def revoke_link(course: Course, actor: Actor, student: int) -> None:
    actor.require_instructor()
    if student not in students(course):
        raise NotFound
    with act(course, actor):
        access.revoke(course, student)
        add_event(course, actor, student, _("The link was revoked."))


SIGN_IN_SECONDS = 14 * 24 * 3600


@dataclass(frozen=True)
class Visitor:
    """`secret` is their link's. `name` is an assistant's."""

    actor: Actor
    secret: str
    name: str = ""


def by_link(course: Course, secret: str) -> Visitor | None:
    if (person := access.holder(course, secret)) is not None:
        return Visitor(Actor(person), secret)
    return next((each for each in _assistants(course) if is_the_secret(secret, each.secret)), None)


def new_sign_in(author: Actor, secret: str) -> str:
    """A sign-in tells nothing of the link, and needs no writing to the record."""
    return _signed(secret, f"{author.colleague}.{int(time.time()) + SIGN_IN_SECONDS}.{secrets.token_hex(8)}")


def by_sign_in(course: Course, sign_in: str) -> Visitor | None:
    if not (parts := re.fullmatch(r"(([0-9]{1,9})\.([0-9]{1,12})\.\w+)\.(\w+)", sign_in, re.ASCII)):
        return None
    if int(parts[3]) < time.time() or access.has_ended(course, parts[4]):
        return None
    staff = _assistants(course) if int(parts[2]) else [Visitor(INSTRUCTOR, access.token(course, INSTRUCTOR.person))]
    return next((each for each in staff if is_the_secret(sign_in, _signed(each.secret, parts[1]))), None)


def sign_out(course: Course, actor: Actor, sign_in: str) -> None:
    """No copy of this sign-in works any more. Those of other browsers go on."""
    actor.require_staff()
    access.end_sign_in(course, sign_in.rpartition(".")[2])


def _assistants(course: Course) -> list[Visitor]:
    return [Visitor(each.actor, each.token or "", each.name) for each in colleagues(course).values() if each.active]


def _signed(secret: str, words: str) -> str:
    return f"{words}.{hmac.new(secret.encode(), words.encode(), 'sha256').hexdigest()}"
