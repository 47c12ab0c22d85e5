"""A large class is shown a page at a time, and one page's notices do not push another's draft out."""

import re

import pytest

import hydrograde
from hydrograde.web.parts import paging, stash
from hydrograde.web.server import jobs
from tests.hydrograde.web.served import ANNA, BORYS, CLASS, text_of


@pytest.fixture(autouse=True)
def short_pages(monkeypatch):
    monkeypatch.setattr(paging, "ON_A_PAGE", 2)


def students_on(page):
    return list(map(int, re.findall(rf'scope="row"><a href="{CLASS}/students/(\d+)"', page.text)))


def test_the_class_table_by_pages_and_by_groups(web):
    hydrograde.edit_student("Borys Example", course=web.folder, group="G-2")
    web.sign_in()
    assert [students_on(web.client.get(CLASS, params={"page": page})) for page in (0, 1, 7)] == [[3, 1], [2], [2]]
    assert students_on(web.client.get(CLASS, params={"q": "anna"})) == [1]
    assert "Students with a mark: 0 of 3" in text_of(web.client.get(CLASS))
    page = web.client.get(CLASS, params={"group": "G-2"})
    assert students_on(page) == [2] and 'href="?group=G-2&amp;lang=uk"' in page.text


def test_a_decision_in_the_queue_returns_to_its_page(web):
    for number in range(4):
        web.finished(web.send(ANNA, "hand_in", b"PK\x03\x04" + bytes(number)))
    web.sign_in()
    page = web.client.get("/course/review?rejected=1")
    assert re.findall(r"/course/files/(\d+)/accept", page.text) == ["3", "4"] and 'name="shown_rejected"' in page.text
    assert re.findall(r"/course/files/(\d+)/accept", web.act("/course/files/3/accept", shown_rejected=1).text) == ["4"]
    assert "Rejected files: 0" in text_of(web.client.get("/course/review?q=borys"))


def test_decisions_push_out_no_draft_and_no_finished_job(web, monkeypatch):
    monkeypatch.setattr(stash, "KEPT", 1)
    monkeypatch.setattr(jobs, "KEPT", 1)
    draft, job = web.site.stash.add("a list"), web.act(f"{CLASS}/regrade", action="preview")
    web.act(f"{CLASS}/students/{BORYS}", action="set", score="60", why="oral")
    assert web.site.stash.find(draft) == "a list" and web.client.get(job.url).status_code == 200
