"""The commands that solve, print, issue and mark."""

from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from hydrograde.cli.changing import opened_course
from hydrograde.cli.options import (
    COURSE,
    N_,
    OUT,
    AnyKey,
    Edition,
    Json,
    Key,
    Lang,
    Load,
    Own,
    OwnAssignment,
    OwnTable,
    OwnVariant,
    Roster,
    Variants,
    app,
    parse_pairs,
    sources,
)
from hydrograde.cli.terminal import ProgressBar, print_json
from hydrograde.version import __version__
from templates.language import Language


def _print_version(asked: bool) -> None:
    if asked:
        print(f"hydrograde {__version__}")
        raise typer.Exit


@app.callback(help=N_("Personal hydraulics assignments for a whole class, marked step by step."))
def top(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help=N_("Show the version."))
    ] = False,
    lang: Lang = None,
) -> None:
    """The options are acted on before any command runs."""


@app.command(help=N_("Run a whole round on a sample class."))
def demo(
    context: typer.Context,
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help=N_("The folder to write to."))] = Path(
        "hydrograde-demo"
    ),
    lang: Lang = None,
) -> None:
    from hydrograde.actions.demo import run_demo
    from hydrograde.cli import views

    say: Language = context.obj
    views.show_demo(run_demo(folder, say, ProgressBar(say)), say)


@app.command("list", help=N_("List the assignments."))
def list_assignments(context: typer.Context, load: Load = None, as_json: Json = False, lang: Lang = None) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions import solve as solving
    from hydrograde.cli import views

    assignments = solving.list_assignments()
    if as_json:
        print_json([forms.assignment_form(each, context.obj) for each in assignments])
    else:
        views.show_assignments(assignments, context.obj)


@app.command(help=N_("Give the reference answers."))
def solve(
    context: typer.Context,
    assignment: Key,
    variants: Variants = None,
    changes: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help=N_("Change a given, or pin a choice."))
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE.xlsx", help=N_("Write the table of answers to this file."))
    ] = None,
    own: Own = None,
    load: Load = None,
    table: OwnTable = None,
    edition: Edition = None,
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions import solve as solving
    from hydrograde.cli import views

    solutions = solving.solve_variants(
        assignment, variants or (), parse_pairs("--set", changes or ()), sources(own, table, edition)
    )
    if out:
        solving.write_answer_table(solutions, out, context.obj)
    if as_json:
        print_json([forms.solution_form(each, context.obj) for each in solutions])
    else:
        views.show_solutions(solutions, out, context.obj)


