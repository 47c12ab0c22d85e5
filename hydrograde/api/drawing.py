"""Students' drawings, and the instructor's decisions on them."""

from hydrograde.api import forms
from hydrograde.api.calling import AnyPath, Call
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.drawing import wall
from variants.messages import _


def drawings(assignment: str | None = None, *, course: AnyPath, lang: str | None = None) -> list[forms.ListedDrawing]:
    """The drawings that have come, the doubtful first."""
    with (call := Call(course, lang)).open() as opened:
        cards = wall.wall(opened, INSTRUCTOR, assignment, slice(None))
    call.show(cards)
    return call.answer_each(forms.ListedDrawing, cards)


def decide_drawing(number: int, decision: str, *, course: AnyPath) -> float | None:
    """The decision is `accept`, `refuse`, `keep` (only the curves that were found) or `undo`. Gives the mark."""
    with (call := Call(course)).open() as opened:
        mark = wall.decide_drawing(opened, INSTRUCTOR, number, decision)
        call.report(*call.happened, _("No mark yet") if mark is None else _("Score: {score} out of 100", score=mark))
    return mark
