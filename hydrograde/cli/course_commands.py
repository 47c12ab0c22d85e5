"""The commands that look after a course's record."""

from pathlib import Path
from typing import Annotated

import typer

from hydrograde.cli.options import COURSE, N_, AnyKey, Json, Key, Lang, StudentName, app
from hydrograde.cli.terminal import ProgressBar, print_json
from variants.messages import InputError, _


@app.command(help=N_("Set a mark by hand. It survives every regrade."))
def override(
    context: typer.Context,
    student: StudentName,
    assignment: Key,
    course: Annotated[Path, COURSE],
    why: Annotated[str, typer.Option(metavar="TEXT", help=N_("The reason, which the student sees."))],
    score: Annotated[
        str | None, typer.Option(metavar="N", help=N_("From 0 to 100; with --step, per cent of that step's points."))
    ] = None,
    step: Annotated[str, typer.Option(metavar="KEY", help=N_("One step, or one row of a table."))] = "",
    clear: Annotated[bool, typer.Option("--clear", help=N_("Remove the manual mark."))] = False,
    lang: Lang = None,
) -> None:
    from hydrograde import api
    from hydrograde.actions.review import parse_score

    if clear == (score is not None):
        raise InputError(_("Give either --score or --clear."))
    number = None if score is None else parse_score(score)
    mark = api.override(student, assignment, score=number, why=why, course=course, step=step, lang=context.obj.code)
    print(context.obj(_("The mark is now {score}.", score="–" if mark is None else mark)))


@app.command(help=N_("Take a student's work off the review queue, with its mark as it is."))
def accept(
    context: typer.Context, student: StudentName, assignment: Key, course: Annotated[Path, COURSE], lang: Lang = None
) -> None:
    from hydrograde import api

    api.accept(student, assignment, course=course)
    print(context.obj(_("The mark stands.")))


@app.command(help=N_("Mark the stored submissions again, under the present settings."))
def regrade(
    context: typer.Context,
    course: Annotated[Path, COURSE],
    assignment: AnyKey = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help=N_("Only show whose marks would change."))] = False,
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import api
    from hydrograde.cli import views

    changes = api.regrade(
        course=course, assignment=assignment, dry_run=dry_run, lang=context.obj.code, progress=ProgressBar(context.obj)
    )
    if as_json:
        print_json(changes)
    else:
        views.show_changes(changes, context.obj, dry_run=dry_run)


@app.command(help=N_("Show who has not submitted, and what awaits review."))
def status(
    context: typer.Context,
    course: Annotated[Path, COURSE],
    assignment: AnyKey = None,
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import api
    from hydrograde.cli import views

    state = api.status(course=course, assignment=assignment, lang=context.obj.code)
    if as_json:
        print_json(state)
    else:
        views.show_status(state, context.obj)


@app.command(help=N_("Let students see an assignment's expected values."))
def release(
    context: typer.Context,
    assignment: Key,
    course: Annotated[Path, COURSE],
    undo: Annotated[bool, typer.Option("--undo", help=N_("Hide them again."))] = False,
    lang: Lang = None,
) -> None:
    from hydrograde import api

    folder = api.release(assignment, course=course, undo=undo, lang=context.obj.code, progress=ProgressBar(context.obj))
    print(context.obj(_("Feedback for students: {path}", path=str(folder))))
