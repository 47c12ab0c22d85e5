"""Turns answer cells into entries: a value, nothing, or the reason why the cell is no value."""

import re
from collections.abc import Callable, Mapping, Sequence

from grader.reading.locating import Spot
from grader.reading.parsing.cells import DATE, Unreadable, other_reading, read_number, read_option, shown
from grader.reading.parsing.folding import fold
from solutions.model.assignment import Task
from solutions.model.method import Method
from solutions.model.solver import Solution
from solutions.model.steps import Step
from solutions.model.values import Words
from solutions.records.step_results import Entry
from variants.messages import _

STEM = 6
Spell = Callable[[Words], Sequence[str]]
"""Gives a label in every language."""


def read_entries(
    task: Task, spots: Mapping[str, Sequence[Spot]], spell: Spell, *, typed: bool = False
) -> dict[str, Entry]:
    """Answers that were `typed` into a form go by their steps, and not by their cells."""
    solution = Solution(task)
    entries = {}
    for key, candidates in spots.items():
        step = task.method.steps[key]
        names = solution.spellings(step, spell) if step.is_text else {}
        read = [read_entry(task.method, step, spot, names, typed=typed) for spot in candidates]
        entries[key] = read[0] if len(read) == 1 else _one_of(read)
    return entries


def _one_of(copies: Sequence[Entry]) -> Entry:
    first, *others = [entry for entry in copies if entry.value is not None or entry.problem] or copies
    if rival := next((other for other in others if other.value != first.value), None):
        problem = _(
            "Cells {first} and {second} give different answers to one step.", first=first.cell, second=rival.cell
        )
        return Entry(raw=first.raw, cell=first.cell, problem=problem)
    return first


def read_entry(
    method: Method, step: Step, spot: Spot, names: Mapping[str, Sequence[str]], *, typed: bool = False
) -> Entry:
    cell, where = spot.cell, str(spot)
    if cell is None:
        return Entry(cell=where)
    try:
        if step.is_text:
            name = read_option(cell, names)
            if step.kind.worded and name is not None and name not in names:
                name = _in_own_words(name, names)
            return Entry(name, shown(cell), where)
        lenient = method.awards_accuracy
        value = read_number(cell, step.unit, lenient=lenient)
        return Entry(value, shown(cell), where, None, other_reading(cell, step.unit, lenient=lenient))
    except Unreadable as error:
        problem = _("Cell {cell}: {cause}", cell=where, cause=error.text)
        if typed:
            cause = _("“{entry}” is not a number.", entry=shown(cell)) if DATE.fullmatch(shown(cell)) else error.text
            problem = _("Step {step}: {cause}", step=method.numbers[step.key], cause=cause)
        return Entry(raw=shown(cell), cell=where, problem=problem)


def _in_own_words(text: str, names: Mapping[str, Sequence[str]]) -> str:
    """The one option that has all the typed words, in any order and with any endings."""

    def stems(words: str) -> set[str]:
        return {fold(word)[:STEM] for word in re.findall(r"[^\W_]+", words)}

    typed = stems(text)
    matching = [name for name, spellings in names.items() if any(typed <= stems(each) for each in spellings)]
    if len(matching) != 1:
        raise Unreadable(_("“{entry}” is not one of the answers on the cell's list.", entry=text[:60]))
    return matching[0]
