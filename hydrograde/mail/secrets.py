"""The secret that each of our letters bears, by which a reply is known for its student's."""

import hmac
import re
from base64 import b32encode
from typing import NamedTuple

from hydrograde.store.record.course import Course
from hydrograde.store.tables import access
from hydrograde.store.tables.tasks import issued_assignments

SECRET = re.compile(r"HG(\d{1,9})-([A-Z2-7]{12})", re.IGNORECASE)


class Addressee(NamedTuple):
    student: int
    assignment: str


def secret_for(course: Course, student: int, assignment: str | None) -> str:
    """It is made from the student's link, which it does not reveal, and is revoked with it."""
    return f"HG{student}-{_signature(access.token(course, student), assignment or '')}"


def addressee_of(course: Course, headers: str) -> Addressee | None:
    for number, signature in SECRET.findall(headers)[:50]:
        token = access.known_token(course, int(number)) if int(number) else ""
        for key in ("", *issued_assignments(course)) if token and (student := access.holder(course, token)) else ():
            if hmac.compare_digest(_signature(token, key), signature.upper()) and student:
                return Addressee(student, key)
    return None


def _signature(token: str, assignment: str) -> str:
    return b32encode(hmac.digest(token.encode(), f"letter {assignment}".encode(), "sha256")).decode()[:12]
