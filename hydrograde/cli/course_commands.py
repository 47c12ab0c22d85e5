"""The commands that look after a course's record."""

from pathlib import Path
from typing import Annotated

import typer

from hydrograde.cli.changing import opened_course, report, tell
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
    workbook: Annotated[
        bool,
        typer.Option("--workbook", help=N_("For the workbook alone: the drawing and the defence keep their shares.")),
    ] = False,
    clear: Annotated[bool, typer.Option("--clear", help=N_("Remove the manual mark."))] = False,
    lang: Lang = None,
) -> None:
    from hydrograde.actions import override as overriding
    from hydrograde.actions.find_student import find_student
    from hydrograde.actions.opening import INSTRUCTOR
    from hydrograde.cli import views

    if clear == (score is not None):
        raise InputError(_("Give either --score or --clear."))
    points = None if score is None else overriding.parse_score(score)
    with opened_course(course, context.obj) as opened:
        number = find_student(opened, INSTRUCTOR, student)
        done = overriding.override(
            opened, INSTRUCTOR, number, assignment, score=points, why=why, step=step, workbook=workbook
        )
        doubt = overriding.five_point_meaning(opened, INSTRUCTOR, points, step)
        report(opened, context.obj, _("The mark is now {score}.", score="–" if done.mark is None else done.mark))
    views.warn([*done.notes, *([doubt[0]] if doubt else [])], context.obj)


@app.command(help=N_("Settle all that a work is in review for. One that came after the solutions then counts."))
def accept(
    context: typer.Context, student: StudentName, assignment: Key, course: Annotated[Path, COURSE], lang: Lang = None
) -> None:
    from hydrograde.actions import review
    from hydrograde.actions.find_student import find_student
    from hydrograde.actions.opening import INSTRUCTOR

    with opened_course(course, context.obj) as opened:
        review.accept(opened, INSTRUCTOR, find_student(opened, INSTRUCTOR, student), assignment)
        report(opened, context.obj, *(what for _student, what in opened.happened))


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
    from hydrograde.actions.opening import INSTRUCTOR
    from hydrograde.actions.regrade import regrade as mark_again
    from hydrograde.cli import views

    with opened_course(course, context.obj, as_json=as_json, dry_run=dry_run) as opened:
        progress = ProgressBar(context.obj)
        done = mark_again(opened, INSTRUCTOR, assignment, progress, dry_run=dry_run, accept_changes=accept_changes)
    changes = list(map(forms.change_form, done.changes))
    if as_json:
        print_json(changes)
    else:
        views.show_changes(changes, context.obj, dry_run=dry_run)
    views.warn(done.notes, context.obj)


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


@app.command(help=N_("Bring lost settings back, or a lost or damaged record from its newest backup."))
def recover(context: typer.Context, course: Annotated[Path, COURSE], lang: Lang = None) -> None:
    from hydrograde.actions.opening import INSTRUCTOR
    from hydrograde.actions.recover import replay_journal, restore_what_is_lost

    notes = restore_what_is_lost(course, INSTRUCTOR)
    with opened_course(course, context.obj) as opened:
        tell(context.obj, *notes, replay_journal(opened, INSTRUCTOR))


@app.command(help=N_("Let students see an assignment's expected values, each after their deadline."))
def release(
    context: typer.Context,
    assignment: Key,
    course: Annotated[Path, COURSE],
    now: Annotated[bool, typer.Option("--now", help=N_("Close handing in, and wait for no deadline."))] = False,
    undo: Annotated[bool, typer.Option("--undo", help=N_("Hide them again."))] = False,
    lang: Lang = None,
) -> None:
    from hydrograde.actions.opening import INSTRUCTOR
    from hydrograde.actions.publish import feedback_folder
    from hydrograde.actions.release import release as release_solutions
    from hydrograde.cli import views

    with opened_course(course, context.obj) as opened:
        notes = release_solutions(opened, INSTRUCTOR, assignment, at_once=now, undo=undo)
        done = (what for _student, what in opened.happened)
        report(opened, context.obj, *done, _("Feedback for students: {path}", path=str(feedback_folder(opened))))
    views.warn(notes, context.obj)
