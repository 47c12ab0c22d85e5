import io

import pytest
from openpyxl import load_workbook

from generator.gradebook import gradebook, row_of
from templates.language import Language
from tests.helpers import graded, submission, task_for

TASK = task_for("piston-speed", "16")


@pytest.mark.parametrize("text", ["Sample & Co", "<b>Sample</b> &amp; < 5", "=Sample"])
def test_a_students_name_and_entry_stay_text_on_the_sheet_of_steps(text):
    result = graded(submission(TASK, {"head": f"about {text}"}, name=text))
    book = load_workbook(
        io.BytesIO(gradebook([row_of(1, result, TASK.method, Language())], {}, lambda _row: TASK.method, Language()))
    )
    name, *cells = book["piston-speed"][3]
    assert (name.value, name.data_type) == (text, "s")
    assert f"? about {text}" in [cell.value for cell in cells]
