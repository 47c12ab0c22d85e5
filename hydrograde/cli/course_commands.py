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
    step: Annotated[
        str,
        typer.Option(metavar="KEY", help=N_("One step, or one row of a table: its number on the sheet, or its key.")),
    ] = "",
    clear: Annotated[bool, typer.Option("--clear", help=N_("Remove the manual mark."))] = False,
    lang: Lang = None,
) -> None:
    from hydrograde.actions import override as overriding
    from hydrograde.actions.find_student import find_student
    from hydrograde.actions.opening import INSTRUCTOR, open_course
    from hydrograde.actions.publish import Publisher
    from hydrograde.cli import views

    if clear == (score is not None):
        raise InputError(_("Give either --score or --clear."))
    points, publisher = None if score is None else overriding.parse_score(score), Publisher(context.obj)
    with open_course(course) as opened:
        number = find_student(opened, INSTRUCTOR, student)
        done = overriding.override(opened, INSTRUCTOR, number, assignment, publisher, score=points, why=why, step=step)
        doubt = overriding.five_point_meaning(opened, INSTRUCTOR, points, step)
    print(context.obj(_("The mark is now {score}.", score="–" if done.mark is None else done.mark)))
    views.warn([*done.notes, *([doubt[0]] if doubt else []), *publisher.warnings], context.obj)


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
    accept_changes: Annotated[
        bool, typer.Option("--accept-changes", help=N_("Mark by your own assignment's file as it is now."))
    ] = False,
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions.opening import INSTRUCTOR, open_course
    from hydrograde.actions.publish import Publisher
    from hydrograde.actions.regrade import regrade as mark_again
    from hydrograde.cli import views

    publisher = Publisher(context.obj, ProgressBar(context.obj))
    with open_course(course, as_it_is=True) as opened:
        changed = mark_again(
            opened,
            INSTRUCTOR,
            assignment,
            publisher,
            publisher.progress,
            dry_run=dry_run,
            accept_changes=accept_changes,
        )
    changes = [forms.change_form(*each) for each in changed]
    if as_json:
        print_json(changes)
    else:
        views.show_changes(changes, context.obj, dry_run=dry_run)
    views.warn(publisher.warnings, context.obj)


@app.command(help=N_("Show who has not submitted, and what awaits review."))
def status(
    context: typer.Context,
    course: Annotated[Path, COURSE],
    assignment: AnyKey = None,
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import api
    from hydrograde.actions.opening import conflict_notes
    from hydrograde.cli import views

    state = api.status(course=course, assignment=assignment, lang=context.obj.code)
    views.warn(conflict_notes(course), context.obj)
    if as_json:
        print_json(state)
    else:
        views.show_status(state, context.obj)


@app.command(help=N_("Bring a lost or damaged record back from its newest backup."))
def recover(context: typer.Context, course: Annotated[Path, COURSE], lang: Lang = None) -> None:
    from hydrograde.actions.opening import INSTRUCTOR
    from hydrograde.actions.publish import Publisher
    from hydrograde.actions.recover import recover as recover_course
    from hydrograde.cli import views

    publisher = Publisher(context.obj, ProgressBar(context.obj))
    print(*map(context.obj, recover_course(course, INSTRUCTOR, publisher)), sep="\n")
    views.warn(publisher.warnings, context.obj)


@app.command(help=N_("Let students see an assignment's expected values."))
def release(
    context: typer.Context,
    assignment: Key,
    course: Annotated[Path, COURSE],
    undo: Annotated[bool, typer.Option("--undo", help=N_("Hide them again."))] = False,
    lang: Lang = None,
) -> None:
    from hydrograde.actions.opening import INSTRUCTOR, open_course
    from hydrograde.actions.publish import Publisher
    from hydrograde.actions.release import release as release_solutions
    from hydrograde.cli import views

    publisher = Publisher(context.obj, ProgressBar(context.obj))
    with open_course(course) as opened:
        notes = release_solutions(opened, INSTRUCTOR, assignment, publisher, undo=undo)
    print(context.obj(_("Feedback for students: {path}", path=str(publisher.feedback_folder))))
    views.warn([*notes, *publisher.warnings], context.obj)
