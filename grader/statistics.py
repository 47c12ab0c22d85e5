"""Counts how a class did at each step, and looks for steps and variants where the task itself may be at fault."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import pandas as pd
from scipy.stats import hypergeom

from solutions.model.assignment import Assignment
from solutions.model.method import Method
from solutions.model.steps import Step
from solutions.model.values import Words
from solutions.records.class_results import (
    CHANCE,
    CLASS_SAMPLE,
    CLASS_SHARE,
    VARIANT_SAMPLE,
    VARIANT_SHARE,
    ClassResults,
    CommonMistake,
    StepResults,
    Suspect,
)
from solutions.records.step_results import StepResult, Verdict

CORRECT, CARRIED, MISSING, WRONG = range(4)
OUTCOMES = {
    Verdict.CORRECT: CORRECT,
    Verdict.CARRIED: CARRIED,
    Verdict.MISSING: MISSING,
    Verdict.WRONG: WRONG,
    Verdict.UNREADABLE: WRONG,
}


@dataclass(frozen=True)
class Work:
    """The attempt that counts for one student."""

    variant: str
    method: Method
    step_results: Mapping[str, StepResult]
    score: float


def class_results(assignment: Assignment, works: Sequence[Work], issued: int) -> ClassResults:
    if not works:
        return ClassResults(assignment, issued, ())
    methods = list(dict.fromkeys(work.method for work in works))
    lines = _lines(methods)
    numbers = {line: number for number, line in enumerate(lines, 1)}
    cells = pd.DataFrame(
        [
            (
                student,
                work.variant,
                numbers[step.line],
                OUTCOMES[step_result.verdict],
                step_result.hint if step_result.mistake else None,
            )
            for student, work in enumerate(works)
            for key, step in work.method.steps.items()
            if (step_result := work.step_results.get(key))
        ],
        columns=["student", "variant", "step", "outcome", "mistake"],
    )
    outcomes = cells.groupby(["step", "variant", "student"], as_index=False)["outcome"].max()
    counts = pd.crosstab(outcomes["step"], outcomes["outcome"]).reindex(columns=range(4), fill_value=0)
    steps = {
        number: StepResults(number, section, step, *map(int, counts.loc[number, [CORRECT, CARRIED, WRONG, MISSING]]))
        for number, (section, step) in enumerate(lines.values(), 1)
        if number in counts.index
    }
    return ClassResults(
        assignment,
        issued,
        [work.score for work in works],
        list(steps.values()),
        _mistakes(cells),
        list(_suspects(outcomes, steps)),
        all(method.numbers[key] == numbers[step.line] for method in methods for key, step in method.steps.items()),
    )


def _heading(method: Method, step: Step) -> Words:
    """Its table's title or its section's, since labels repeat from one part of a work to the next."""
    if table := method.tables.get(step.key):
        return table.title
    return next(section.title for section in method.sections if step in section.items)


def _lines(methods: Sequence[Method]) -> dict[str, tuple[Words, Step]]:
    """The steps of all the variants in one order: one that only some have follows its forerunner."""
    order: list[str] = []
    steps: dict[str, tuple[Words, Step]] = {}
    for method in methods:
        place = 0
        # Variants may name one section differently. It keeps the name that it had first.
        known = [step for step in method.steps.values() if step.line in steps]
        names = {_heading(method, step): steps[step.line][0] for step in reversed(known)}
        for step in method.steps.values():
            if step.line not in steps:
                heading = _heading(method, step)
                steps[step.line] = names.get(heading, heading), step
                order.insert(place, step.line)
            place = order.index(step.line) + 1
    return {line: steps[line] for line in order}


def _mistakes(cells: pd.DataFrame) -> list[CommonMistake]:
    """Commonest first. A student who repeats a mistake is counted once."""
    found = [
        CommonMistake(hint, int(made["student"].nunique()), tuple(sorted(map(int, made["step"].unique()))))
        for hint, made in cells[cells["outcome"] == WRONG].groupby("mistake", sort=False)
    ]
    return sorted(found, key=lambda each: (-each.students, each.steps))


def _suspects(outcomes: pd.DataFrame, steps: Mapping[int, StepResults]) -> Iterator[Suspect]:
    """An empty answer or a carried error says nothing against the step."""
    answered = outcomes[outcomes["outcome"] != MISSING]
    for number, answers in answered.groupby("step"):
        step, total = steps[number], len(answers)
        if total >= CLASS_SAMPLE and step.wrong / total >= CLASS_SHARE:
            yield Suspect(step, "", step.wrong, total)
            continue
        by_variant = (answers["outcome"] == WRONG).groupby(answers["variant"]).agg(["sum", "size"])
        for variant, wrong, size in by_variant.itertuples():
            if (
                size >= VARIANT_SAMPLE
                and wrong / size >= VARIANT_SHARE
                and hypergeom.sf(wrong - 1, total, step.wrong, size) < CHANCE  # Fisher's exact test, one-sided.
            ):
                yield Suspect(step, variant, int(wrong), int(size))
