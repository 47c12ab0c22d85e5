"""The commands that look after a course's students."""

from typing import Annotated

import typer

from hydrograde.cli.changing import Folder, Undo, opened_course, report, tell
from hydrograde.cli.options import N_, AnyKey, Json, Lang, Roster, StudentName, app
from hydrograde.cli.terminal import ProgressBar, print_json
from variants.messages import InputError, _

student_app = typer.Typer(rich_markup_mode=None, help=N_("Edit, merge, remove or bring back a student."))
app.add_typer(student_app, name="student")

Other = Annotated[str, typer.Argument(metavar="OTHER", help=N_("The other student."))]


@app.command(help=N_("Add a class list to a course, and show what it changes."))
def enrol(
    context: typer.Context,
    roster: Roster,
    course: Folder,
    dry_run: Annotated[bool, typer.Option("--dry-run", help=N_("Only show what would happen."))] = False,
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions import enrol as enrolling
    from hydrograde.actions.catch_up import offers
    from hydrograde.actions.opening import INSTRUCTOR, open_or_imagine
    from hydrograde.cli import student_views, views

    say, class_list = context.obj, enrolling.read_roster(roster)
    with (
        open_or_imagine(course, say)
        if dry_run
        else opened_course(course, say, as_json=as_json, creating=True) as opened
    ):
        done = enrolling.enrol(opened, INSTRUCTOR, class_list, dry_run=dry_run)
        late = offers(opened, INSTRUCTOR, done.students)
    if as_json:
        print_json(forms.enrolment_form(done, late, say))
        views.warn(done.notes, say)
    else:
        student_views.show_enrolment(done, late, course, say, dry_run=dry_run)


@app.command("catch-up", help=N_("Give late joiners the assignments that their groups already have."))
def catch_up(
    context: typer.Context, course: Folder, assignment: AnyKey = None, as_json: Json = False, lang: Lang = None
) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions.catch_up import catch_up as issue_to_late_joiners
    from hydrograde.actions.opening import INSTRUCTOR
    from hydrograde.cli import views

    say = context.obj
    with opened_course(course, say, as_json=as_json) as opened:
        issues = issue_to_late_joiners(opened, INSTRUCTOR, assignment, say, ProgressBar(say))
    for issued in issues:
        views.show_issue_notes(issued, say)
        if not as_json:
            views.show_issue(issued, say)
    if as_json:
        print_json([forms.handout_form(each, say) for issued in issues for each in issued.handouts])
    elif not issues:
        print(say(_("Everyone has the assignments of their group.")))


@app.command(help=N_("List the students, and those who may be on the list twice."))
def students(context: typer.Context, course: Folder, as_json: Json = False, lang: Lang = None) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions.opening import INSTRUCTOR
    from hydrograde.actions.view_students import doubles, list_students
    from hydrograde.cli import student_views, views

    with opened_course(course, context.obj, as_json=as_json) as opened:
        listed = list_students(opened, INSTRUCTOR)
        if as_json:
            print_json(list(map(forms.student_form, listed)))
        else:
            student_views.show_students(listed, context.obj)
            views.show_doubles(
                [list(map(forms.student_form, pair)) for pair in doubles(opened, INSTRUCTOR)], context.obj
            )


@student_app.command(help=N_("Correct a student's details. Their tasks, marks and link stay."))
def edit(
    context: typer.Context,
    student: StudentName,
    course: Folder,
    name: Annotated[str | None, typer.Option(metavar="TEXT", help=N_("Name"))] = None,
    group: Annotated[str | None, typer.Option(metavar="TEXT", help=N_("Group"))] = None,
    record_book: Annotated[str | None, typer.Option(metavar="TEXT", help=N_("Record book"))] = None,
    email: Annotated[str | None, typer.Option(metavar="TEXT", help=N_("E-mail"))] = None,
    lang: Lang = None,
) -> None:
    from hydrograde.actions.edit_student import edit_student
    from hydrograde.actions.find_student import find_student
    from hydrograde.actions.opening import INSTRUCTOR

    typed = {"name": name, "group": group, "record_book": record_book, "email": email}
    if not (details := {field: text for field, text in typed.items() if text is not None}):
        raise InputError(_("Give at least one of --name, --group, --record-book and --email."))
    with opened_course(course, context.obj) as opened:
        edited = edit_student(opened, INSTRUCTOR, find_student(opened, INSTRUCTOR, student), details)
        report(opened, context.obj, _("Saved: {student}.", student=edited.title))


@student_app.command(help=N_("Make one student of two entries. The first keeps the works and the history of both."))
def merge(
    context: typer.Context,
    keep: Annotated[str, typer.Argument(metavar="KEEP", help=N_("The student whose name and number stay."))],
    other: Other,
    course: Folder,
    undo: Undo = False,
    lang: Lang = None,
) -> None:
    from hydrograde.actions.merge_students import merge_by_names
    from hydrograde.actions.opening import INSTRUCTOR

    with opened_course(course, context.obj) as opened:
        tell(context.obj, *merge_by_names(opened, INSTRUCTOR, keep, other, undo=undo).notes)


@student_app.command(help=N_("Say that two students with like names are two people."))
def confirm(
    context: typer.Context, student: StudentName, other: Other, course: Folder, undo: Undo = False, lang: Lang = None
) -> None:
    from hydrograde.actions.find_student import find_student
    from hydrograde.actions.merge_students import confirm_distinct
    from hydrograde.actions.opening import INSTRUCTOR

    with opened_course(course, context.obj) as opened:
        confirm_distinct(
            opened, INSTRUCTOR, *(find_student(opened, INSTRUCTOR, each) for each in (student, other)), undo=undo
        )
        report(
            opened, context.obj, _("They are listed as a possible double again.") if undo else _("They are two people")
        )


@student_app.command(help=N_("Take a student out of the course. Nothing of theirs is deleted."))
def remove(context: typer.Context, student: StudentName, course: Folder, undo: Undo = False, lang: Lang = None) -> None:
    from hydrograde.actions.edit_student import remove_student
    from hydrograde.actions.find_student import find_student
    from hydrograde.actions.opening import INSTRUCTOR

    with opened_course(course, context.obj) as opened:
        number = find_student(opened, INSTRUCTOR, student, removed=undo)
        title = remove_student(opened, INSTRUCTOR, number, undo=undo).title
        back = _("{student} is in the course again, with their link and their work.", student=title)
        gone = _("{student} is removed, and their link is closed. To bring them back, add --undo.", student=title)
        report(opened, context.obj, back if undo else gone)
