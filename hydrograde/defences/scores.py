"""The instructor records how a defence went."""

from hydrograde.course.actors import Actor
from hydrograde.defences.tickets import Basis
from hydrograde.review.deciding import deciding
from hydrograde.store.record.course import Course
from hydrograde.store.tables.defences import add_defence, take_back_defence
from hydrograde.store.tables.history import add_event
from hydrograde.store.works import assessment
from hydrograde.works.one_work import task_of_student
from variants.messages import InputError, _


def defended(course: Course, actor: Actor, student: int, key: str, score: float | None, seen: int = 0) -> float | None:
    """A `score` of None takes the latest result back. `seen` is the ticket that was asked. Gives the student's mark."""
    basis = Basis(course, task_of_student(course, actor, student, key))
    if score is not None and not 0 <= score <= 100:
        raise InputError(_("The score of a defence is a number from 0 to 100."))
    ticket = basis.drawn() if score is not None else None
    with deciding(course, actor, student, key) as work:
        if score is None or ticket is None:
            if (before := work.defence) is None:
                raise InputError(_("No defence is on record for this work."))
            take_back_defence(course, student, key)
            what = _("The defence's result, {score}, was taken back.", score=before)
        elif basis.ticket != ticket or seen not in (0, ticket.number):
            raise InputError(_("That ticket has been used meanwhile, so nothing was saved. Look at the work again."))
        else:
            add_defence(course, student, key, ticket.number, score)
            what = _("Defence: {score} out of 100.", score=score)
        add_event(course, actor, student, what, key)
    return assessment(course, student, key).mark
