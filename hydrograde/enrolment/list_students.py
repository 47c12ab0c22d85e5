"""The instructor looks at the class, at one student, and at the pairs who may be one person."""

from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from grader.reading.parsing.folding import fold
from hydrograde.course.actors import Actor
from hydrograde.course.people import DETAILS, Person, record_book_key
from hydrograde.enrolment.doubles import likely_doubles
from hydrograde.marks.assessment import Assessment
from hydrograde.store.record.course import Course
from hydrograde.store.tables.merges import merged_into
from hydrograde.store.tables.students import distinct_pairs, people
from hydrograde.store.tables.tasks import current_task, issued_assignments
from hydrograde.store.visible_students import VisibleStudents, person
from hydrograde.store.works import assessments_of
from hydrograde.works import history
from hydrograde.works.history import Entry
from variants.students import alphabetical, in_class_order

ORDERS: dict[str, Callable[[Person], Any]] = {
    "enrolled": lambda each: each.id,
    "name": lambda each: alphabetical(each.details.name),
    "group": lambda each: in_class_order(each.details),
    "record_book": lambda each: (not each.details.record_book, record_book_key(each.details.record_book).rjust(30)),
}


@dataclass(frozen=True)
class StudentView:
    """`merged` are the entries that were merged into this one, and `doubles` the pairs that it is in."""

    person: Person
    works: list[Assessment]
    events: list[Entry]
    merged: list[Person]
    doubles: list[tuple[Person, Person]]


def list_students(course: Course, actor: Actor) -> list[Person]:
    """All students in the order of enrolment, the removed ones too."""
    actor.require_staff()
    return [each for each in people(course).values() if actor.sees(each.details)]


def search(
    listed: list[Person], words: str = "", group: str = "", order: str = "", *, backwards: bool = False
) -> list[Person]:
    """The students who have, or had, every word in their details."""

    def has(each: Person, word: str) -> bool:
        had = (each.details, *(former for former, _ended in each.former))
        return word == f"#{each.id}" or any(
            word in fold(getattr(details, field)) for details in had for field in DETAILS
        )

    wanted = [fold(word) for word in words.split()]
    found = (each for each in listed if group in ("", each.details.group) and all(has(each, word) for word in wanted))
    return sorted(found, key=ORDERS.get(order, ORDERS["group"]), reverse=backwards)


def groups_of(listed: list[Person]) -> dict[str, int]:
    """Each group of the present class, with its size."""
    sizes = Counter(each.details.group for each in listed if each.active and each.details.group)
    return {group: sizes[group] for group in sorted(sizes, key=alphabetical)}


def doubles(course: Course, actor: Actor, of: int | None = None) -> list[tuple[Person, Person]]:
    """Each pair stays until it is merged, or confirmed to be two people. That is for the instructor alone."""
    actor.require_staff()
    if not actor.is_instructor:
        return []
    known = people(course)
    pairs = _likely_doubles(tuple(known.values()), frozenset(distinct_pairs(course)), of)
    return [(known[first], known[second]) for first, second in pairs]


@lru_cache(maxsize=4)
def _likely_doubles(
    known: tuple[Person, ...], distinct: frozenset[tuple[int, int]], of: int | None
) -> list[tuple[int, int]]:
    """Several pages ask, and the class seldom changes."""
    return likely_doubles({each.id: each for each in known}, distinct, of)


def marks_of(course: Course, actor: Actor, numbers: Collection[int]) -> dict[int, list[Assessment]]:
    """Each student's works that have a mark."""
    actor.require_staff()
    seen = filter(VisibleStudents(course, actor).has, numbers)
    return {number: [each for each in _works(course, number) if each.mark is not None] for number in seen}


def _works(course: Course, student: int) -> list[Assessment]:
    held = (key for key in issued_assignments(course) if current_task(course, student, key))
    return list(assessments_of(course, ((student, key) for key in held)))


def view_student(course: Course, actor: Actor, number: int) -> StudentView:
    found, works = person(course, actor, number), _works(course, number)
    alike = doubles(course, actor, number)
    return StudentView(
        found, works, history.history(course, actor, number), list(merged_into(course, number).values()), alike
    )
