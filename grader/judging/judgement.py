"""From a work's entries to its step results, with the reasons for a person to look."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from grader.judging.accuracy_verdicts import step_results_of
from grader.judging.mistakes import Diagnosis
from grader.judging.other_variants import (
    carried_from_other_data,
    fitting_variant,
    number_everywhere,
    starts_from_other_data,
)
from grader.judging.pasted_columns import pasted_cells
from solutions.model.assignment import Task
from solutions.records.results import NOTHING_CARRIED, fits_note
from solutions.records.scoring import Marking
from solutions.records.step_results import Entry, StepResult, Verdict
from variants.messages import Text, _

PASTED = Diagnosis("pasted_column", _("This column repeats another. Work each column from its own values."))


@dataclass(frozen=True)
class Judgement:
    """`doubts` are reasons for a person to look. `fits` is another variant, whose answers these are."""

    step_results: dict[str, StepResult]
    doubts: tuple[Text, ...] = ()
    fits: str = ""


def judge(task: Task, entries: Mapping[str, Entry], marking: Marking) -> Judgement:
    if (filler := number_everywhere(task, entries)) is not None:
        filled = {key for key, entry in entries.items() if entry.value == filler}
        step_results = _without(filled, task, entries, marking, carry=False)
        return Judgement(step_results, (_("Most answers are one and the same number, which earns nothing."),))
    step_results, pasted = step_results_of(task, entries, marking), set[str]()
    if task.method.awards_accuracy and (pasted := pasted_cells(task.method, step_results)):
        step_results = _without(pasted, task, entries, marking, PASTED)
    worked = {key: entry for key, entry in entries.items() if key not in pasted}
    if variant := fitting_variant(
        task, worked, {key: step_results[key] for key in step_results if key not in pasted}, marking
    ):
        row = _("This seems to be worked from another row of the table of variants.")
        step_results = {
            key: each._replace(mistake="wrong_table_row", hint=row)
            if step_results[key].verdict is each.verdict is Verdict.WRONG
            else each
            for key, each in _without(pasted, task, entries, marking, PASTED, carry=False).items()
        }
        return Judgement(step_results, (fits_note(variant),), variant)
    if task.method.awards_accuracy:
        if starts_from_other_data(task, step_results):
            return Judgement(_without(pasted, task, entries, marking, PASTED, carry=False), (NOTHING_CARRIED,))
    elif carried_from_other_data(task, step_results):
        return Judgement(
            step_results, (_("Most steps that use the given data do not follow from the data of this task."),)
        )
    return Judgement(step_results)


def _without(
    keys: Collection[str],
    task: Task,
    entries: Mapping[str, Entry],
    marking: Marking,
    cause: Diagnosis | None = None,
    *,
    carry: bool = True,
) -> dict[str, StepResult]:
    """The step results of a work in which these entries are wrong, and the rest are judged without them."""
    step_results = step_results_of(
        task, {key: entry for key, entry in entries.items() if key not in keys}, marking, carry=carry
    )
    for key in keys:
        if key in entries and entries[key].value is not None:
            mistake, hint = (cause.key, cause.hint) if cause else ("", None)
            step_results[key] = step_results[key]._replace(
                verdict=Verdict.WRONG, entry=entries[key], mistake=mistake, hint=hint
            )
    return step_results
