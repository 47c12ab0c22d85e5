"""The commands for drawings."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

import hydrograde
from hydrograde.cli.options import N_, AnyKey, Folder, command
from hydrograde.cli.terminal import show_table
from templates.language import Language
from variants.messages import _

if TYPE_CHECKING:
    from hydrograde.drawing.wall import Card


def show_drawings(cards: "Sequence[Card]", say: Language) -> None:
    from generator.feedback.drawn_charts import DECISION_WORDS

    rows = []
    for card in cards:
        drawing, sketch = card.drawing, card.drawing.sketch
        state = DECISION_WORDS[sketch.decision] if sketch.decision else _("needs review") if card.doubtful else ""
        found = sketch.problem or _(
            "Curves found: {count} of {total}.", count=len(sketch.found), total=len(sketch.curves)
        )
        rows.append((drawing.number, drawing.identity.student.name, drawing.assignment, found, state))
    show_table(say, ("№", _("Student"), _("Assignment"), _("Notes"), _("Status")), rows)


@command(N_("List the drawings, the doubtful first."), show_drawings, json=True)
def drawings(course: Folder, assignment: AnyKey = None) -> None:
    hydrograde.drawings(assignment, course=course)


@command(N_("Accept or refuse a drawing, count only the curves that were found, or undo that."))
def drawing(
    number: Annotated[
        int, typer.Argument(metavar="N", min=1, max=10**12, help=N_("Its number in the list of drawings."))
    ],
    decision: Annotated[str, typer.Argument(metavar="accept|refuse|keep|undo")],
    course: Folder,
) -> None:
    hydrograde.decide_drawing(number, decision, course=course)
