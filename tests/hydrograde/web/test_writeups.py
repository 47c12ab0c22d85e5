"""Write-ups in the browser."""

import io

import docx
from PIL import Image

import hydrograde
from benchmarks.writeups import LONG, sketch, written
from tests.helpers import rows_of
from tests.hydrograde.authoring.importing.models import TANK
from tests.hydrograde.web.instructor.test_importing import upload
from tests.hydrograde.web.served import ANNA, BORYS, CLASS, KEY, form_in, text_of
from tests.hydrograde.web.server.test_roles import enter, invited

PART = f"{CLASS}/writeups/control"


def write(web, student, answer):
    data = written(web.client.get(f"{web.place(student)}/writeup.docx").content, {1: answer})
    return web.finished(web.send(student, "hand_in", data, "note.docx"))


def test_one_press_marks_and_opens_the_next_and_a_double_click_acts_once(web):
    web.set("marking", "writeup_points", "20")
    web.finished(web.send(ANNA, "hand_in", web.workbook(ANNA)))
    assert "The write-up is handed in." in text_of(write(web, ANNA, f"<script>{LONG}"))
    write(web, BORYS, sketch())
    web.sign_in()
    assert "Write-ups: 2" in text_of(web.client.get("/course/review"))
    first = web.client.get(PART)
    assert "&lt;script&gt;The pump" in first.text and "Left to mark: 2 of 2" in text_of(first)
    for _click in range(2):
        second = web.submit(first, "Full marks", score="50", comment="Say <why>")
        assert second.url.path == f"{PART}/{BORYS}"
    assert "Say <why>" in text_of(second) and "Left to mark: 1 of 2" in text_of(second)
    assert web.client.get(second.text.split('class="written" src="')[1].partition('"')[0]).content[:2] == b"\xff\xd8"
    assert rows_of(web.folder / "course.sqlite", "SELECT student, score FROM part_marks") == [(ANNA, 50)]
    own = text_of(web.client.get(web.place(ANNA)))
    assert "Your mark: 90" in own and "Say <why>" in own and "wastes head" not in own


def test_a_version_that_came_while_the_page_was_open_is_not_marked_unseen(web):
    write(web, ANNA, "First")
    web.sign_in()
    page = web.client.get(PART)
    write(web, ANNA, "Second")
    again = web.submit(page, "Full marks", score="100")
    assert "Second" in text_of(again) and "Marked:" not in text_of(again)


def test_a_corrected_part_does_not_inherit_the_comment_on_its_fault(web):
    write(web, ANNA, "First")
    web.sign_in()
    web.submit(web.client.get(PART), "Full marks", score="0", comment="Say more")
    write(web, ANNA, LONG)
    assert form_in(web.client.get(PART), "Full marks")[1]["comment"] == ""


def test_a_photo_of_plain_paper_is_a_write_up_if_the_student_says_so(web):
    Image.open(io.BytesIO(sketch())).resize((1600, 1200)).save(photo := io.BytesIO(), "JPEG")
    fields, files = {"action": "hand_in", "part": "writeup"}, {"file": ("IMG.jpg", photo.getvalue())}
    assert "write-up is handed in" in text_of(web.finished(web.client.post(web.place(ANNA), data=fields, files=files)))
    web.sign_in()
    assert 'class="written"' in web.client.get(PART).text
    assert hydrograde.status(course=web.folder)["rejected"] == []


def test_a_write_up_uses_no_check(web):
    data = written(web.client.get(f"{web.place(ANNA)}/writeup.docx").content, {1: LONG})
    assert "No check was used" in text_of(web.finished(web.send(ANNA, "check", data, "note.docx")))


def test_an_assistant_marks_their_own_group_and_sees_nothing_of_another(web):
    hydrograde.edit_student("Borys", course=web.folder, group="OTHER-2")
    write(web, ANNA, LONG), write(web, BORYS, LONG)
    hydrograde.assess("Borys", KEY, "1", score=0, comment="Borys copied", course=web.folder)
    form_key = enter(web, invited(web, "G-1"))
    page = web.client.get(PART)
    assert "nearly the same" in text_of(page) and "Borys" not in page.text and "1 of 1" in text_of(page)
    assert "0 of 1" in text_of(web.submit(page, "Full marks", score="100"))
    refused = [web.client.get(each) for each in (f"{PART}/{BORYS}", "/course/writeups/2/file")]
    refused.append(web.client.post(f"{PART}/{BORYS}", data={"form_key": form_key, "score": "100"}))
    assert [each.status_code for each in refused] == [404] * 3


def test_a_lecturer_adds_written_parts_to_their_own_assignment(web, tmp_path):
    part = {"title": "Why <so>", "question": "Why does it slow?", "holds": "The head", "answer": "It takes <1>."}
    typed = {f"written {name} w1": text for name, text in part.items()}
    page = web.submit(upload(web, TANK), "data-live", **typed)
    assert form_in(page, "data-live")[1]["written title w1"] == "Why <so>"
    web.submit(page, "data-live", action="keep")
    hydrograde.derive("twice", "tank", "pump-selection", course=web.folder)
    for key, count in (("tank", 1), ("twice", 5)):
        first, *_others = hydrograde.issue(key, web.folder / "roster.csv", course=web.folder)
        headings = [each.text for each in docx.Document(first["writeup"]).paragraphs if each.text[:1].isdigit()]
        assert (len(headings), "Why <so>" in headings[0]) == (count, True)
        (path := tmp_path / "note.docx").write_bytes(written(first["writeup"], {1: LONG}))
        hydrograde.grade(path, course=web.folder)
        shown = text_of(web.client.get(f"/course/assignments/{key}/writeups/1/{ANNA}"))
        assert LONG in shown and "It takes " in shown and "<1>" not in shown
