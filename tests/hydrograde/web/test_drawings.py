"""Drawings from the student's page, and the wall."""

import io
import re

import numpy as np
import pytest
from PIL import Image

import hydrograde
from tests.drawn import converted, photo_of, solution, with_location
from tests.helpers import pdf_text
from tests.hydrograde.web.served import ANNA, BORYS, CLASS, KEY, text_of
from tests.hydrograde.web.server.test_roles import enter, invited

pytestmark = pytest.mark.slow


@pytest.fixture
def drawn(web):
    variant = web.issued(ANNA).identity.variant
    handout = hydrograde.sheet(KEY, variant, out=web.folder / "scratch")
    handout["sheet"] = web.folder / "handouts" / KEY / f"{web.issued(ANNA).file_name}.pdf"
    return lambda **options: photo_of(handout, solution(variant), **options)


def is_coloured(response):
    pixels = np.asarray(Image.open(io.BytesIO(response.content)).convert("RGB")).astype(int)
    return np.ptp(pixels, axis=2).max() > 60


def test_a_photo_from_the_phone(web, drawn):
    place = web.place(ANNA)
    receipt = web.finished(web.send(ANNA, "hand_in", drawn(only=["network"]), "IMG.jpg"))
    assert "Your drawing is handed in" in receipt.text and "not found" not in text_of(receipt)
    web.finished(web.send(ANNA, "hand_in", web.workbook(ANNA)))
    page = text_of(web.client.get(place))
    assert "Your mark: 100" in page and re.search(r"network's curve h eq found", page)
    assert not is_coloured(web.client.get(f"{place}/drawings/1.jpg"))
    assert web.client.get(f"{web.place(BORYS)}/drawings/1.jpg").status_code == 404
    web.sign_in()
    assert "Awaiting review: 1" in text_of(web.client.get("/course/drawings"))
    assert is_coloured(web.client.get("/course/drawings/1.jpg"))
    assert "Awaiting review: 0" in text_of(web.act("/course/drawings/1", decision="accept"))
    assert "accepted this drawing" in text_of(web.client.get(f"{CLASS}/students/{ANNA}"))
    hydrograde.release(KEY, course=web.folder)
    assert is_coloured(web.client.get(f"{place}/drawings/1.jpg"))


def test_a_bad_photo_is_explained_at_once_kept_and_served_without_its_location(web, drawn):
    Image.open(io.BytesIO(drawn())).crop((0, 0, 900, 1200)).save(half := io.BytesIO(), "JPEG")
    receipt = web.finished(
        web.send(ANNA, "hand_in", data := with_location(converted(half.getvalue(), "JPEG")), "a.jpg")
    )
    assert "Fewer than three" in receipt.text and "Take the photo again" in receipt.text
    assert (web.folder / web.stored()[0].path).read_bytes() == data
    web.sign_in()
    for address in (f"{web.place(ANNA)}/receipts/1/file", "/course/files/1", "/course/drawings/1.jpg"):
        served = web.client.get(address).content
        assert served.startswith(b"\xff\xd8") and b"SAMPLE-PLACE" not in served
    assert "No check was used" in web.send(ANNA, "check", drawn(), "a.jpg").text


def test_typed_points(web):
    answers, place = web.answers(ANNA), f"{web.place(ANNA)}/points?chart=network"
    web.finished(web.send(ANNA, "hand_in", web.workbook(ANNA)))
    points = "0 0\n" + "\n".join(
        f"{answers[f'flow_{n}']}; {answers[f'head_loss_1_{n}']}".replace(".", ",") for n in range(1, 6)
    )
    assert "is not a point" in web.client.post(place, data={"curve_pipe_1": "1 2 3"}).text
    page = text_of(web.finished(web.client.post(place, data={"curve_pipe_1": points})))
    assert "pipe 1 found" in page and "h eq not found" in page


def test_an_assistant_sees_and_decides_only_their_groups_drawings(web, drawn):
    web.finished(web.send(ANNA, "hand_in", drawn(only=[]), "IMG.jpg"))
    hydrograde.edit_student("Borys Example", group="G-2", course=web.folder)
    for group, status in (("G-2", 404), ("G-1", 200)):
        form = {"form_key": enter(web, invited(web, group)), "decision": "refuse"}
        assert ("Anna" in web.client.get("/course/drawings").text) == (status == 200)
        assert web.client.get("/course/drawings/1.jpg").status_code == status
        assert web.client.post("/course/drawings/1", data=form).status_code == status


def test_a_classmates_very_photo_gets_a_receipt_and_stays_its_authors(web, drawn, tmp_path):
    (photo := tmp_path / "IMG.jpg").write_bytes(drawn())
    hydrograde.grade(photo, course=web.folder)
    receipt = web.finished(web.send(BORYS, "hand_in", photo.read_bytes(), "mine.jpg"))
    assert receipt.status_code == 200 and "printed for another student" in text_of(receipt)
    hydrograde.regrade(course=web.folder)
    found = {
        each["student"]: [*each["drawings"].values()].count({"verdict": "found"})
        for each in hydrograde.drawings(course=web.folder)
    }
    assert found == {"Anna Sample": 8, "Borys Example": 0}


def test_a_released_assignment_takes_no_drawing_through_the_page_of_another(web, drawn, tmp_path):
    (roster := tmp_path / "roster.csv").write_text("name,group\nAnna Sample,G-1", encoding="utf-8")
    hydrograde.issue("piston-speed", roster, course=web.folder)
    hydrograde.release(KEY, course=web.folder)
    sent = {"data": {"action": "hand_in"}, "files": {"file": ("IMG.jpg", photo := drawn())}}
    receipt = web.finished(web.client.post(f"/s/{web.token(ANNA)}/piston-speed", **sent))
    assert "This page is for another assignment, “A pump working on a pipe network”" in text_of(receipt)
    hydrograde.regrade(course=web.folder)
    assert hydrograde.drawings(course=web.folder) == []
    hydrograde.release(KEY, course=web.folder, undo=True)
    assert "Your drawing is handed in" in web.finished(web.send(ANNA, "hand_in", photo, "IMG.jpg")).text
    web.finished(web.send(ANNA, "hand_in", photo, "IMG.jpg"))
    assert len(hydrograde.drawings(course=web.folder)) == 1


def test_the_sheet_and_a_check_say_when_the_workbook_is_not_the_whole_mark(web):
    def said():
        sheet = pdf_text(web.client.get(f"{web.place(ANNA)}/sheet.pdf").content)
        check = text_of(web.send(ANNA, "check", web.workbook(ANNA)))
        return (
            "It earns all 100" in " ".join(sheet.split()),
            "earns 14 of" in sheet,
            "It makes 86 of the mark's 100 points" in check,
        )

    assert said() == (True, False, False)
    settings = web.folder / "course.toml"
    text = settings.read_text(encoding="utf-8")
    settings.write_text(text.replace("drawing_points = 0.0", "drawing_points = 14"), encoding="utf-8")
    assert said() == (False, True, True)
