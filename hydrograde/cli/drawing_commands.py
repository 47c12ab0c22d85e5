"""The commands for drawings."""

from typing import Annotated

import typer

from hydrograde.cli.changing import Folder, opened_course, report
from hydrograde.cli.options import N_, AnyKey, Json, Lang, app
from hydrograde.cli.terminal import print_json
from variants.messages import _


@app.command(help=N_("List the drawings, the doubtful first."))
def drawings(
    context: typer.Context, course: Folder, assignment: AnyKey = None, as_json: Json = False, lang: Lang = None
) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions.opening import INSTRUCTOR
    from hydrograde.actions.view_drawings import wall
    from hydrograde.cli import views

    with opened_course(course, context.obj, as_json=as_json) as opened:
        cards = wall(opened, INSTRUCTOR, assignment)
    if as_json:
        print_json([forms.drawing_form(each, context.obj) for each in cards])
    else:
        views.show_drawings(cards, context.obj)


@app.command(help=N_("Accept or refuse a drawing, count only the curves that were found, or undo that."))
def drawing(
    context: typer.Context,
    number: Annotated[
        int, typer.Argument(metavar="N", min=1, max=10**12, help=N_("Its number in the list of drawings."))
    ],
    decision: Annotated[str, typer.Argument(metavar="accept|refuse|keep|undo")],
    course: Folder,
    lang: Lang = None,
) -> None:
    from hydrograde.actions.decide_drawing import decide_drawing
    from hydrograde.actions.opening import INSTRUCTOR

    with opened_course(course, context.obj) as opened:
        score = decide_drawing(opened, INSTRUCTOR, number, decision)
        mark = _("No mark yet") if score is None else _("Score: {score} out of 100", score=score)
        report(opened, context.obj, *(what for _student, what in opened.happened), mark)
