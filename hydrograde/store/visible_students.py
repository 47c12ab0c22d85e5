"""Finds the student whom the staff mean. An assistant for some groups sees only those, and no other name."""

import re
from collections.abc import Iterable
from dataclasses import replace

from hydrograde.course import people as finding
from hydrograde.course.actors import Actor, NotFound
from hydrograde.course.people import Person
from hydrograde.course.submission import Submission
from hydrograde.store.record.course import Course
from hydrograde.store.tables.students import people
from solutions.records.results import Result
from variants.messages import InputError, Text, _, with_values


def find_student(course: Course, actor: Actor, wish: str, *, removed: bool = False) -> int:
    """Find a student in the present class, or else among those who were `removed` from it."""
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


SOMEONE_ELSE = _("a student of another group")
# The placeholders by which a message about a work names people.
PEOPLE = {"student", "students", "owner", "sender", "other", "others", "kept", "whose"}
FILE_KIND = re.compile(r"\.(?:xls[xm]?|ods|csv|pdf|jpe?g|png|heic|tiff?|webp|json|zip|docx?)$", re.IGNORECASE)


class VisibleStudents:
    def __init__(self, course: Course, actor: Actor) -> None:
        actor.require_staff()
        self._limited = bool(actor.groups)
        known = people(course).values() if self._limited else ()
        self._seen = {each.id for each in known if actor.sees(each.details)}
        own = [each for each in known if each.id in self._seen]
        self._names = {details.name for each in own for details in (each.details, *dict(each.former))}

    def has(self, student: int | None) -> bool:
        """What is nobody's is seen only by those who see everyone."""
        return not self._limited or student in self._seen

    def files(self, stored: Iterable[Submission]) -> list[Submission]:
        return [each for each in stored if self.has(each.student or each.claim.student)]

    def result(self, result: Result) -> Result:
        if not self._limited:
            return result
        return replace(
            result, messages=tuple(map(self.text, result.messages)), evidence=tuple(map(self.text, result.evidence))
        )

    def text(self, text: Text) -> Text:
        """A message about one of their students' works, less what it says of files' names and of other people."""
        return with_values(text, self._value) if self._limited else text

    def file_name(self, name: str, stand_in: str = "…") -> str:
        """It may name anybody, in any spelling."""
        if not self._limited:
            return name
        return stand_in + (kind[0] if (kind := FILE_KIND.search(name)) else "")

    def _value(self, placeholder: str, value: str) -> object:
        if placeholder == "file":
            return self.file_name(value)
        if placeholder not in PEOPLE or value in self._names:
            return value
        return value if (title := re.match(r"#(\d+) ", value)) and int(title[1]) in self._seen else SOMEONE_ELSE
