"""Finds the student whom the staff mean. An assistant for some groups sees only those, and no other name."""

from collections.abc import Iterable
from dataclasses import replace

from hydrograde.course import people as finding
from hydrograde.course.actors import Actor, NotFound
from hydrograde.course.people import Person
from hydrograde.course.submission import Submission
from hydrograde.store.record.course import Course
from hydrograde.store.tables.students import people
from solutions.records.results import Result
from variants.messages import InputError, Text, _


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


class VisibleStudents:
    def __init__(self, course: Course, actor: Actor) -> None:
        actor.require_staff()
        self._limited = bool(actor.groups)
        known = people(course).values() if self._limited else ()
        self._seen = {each.id for each in known if actor.sees(each.details)}
        had = (details for each in known if each.id not in self._seen for details in (each.details, *dict(each.former)))
        self._hidden = {each.name for each in had}
        self._own = {each.details.name for each in known if each.id in self._seen}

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
        return Text(text.message, tuple((name, self._value(value)) for name, value in text.values))

    def _value(self, value: object) -> object:
        if isinstance(value, Text):
            return self.text(value)
        if isinstance(value, tuple):
            return tuple(map(self._value, value))
        if isinstance(value, str) and value not in self._own and any(name in value for name in self._hidden):
            return SOMEONE_ELSE
        return value
