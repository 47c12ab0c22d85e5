"""What fills the form in which a student types their answers."""

from collections.abc import Mapping

from generator.formulas.notation import plain
from hydrograde.handing_in.closed_tests import TYPED_NAME
from hydrograde.handing_in.drafts import Typed, answers_form
from hydrograde.marks.facts import LONG_AGO
from hydrograde.works.own_work import OwnWork
from solutions.assignments import method_of
from solutions.model.assignment import Task
from solutions.model.solver import Solution
from solutions.records.identity import Identity
from solutions.records.results import Result
from solutions.records.workbook_layout import ANSWER_PREFIX
from templates.language import LANGUAGES, Language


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


def was_typed(result: Result) -> bool:
    return result.file in {typed_name(Language(code)) for code in LANGUAGES}


def typed_name(say: Language) -> str:
    return say(TYPED_NAME) + ".xlsx"


def draft_name(task: Identity) -> str:
    return answers_form(task.variant)


def fields_of(result: Result, say: Language) -> dict[str, str]:
    """A result's answers, as the form has them."""
    entries, typed = ((key, each.entry) for key, each in result.step_results.items()), was_typed(result)
    return {
        ANSWER_PREFIX + key: entry.raw
        if typed or entry.value is None or entry.other_value is not None
        else _typed(entry.value, say)
        for key, entry in entries
    }


def present_fields(work: OwnWork, draft: Mapping[str, Typed], say: Language) -> dict[str, str]:
    """For each step, the newest of what was typed and what a workbook held. An empty cell replaces nothing."""
    layers, last = [], dict[str, str]()
    for time, result in sorted(work.answers_so_far, key=lambda each: each[0]):
        held = {(name, text) for name, text in fields_of(result, say).items() if text}
        if was_typed(result):  # It is in the draft too, with its true time.
            layers.append((LONG_AGO, dict(held)))
        else:  # An answer that a workbook only repeats is no newer than it was.
            layers.append((time, {name: text for name, text in held if last.get(name) != text}))
            last |= held
    layers += [(time, {name: text}) for name, (text, time) in draft.items()]
    fields = {name: text for _time, layer in sorted(layers, key=lambda each: each[0]) for name, text in layer.items()}
    return {name: fields.get(name, "") for name in (ANSWER_PREFIX + key for key in method_of(work.identity).steps)}


def _typed(value: float | str, say: Language) -> str:
    return value if isinstance(value, str) else f"{value:.12g}".replace(".", say.decimal_mark)
