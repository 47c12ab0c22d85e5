"""What fills the form in which a student types their answers."""

from collections.abc import Mapping

from generator.formulas.notation import plain
from solutions.model.assignment import Task
from solutions.model.solver import Solution
from solutions.records.results import Result
from templates.language import Language


def options(task: Task, say: Language) -> dict[str, dict[str, str]]:
    """The drop-down lists of the workbook: for each step that has one, its values with their labels."""
    solution = Solution(task)
    return {
        key: dict(
            (value, plain(say(label))) if step.is_text else (_typed(step.shown(value), say),) * 2
            for value, label in solution.options(step).items()
        )
        for key, step in task.method.steps.items()
        if step.options
    }


def typed_before(result: Result | None, say: Language) -> Mapping[str, str]:
    """Earlier answers, to fill the form with."""
    entries = {key: step_result.entry for key, step_result in result.step_results.items()} if result else {}
    return {
        key: entry.raw if entry.value is None or entry.other_value is not None else _typed(entry.value, say)
        for key, entry in entries.items()
    }


def _typed(value: float | str, say: Language) -> str:
    return value if isinstance(value, str) else f"{value:.12g}".replace(".", say.decimal_mark)
