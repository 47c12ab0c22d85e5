import io
import tomllib
import zipfile

import pytest
from openpyxl import load_workbook

import hydrograde
from hydrograde.course.settings.editing import with_value
from hydrograde.demo.sample_class import early_slip
from hydrograde.store.record.settings_file import in_force
from tests.helpers import pdf_text
from tests.hydrograde.web.served import ANNA, BORYS, CLASS, KEY, NAMES, text_of, zip_of


def names_in(response):
    return zipfile.ZipFile(io.BytesIO(response.content)).namelist()


def test_a_bad_roster_is_shown_again_with_its_cause(web):
    page = web.act("/course/issue/piston-duty", pasted="name\tvariant\n")
    assert page.status_code == 400 and ">Class list.csv: " in page.text and "name\tvariant" in page.text
    failed = web.act("/course/issue/piston-duty", pasted="name\tvariant\nNew Sample\t999\n")
    assert ">Class list.csv: New Sample has variant" in failed.text


def test_issue_to_one_group_of_an_uploaded_roster_with_fresh_data(web):
    web.act("/course/students", files={"roster": ("list.csv", "ПІБ;Група\nЗразок Ганна;Г-2\n".encode("cp1251"))})
    page = text_of(web.act("/course/issue/piston-duty", group="Г-2", fresh="yes"))
    assert "Students who have their task: 1." in page and "Зразок Ганна" in page
    assert len(names_in(web.client.get("/course/assignments/piston-duty/handouts.zip"))) == 3


def test_a_preview_has_the_courses_settings(web):
    web.act("/course/settings", tolerance="2,5")
    assert "2.5 %" in pdf_text(web.client.get(f"/course/issue/{KEY}/preview?variant=07").content)
    assert "has no variant" in web.client.get(f"/course/issue/{KEY}/preview?variant=x").text


def test_links_and_reprinted_sheets_carry_the_address(web):
    before, variant = web.folder / "handouts" / f"{KEY}.pdf", web.issued(ANNA).identity.variant
    size = before.stat().st_size
    web.act("/course/settings", address="https://hydro.example.org")
    web.act(f"{CLASS}/reprint")
    assert len(web.client.get(f"{CLASS}/sheets.pdf").content) > size and web.issued(ANNA).identity.variant == variant
    rows = list(load_workbook(io.BytesIO(web.client.get("/course/students/links.xlsx").content)).active.values)
    assert len(rows) == 4 and rows[1][::3] == (NAMES[ANNA], f"https://hydro.example.org/s/{web.token(ANNA)}")


def test_a_batch_feeds_the_table_and_the_queue(web):
    batch = zip_of(**{"Borys Example": web.workbook(ANNA, early_slip), "broken": b"%PDF-1.7"})
    page = text_of(web.act(f"{CLASS}/batch", files={"files": ("class.zip", batch)}))
    assert "Graded: 1. To review: 0. Rejected: 1." in page and " class.zip/broken.xlsx" in page
    assert 'title="wrong">✗' in web.client.get(CLASS).text
    queue = text_of(web.client.get("/course/review"))
    assert "Signs of copying: 1" in queue and "came under the name of Borys Example" in queue
    for page in (web.client.get(f"{web.place(ANNA)}/receipts/1"), web.client.get(web.place(ANNA))):
        assert "Anna" in page.text and "Borys" not in page.text
    assert web.client.get(f"{web.place(ANNA)}/receipts/1/file").status_code == 404
    web.act("/course/files/1/accept")
    queue = text_of(web.act("/course/files/2/accept"))
    assert "Signs of copying: 0" in queue and "Rejected files: 0" in queue


def test_a_files_own_date_costs_nothing_and_a_stated_time_does(web):
    web.act(f"{CLASS}/deadline", deadline="2020-01-31T18:00")
    files = [("files", (f"{student}.xlsx", web.workbook(student))) for student in (ANNA, BORYS)]
    assert "count as on time: 2" in text_of(web.act(f"{CLASS}/batch", files=files, saved_at="1700000000000"))
    assert [each["score"] for each in hydrograde.export(course=web.folder)] == [100, 100, None]
    web.act(f"{CLASS}/batch", files=files[1:], sent="2020-03-01T10:00")
    assert [each["score"] for each in hydrograde.export(course=web.folder)] == [100, 0, None]


