"""What a student is given holds no answer.

No answer is written out here, where it would go stale. Each search is also run on a document that does hold the
answers and must find them all, so a search that has gone blind fails too.
"""

import io
import re
from decimal import Decimal

import pytest
from openpyxl import load_workbook

from generator.feedback.pdf import feedback
from generator.handout import sheet
from generator.handout.key import worked_key
from generator.handout.workbook import answer_workbook
from solutions.assignments import KEYS, built_in
from solutions.model.solver import Solution
from templates.language import LANGUAGES, Language
from tests.helpers import fill, graded, identity_for, pdf_text, submission, task_for, worked

TASK = task_for("pump-network", "6")
# An answer as round as 20 cannot be told from the other numbers on a page. That leaves out the suggested flows too.
ANSWERS = {
    key: value
    for key, value in worked(TASK).items()
    if not isinstance(value, str) and float(f"{value:.4g}") != float(f"{value:.2g}")
    if key != "flow_pump"  # It is 32.48, and the chart's scale has 32.5.
}
# The working point lies beside a point of the pump's table, which the sheet has to print.
PUMP_TABLE = {value for row in TASK.datasets["pump_points"].rows for value in row}


def answers_in(text, other_than=()):
    """The steps whose answers stand in a text to three significant digits or more."""
    numbers = {Decimal(each.replace(",", ".")) for each in re.findall(r"\d+(?:[.,]\d+)?", text)}
    printed = [
        (float(each), 10.0 ** each.as_tuple().exponent)
        for each in numbers
        if len(each.as_tuple().digits) >= 3 and float(each) not in other_than
    ]
    return {
        key
        for key, answer in ANSWERS.items()
        if any(abs(abs(answer) - number) <= 0.51 * last_place + 1e-9 for number, last_place in printed)
    }


def workbook_text(data):
    """Every cell and comment, those of hidden sheets too. The task code is left out, since its digits are random."""
    cells = [cell for each in load_workbook(io.BytesIO(data)) for row in each.iter_rows() for cell in row]
    texts = [*(str(cell.value) for cell in cells), *(cell.comment.text for cell in cells if cell.comment)]
    return " ".join(text for text in texts if not text.startswith("HG"))


@pytest.mark.parametrize("code", LANGUAGES)
def test_the_sheet_prints_no_answer(code):
    identity = identity_for(TASK, code)
    assert answers_in(pdf_text(sheet.task_sheet(TASK, identity)), PUMP_TABLE) == set()
    assert answers_in(pdf_text(worked_key(Solution(TASK), identity, Language(code))), PUMP_TABLE) == set(ANSWERS)


@pytest.mark.parametrize("key", KEYS)
def test_the_sheet_is_the_same_whatever_the_answers_are(key, monkeypatch):
    """A curve or a point that is drawn from the answers is a leak too, though no search of the text finds it."""

    def a_little_less(step, value):
        return value * 0.97 if step.kind.inexact else value

    task = task_for(key, list(built_in(key).variants)[5])
    assert worked(task, a_little_less) != worked(task)
    usual = sheet.task_sheet(task, identity_for(task))
    monkeypatch.setattr(sheet, "Solution", lambda task: Solution(task, habit=a_little_less))
    assert sheet.task_sheet(task, identity_for(task)) == usual


def test_nearly_every_step_is_searched_for():
    assert len(ANSWERS) > 0.9 * sum(not step.is_text for step in TASK.method.steps.values())


def test_the_workbook_holds_no_answer():
    blank = answer_workbook(TASK, identity_for(TASK))
    assert answers_in(workbook_text(blank)) == set()
    assert answers_in(workbook_text(fill(blank, ANSWERS))) == set(ANSWERS)


@pytest.mark.parametrize(
    ("verdict", "typed"),
    [
        ("missing", {}),
        ("unreadable", dict.fromkeys(ANSWERS, "#DIV/0!")),
        ("wrong", {key: -1.0 - number for number, key in enumerate(ANSWERS)}),
    ],
    ids=["missing", "unreadable", "wrong"],
)
def test_feedback_holds_no_answer_until_solutions_are_released(verdict, typed):
    result, say = graded(submission(TASK, typed)), Language("uk")
    assert {result.step_results[key].verdict for key in ANSWERS} == {verdict}
    assert answers_in(pdf_text(feedback(TASK, result, say))) == set()
    assert answers_in(pdf_text(feedback(TASK, result, say, solutions=[]))) == set(ANSWERS)
