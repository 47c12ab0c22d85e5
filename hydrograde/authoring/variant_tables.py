"""An instructor's own table of variants, in place of the manual's."""

from dataclasses import replace
from pathlib import Path

from grader.reading.tabular import Row
from hydrograde.authoring.table_reader import read_table
from hydrograde.runtime.files import legal_name, naming, write_table
from solutions.model.assignment import Assignment, Givens
from solutions.model.solver import solve
from solutions.model.steps import Given
from solutions.model.units import UNITS
from templates.language import Language
from variants.allocation import whole_number
from variants.loading import DataSet, Loader, load_table
from variants.messages import InputError, Text, _, each_of


def export_table(assignment: Assignment, path: Path, say: Language) -> None:
    from generator.tables import variant_table  # Reading a table needs no workbook library.

    givens = [each for each in _givens(assignment) if each.default is None]
    write_table(path, variant_table(givens, _as_dataset(assignment, givens), say))


def with_table(assignment: Assignment, path: Path, load: Loader = load_table) -> Assignment:
    """The assignment with the file's variants. Every row is solved first, and each bad one is named with its cause.

    A column may be added for a constant, by its key.
    """
    givens = _givens(assignment)
    ours = _as_dataset(assignment, givens)
    # Lines of one assignment may differ in their givens, so what a row lacks shows only when it is solved.
    optional = [each.key for each in givens if not all(each.key in row for row in assignment.variants.values())]
    variants: dict[str, Givens] = {}

    def add(line: Row) -> None:
        typed, *values = table.values(line)
        variant = whole_number(str(typed))
        row = {each.key: value for each, value in zip(givens, values, strict=True) if isinstance(value, float)}
        fault, variants[variant] = _fault(assignment, variant, row, variants, load), row
        if fault:
            raise InputError(_("Row {row}: {cause}", row=line.number, cause=fault))

    with naming(path):
        if (table := read_table(path, ours, optional)).unknown:  # A misspelt constant would keep its usual value.
            raise InputError(
                _(
                    "These columns are not known: {columns}. Correct their headings, or put # before them to have them "
                    "left out. The known ones: {valid}.",
                    columns=table.unknown,
                    valid=tuple(ours.units),
                )
            )
        each_of(add, table.rows)
    return replace(assignment.whole, load_variants=lambda: variants, examples={}).guided(assignment.guidance)


def _fault(assignment: Assignment, variant: str, row: Givens, earlier: dict[str, Givens], load: Loader) -> Text | None:
    if variant in earlier:
        return _("variant {variant} stands twice.", variant=variant)
    if legal_name(variant) != variant or len(variant) > 20:
        return _("“{variant}” cannot name a variant. Use up to 20 letters and digits.", variant=variant)
    try:
        solve(replace(assignment, load_variants=lambda: {variant: row}, examples={}).task(variant, load=load))
    except InputError as error:
        return error.text
    except LookupError:
        return _("no scheme has this number.")
    return None


def _givens(assignment: Assignment) -> list[Given]:
    givens = {key: each for method in assignment.methods for key, each in method.givens.items()}
    return [each for each in givens.values() if not each.stated]


def _as_dataset(assignment: Assignment, givens: list[Given]) -> DataSet:
    header = ("variant", *(f"{each.key} [{each.unit.key * (each.unit.key in UNITS)}]" for each in givens))
    rows = (
        (variant, *(float(value) if (value := row.get(each.key, each.default)) is not None else "" for each in givens))
        for variant, row in assignment.variants.items()
    )
    return DataSet(header, tuple(rows))
