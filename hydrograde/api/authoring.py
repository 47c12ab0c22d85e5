"""Reference answers, and an instructor's own tables, catalogues and assignments. None of these needs a course."""

from collections.abc import Mapping
from pathlib import Path

from hydrograde.api import forms
from hydrograde.api.calling import AnyPath, Call, optional_path
from hydrograde.authoring import own_files, solving
from hydrograde.authoring.catalogues import unused_columns
from hydrograde.course.actors import INSTRUCTOR

Catalogues = Mapping[str, AnyPath] | None


def assignments(*, lang: str | None = None) -> list[forms.AssignmentInfo]:
    """The assignments, with their variants."""
    call, found = Call(lang=lang), solving.list_assignments(own_files.loaded_assignments())
    call.show(found)
    return call.answer_each(forms.AssignmentInfo, found)


def solve(
    assignment: str,
    *variants: str,
    changes: Mapping[str, float | str] | None = None,
    out: AnyPath | None = None,
    catalogues: Catalogues = None,
    table: AnyPath | None = None,
    edition: int | None = None,
    lang: str | None = None,
) -> list[forms.Solved]:
    """Reference answers for the variants, or for all printed ones.

    `changes` replace givens or pin choices, `out` is an xlsx file for the table of answers, and `catalogues` are your
    own tables by the names of ours. `table` is your own table of variants. The `edition` is by default the newest.
    """
    call = Call(lang=lang)
    solutions = solving.solve_variants(
        assignment, list(map(str, variants)), changes, sources(call, catalogues, table, edition)
    )
    if out:
        solving.write_answer_table(solutions, Path(out), call.say)
    call.show(solutions, out)
    return call.answer_each(forms.Solved, solutions)


def audit(
    assignment: str | None = None, *, catalogues: Catalogues = None, lang: str | None = None
) -> list[forms.AuditNote]:
    """The printed variants that are troubled, and why."""
    call = Call(lang=lang)
    notes = solving.audit(assignment, sources(call, catalogues))
    call.show(notes)
    return call.answer_each(forms.AuditNote, notes)


def table(assignment: str, *, out: AnyPath, lang: str | None = None) -> Path:
    """Write an assignment's table of variants as xlsx, to edit and issue from."""
    return own_files.write_table(own_files.loaded_assignments(), assignment, Path(out), Call(lang=lang).say)


def catalogue(name: str, *, out: AnyPath, lang: str | None = None) -> Path:
    """Write one of our equipment catalogues as CSV, to make your own from."""
    return own_files.write_catalogue(name, Path(out), Call(lang=lang).say)


def load(path: AnyPath) -> list[str]:
    """Run your own assignment's file, or those of a course, so that every function knows them. Gives their keys."""
    return own_files.load(Path(path))


def import_model(
    model: AnyPath,
    *,
    course: AnyPath,
    key: str = "",
    dry_run: bool = False,
    for_the_class: bool = False,
    lang: str | None = None,
) -> forms.Imported:
    """Make an assignment of your solution in Excel. It is not `saved` if it has no step, or fails a check.

    Students who hold it keep it as it was, unless it is a correction `for_the_class`.
    """
    from hydrograde.authoring.importing import drafts  # Only this call needs the importer.

    call = Call(course, lang)
    with call.open(creating=True, dry_run=dry_run) as opened:
        draft = drafts.read_draft(opened, INSTRUCTOR, Path(model), key)
        faults = [] if dry_run else drafts.faults_of(opened, INSTRUCTOR, draft, call.say)
        saved = bool(draft.model and not faults and not dry_run)
        notes, corrected = drafts.keep(opened, INSTRUCTOR, draft, for_the_class=for_the_class) if saved else ([], [])
        for each in corrected:
            from hydrograde.handing_in.regrade import regrade

            opened.moved += regrade(opened, INSTRUCTOR, each, call.progress).changes
    call.show(outcome := drafts.Outcome(draft, [*draft.doubts, *faults], saved), notes)
    return call.answer(forms.Imported, outcome)


def derive(
    key: str,
    *sources: str,
    course: AnyPath,
    title: str = "",
    guidance: str | None = None,
    lang: str | None = None,
) -> forms.DerivedAssignment:
    """Make an assignment of others. A source is `ASSIGNMENT[:PARTS]`, as the command takes it."""
    from hydrograde.authoring import deriving

    with (call := Call(course, lang)).open(creating=True) as opened:
        recipe = deriving.recipe_for(opened, INSTRUCTOR, key, sources, title, guidance)
        deriving.require_sound(opened, INSTRUCTOR, recipe, call.say)
        ready, *cautions = deriving.keep(opened, INSTRUCTOR, recipe)
        made = deriving.Derived(deriving.derived(opened, INSTRUCTOR, recipe))
    call.tell(ready)
    call.warn(*cautions)
    return call.answer(forms.DerivedAssignment, made)


def verify(file: AnyPath, *, lang: str | None = None) -> dict[str, list[str]]:
    """Check your own assignment's file as our tests check ours. Gives each variant's faults."""
    call = Call(lang=lang)
    call.show(faults := own_files.verify(Path(file), call.say))
    return call.audience.answer(faults)


def sources(
    call: Call, catalogues: Catalogues, table: AnyPath | None = None, edition: int | None = None
) -> solving.Sources:
    own = {name: Path(file) for name, file in (catalogues or {}).items()}
    call.warn(*unused_columns(own))
    return solving.Sources(own, optional_path(table), edition)
