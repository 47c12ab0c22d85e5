"""Edited workbooks. openpyxl moves cells without moving their names, which is the worst that an editor can do."""

import datetime

import pytest

from tests.helpers import (
    answer_cell,
    graded,
    lost,
    needs_libreoffice,
    submission,
    task_for,
    through_libreoffice,
    worked,
)
from variants.messages import InputError

TASK = task_for("pump-network", "6")
ANSWERS = worked(TASK)


def swap_two_rows(book):
    sheet, first, second = book.active, answer_cell(book, "flow_a").row, answer_cell(book, "head_a").row
    for row, shift in ((first, 500), (second, first - second), (first + 500, second - first - 500)):
        sheet.move_range(f"A{row}:Z{row}", rows=shift)


def lose_names(book):
    book.defined_names.clear()


def rename_sheet(book):
    book.active.title = "Mine"


def delete_code(book):
    (code,) = [cell for row in book.active.iter_rows() for cell in row if str(cell.value).startswith("HG")]
    code.value = None


def delete_keys(book):
    (key,) = [cell for cell in book.active[answer_cell(book, "flow_a").row] if cell.value == "flow_a"]
    book.active.delete_cols(key.column)


def change_givens(book):
    for (cell,) in book.active.iter_rows(min_row=8, max_row=25, min_col=5, max_col=5):
        cell.value = 1


EDITS = {
    "rows inserted": lambda book: book.active.insert_rows(40, 3),
    "a row deleted": lambda book: book.active.delete_rows(10),
    "the top deleted": lambda book: book.active.delete_rows(1, 30),
    "columns inserted": lambda book: book.active.insert_cols(6, 2),
    "a column deleted": lambda book: book.active.delete_cols(3),
    "rows swapped": swap_two_rows,
    "names lost": lose_names,
    "names lost and rows inserted": lambda book: (
        lose_names(book),
        book.active.insert_rows(1, 5),
        book.active.insert_cols(1),
    ),
    "keys deleted": delete_keys,
    "sheet renamed": rename_sheet,
    "sheets reordered": lambda book: book.move_sheet(book.active, 1),
    "sheet copied": lambda book: book.copy_worksheet(book.active),
    "sheet added": lambda book: book.create_sheet("First", 0).append(["flow_a", 1, 2]),
    "code deleted": delete_code,
    "spare code deleted": lambda book: book.remove(book["hydrograde"]),
    "givens changed": change_givens,
    "a stray cell at the end": lambda book: book.active.cell(1048576, 95, 1),
}


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_changes_nothing(edit):
    result = graded(submission(TASK, ANSWERS, EDITS[edit]))
    assert (result.status, result.score) == ("graded", 100)


def test_answers_on_a_copy_of_the_sheet_are_found():
    def work_on_a_copy(book):
        book.copy_worksheet(book.active)
        for key in ANSWERS:
            answer_cell(book, key).value = None

    assert graded(submission(TASK, ANSWERS, work_on_a_copy)).score == 100


def test_two_sheets_that_disagree_go_to_review():
    def second_thoughts(book):
        book.copy_worksheet(book.active)[answer_cell(book, "power_a").coordinate] = 99

    result = graded(submission(TASK, ANSWERS, second_thoughts))
    assert (result.status, result.score) == ("review", 100)


def test_a_deleted_answer_row_is_missing_and_shifts_nothing():
    result = graded(submission(TASK, ANSWERS, lambda book: book.active.delete_rows(answer_cell(book, "head_a").row)))
    assert (result.status, lost(result.step_results)) == ("review", ["head_a"])


@pytest.mark.parametrize("entry", ["#DIV/0!", datetime.date(2026, 5, 1), "17 or 18"])
def test_a_cell_that_is_no_value_is_unreadable_and_named(entry):
    result = graded(submission(TASK, ANSWERS | {"power_a": entry}))
    mark = result.step_results["power_a"]
    assert (lost(result.step_results), mark.verdict) == (["power_a"], "unreadable")
    assert "Answers!E" in str(InputError(mark.hint))


def test_typed_forms_are_understood():
    typed = {"power_a": "17096 Вт", "flow_a": "Q = 19,37", "new_speed": "1,148", "piezometric_head": "=10000/998/9.81"}
    assert graded(submission(TASK, ANSWERS | typed)).score == 100


def test_a_fault_of_ours_gives_review_and_no_mark(monkeypatch):
    monkeypatch.setattr("grader.judging.judgement.step_results_of", lambda *_: 1 / 0)
    result = graded(submission(TASK, ANSWERS))
    assert (result.status, result.score) == ("review", None)


@needs_libreoffice
@pytest.mark.parametrize("form", ["xlsx", "xls", "ods", "csv:Text - txt - csv (StarCalc):59,34,76"])
@pytest.mark.slow
def test_it_survives_libreoffice(form, tmp_path):
    path = tmp_path / "work.xlsx"
    path.write_bytes(submission(TASK, ANSWERS | {"piezometric_head": "=10000/998/9.81"}, language="uk"))
    result = graded(through_libreoffice(path, form, tmp_path / "saved").read_bytes())
    assert (result.status, result.score) == ("graded", 100)