@app.command(help=N_("List the printed variants that are troubled, and why."))
def audit(
    context: typer.Context,
    assignment: AnyKey = None,
    own: Own = None,
    load: Load = None,
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions import solve as solving
    from hydrograde.cli import views

    notes = [forms.audit_form(task, note, context.obj) for task, note in solving.audit(assignment, sources(own))]
    if as_json:
        print_json(notes)
    else:
        views.show_audit(notes, context.obj)


@app.command(help=N_("Print one variant's sheet and workbook, with no course."))
def sheet(
    context: typer.Context,
    assignment: Key,
    variant: Annotated[str, typer.Argument(metavar="VARIANT", help=N_("The variant."))],
    out: Annotated[Path, OUT],
    own: Own = None,
    load: Load = None,
    edition: Edition = None,
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions.print_sheet import print_sheet

    handout = print_sheet(assignment, variant, out, context.obj, sources(own, None, edition))
    if as_json:
        print_json(forms.files_form(handout))
    else:
        print(handout.sheet, handout.workbook, sep="\n")


@app.command(help=N_("Make a course folder, so that its settings can be edited before the first issue."))
def init(
    context: typer.Context,
    course: Annotated[Path, COURSE],
    earlier: Annotated[
        Path | None,
        typer.Option(
            "--from", metavar="OLD", help=N_("Last semester's course, whose settings and own files carry over.")
        ),
    ] = None,
    lang: Lang = None,
) -> None:
    from hydrograde.actions import opening
    from hydrograde.actions.next_semester import start_next_semester
    from hydrograde.cli import views

    if earlier:
        with opening.open_course(earlier, as_it_is=True) as old:
            views.warn(start_next_semester(old, opening.INSTRUCTOR, course), context.obj)
    print(opening.init(course, context.obj))
    views.warn(opening.sharing_notes(course), context.obj)


@app.command(help=N_("Give every student of a roster a sheet and a workbook."))
def issue(
    context: typer.Context,
    assignment: Key,
    roster: Roster,
    course: Annotated[Path, COURSE],
    fresh: Annotated[bool, typer.Option("--fresh", help=N_("Draw new given data for every student."))] = False,
    avoid: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="DIR",
            help=N_("An earlier course: nobody gets the variant they had there, or a fresh task like one of its."),
        ),
    ] = None,
    table: OwnTable = None,
    deadline: Annotated[
        str, typer.Option(metavar="TIME", help=N_("The deadline of those who get a task by this issue."))
    ] = "",
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions import issue as issuing
    from hydrograde.actions.opening import INSTRUCTOR
    from hydrograde.cli import views

    say: Language = context.obj
    order = issuing.read_order(
        course, assignment, roster, table=table, fresh=fresh, avoid=avoid or (), deadline=deadline
    )
    with opened_course(course, say, as_json=as_json, creating=True) as opened:
        issued = issuing.issue(opened, INSTRUCTOR, order, say, ProgressBar(say))
    views.show_issue_notes(issued, say)
    if as_json:
        print_json([forms.handout_form(each, say) for each in issued.handouts])
    else:
        views.show_issue(issued, say)


@app.command(help=N_("Mark returned workbooks, and write the gradebook and the feedback."))
def grade(
    context: typer.Context,
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help=N_("Files, folders or zip archives."))],
    course: Annotated[Path | None, COURSE] = None,
    out: Annotated[Path | None, OUT] = None,
    solutions: Annotated[
        bool, typer.Option("--show-solutions", help=N_("Put the expected values in the feedback."))
    ] = False,
    no_feedback: Annotated[bool, typer.Option("--no-feedback", help=N_("Write no feedback PDFs."))] = False,
    assignment: OwnAssignment = "",
    variant: OwnVariant = "",
    student: Annotated[str, typer.Option(metavar="NAME", help=N_("The student whose files these are."))] = "",
    sent: Annotated[
        str,
        typer.Option(
            metavar="TIME", help=N_("When the new files came. Without it or a time from Moodle, they count as on time.")
        ),
    ] = "",
    watch: Annotated[
        bool, typer.Option("--watch", help=N_("Mark files as they arrive in the folder, until you press Ctrl+C."))
    ] = False,
    load: Load = None,
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions.grade import Batch, Graded, grade_and_write, parse_moment
    from hydrograde.actions.opening import INSTRUCTOR, Course
    from hydrograde.actions.publish import Publisher
    from hydrograde.cli import views
    from hydrograde.cli.watching import keep_marking

    say: Language = context.obj
    batch = Batch(paths, assignment, variant, student, parse_moment(sent) if sent else None)

    def mark(opened: Course | None, files: Batch, publisher: Publisher) -> Graded:
        graded = grade_and_write(opened, INSTRUCTOR, files, publisher)
        if as_json:
            print_json(forms.result_form(each, publisher.say_for(each)) for each in graded.results)
        else:
            views.show_grading(graded.results, publisher, publisher.say)
        views.warn([*graded.notes, *(() if opened else publisher.warnings)], publisher.say)
        return graded

    def in_the_course(work: Callable[[Course | None, Callable[[Batch], Graded]], object]) -> None:
        publisher = Publisher(say, ProgressBar(say), out, not no_feedback, solutions, as_issued=not (course or lang))
        with opened_course(course, say, as_json=as_json, publisher=publisher) if course else nullcontext() as opened:
            work(opened, lambda files: mark(opened, files, publisher))

    if watch:
        keep_marking(batch, out, in_the_course, say)
    else:
        in_the_course(lambda _opened, marking: marking(batch))


@app.command(help=N_("Print worked solutions."))
def key(
    context: typer.Context,
    assignment: Key,
    out: Annotated[Path, OUT],
    variants: Variants = None,
    course: Annotated[Path | None, COURSE] = None,
    load: Load = None,
    edition: Edition = None,
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import api

    say: Language = context.obj
    made = api.key(
        assignment, *variants or (), out=out, course=course, edition=edition, lang=say.code, progress=ProgressBar(say)
    )
    if as_json:
        print_json(list(map(str, made)))
    else:
        print(*made, sep="\n")


@app.command(help=N_("Check your own workbook. It shows no expected value."))
def check(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="FILE", help=N_("The filled-in workbook."))],
    assignment: OwnAssignment = "",
    variant: OwnVariant = "",
    load: Load = None,
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde.actions.check_file import check_file, workbook_language

    result = check_file(file, assignment, variant)
    from hydrograde import json_forms as forms
    from hydrograde.cli import views

    say = context.obj if lang else workbook_language(result, context.obj)
    if as_json:
        print_json(forms.result_form(result, say, for_student=True))
    else:
        views.show_check(result, say)
