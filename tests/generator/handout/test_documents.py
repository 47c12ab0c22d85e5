import io

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from generator.feedback.pdf import feedback
from generator.handout.sheet import task_sheet
from generator.handout.workbook import answer_workbook
from generator.pdf import pages, replay
from generator.pdf.merging import merged
from solutions.records.scoring import Marking
from templates.language import Language
from tests.helpers import answer_cell, graded, identity_for, pdf_text, submission, task_for, worked

TASK = task_for("pump-network", "6")
AWKWARD = '=1+1 <b>O\'Neil</b> & "$x_1$" {0}'


def test_the_sheet_is_vector_with_searchable_text():
    data = task_sheet(TASK, identity_for(TASK, "ru", AWKWARD))
    text = pdf_text(data)
    assert all(not page.images and len(page.extract_text()) > 200 for page in PdfReader(io.BytesIO(data)).pages)
    assert AWKWARD in text
    assert "Пьезометрический напор" in text
    assert "0,33" in text


def test_the_sheet_states_the_settings_in_force():
    marking = Marking(tolerance=2.5, carried_credit=0.5, reading_divisions=2, tolerances={"power_a": 4})
    text = pdf_text(task_sheet(TASK, identity_for(TASK, marking=marking)))
    for rule in ("within 2.5 %", "earns 50 %", "In step 15 the tolerance is 4 %", "within 2 small divisions"):
        assert rule in text


def test_the_workbook_has_an_empty_general_cell_for_every_step_and_no_formula():
    book = load_workbook(io.BytesIO(answer_workbook(TASK, identity_for(TASK, name=AWKWARD))))
    cells = [answer_cell(book, key) for key in TASK.method.steps]
    assert {(cell.value, cell.number_format) for cell in cells} == {(None, "General")}
    assert len({cell.coordinate for cell in cells}) == len(cells)
    everything = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert "f" not in {cell.data_type for cell in everything}
    assert AWKWARD in {cell.value for cell in everything}


def test_a_pipe_table_keeps_the_manuals_shape():
    book = load_workbook(io.BytesIO(answer_workbook(TASK, identity_for(TASK))))
    corner = answer_cell(book, "reynolds_2_1")
    assert answer_cell(book, "head_loss_2_5") is corner.offset(2, 4)


@pytest.mark.parametrize("code", ["en", "ru", "uk"])
def test_feedback_leads_with_the_score_and_the_first_slip_and_hides_the_answer(code):
    say = Language(code)
    result = graded(submission(TASK, worked(TASK, piezometric_head=10.02), name=AWKWARD))
    text = pdf_text(feedback(TASK, result, say))
    assert AWKWARD in text
    assert say(77.5) in text[:300]
    assert say(result.step_results["piezometric_head"].hint) in text[:2000]
    assert say(1.02) not in text.replace(say(10.02), "")


@pytest.mark.parametrize("name", ["Зразок", "Şample Ōne"])
def test_a_replayed_sheet_is_the_one_drawn_afresh_and_merging_keeps_it(name):
    def pages(data):
        return [page.get_contents().get_data() for page in PdfReader(io.BytesIO(data)).pages]

    replay._kept.clear()
    afresh = task_sheet(TASK, identity_for(TASK, "uk", name))
    other = task_sheet(task_for("pump-network", "7"), identity_for(TASK, "uk", "Ünï Sample"))
    assert any(each.operators for each in replay._kept.values())
    assert task_sheet(TASK, identity_for(TASK, "uk", name)) == afresh
    both = merged([other, afresh])
    assert pages(both) == pages(other) + pages(afresh)
    assert pdf_text(both) == f"{pdf_text(other)} {pdf_text(afresh)}"
    assert name in pdf_text(both)


@pytest.mark.parametrize("name", ["Sample Two", "Sample " * 30])
def test_a_classmates_page_breaks_give_the_sheet_that_it_would_have_alone(name):
    def sheet(variant, student):
        task = task_for("control-valve", variant)
        return task_sheet(task, identity_for(task, "en", student))

    for variant in "123":
        pages._layouts_of.cache_clear()
        alone = sheet(variant, name)
        pages._layouts_of.cache_clear()
        sheet(variant, "Sample One")
        assert sheet(variant, name) == alone
