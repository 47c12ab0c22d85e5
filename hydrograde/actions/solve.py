"""Reference answers and audits."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from grader.parsing.cells import Unreadable, read_number, read_option
from grader.spreadsheets import Cell
from hydrograde.custom.variants import with_table
from hydrograde.runtime.files import write_table
from solutions.assignments import find_assignment, known_keys
from solutions.model.assignment import Assignment, Task
from solutions.model.solver import Solution, solve
from solutions.model.values import Value, Words
from solutions.records.identity import Identity
from templates.language import LANGUAGES, Language
from variants.loading import Loader, load_table
from variants.messages import InputError, Text, _


def in_every_language(words: Words) -> list[str]:
    return [Language(code)(words) for code in LANGUAGES]


def task_of(identity: Identity) -> Task:
    return identity.task(find_assignment(identity.assignment))


def solve_variants(
    key: str,
    variants: Sequence[str] = (),
    changes: Mapping[str, Value] | None = None,
    load: Loader = load_table,
    table: Path | None = None,
) -> list[Solution]:
    """The named variants, or all printed ones. A change may be typed text, with a decimal comma or a unit."""
    assignment = with_table(find_assignment(key), table, load) if table else find_assignment(key)
    return [solve(_changed(assignment, variant, changes or {}, load)) for variant in variants or assignment.variants]


def write_answer_table(solutions: Sequence[Solution], path: Path, say: Language) -> None:
    from generator.answer_table import answer_table  # Marking imports this module, and needs no workbook library.

    write_table(path, answer_table(solutions, say))


def audit(key: str | None = None, load: Loader = load_table) -> list[tuple[Task, Text]]:
    """Every note on every printed variant."""
    solutions = (solution for each in ([key] if key else known_keys()) for solution in solve_variants(each, load=load))
    return [(solution.task, note) for solution in solutions for note in solution.notes()]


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


def parse_pairs(option: str, settings: Sequence[str]) -> dict[str, str]:
    changes = {}
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals:
            raise InputError(_("{option} takes KEY=VALUE, but got “{setting}”.", option=option, setting=setting))
        changes[key.strip()] = value.strip()
    return changes
