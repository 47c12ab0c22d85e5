"""Ordinary ways of filling in and sending a workbook."""

import io
import re
import zipfile
from email.message import EmailMessage

import pytest

from grader.reading.parsing.numerals import parse_numeral
from grader.reading.uploads.batches import unpacked
from solutions.assignments import KEYS, built_in
from tests.helpers import answer_cell, graded, submission, task_for, worked

TASK = task_for("piston-speed", "3")


def moved(keys, down, across):
    def edit(book):
        for cell in (answer_cell(book, key) for key in keys):
            cell.offset(down, across).value, cell.value = cell.value, None

    return edit


@pytest.mark.parametrize(("down", "across"), [(0, 1), (0, -1), (0, 4)])
def test_an_answer_beside_its_cell_is_marked_and_goes_to_review(down, across):
    result = graded(submission(TASK, worked(TASK), moved(["speed", "head"], down, across)))
    assert (result.status, result.score) == ("review", 100) and "typed beside them" in result.messages[0].message


def test_the_last_answer_below_its_cell_and_a_shifted_table_go_to_review():
    *_others, last = TASK.method.steps
    assert graded(submission(TASK, worked(TASK), moved([last], 1, 0))).status == "review"
    task = task_for("pump-network", "1")
    row = next(iter(task.method.rows.values()))
    assert graded(submission(task, worked(task), moved([step.key for step in row[::-1]], 0, 1))).status == "review"


def test_answers_on_the_sheet_for_working_are_found():
    def edit(book):
        for key, value in worked(TASK).items():
            book.worksheets[1].append([key, value])

    result = graded(submission(TASK, {}, edit))
    assert (result.status, result.score) == ("review", 100)


@pytest.mark.parametrize("language", ["en", "uk"])
@pytest.mark.parametrize("key", KEYS)
def test_nothing_of_our_own_is_taken_for_an_answer(key, language):
    task = built_in(key).task(next(iter(built_in(key).variants)))
    result = graded(submission(task, {}, language=language))
    assert (result.status, result.score, result.messages) == ("graded", 0, ())


@pytest.mark.parametrize(
    ("text", "value", "rest"),
    [
        ("8.222 333 372 6", 8.2223333726, ""),
        ("48,371 58 м", 48.37158, "м"),
        ("1 234,567 8", 1234.5678, ""),
        ("2,345 10^-3", 0.002345, ""),
        ("1.234 1/s", 1.234, "1/s"),
        ("1,25 12", 1.25, "12"),
    ],
)
def test_decimals_in_groups(text, value, rest):
    assert (parse_numeral(text).value, parse_numeral(text).rest) == (value, rest)


@pytest.mark.parametrize(("formula", "stored"), [("=H1", 31), ("=OWN_MACRO(H1)", None)])
def test_manual_calculation_is_done_for_the_student(formula, stored):
    """Both formulas of a chain have stale results. One that we cannot calculate keeps its stored one."""
    answers = worked(TASK)

    def edit(book):
        book.active["H1"], book.active["H2"] = "=H2*2", answers["head"] / 2

    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(submission(TASK, answers | {"head": formula}, edit))) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    with zipfile.ZipFile(saved, "w") as new:
        for name, data in parts.items():
            data = re.sub(rb"</f><v ?/?>(</v>)?", f"</f><v>{stored or answers['head']}</v>".encode(), data)
            new.writestr(name, re.sub(rb"<calcPr[^>]*>", b'<calcPr calcMode="manual" calcOnSave="0"/>', data))
    assert graded(saved.getvalue()).score == 100


def letter():
    message = EmailMessage()
    message["From"], message["Subject"] = "sample@example.org", "Робота з гідравліки"
    message.set_content("See the file.")
    return message


def test_a_saved_letter_gives_its_attachments():
    inner, outer = letter(), letter()
    inner.add_attachment(b"workbook", "application", "octet-stream", filename="Зразкова.xlsx")
    outer.add_attachment(b"logo", "image", "png", cid="<logo>", filename="logo.png")
    outer.add_attachment(inner)
    del outer["From"], outer["To"]  # As a draft is saved.
    assert [(each.name, each.data) for each in unpacked("a.eml", bytes(outer))] == [
        ("a.eml/Зразкова.xlsx", b"workbook")
    ]
    assert "nothing is attached" in next(unpacked("a.eml", bytes(letter()))).problem.message
