"""What a visitor must not learn."""

import errno
import re

import httpx

import hydrograde
from hydrograde.runtime import files
from tests.hydrograde.web.served import ANNA, BORYS, CLASS, KEY, text_of


def as_assistant(web):
    hydrograde.edit_student("Borys", course=web.folder, group="G-2")
    page = web.act("/course/colleagues", name="Sample Assistant", group=["G-1"])
    web.client.cookies.clear()
    web.client.get(re.search(r"/i/[\w-]+", page.text)[0])


def test_signing_out_ends_that_sign_in_alone(web):
    web.sign_in()
    other = dict(web.client.cookies)
    form_key, cookie = web.sign_in(), dict(web.client.cookies)
    web.client.post("/course/sign-out", data={"form_key": form_key})
    mark = {"form_key": form_key, "action": "set", "score": "99", "why": "sample"}
    with httpx.Client(base_url=web.address, cookies=cookie, trust_env=False) as copied:
        assert copied.get(CLASS).status_code == copied.post(f"{CLASS}/students/{ANNA}", data=mark).status_code == 403
    assert httpx.get(web.address + CLASS, cookies=other, trust_env=False).status_code == 200


def test_an_assistant_sees_no_files_name_and_no_other_groups_student(web):
    web.send(ANNA, "hand_in", web.workbook(BORYS), "from_EXAMPLE_borys.xlsx")
    web.send(ANNA, "hand_in", b"%PDF-1.7", "borys.example")
    as_assistant(web)
    work = f"{CLASS}/students/{ANNA}"
    paths = ["/course/history", "/course/review", f"/course/students/{ANNA}", work, f"{work}?attempt=2"]
    shown = " ".join(text_of(web.client.get(path)) for path in paths)
    shown += web.client.get("/course/files/2").headers["content-disposition"]
    assert "Receipt № 1: ….xlsx was received" in shown
    assert "issued to a student of another group, but came from Anna Sample" in shown
    assert "borys" not in shown.casefold() and "example" not in shown.casefold()


def test_a_sign_of_copying_names_the_owner_and_the_sender(web):
    receipt = web.send(ANNA, "hand_in", web.workbook(BORYS), "Borys Example.xlsx")
    web.sign_in()
    review = text_of(web.client.get("/course/review"))
    assert "issued to Borys Example, but came from Anna Sample" in review and "issued to Anna" not in review
    assert "issued to Borys" not in receipt.text


def test_an_assistants_words_bear_their_name(web):
    web.send(ANNA, "hand_in", web.workbook(ANNA))
    as_assistant(web)
    work = f"{CLASS}/students/{ANNA}"
    web.submit(web.client.get(work), 'name="on_step"', action="comment", text="Look again")
    web.submit(web.client.get(work), "Set the mark", action="set", score="100", why="Fine", ask_first="")
    web.submit(web.client.get(work), "Set the mark", action="set", score="90/100", why="Fair", ask_first="")
    hydrograde.comment("Anna", KEY, "Well done", course=web.folder)
    page = text_of(web.client.get(web.place(ANNA)))
    assert "Sample Assistant's comment: Look again" in page and "The instructor's comment: Well done" in page
    assert "90 Sample Assistant changed the mark: Fair" in page


def test_a_full_disk_shows_its_paths_to_the_instructor_alone(web, monkeypatch):
    def full(_draft, path):
        raise OSError(errno.ENOSPC, "No space left on device", str(path))

    with monkeypatch.context() as patch:
        patch.setattr(files, "_replace", full)
        page = web.send(ANNA, "hand_in", web.workbook(ANNA, flow_a=1.234567))
    assert "nothing was handed in" in page.text and str(web.folder) not in page.text and not web.stored()
    told = text_of(web.client.get(f"/i/{web.token(0)}"))
    assert "No space left on device" in told and str(web.folder) in told
