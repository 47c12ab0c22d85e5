"""The instructor looks at the course's assignments, and at the class of one."""

from dataclasses import dataclass

from hydrograde.course.actors import Actor
from hydrograde.course.rules import Rules
from hydrograde.store.course import Course
from hydrograde.store.mark_history import current_marks
from hydrograde.store.printouts import Printout, printouts
from hydrograde.store.standings import Standing, standings
from hydrograde.store.students import students
from hydrograde.store.tasks import current_tasks, issued_assignments, released, require_issued
from solutions.assignments import find_assignment
from solutions.model.assignment import Assignment
from variants.messages import Text

__all__ = ["Standing", "assignments_issued", "issued_assignment", "summaries", "view_class"]


@dataclass(frozen=True)
class Summary:
    assignment: Assignment
    holders: int
    scores: list[float]
    rules: Rules
    released: bool


@dataclass(frozen=True)
class ClassView:
    """`change` tells how an instructor's own assignment has changed under its tasks."""

    assignment: Assignment
    standings: list[Standing]
    rules: Rules
    released: bool
    printouts: list[Printout]
    change: Text | None


def assignments_issued(course: Course, actor: Actor) -> list[Assignment]:
    actor.require_instructor()
    return list(map(find_assignment, issued_assignments(course)))


def issued_assignment(course: Course, actor: Actor, key: str) -> Assignment:
    actor.require_instructor()
    require_issued(course, key)
    return find_assignment(key)


def summaries(course: Course, actor: Actor) -> list[Summary]:
    issued, marks = assignments_issued(course, actor), list(current_marks(course).values())
    present = students(course)
    marks = [mark for mark in marks if mark.student in present]
    return [
        Summary(
            each,
            len(current_tasks(course, each.key)),
            [mark.score for mark in marks if mark.assignment == each.key and mark.score is not None],
            course.settings.rules(each.key),
            each.key in released(course),
        )
        for each in issued
    ]


def view_class(course: Course, actor: Actor, key: str) -> ClassView:
    assignment, found = issued_assignment(course, actor, key), standings(course, key)
    change = next(filter(None, (each.task.identity.change_in(assignment) for each in found)), None)
    rules = course.settings.rules(key)
    return ClassView(assignment, found, rules, key in released(course), printouts(course, key), change)
