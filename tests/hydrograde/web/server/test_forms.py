"""A form does once what it says, and keeps what was put in it."""

from concurrent.futures import ThreadPoolExecutor

import pytest

import hydrograde
from hydrograde.store.record.course import Course
from tests.hydrograde.web.served import ANNA, CLASS, KEY, form_in, text_of

ISSUE = "/course/issue/piston-speed"


@pytest.fixture(autouse=True)
def signed_in(web):
    web.sign_in()


def settings(web):
    with Course(web.folder) as course:
        return course.settings


def twice(web, page, having, at_once, **changes):
    address, fields = form_in(page, having)
    with ThreadPoolExecutor(2 if at_once else 1) as pool:
        return list(pool.map(lambda _click: web.client.post(address, data=fields | changes), range(2)))


@pytest.mark.parametrize("at_once", [False, True])
def test_a_double_click_takes_back_one_result(web, at_once):
    for score in (60, 90):
        hydrograde.defended("Anna", KEY, score=score, course=web.folder)
    ticket = f"{CLASS}/students/{ANNA}/defence"
    first, second = twice(web, web.client.get(ticket), "Take back", at_once, action="undo")
    assert first.url == second.url and hydrograde.export(course=web.folder)[0]["defence"] == 60
    web.submit(web.client.get(ticket), "Take back", action="undo")
    assert hydrograde.export(course=web.folder)[0]["defence"] is None


def test_a_double_click_starts_one_job(web):
    first, second = twice(web, web.client.get(CLASS), "/regrade", at_once=True, action="regrade")
    assert first.url == second.url and "/jobs/" in first.url.path


def test_another_file_from_the_same_page_is_another_hand_in(web):
    page, files = web.client.get(web.place(ANNA)), [web.workbook(ANNA), web.workbook(ANNA, flow_a=1.0)]
    for data in (files[0], files[0], files[1], files[0]):
        web.submit(page, "Drop your filled", files={"file": ("work.xlsx", data)}, action="hand_in")
    assert len(web.stored()) == 3


def test_a_refused_issue_keeps_its_group_and_the_rest(web):
    typed = {"group": "G-1", "deadline": "0001-01-01T10:00", "fresh": "yes"}
    refused = web.submit(web.client.get(ISSUE), "To whom", **typed)
    assert refused.status_code == 400 and form_in(refused, "To whom")[1].items() >= typed.items()


def test_a_refused_form_asks_for_its_file_again(web):
    refused = web.submit(web.client.get(ISSUE), "To whom", files={"roster": ("list.pdf", b"%PDF-1.7")})
    assert '<input type="file" name="roster" required>' in refused.text
    assert "<details open><summary>To another list" in refused.text


def test_a_form_whose_route_has_no_page_comes_back_filled_as_text(web):
    typed = {"group": "G-1", "deadline": '"><b>soon'}
    refused = web.submit(web.client.get(CLASS), '<select name="group"><option value="G-1">', **typed)
    assert (refused.status_code, refused.url.path) == (400, CLASS) and "is not a date" in refused.text
    assert form_in(refused, '<select name="group"><option value="G-1"')[1].items() >= typed.items()
    assert "<b>soon" not in refused.text and form_in(refused, "For everyone")[1]["deadline"] == ""


def test_a_stale_tab_saves_only_what_was_changed_in_it(web):
    stale = web.client.get("/course/settings")
    web.submit(web.client.get("/course/settings"), "Rules of marking", late_penalty="2,5 %", checks="9")
    web.submit(stale, "Rules of marking", tolerance="2")
    assert (settings(web).rules(KEY).late_penalty, settings(web).marking(KEY).tolerance) == (2.5, 2)
    refused = web.submit(stale, "Rules of marking", checks="1")
    assert "changed elsewhere" in refused.text and settings(web).rules(KEY).checks == 9
    web.submit(refused, "Rules of marking")
    assert (settings(web).rules(KEY).checks, settings(web).rules(KEY).late_penalty) == (1, 2.5)


def test_a_stale_tab_undoes_no_deadline_and_no_detail(web):
    hydrograde.deadline(KEY, "2030-01-01", course=web.folder)
    the_class, student = web.client.get(CLASS), web.client.get(f"/course/students/{ANNA}")
    hydrograde.deadline(KEY, "2031-01-01", course=web.folder)
    hydrograde.edit_student("Anna", course=web.folder, group="G-2")
    assert "changed elsewhere" in web.submit(the_class, "For everyone").text
    web.submit(student, "Details", action="edit", email="anna@example.org")
    anna = hydrograde.students(course=web.folder)[0]
    assert (settings(web).rules(KEY).deadline.year, anna["group"], anna["email"]) == (2031, "G-2", "anna@example.org")
    web.submit(web.client.get(CLASS), "For everyone", deadline="2032-01-01T10:00")
    assert settings(web).rules(KEY).deadline.year == 2032


@pytest.mark.parametrize(
    ("field", "typed", "told"),
    [
        ("late_penalty", "200", "Penalty for a day's lateness, %: it takes a number from 0 to 100"),
        (f"weight.{KEY}", "much", "Weight of “A pump working on a pipe network”: it takes a number"),
        ("timezone", "Nowhere", "The time zone of deadlines: it takes"),
    ],
)
def test_a_wrong_setting_is_named_by_its_label(web, field, typed, told):
    refused = web.submit(web.client.get("/course/settings"), "Rules of marking", **{field: typed})
    assert told in text_of(refused) and "course.toml, line" not in refused.text
    assert form_in(refused, "Rules of marking")[1][field] == typed


def test_issuing_again_with_fresh_data_says_that_tasks_are_kept(web):
    done = web.submit(web.client.get(f"/course/issue/{KEY}"), "To whom", fresh="yes")
    assert "These have a task already, and keep it with its data: Anna Sample" in done.text
    assert "notice good" not in done.text


def test_no_page_names_an_assignments_key(web):
    web.send(ANNA, "hand_in", web.workbook(ANNA))
    web.set("marking", "tolerance", "2")
    pages = [web.client.get(f"/course{path}") for path in ("", "/history", f"/students/{ANNA}", "/review", "/mail")]
    pages += [web.client.get(CLASS), web.act(f"{CLASS}/reprint"), web.act(f"{CLASS}/withdraw", action="undo")]
    assert [page.url for page in pages if KEY in text_of(page)] == []
