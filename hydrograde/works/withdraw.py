"""The instructor takes an assignment back, from the class or from one student."""

from hydrograde.course.actors import Actor
from hydrograde.store.record.course import Course
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.printouts import outdate_all_printouts, outdate_printouts
from hydrograde.store.tables.tasks import Withdrawn, set_withdrawn, tasks
from hydrograde.store.transaction import act
from hydrograde.store.visible_students import person
from variants.messages import InputError, _


def withdraw(course: Course, actor: Actor, key: str, *, student: int | None = None, undo: bool = False) -> int:
    """The assignment leaves students' pages, lists and exports.

    Works and marks are kept, for `undo`. Gives how many it was for.
    """
    actor.require_instructor()
    kind = Withdrawn.FROM_ONE if student else Withdrawn.FROM_ALL
    with act(course, actor, student=student):
        held = tasks(course, key, person(course, actor, student).id if student else None)
        before = ((kind, Withdrawn.FROM_ALL) if student else (kind,)) if undo else (Withdrawn.NO,)
        if not (numbers := [number for number, history in held.items() if history[-1].withdrawn in before]):
            absent = _("{assignment} has not been withdrawn, or has been issued again since.", assignment=key)
            raise InputError(absent if undo else _("There is no task of {assignment} to withdraw.", assignment=key))
        for number in numbers:
            set_withdrawn(course, key, number, Withdrawn.NO if undo else kind)
        if student:
            outdate_printouts(course, student, key)
        else:
            outdate_all_printouts(course, key)
        add_event(
            course,
            actor,
            student,
            _("The assignment was given back.") if undo else _("The assignment was withdrawn."),
            key,
        )
    return len(numbers)
