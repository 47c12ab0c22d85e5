"""The instructor says that two entries are one person, or that they are two. Either can be undone."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from hydrograde.course import people as finding
from hydrograde.course.actors import Actor
from hydrograde.course.people import Ended, Person
from hydrograde.marks.assessment import Assessment, assess
from hydrograde.marks.reasons import or_dash
from hydrograde.store.record.course import Course
from hydrograde.store.tables import merges
from hydrograde.store.tables.deadlines import keeping_deadlines
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.manual_marks import manual_marks
from hydrograde.store.tables.printouts import outdate_printouts
from hydrograde.store.tables.students import change_details, distinct_pairs, set_distinct
from hydrograde.store.tables.submissions import submissions
from hydrograde.store.tables.tasks import issued_assignments, tasks
from hydrograde.store.transaction import act
from hydrograde.store.visible_students import find_student, person
from hydrograde.store.works import assessments_of
from solutions.records.identity import Identity
from variants.messages import InputError, Text, _

BORROWED = ("group", "record_book", "email")
MERGED = _("Two entries of one student were merged.")
UNMERGED = _("A merge of two students was undone.")


@dataclass(frozen=True)
class Merge:
    """`notes` say what was done, and what became of the marks."""

    kept: Person
    other: Person
    notes: list[Text]


def merge_students(course: Course, actor: Actor, kept: int, other: int) -> Merge:
    """The kept student gets the other's tasks, works, history and link, and any detail that they lack."""
    actor.require_instructor()
    with act(course, actor, student=kept) as this:
        this.reason = MERGED
        first, second = _two(course, actor, kept, other)
        before = _works(course, kept), _works(course, other)
        offered = ((field, getattr(second.details, field)) for field in BORROWED if not getattr(first.details, field))
        lacking = {field: value for field, value in offered if value}
        if lacking:
            with keeping_deadlines(course, {kept: lacking["group"]} if "group" in lacking else {}):
                change_details(course, kept, replace(first.details, **lacking), Ended.BY_LIST)
        merges.merge(course, kept, other, lacking, _where_others_work_counts(*before))
        outdate_printouts(course, kept)
        done = _("{other} was merged into {kept}.", other=second.title, kept=first.title)
        notes = [done, *_merge_notes(course, kept, other, before)]
        for note in notes:
            add_event(course, actor, kept, note)
    return Merge(person(course, actor, kept), second, notes)


def undo_merge(course: Course, actor: Actor, kept: int, other: int) -> Merge:
    """Each gets back what was theirs. A work that came meanwhile goes to the one whose task it answers."""
    actor.require_instructor()
    with act(course, actor, student=kept) as this:
        this.reason = UNMERGED
        first = person(course, actor, kept)
        if not (second := merges.merged_into(course, kept).get(other)):
            raise InputError(_("Nobody of that name has been merged into {kept}.", kept=first.title))
        fields = merges.unmerge(course, kept, other)
        _give_back_later_works(course, kept, other)
        if borrowed := {
            field: "" for field in fields if getattr(first.details, field) == getattr(second.details, field)
        }:
            change_details(course, kept, replace(first.details, **borrowed), Ended.BY_LIST)
        done = _("The merge of {other} into {kept} was undone.", other=second.title, kept=first.title)
        for number in (kept, other):
            add_event(course, actor, number, done)
            outdate_printouts(course, number)
    return Merge(person(course, actor, kept), second, [done])


def merge_by_names(course: Course, actor: Actor, keep: str, other: str, *, undo: bool) -> Merge:
    kept = find_student(course, actor, keep)
    if not undo:
        return merge_students(course, actor, kept, find_student(course, actor, other))
    merged = merges.merged_into(course, kept)
    return undo_merge(course, actor, kept, finding.find_student(merged, other) if merged else 0)


def confirm_distinct(
    course: Course, actor: Actor, first: int, second: int, *, undo: bool = False
) -> tuple[Person, Person]:
    """Two students with like names are two people, and leave the list of likely doubles."""
    actor.require_instructor()
    with act(course, actor):
        pair = _two(course, actor, first, second)
        if ((min(first, second), max(first, second)) in distinct_pairs(course)) != undo:
            return pair
        set_distinct(course, [(first, second)], distinct=not undo)
        for one, another in (pair, pair[::-1]):
            what = _("Confirmed to be another person than {other}.", other=another.title)
            add_event(course, actor, one.id, _("They are listed as a possible double again.") if undo else what)
    return pair


def _two(course: Course, actor: Actor, first: int, second: int) -> tuple[Person, Person]:
    pair = person(course, actor, first), person(course, actor, second)
    if first == second:
        raise InputError(
            _("Both names lead to {student}. Name two students, by number if need be.", student=pair[0].title)
        )
    for each in (each for each in pair if not each.active):
        raise InputError(finding.was_removed(each))
    return pair


def _works(course: Course, student: int) -> dict[str, Assessment]:
    return {
        each.assignment: each for each in assessments_of(course, ((student, key) for key in issued_assignments(course)))
    }


def _where_others_work_counts(kept: Mapping[str, Assessment], other: Mapping[str, Assessment]) -> list[str]:
    found = []
    for key in kept.keys() & other.keys():
        ours, theirs = kept[key], other[key].facts
        both = replace(ours.facts, tasks=[*theirs.tasks, *ours.facts.tasks], files=[*ours.facts.files, *theirs.files])
        counted = assess(both, ours.rules, ours.now).counted
        found += [key] * bool(counted and counted.file.student != ours.student)
    return found


def _merge_notes(course: Course, kept: int, other: int, before: tuple[Mapping[str, Assessment], ...]) -> list[Text]:
    notes = []
    for key, work in _works(course, kept).items():
        first, second = (or_dash(works[key].mark if key in works else None) for works in before)
        if work.mark is not None:
            notes.append(
                _(
                    "{assignment}: the marks were {first} and {second}, and the mark is now {score}.",
                    assignment=key,
                    first=first,
                    second=second,
                    score=work.mark,
                )
            )
        if manual_marks(course, other, key):
            notes.append(
                _("{assignment}: both had a manual mark. That of the student who is kept stands.", assignment=key)
            )
    return notes


def _give_back_later_works(course: Course, kept: int, other: int) -> None:
    def holds(student: int, identity: Identity) -> bool:
        held = tasks(course, identity.assignment, student).get(student, ())
        return any(task.identity.is_the_task(identity) for task in held)

    def is_the_others(identity: Identity) -> bool:
        return holds(other, identity) and not holds(kept, identity)

    marked = (
        (each.number, each.stored_result and each.stored_result.identity) for each in submissions(course, student=kept)
    )
    merges.move_submissions(course, [number for number, it in marked if it and is_the_others(it)], other)
    merges.move_drawings_and_writeups(course, kept, other, is_the_others)
