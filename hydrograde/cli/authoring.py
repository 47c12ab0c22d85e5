"""The commands for reference answers, and for an instructor's own tables, catalogues and assignments."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import hydrograde
from hydrograde.cli.options import N_, AnyKey, Edition, Folder, Key, Own, OwnTable, Variants, command, parse_pairs
from hydrograde.cli.terminal import print_columns, show_table
from templates.language import Language
from variants.messages import Text, _

if TYPE_CHECKING:
    from hydrograde.authoring.importing.drafts import Outcome
    from hydrograde.authoring.solving import Trouble
    from solutions.model.assignment import Assignment
    from solutions.model.solver import Solution


def show_assignments(assignments: "Sequence[Assignment]", say: Language) -> None:
    rows = [(each.key, each.title, each.variant_list()) for each in assignments]
    show_table(say, (_("Assignment"), _("Title"), _("Variants")), rows)


@command(N_("List the assignments."), show_assignments, load=True, json=True, name="list")
def list_assignments() -> None:
    hydrograde.assignments()


def show_solutions(solutions: "Sequence[Solution]", out: Path | None, say: Language) -> None:
    from generator.feedback.verdicts import step_name, value_text
    from generator.formulas.notation import plain

    if out:
        print(say(_("Table of answers: {path}", path=str(out))))
        return
    for solution in solutions:
        task, method = solution.task, solution.task.method
        rows = [
            (key, plain(say(each.label)), each.written(task.given[key], say), each.unit.label)
            for key, each in method.givens.items()
        ]
        for key, value in solution.answers().items():
            step = method.steps[key]
            rows.append((key, plain(step_name(method, step, say)), value_text(step, value, say), step.unit.label))
        title = f"{task.assignment.key}, " + say(_("variant {variant}", variant=task.variant))
        print_columns(title, [list(map(say, row)) for row in ((_("Key"), _("Quantity"), _("Value"), _("Unit")), *rows)])
        for note in solution.notes():
            print(plain(say(note)))


@command(N_("Give the reference answers."), show_solutions, load=True, json=True)
def solve(
    assignment: Key,
    variants: Variants = None,
    changes: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help=N_("Change a given, or pin a choice."))
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE.xlsx", help=N_("Write the table of answers to this file."))
    ] = None,
    own: Own = None,
    table: OwnTable = None,
    edition: Edition = None,
) -> None:
    given = parse_pairs("--set", changes or ())
    hydrograde.solve(
        assignment,
        *variants or (),
        changes=given,
        out=out,
        catalogues=parse_pairs("--catalogue", own or ()),
        table=table,
        edition=edition,
    )


def show_audit(notes: "Sequence[Trouble]", say: Language) -> None:
    from generator.formulas.notation import plain

    if notes:
        show_table(
            say,
            (_("Assignment"), _("Variant"), _("Notes")),
            [(task.assignment.key, task.variant, plain(say(note))) for task, note in notes],
        )
    else:
        print(say(_("No variant is troubled.")))


@command(N_("List the printed variants that are troubled, and why."), show_audit, load=True, json=True)
def audit(assignment: AnyKey = None, own: Own = None) -> None:
    hydrograde.audit(assignment, catalogues=parse_pairs("--catalogue", own or ()))


@command(N_("Write an assignment's table of variants, to edit and issue from."), load=True)
def table(
    assignment: Key, out: Annotated[Path, typer.Option(metavar="FILE.xlsx", help=N_("The file to write."))]
) -> None:
    print(hydrograde.table(assignment, out=out))


@command(N_("Write one of our equipment catalogues as CSV, to make your own from."))
def catalogue(
    name: Annotated[str, typer.Argument(metavar="NAME", help=N_("The catalogue, such as fans."))],
    out: Annotated[Path, typer.Option(metavar="FILE.csv", help=N_("The file to write."))],
) -> None:
    print(hydrograde.catalogue(name, out=out))


def show_import(outcome: "Outcome", notes: Sequence[Text], say: Language) -> None:
    headings = (_("Cell"), _("Symbol"), _("Unit"))
    for title, lines in ((_("Given data"), [*outcome.givens, *outcome.constants]), (_("Steps"), outcome.steps)):
        show_table(say, (title, *headings), [(each.label, each.cell, each.symbol, each.unit) for each in lines])
    for cell, text in outcome.doubts:
        print(cell, say(text), sep=": ")
    if outcome.assignment:
        print(say(_("Its key is {key}. Variants: {count}.", key=outcome.assignment, count=len(outcome.variants))))
    print(*map(say, notes or [_("Nothing was saved.")]), sep="\n")


@command(N_("Make an assignment of your own solution in Excel."), show_import, json=True, name="import")
def import_model(
    model: Annotated[Path, typer.Argument(metavar="MODEL", help=N_("The workbook: xlsx, xlsm or ods."))],
    course: Folder,
    key: Annotated[
        str, typer.Option("--key", metavar="KEY", help=N_("Its name in commands. By default, the file's."))
    ] = "",
    dry_run: Annotated[bool, typer.Option("--dry-run", help=N_("Show what is understood, and save nothing."))] = False,
    for_the_class: Annotated[
        bool, typer.Option("--for-the-class", help=N_("Correct it for the students who already hold it, too."))
    ] = False,
) -> None:
    done = hydrograde.import_model(model, course=course, key=key, dry_run=dry_run, for_the_class=for_the_class)
    if not done["saved"] and not dry_run:
        raise typer.Exit(2)


@command(N_("Make an assignment of sections or steps of others."), json=True)
def derive(
    key: Annotated[str, typer.Argument(metavar="KEY", help=N_("The new assignment's name in commands."))],
    sources: Annotated[
        list[str],
        typer.Option(
            "--from",
            metavar="ASSIGNMENT[:PARTS]",
            help=N_("An assignment, with the numbers of its sections or the keys of its steps. Repeat it to bundle."),
        ),
    ],
    course: Folder,
    more: Annotated[list[str] | None, typer.Argument(hidden=True, metavar="")] = None,
    title: Annotated[str, typer.Option(metavar="TEXT", help=N_("Its title."))] = "",
    guidance: Annotated[
        str | None, typer.Option(metavar="formulas|steps|answers", help=N_("How much its students are shown."))
    ] = None,
) -> None:
    hydrograde.derive(key, *sources, *more or (), course=course, title=title, guidance=guidance)


def show_faults(faults: Mapping[str, Sequence[str]], say: Language) -> None:
    for variant, texts in faults.items():
        for text in texts:
            print(say(_("variant {variant}", variant=variant)), text, sep=": ")
    faulty = sum(map(bool, faults.values()))
    print(say(_("Variants checked: {count}. With faults: {faulty}.", count=len(faults), faulty=faulty)))


@command(N_("Check your own assignment's file, as our tests check ours."), show_faults, json=True)
def verify(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help=N_("The assignment's file: Python, or an imported one in a course."))
    ],
) -> None:
    if any(hydrograde.verify(file).values()):
        raise typer.Exit(2)
