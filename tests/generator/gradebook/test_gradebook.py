import io
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from generator.gradebook.rows import row_of
from generator.gradebook.workbook import chapter, gradebook
from solutions.records.step_results import Entry
from templates.language import Language
from tests.helpers import graded, submission, task_for

TASK = task_for("piston-speed", "16")


def book_of(rows, method_of=lambda _row: TASK.method):
    return gradebook([chapter(rows[0].assignment, rows, {}, method_of, Language())], Language())


def test_a_sheet_of_steps_keeps_its_looks_in_the_whole_gradebook():
    row = row_of(1, graded(submission(TASK, {"head": 1})), TASK.method, Language())
    sheet = load_workbook(io.BytesIO(book_of([row])))["piston-speed"]
    assert (sheet["A2"].font.b, sheet["D2"].alignment.text_rotation, sheet.freeze_panes) == (True, 90, "B3")
    assert len({cell.fill.fgColor.rgb for cell in sheet[1][3:8]}) == 5 and sheet.print_title_cols


@pytest.mark.parametrize("text", ["Sample & Co", "<b>Sample</b> &amp; < 5", "=Sample"])
def test_a_students_name_and_entry_stay_text_on_the_sheet_of_steps(text):
    result = graded(submission(TASK, {"head": f"about {text}"}, name=text))
    book = load_workbook(io.BytesIO(book_of([row_of(1, result, TASK.method, Language())])))
    name, *cells = book["piston-speed"][3]
    assert (name.value, name.data_type) == (text, "s")
    assert f"? about {text}" in [cell.value for cell in cells]


def test_ukrainian_names_are_in_the_order_of_their_alphabet():
    names = ["Єва Зразок", "Іван Зразок", "Яна Зразок"]
    rows = [row_of(0, graded(submission(TASK, {}, name=name)), None, Language()) for name in names[::-1]]
    book = load_workbook(io.BytesIO(book_of(rows)))
    assert [cell.value for cell in book.active["A"][1:]] == names


def test_each_answer_stands_under_its_own_heading_where_variants_differ_in_their_steps():
    tasks = [task_for("control-valve", variant) for variant in ("1", "9")]
    assert tasks[0].method.steps.keys() != tasks[1].method.steps.keys()
    results = [graded(submission(task, dict.fromkeys(task.method.steps, ""), name="A")) for task in tasks]
    for place, task in enumerate(tasks):
        marks = {key: mark._replace(entry=Entry(raw=key)) for key, mark in results[place].step_results.items()}
        results[place] = row_of(place, replace(results[place], step_results=marks), task.method, Language())
    book = load_workbook(io.BytesIO(book_of(results, lambda row: tasks[row.number].method)))
    first, second = ([cell.value for cell in book["control-valve"][row][3:]] for row in (3, 4))
    assert all(ours == theirs for ours, theirs in zip(first, second, strict=True) if ours and theirs)
    assert [{each[2:] for each in row if each} for row in (first, second)] == [set(task.method.steps) for task in tasks]
