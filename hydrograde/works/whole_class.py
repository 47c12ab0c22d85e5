"""The instructor looks at the course's assignments, and at the class of one."""

from collections.abc import Sequence
from dataclasses import dataclass

from hydrograde.course.actors import Actor
from hydrograde.course.settings.rules import Rules
from hydrograde.marks.assessment import Assessment
from hydrograde.store.applied_settings import regrades_due
from hydrograde.store.record.course import Course
from hydrograde.store.tables.deadlines import Deadlines, Special
from hydrograde.store.tables.mark_history import current_scores
from hydrograde.store.tables.printouts import Printout, printouts_in_use
from hydrograde.store.tables.releases import released
from hydrograde.store.tables.students import students
from hydrograde.store.tables.tasks import holder_ids, issued_assignments, require_issued, withdrawn_works
from hydrograde.store.works import assessments
from hydrograde.works.release import release_notes
from solutions.model.assignment import Assignment
from variants.messages import Text, _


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
    works: list[Assessment]
    rules: Rules
    released: bool
    printouts: list[Printout]
    change: Text | None
    deadlines: list[tuple[Special, str]]
    """Those of groups and students, each with whose it is."""
    withdrawn_from: dict[int, str]
    release_notes: list[Text]


def assignments_issued(course: Course, actor: Actor) -> list[Assignment]:
    actor.require_staff()
    return list(map(course.assignments.find, issued_assignments(course)))


def issued_assignment(course: Course, actor: Actor, key: str) -> Assignment:
    actor.require_staff()
    require_issued(course, key)
    return course.assignments.find(key)


def summaries(course: Course, actor: Actor) -> list[Summary]:
    issued, scores, shown = assignments_issued(course, actor), current_scores(course), released(course)
    present = {number for number, each in students(course).items() if actor.sees(each)}
    found = []
    for assignment in issued:
        key = assignment.key
        holders = sorted(holder_ids(course, key) & present)
        own = [scores[number, key] for number in holders if (number, key) in scores]
        found.append(Summary(assignment, len(holders), own, course.settings.rules(key), key in shown))
    return found


def view_class(course: Course, actor: Actor, key: str) -> ClassView:
    assignment, found = issued_assignment(course, actor, key), assessments(course, key)
    change = next(filter(None, (each.task.identity.change_in(assignment) for each in found)), None)
    rules = course.settings.rules(key)
    if not actor.is_instructor:
        own = [each for each in found if actor.sees(each.task.identity.student)]
        return ClassView(assignment, own, rules, key in released(course), [], None, [], {}, [])
    shown, names = key in released(course), {number: each.name for number, each in students(course).items()}
    special = [
        (each, names.get(each.student or 0, each.group))
        for each in Deadlines(course, key).special()
        if each.student in (None, *names)
    ]
    withdrawn_from = {
        number: names[number] for number, each in sorted(withdrawn_works(course)) if each == key and number in names
    }
    notes = release_notes(found)
    return ClassView(
        assignment, found, rules, shown, printouts_in_use(course, key), change, special, withdrawn_from, notes
    )


def withdrawn_assignments(course: Course, actor: Actor) -> list[str]:
    actor.require_instructor()
    return sorted({key for _student, key in withdrawn_works(course)} - set(issued_assignments(course)))


def due_notes(course: Course, actor: Actor) -> list[Text]:
    actor.require_staff()
    return [due_note(due)] if (due := regrades_due(course)) else []


def due_note(keys: Sequence[str]) -> Text:
    return _(
        "A regrade is due: some works were marked under earlier settings, in {assignments}.", assignments=tuple(keys)
    )
