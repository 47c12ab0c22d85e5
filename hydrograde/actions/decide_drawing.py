"""The instructor accepts or refuses a drawing, or lets the machine's verdicts stand."""

from hydrograde.actions.deciding import deciding
from hydrograde.actions.view_drawings import seen_drawing
from hydrograde.course.actors import Actor
from hydrograde.store.course import Course
from hydrograde.store.drawings import save_decision
from hydrograde.store.events import add_event
from hydrograde.store.works import assessment
from solutions.records.sketches import Decision
from variants.messages import InputError, _

CHOICES: dict[str, Decision | None] = {
    "accept": Decision.ACCEPTED,
    "keep": Decision.KEPT,
    "refuse": Decision.REFUSED,
    "undo": None,
}


def decide_drawing(course: Course, actor: Actor, number: int, choice: str) -> float | None:
    """Gives the student's mark."""
    actor.require_staff()
    if choice not in CHOICES:
        raise InputError(_("A drawing's decision is one of {values}.", values=tuple(CHOICES)))
    drawing, decision = seen_drawing(course, actor, number), CHOICES[choice]
    student, key = drawing.student, drawing.assignment
    with deciding(course, actor, student, key) as work:
        same = [each for each in work.facts.drawings if each.content == drawing.content]
        if all(each.sketch.decision is decision for each in same):
            return work.mark
        save_decision(course, (each.number for each in same), decision)
        what = {
            Decision.ACCEPTED: _("Drawing № {number} was accepted.", number=number),
            Decision.KEPT: _("Drawing № {number} was looked at, and its verdicts stand.", number=number),
            Decision.REFUSED: _("Drawing № {number} was refused.", number=number),
            None: _("The decision on drawing № {number} was taken back.", number=number),
        }[decision]
        add_event(course, actor, student, what, key)
    return assessment(course, student, key).mark
