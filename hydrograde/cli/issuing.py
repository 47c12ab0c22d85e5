"""The commands that give tasks, and print sheets and keys."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import hydrograde
from hydrograde.cli.options import (
    COURSE,
    N_,
    OUT,
    AnyKey,
    Edition,
    Folder,
    Key,
    Own,
    OwnTable,
    Roster,
    StudentName,
    Variants,
    command,
    parse_pairs,
)
from hydrograde.cli.terminal import show_lines, show_table
from templates.language import Language
from variants.messages import _

if TYPE_CHECKING:
    from hydrograde.issuing.issue import Issue


def show_issues(issues: "Sequence[Issue]", say: Language) -> None:
    for issued in issues:
        tasks = [each.identity for each in issued.handouts]
        rows = [(each.student.name, each.student.group, each.variant) for each in tasks]
        show_table(say, (_("Student"), _("Group"), _("Variant")), rows)
        print(say(_("Sheets and workbooks: {path}", path=str(issued.handouts[0].sheet.parent))))
        for path in issued.to_print:
            print(say(_("All sheets in one file, to print: {path}", path=str(path))))
    if not issues:
        print(say(_("Everyone has the assignments of their group.")))


@command(N_("Print one variant's sheet and workbook, with no course."), show_lines, load=True, json=True)
def sheet(
    assignment: Key,
    variant: Annotated[str, typer.Argument(metavar="VARIANT", help=N_("The variant."))],
    out: Annotated[Path, OUT],
    own: Own = None,
    edition: Edition = None,
) -> None:
    hydrograde.sheet(assignment, variant, out=out, catalogues=parse_pairs("--catalogue", own or ()), edition=edition)


@command(N_("Give every student of a roster a sheet and a workbook."), show_issues, json=True)
def issue(
    assignment: Key,
    roster: Roster,
    course: Folder,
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
    opens: Annotated[str, typer.Option(metavar="TIME", help=N_("For a class test: hide the tasks until then."))] = "",
    closes: Annotated[str, typer.Option(metavar="TIME", help=N_("For a class test: take no work after that."))] = "",
    guidance: Annotated[
        str, typer.Option(metavar="formulas|steps|answers", help=N_("How much its students are shown."))
    ] = "",
    short: Annotated[bool, typer.Option("--short", help=N_("Print one guide, and a slip for each student."))] = False,
) -> None:
    hydrograde.issue(
        assignment,
        roster,
        course=course,
        fresh=fresh,
        avoid=avoid or (),
        table=table,
        deadline=deadline,
        opens=opens,
        closes=closes,
        guidance=guidance,
        printing="short" * short,
    )


@command(
    N_("Give late joiners the assignments that their groups already have."), show_issues, json=True, name="catch-up"
)
def catch_up(course: Folder, assignment: AnyKey = None) -> None:
    hydrograde.catch_up(course=course, assignment=assignment)


@command(
    N_("Give a student the same problem with fresh data. The earlier task and its works are kept."),
    show_issues,
    json=True,
)
def reissue(student: StudentName, assignment: Key, course: Folder) -> None:
    hydrograde.reissue(student, assignment, course=course)


@command(N_("Print worked solutions."), show_lines, load=True, json=True)
def key(
    assignment: Key,
    out: Annotated[Path, OUT],
    variants: Variants = None,
    course: Annotated[Path | None, COURSE] = None,
    edition: Edition = None,
) -> None:
    hydrograde.key(assignment, *variants or (), out=out, course=course, edition=edition)
