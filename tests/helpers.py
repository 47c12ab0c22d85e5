"""What many tests share: tasks, entries, filled workbooks and PDF text."""

import csv
import io
import shutil
import sqlite3
import subprocess
from contextlib import closing
from functools import cache
from itertools import cycle, product
from pathlib import Path

import pytest
from openpyxl import load_workbook
from pypdfium2 import PdfDocument

from generator.handout.workbook import answer_workbook
from grader.grading import grade_book
from grader.judging.judgement import judge
from grader.reading.spreadsheets import read_book
from solutions.assignments import built_in
from solutions.model.solver import Solution
from solutions.records.identity import Identity
from solutions.records.scoring import Marking, score
from solutions.records.step_results import Entry
from templates.language import in_every_language
from variants.students import Student

EXHAUSTIVE = (pytest.mark.slow, pytest.mark.exhaustive)
ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
SOFFICE = shutil.which("soffice")
needs_libreoffice = pytest.mark.skipif(not SOFFICE, reason="LibreOffice is not installed")


def sampled(cases, sample):
    """Parameters of a test. Those that are not in the sample are exhaustive."""
    sample = list(sample)
    return [
        pytest.param(*each if isinstance(each, tuple) else [each], marks=() if each in sample else EXHAUSTIVE)
        for each in cases
    ]


def in_turn(cases, options):
    """Every case with each of the options. In the sample they take turns."""
    return sampled(product(cases, options), zip(cases, cycle(options)))


@cache
def task_for(assignment, variant):
    return built_in(assignment).task(variant)


def identity_for(task, language="en", name="Sample Student", **fields):
    return Identity.of(
        task,
        student=Student(name, "G-1"),
        language=language,
        **fields,
    )


def worked(task, habit=None, **fixed):
    """The answers of a student who takes the `fixed` values, in the units shown, and carries on correctly."""
    steps = task.method.steps
    values = {key: steps[key].computable(value) if key in steps else value for key, value in fixed.items()}
    return Solution(task, values, habit).answers()


def marked(task, answers, marking=None):
    """The marks and the score, with no file in between."""
    marking = marking or Marking()
    entries = {key: Entry(value if isinstance(value, str) else float(value)) for key, value in answers.items()}
    marks = judge(task, entries, marking).step_results
    return marks, score(marks, task.method, marking)


def with_verdict(marks, *verdicts):
    return [key for key, mark in marks.items() if mark.verdict in verdicts]


def lost(marks):
    return with_verdict(marks, "wrong", "missing", "unreadable")


def answer_cell(workbook, key):
    sheet, cell = next(workbook.defined_names[f"ans_{key}"].destinations)
    return workbook[sheet][cell.replace("$", "")]


def fill(blank, answers, edit=None):
    """A workbook's bytes with answers put in by their defined names."""
    workbook = load_workbook(io.BytesIO(blank))
    for key, value in answers.items():
        answer_cell(workbook, key).value = value
    if edit:
        edit(workbook)
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def submission(task, answers, edit=None, **identity):
    return fill(answer_workbook(task, identity_for(task, **identity)), answers, edit)


def graded(data):
    return grade_book("work.xlsx", read_book(data), built_in, in_every_language)


def pdf_text(data):
    with PdfDocument(data) as pages:
        return " ".join(" ".join(page.get_textpage().get_text_range() for page in pages).replace("\ufffe", "-").split())


def through_libreoffice(path, form, folder):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    subprocess.run(
        [SOFFICE, profile, "--headless", "--convert-to", form, "--outdir", folder, path],
        check=True,
        capture_output=True,
        timeout=180,
    )
    return folder / f"{path.stem}.{form.partition(':')[0]}"


def rows_of(record, query):
    with closing(sqlite3.connect(record)) as db:
        return db.execute(query).fetchall()


def shared_text(name):
    if not (SHARED / name).is_file():
        pytest.skip("the reference material is absent")
    return (SHARED / name).read_text(encoding="utf-8")


def check_values(assignment):
    """The figures of an independent solver."""
    with (Path(__file__).parent / "data" / "independent-values.csv").open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if row["assignment"] == assignment]
