"""Reference answers and audits. They need no course."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from grader.reading.parsing.cells import Unreadable, read_number, read_option
from grader.reading.spreadsheets import Cell
from hydrograde.authoring.catalogues import loader
from hydrograde.authoring.variant_tables import with_table
from hydrograde.runtime.files import write_table
from hydrograde.store.record.assignment_files import loaded_assignments
from solutions.assignments import Assignments
from solutions.model.assignment import Assignment, Task
from solutions.model.solver import Solution, solve
from solutions.model.values import Value
from templates.language import Language, in_every_language
from variants.loading import Loader
from variants.messages import Text


@dataclass(frozen=True)
class Sources:
    """Where tasks come from: the instructor's own catalogues by the names of ours, their own table, and an edition."""

    catalogues: Mapping[str, Path] = field(default_factory=dict)
    table: Path | None = None
    edition: int | None = None

    @cached_property
    def load(self) -> Loader:
        return loader(self.catalogues)

    def assignment(self, key: str) -> Assignment:
        assignment = loaded_assignments().find(key).in_edition(self.edition)
        return with_table(assignment, self.table, self.load) if self.table else assignment


OURS = Sources()


def list_assignments(known: Assignments) -> list[Assignment]:
    return list(map(known.find, known.keys))


def solve_variants(
    key: str,
    variants: Sequence[str] = (),
    changes: Mapping[str, Value] | None = None,
    sources: Sources = OURS,
) -> list[Solution]:
    """The named variants, or all printed ones. A change may be typed text, with a decimal comma or a unit."""
    assignment, load = sources.assignment(key), sources.load
    return [solve(_changed(assignment, variant, changes or {}, load)) for variant in variants or assignment.variants]


def write_answer_table(solutions: Sequence[Solution], path: Path, say: Language) -> None:
    from generator.tables import answer_table  # Most runs need no workbook library.

    write_table(path, answer_table(solutions, say))


class Trouble(NamedTuple):
    task: Task
    note: Text


def audit(key: str | None = None, sources: Sources = OURS) -> list[Trouble]:
    """Every note on every printed variant."""
    solutions = (
        solution
        for each in ([key] if key else loaded_assignments().keys)
        for solution in solve_variants(each, sources=sources)
    )
    return [Trouble(solution.task, note) for solution in solutions for note in solution.notes()]


def _changed(assignment: Assignment, variant: str, changes: Mapping[str, Value], load: Loader) -> Task:
    task = assignment.task(variant, load=load)
    if not changes:
        return task
    # A choice's options may depend on the givens, so those change first.
    given = {key: _value(task, key, value) for key, value in changes.items() if key in task.method.givens}
    task = assignment.task(variant, given, load)
    return assignment.task(variant, {key: _value(task, key, value) for key, value in changes.items()}, load)


def _value(task: Task, key: str, value: Value) -> Value:
    """What a typed value means. One that means nothing is passed on, for the task to say what is valid."""
    step = task.method.steps.get(key)
    quantity = step or task.method.givens.get(key)
    if quantity is None or not isinstance(value, str):
        return value
    try:
        if step and step.is_text:
            names = Solution(task).spellings(step, in_every_language)
            return read_option(Cell(value, "text"), names) or value
        number = read_number(Cell(value, "text"), quantity.unit)
    except Unreadable:
        return value
    return value if number is None else number
