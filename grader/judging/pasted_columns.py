"""Finds the columns of a table that were pasted from another, and not worked."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from solutions.model.method import Method
from solutions.model.steps import Step, Table
from solutions.records.step_results import StepResult, Verdict

Column = Sequence[Step]


def pasted_cells(method: Method, step_results: Mapping[str, StepResult]) -> set[str]:
    """Of equal columns, the best is the original. A table that is one column throughout has none."""
    return {
        cell.key
        for table in dict.fromkeys(method.tables.values())
        for each in _pasted(method, table, step_results)
        for cell in each
    }


def _pasted(method: Method, table: Table, step_results: Mapping[str, StepResult]) -> Iterator[Column]:
    def flaws(column: Column) -> int:
        return sum(step_results[cell.key].verdict in (Verdict.WRONG, Verdict.CARRIED) for cell in column)

    alike: dict[tuple[object, ...], list[Column]] = defaultdict(list)
    for column in zip(*table.rows, strict=True):
        # The first row is the one that a student who pastes may still change.
        values = tuple(step_results[cell.key].entry.value for cell in column[len(column) > 3 :])
        if sum(value is not None for value in values) > 1:
            alike[values].append(column)
    for columns in (each for each in alike.values() if len(each) > 1):
        # Honest columns can agree too, to three digits. Then they are right, or only carry an error from elsewhere.
        if any(_fault_is_here(method, step_results, column) for column in columns):
            whole = len(columns) == len(table.headings)
            yield from columns if whole else filter(flaws, sorted(columns, key=flaws)[1:])


def _fault_is_here(method: Method, step_results: Mapping[str, StepResult], column: Column) -> bool:
    """A wrong cell, or an error carried from a value that its own row repeats, as when one flow heads every column."""

    def is_repeated(key: str) -> bool:
        row = method.rows.get(method.steps[key].row, ()) if key in method.steps else ()
        return sum(step_results[cell.key].entry.value == step_results[key].entry.value for cell in row) > 1

    own = [step_results[cell.key] for cell in column]
    return any(
        step_result.verdict is Verdict.WRONG or any(map(is_repeated, step_result.origins)) for step_result in own
    )
