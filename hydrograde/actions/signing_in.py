"""How a link becomes a visitor. The staff's links give sign-ins, which expire, and end with their link."""

import hmac
import re
import time
from dataclasses import dataclass

from hydrograde.course.actors import INSTRUCTOR, Actor
from hydrograde.store import links
from hydrograde.store.colleagues import colleagues
from hydrograde.store.course import Course

SIGN_IN_SECONDS = 14 * 24 * 3600


@dataclass(frozen=True)
class Visitor:
    """`secret` is their link's. `name` is an assistant's."""

    actor: Actor
    secret: str
    name: str = ""


def by_link(course: Course, secret: str) -> Visitor | None:
    if (person := links.holder(course, secret)) is not None:
        return Visitor(Actor(person), secret)
    return next((each for each in _assistants(course) if _same(each.secret, secret)), None)


def new_sign_in(author: Actor, secret: str) -> str:
    """It tells nothing of the link, and needs no writing to the record."""
    return _signed(secret, f"{author.colleague}.{int(time.time()) + SIGN_IN_SECONDS}")


def by_sign_in(course: Course, sign_in: str) -> Visitor | None:
    if not (parts := re.fullmatch(r"(([0-9]{1,9})\.([0-9]{1,12}))\.\w+", sign_in)) or int(parts[3]) < time.time():
        return None
    staff = _assistants(course) if int(parts[2]) else [Visitor(INSTRUCTOR, links.token(course, INSTRUCTOR.person))]
    return next((each for each in staff if _same(_signed(each.secret, parts[1]), sign_in)), None)


def _assistants(course: Course) -> list[Visitor]:
    return [Visitor(each.actor, each.token or "", each.name) for each in colleagues(course).values() if each.active]


def _signed(secret: str, words: str) -> str:
    return f"{words}.{hmac.new(secret.encode(), words.encode(), 'sha256').hexdigest()}"


def _same(ours: str, given: str) -> bool:
    return hmac.compare_digest(ours.encode(), given.encode(errors="replace"))
