"""What must hold for every variant of an assignment. Our tests run it on ours, and `verify` on an author's."""

import io
import math
import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import BinaryIO

from openpyxl import load_workbook
from pypdfium2 import PdfDocument

from generator.formulas.notation import in_numbers, plain
from generator.formulas.values import evaluate
from generator.handout.key import worked_key
from generator.handout.sheet import task_sheet
from generator.handout.workbook import answer_workbook
from generator.xlsx.cells import saved
from grader.grading import grade_book
from grader.judging.judgement import judge
from grader.reading.spreadsheets import read_book
from hydrograde.store.record.assignment_files import read_assignments
from solutions.assignments.own_file import assignment_in, fault_in
from solutions.model.readability import chart_faults
from solutions.model.solver import Solution, solve, three_digits
from solutions.model.values import Value
from solutions.records.identity import Identity
from solutions.records.scoring import Marking
from solutions.records.step_results import Entry, Status, Verdict
from solutions.records.workbook_layout import ANSWER_PREFIX
from templates.language import Language, in_every_language
from variants.messages import InputError, Text, _

Check = Callable[[Solution, Language], Iterator[Text]]


def verify_file(path: Path, say: Language) -> dict[str, list[Text]]:
    """Each variant's faults, in all its editions."""
    if not path.is_file():
        raise InputError(_("There is no file or folder {path}.", path=str(path)))
    (assignment,) = map(assignment_in, read_assignments([path]).values())
    found: dict[str, list[Text]] = {}
    for variant in (*assignment.variants, *assignment.examples):
        found[variant] = []
        try:
            for edition in range(assignment.edition, assignment.earlier.edition if assignment.earlier else 0, -1):
                solution = solve(assignment.in_edition(edition).task(variant))
                found[variant] += [fault for check in (*CHECKS, key_prints) for fault in check(solution, say)]
        except InputError as error:
            found[variant].append(error.text)
        except Exception as error:
            found[variant].append(fault_in(path.resolve(), error).text)
    return found


def workbook_is_graded_right(solution: Solution, say: Language) -> Iterator[Text]:
    task = solution.task
    blank = answer_workbook(task, Identity.of(task, language=say.code))
    for data, verdict, score in (
        (filled(io.BytesIO(blank), solution.answers()), Verdict.CORRECT, 100),
        (blank, Verdict.MISSING, 0),
    ):
        result = grade_book("", read_book(data), lambda _key: task.assignment, in_every_language)
        others = tuple(key for key, step_result in result.step_results.items() if step_result.verdict is not verdict)
        if others or (result.status, result.score) != (Status.GRADED, score):
            yield _(
                "A workbook that should score {score} does not: {steps}", score=score, steps=others or result.messages
            )


def three_digits_suffice(solution: Solution, say: Language) -> Iterator[Text]:
    worked = Solution(solution.task.whole, habit=three_digits).answers()
    answers = {key: value for key, value in worked.items() if key in solution.task.method.steps}
    step_results = judge(solution.task, {key: Entry(value) for key, value in answers.items()}, Marking()).step_results
    if lost := tuple(key for key, step_result in step_results.items() if step_result.verdict is not Verdict.CORRECT):
        yield _("A student who goes on with three digits loses these steps: {steps}.", steps=lost)


def sheet_is_complete(solution: Solution, say: Language) -> Iterator[Text]:
    task, method = solution.task, solution.task.method
    with PdfDocument(task_sheet(task, Identity.of(task, language=say.code))) as pages:
        printed = "".join(page.get_textpage().get_text_range() for page in pages)
    # The reader gives U+FFFE for a hyphen at the end of a line.
    text = re.sub(r"[\s_]", "", printed).replace("\ufffe", "-")
    lines: dict[str, tuple[object, ...]] = {key: (step.label,) for key, step in method.steps.items()}
    for key, given in method.printed_givens.items():
        lines[key] = (
            given.label,
            "*" * given.assumed,
            given.symbol,
            given.written(task.given[key], say),
            given.unit.label,
        )
    if absent := tuple(
        key for key, words in lines.items() if re.sub(r"[\s_]", "", plain("".join(map(say, words)))) not in text
    ):
        yield _("The sheet does not print these as they are declared: {keys}.", keys=absent)
    rules = (*(figure.rule for figure in method.all_figures if not figure.worked), *method.remarks)
    if leaked := tuple(step.key for rule in rules for step in method.steps_behind(rule)):
        yield _("A figure or a remark on the sheet depends on these answers: {steps}.", steps=leaked)


def formulas_match_the_code(solution: Solution, say: Language) -> Iterator[Text]:
    method = solution.task.method
    for step in (step for step in method.steps.values() if step.kind.calculated and not step.own_units):
        for way in (way for way in step.ways if way.formula):
            value = step.kind.reference(way.rule.apply(solution))
            if isinstance(value, float):
                computed = method.formula_unit(step, step.unit).from_si(value)
                printed = evaluate(in_numbers(method, step, way, solution, Language(), digits=10))
                if not math.isclose(printed, computed, rel_tol=2e-3, abs_tol=step.floor / 1000 + 1e-12):
                    yield _(
                        "The formula of {step} gives {printed}, but its function gives {computed}.",
                        step=step.key,
                        printed=printed * 1.0,
                        computed=computed,
                    )


def charts_are_readable(solution: Solution, say: Language) -> Iterator[Text]:
    return chart_faults(solution)


def key_prints(solution: Solution, say: Language) -> Iterator[Text]:
    """This check has no finding of its own: a figure or a formula that cannot be drawn raises."""
    worked_key(solution, Identity.of(solution.task, language=say.code), say)
    return iter(())


CHECKS: tuple[Check, ...] = (
    workbook_is_graded_right,
    three_digits_suffice,
    sheet_is_complete,
    formulas_match_the_code,
    charts_are_readable,
)


def filled(blank: Path | BinaryIO, answers: Mapping[str, Value | None]) -> bytes:
    workbook = load_workbook(blank, rich_text=True)
    for key, value in answers.items():
        sheet, cell = next(workbook.defined_names[ANSWER_PREFIX + key].destinations)
        workbook[sheet][cell.replace("$", "")] = value
    return saved(workbook)
