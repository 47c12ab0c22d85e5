"""The statement, mail, the watched folder, backups and own tables, in the browser."""

import io
import re
import time
from contextlib import closing

import pytest
from openpyxl import load_workbook

import hydrograde
from tests.helpers import pdf_text
from tests.hydrograde.mail.server import Inbox
from tests.hydrograde.web.served import ANNA, CLASS, text_of


def first_file(web, page):
    return web.client.get(re.search(r"/course/jobs/\d+/files/0", page.text)[0]).content


def test_the_courses_name_is_on_every_page_and_on_the_statement(web):
    said = text_of(
        web.act("/course/settings", name="<Hydraulics>", semester="Autumn", **{"weight.pump-network": "2,5"})
    )
    assert "Discipline: – → <Hydraulics>." in said
    assert "1 → 2.5" in said
    for path in ("/", "/nothing", "/course/review", web.place(ANNA)):
        assert "&lt;Hydraulics&gt; · Autumn</span>" in web.client.get(path).text
    sheet = load_workbook(io.BytesIO(first_file(web, web.act("/course/export", action="statement")))).active
    assert (sheet["C3"].value, sheet["D9"].value) == ("<Hydraulics>", 2.5)


def test_each_action_says_what_it_did(web):
    for path, fields, words in (
        (f"{CLASS}/release", {"action": "release"}, "The solutions were released."),
        (f"{CLASS}/students/{ANNA}", {"score": "70", "why": "Paper"}, "Anna Sample: A manual mark of 70"),
        (f"/course/students/{ANNA}", {"group": "G-2"}, "G-1 → G-2"),
        (f"/course/students/{ANNA}", {"group": "G-2"}, "Nothing had to be changed."),
        ("/course/settings/new-link", {}, "link was replaced"),
    ):
        notice = re.search(r'role="status">(.*?)</div>', web.act(path, **fields).text)[1]
        assert words in notice.replace("&#39;", "'")


def test_mail(web):
    hydrograde.edit_student("Anna", course=web.folder, email="anna@uni.example")
    with closing(Inbox()) as inbox:
        web.act("/course/mail/account", host="127.0.0.1", port=inbox.port, sender="me@uni.example")
        assert "To: anna@uni.example" in text_of(web.act("/course/mail", kind="handouts", action="preview"))
        web.act("/course/mail", kind="handouts", action="test")
        assert "sent: 1, no address: 2" in text_of(web.act("/course/mail", kind="handouts", action="send"))
        assert inbox.addresses == ["me@uni.example", "anna@uni.example"]


@pytest.mark.slow
def test_a_watched_folder_is_taken_up_again(web, tmp_path):
    assert "There is no folder" in text_of(web.act("/course/folder", folder=str(tmp_path / "none")))
    web.act("/course/folder", folder=f'"{tmp_path}"')
    web.site.folder_watch.stop()
    (tmp_path / "work.xlsx").write_bytes(web.workbook(ANNA))
    web.site.resume_watching()
    for _try in range(600):
        if web.site.folder_watch.recent:
            break
        time.sleep(0.1)
    assert "Anna Sample work.xlsx 100" in text_of(web.client.get("/course/folder"))
    assert "no longer watched" in text_of(web.act("/course/folder"))


def test_backup_restore_and_the_next_semester(web):
    web.send(ANNA, "hand_in", web.workbook(ANNA))
    archive = first_file(web, web.act("/course/keeping", action="backup"))
    copy, spring = (web.folder.with_name(f"{web.folder.name} {name}") for name in ("copy", "spring"))
    web.act("/course/keeping", {"file": ("b.zip", archive)}, action="restore", restored=copy.name)
    assert hydrograde.export(course=copy)[0]["score"] == 100
    for name, words in (("../up", "cannot name a folder"), (copy.name, "is not empty"), (spring.name, "came from")):
        assert words in text_of(web.act("/course/keeping", action="next", next=name))
    assert hydrograde.students(course=spring) == []


def test_own_tables_and_avoiding_need_no_terminal(web):
    web.sign_in()
    book = load_workbook(io.BytesIO(web.client.get("/course/issue/piston-speed/table.xlsx").content))
    for row in book.active.iter_rows():
        if str(row[0].value).isdecimal():
            row[0].value = f"own{row[0].value}"
    book.save(table := io.BytesIO())
    earlier = web.folder.with_name(f"{web.folder.name} earlier")
    (roster := web.folder / "anna.csv").write_text("name,variant\nAnna Sample,", encoding="utf-8")
    (mine := web.folder / "mine.xlsx").write_bytes(table.getvalue())
    (had,) = hydrograde.issue("piston-speed", roster, course=earlier, table=mine)
    assert earlier.name in web.client.get("/course/issue/piston-speed").text

    web.act("/course/issue/piston-speed/table", {"table": ("mine.xlsx", table.getvalue())})
    assert "own3" in pdf_text(web.client.get("/course/issue/piston-speed/preview?variant=own:own3").content)
    web.act("/course/issue/piston-speed", own_table="yes", avoid=earlier.name)
    web.act("/course/students", pasted="name,group\nLate Sample,G-1")
    web.act("/course/assignments/piston-speed/catch-up")
    given = [each["variant"] for each in hydrograde.export(course=web.folder) if each["assignment"] == "piston-speed"]
    assert [variant[:3] for variant in given] == ["own"] * 4
    assert given[0] != had["variant"]

    fans = web.client.get("/course/settings/catalogue", params={"name": "fans"}).content
    assert web.act("/course/settings/catalogue", {"file": ("x.csv", b"a,b")}, catalogue="fans").status_code == 400
    assert "from my.csv" in text_of(web.act("/course/settings/catalogue", {"file": ("my.csv", fans)}, catalogue="fans"))
