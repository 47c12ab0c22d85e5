"""The instructor looks at the course's assignments, and at the class of one."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

from hydrograde.course.actors import Actor
from hydrograde.course.people import Person
from hydrograde.course.settings.rules import Rules
from hydrograde.marks.assessment import Assessment, State
from hydrograde.marks.deadlines import end_of
from hydrograde.store.applied_settings import regrades_due
from hydrograde.store.record.course import Course
from hydrograde.store.standings import standings
from hydrograde.store.tables.deadlines import Deadlines, Special
from hydrograde.store.tables.mark_history import current_scores, works_in_state
from hydrograde.store.tables.printouts import Printout, printouts_in_use
from hydrograde.store.tables.releases import holders_without_solutions, released
from hydrograde.store.tables.students import people, students
from hydrograde.store.tables.tasks import holder_ids, issued_assignments, require_issued, withdrawn_works
from hydrograde.store.works import assessments_of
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
    is_wholly_released: bool
    can_be_closed: bool
    """Someone's deadline is ahead, or someone's work is sent back."""


@dataclass(frozen=True)
class Tally:
    """`right` is, by a numbered step's key, the per cent of the works in which its method is right."""

    marked: int
    right: dict[str, int]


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
        held = holder_ids(course, key) & present
        own = [scores[number, key] for number in held if (number, key) in scores]
        found.append(Summary(assignment, len(held), own, course.settings.rules(key), key in shown))
    return found


def holders(course: Course, actor: Actor, key: str) -> list[Person]:
    issued_assignment(course, actor, key)
    held = holder_ids(course, key)
    return [each for each in people(course).values() if each.id in held and each.active and actor.sees(each.details)]


def tally(course: Course, actor: Actor, key: str, of: Collection[int]) -> Tally:
    """Of these students, whom the actor sees."""
    actor.require_staff()
    found, lines = [each for student, each in standings(course, key).items() if student in of], Counter[str]()
    for layout, count in Counter(each.lines for each in found).items():
        lines.update(dict.fromkeys(layout.split(), count))
    lost = Counter(line for each in found for line in each.lost)
    marked = sum(student in of for student, _key in current_scores(course, key))
    return Tally(marked, {line: round(100 * (count - lost[line]) / count) for line, count in lines.items()})


def view_class(course: Course, actor: Actor, key: str, page: Sequence[int]) -> ClassView:
    """It has the works of the students on one `page`."""
    assignment, rules = issued_assignment(course, actor, key), course.settings.rules(key)
    found = list(assessments_of(course, ((student, key) for student in page)))
    change = next(filter(None, (each.task.identity.change_in(assignment) for each in found)), None)
    if not actor.is_instructor:
        own = [each for each in found if actor.sees(each.task.identity.student)]
        return ClassView(assignment, own, rules, key in released(course), [], None, [], {}, [], True, False)
    shown, names = key in released(course), {number: each.name for number, each in students(course).items()}
    special = [
        (each, names.get(each.student or 0, each.group))
        for each in Deadlines(course, key).special()
        if each.student in (None, *names)
    ]
    withdrawn_from = {
        number: names[number] for number, each in sorted(withdrawn_works(course)) if each == key and number in names
    }
    dates = filter(None, (rules.deadline, *(each.moment for each, _whose in special)))
    is_ahead = any(datetime.now(UTC) < end_of(each) for each in dates)
    is_owed = any(each == key for _student, each in works_in_state(course, State.SENT_BACK))
    uncovered, waiting = holders_without_solutions(course, key)
    return ClassView(
        assignment,
        found,
        rules,
        shown,
        printouts_in_use(course, key),
        change,
        special,
        withdrawn_from,
        release_notes(course, key),
        not uncovered,
        (is_ahead or is_owed) and bool(uncovered or waiting),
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
