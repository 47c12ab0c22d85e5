"""What a simulated student does: rounds, and fills in a workbook."""

from collections.abc import Mapping
from pathlib import Path
from typing import BinaryIO

from openpyxl import load_workbook

from generator.xlsx.cells import saved
from solutions.model.steps import Step
from solutions.model.values import Value
from solutions.records.workbook_layout import ANSWER_PREFIX

Answers = Mapping[str, Value]


def three_digits(step: Step, value: Value) -> Value:
    return value if isinstance(value, str) else step.unit.to_si(float(f"{step.unit.from_si(value):.3g}"))


def filled(blank: Path | BinaryIO, answers: Answers) -> bytes:
    workbook = load_workbook(blank, rich_text=True)
    for key, value in answers.items():
        sheet, cell = next(workbook.defined_names[ANSWER_PREFIX + key].destinations)
        workbook[sheet][cell.replace("$", "")] = value
    return saved(workbook)
