import shutil

import pytest

from tests.helpers import pdf_text
from tests.hydrograde.authoring.importing.models import TANK, model, rows
from tests.hydrograde.web.served import form_in, text_of


@pytest.fixture(autouse=True)
def no_own_assignment_is_left(web):
    yield
    shutil.rmtree(web.folder / "assignments", ignore_errors=True)


def upload(web, path):
    return web.act("/course/import", files={"model": (path.name, path.read_bytes())})


def test_edits_reach_the_sheet_and_outlive_a_second_import(web):
    page = upload(web, TANK)
    assert "Time to empty" in page.text and not (web.folder / "assignments").exists()
    edits = {"title": "My <tank>", "label step_q": "Outflow", "asked step_v": "", "chart step_nu": "yes"}
    page = web.submit(page, "data-live", **edits, **{"low g": "9,7", "high g": "9,9", "choice g": "yes"})
    sheet = pdf_text(web.client.get(f"{page.url.path}/sheet.pdf").content)
    assert all(each in sheet for each in ("My <tank>", "Outflow", "read off the chart", "From 9.7 to 9.9"))
    assert "Ideal velocity" not in sheet
    for _click in range(2):
        assert web.submit(page, "data-live", action="keep").url.path == "/course/issue/tank"
    assert form_in(upload(web, TANK), "data-live")[1]["label step_q"] == "Outflow"


def test_a_bad_range_is_told_and_what_was_typed_stays(web):
    page = web.submit(upload(web, TANK), "data-live", **{"low h": "5", "high h": "2", "title": "Kept"})
    assert "lower first" in text_of(page) and form_in(page, "data-live")[1]["title"] == "Kept"


def test_ranges_give_everyone_their_own_data(web, tmp_path):
    page = upload(web, model(rows(("Mass m, kg", 4), ("Weight G, N", "=B1*9.81")), tmp_path / "weight.xlsx"))
    page = web.submit(page, "data-live", action="keep", **{"low m": "2", "high m": "9"})
    web.submit(page, "Issue it")
    rows_of_marks = text_of(web.client.get("/course/assignments/weight"))
    assert rows_of_marks.count("F-") >= 3