def test_a_file_of_nobody_can_be_given_to_a_student(web):
    book = load_workbook(io.BytesIO(web.workbook(BORYS)))
    for cell in (cell for sheet in book for row in sheet.iter_rows() for cell in row):
        if str(cell.value).startswith(("HG2.", "Borys")):
            cell.value = None
    book.save(data := io.BytesIO())
    assert "Rejected: 1" in web.act(f"{CLASS}/batch", files={"files": ("x.xlsx", data.getvalue())}).text
    assert "Score: 100" in web.act("/course/files/1/place", student="Borys Example G-1", assignment=KEY).text
    assert [each.student for each in web.stored()] == [BORYS]


def test_settings_then_regrade(web):
    web.send(ANNA, "hand_in", web.workbook(ANNA, early_slip))
    before = web.stored()[0].result.score
    web.act("/course/settings", carried_credit="0")
    assert "would change: 1" in web.act(f"{CLASS}/regrade", action="preview").text
    assert web.stored()[0].result.score == before
    assert "Marks changed: 1" in web.act(f"{CLASS}/regrade", action="regrade").text
    assert "marked again under changed settings" in web.client.get(web.place(ANNA)).text


@pytest.mark.parametrize(
    "fields",
    [{"tolerance": "abc"}, {"checks": "nan"}, {"address": '"\nformat = 9'}, {"text": "format = 1", "version": "stale"}],
)
def test_wrong_settings_are_never_saved(web, fields):
    before = (web.folder / "course.toml").read_bytes()
    assert web.act("/course/settings", **fields).status_code == 400
    assert (web.folder / "course.toml").read_bytes() == before


def test_a_deadline_is_set_and_removed_and_comments_stay(web):
    before = (web.folder / "course.toml").read_text(encoding="utf-8")
    web.act(f"{CLASS}/deadline", deadline="2031-05-06T18:30")
    assert f"{in_force(web.folder, serving=False)[0].rules(KEY).deadline:%F %R}" == "2031-05-06 18:30"
    web.act(f"{CLASS}/deadline", deadline="")
    after = (web.folder / "course.toml").read_text(encoding="utf-8")
    assert list(filter(None, after.splitlines())) == list(filter(None, before.splitlines()))


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[b]\nx = 0",
        '[ a."k" ] # ours\nx=0 # why\n[b]\nx = 0',
        "[a.k.deeper]\nx = 0",
        "a.k.x = 0\n[b]\nx = 0",
        "a = {j = {x = 0}}\n",
        "[a]\nk = {x = 0}\n[b]\nx = 0",
        "[a.j]\nx = 0\n[b]\nx = 0\n[a.m]\nx = 0",
        "[a]\nj.x = 0\n",
        "a.j.x = 0\nb.x = 0\n",
    ],
)
def test_one_value_changes_in_any_layout(text):
    changed = tomllib.loads(with_value(with_value(text, "a.k", "x", "5"), "", "top", "1"))
    assert (changed["a"]["k"]["x"], changed["top"], changed.get("b", {"x": 0})) == (5, 1, {"x": 0})


def test_a_steps_manual_mark_is_set_and_removed(web):
    web.send(ANNA, "hand_in", web.workbook(ANNA, power_a=987.0))
    place = f"{CLASS}/students/{ANNA}"
    assert "A score is a number" in web.act(place, score="many", why="x").text
    assert "Score: 100" in web.act(place, step="power_a", score="100", why="A misprint").text
    # The sheet prints 1.5 points for the step, and 2.5 for its accuracy.
    assert "Score: 96 out" in web.act(place, step="power_a", action="clear", why="It was not").text


@pytest.mark.slow
def test_documents_and_exports(web):
    web.send(ANNA, "hand_in", web.workbook(ANNA))

    def first_file(job):
        return web.client.get(f"{job.url}/files/0")

    assert len(names_in(first_file(web.act(f"{CLASS}/documents", action="keys")))) == 3
    assert len(names_in(first_file(web.act(f"{CLASS}/documents", action="feedback")))) == 1
    assert first_file(web.act(f"{CLASS}/documents", action="report")).content.startswith(b"%PDF")
    assert "Worked solution" in pdf_text(web.client.get(f"{CLASS}/students/{ANNA}/key.pdf").content)
    worksheet = "Identifier,Full name,Status,Grade,Maximum Grade\nParticipant 7,Anna Sample,Submitted,,10.00\n"
    job = web.act("/course/export", files={"moodle": ("Grades.csv", worksheet)}, assignment=KEY)
    files = [web.client.get(f"{job.url}/files/{index}").content for index in range(job.text.count("↓"))]
    assert any(data.partition(b"Participant 7,Anna Sample,Submitted,")[2].startswith(b"10") for data in files)
