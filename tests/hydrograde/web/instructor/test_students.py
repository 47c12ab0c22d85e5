"""Class lists and students in the browser."""

import re

import hydrograde
from tests.helpers import pdf_text
from tests.hydrograde.web.served import ANNA, BORYS, CLASS, text_of

LIST = "name\tgroup\trecord_book\nAnna Sample\tG-1\t004571\nBoris Example\tG-1\t\n"
LIST += "Clara Newcomer\tG-1\t210003\nDana Clash\tG-1\t4571\n"


def names(web):
    return [each["student"] for each in hydrograde.students(course=web.folder)]


def rows(web, **query):
    web.sign_in()
    return re.findall(
        r'<th scope="row"><a href="/course/students/(\d+)', web.client.get("/course/students", params=query).text
    )


def test_a_list_is_previewed_asked_about_and_saved_once(web):
    before = names(web)
    preview = web.act("/course/students", pasted=LIST, preview="yes")
    assert "Added: 1 Changed: 1 Unchanged: 0 Doubtful: 1 Skipped: 1" in text_of(preview)
    assert "The same person as #2 Borys Example (G-1)" in preview.text
    assert "Say who Boris Example is" in web.act(preview.url).text
    assert web.act(preview.url, row_1=str(ANNA)).status_code == 400
    assert names(web) == before
    for _twice in range(2):
        saved = web.act(preview.url, row_1=str(BORYS))
    assert names(web) == [before[0], "Boris Example", before[2], "Clara Newcomer"]
    assert "which their group has: 1 (Clara Newcomer)" in text_of(saved)
    job = web.act(f"{CLASS}/catch-up")
    pages = pdf_text(web.client.get(f"{job.url}/files/0").content)
    assert "Clara Newcomer" in pages and "Anna Sample" not in pages
    assert "which their group has" not in web.client.get("/course/students").text


def test_a_changed_row_can_be_refused_and_old_printouts_are_marked(web):
    pasted = "name\tgroup\nAnna Sample\tG-2\nBorys Example\tG-1\n"
    assert "Added: 1 Changed: 0" in text_of(
        web.act(web.act("/course/students", pasted=pasted, preview="yes").url, row_0="0")
    )
    assert "being written again" not in web.client.get(CLASS).text
    web.act(f"/course/students/{BORYS}", action="edit", name="Borys Renamed")
    assert ("being written again" in web.client.get(CLASS).text, rows(web, q="example"), rows(web, q="#3")) == (
        True,
        ["2"],
        ["3"],
    )
    web.act(f"{CLASS}/reprint")
    assert "being written again" not in web.client.get(CLASS).text


def test_a_preview_that_is_out_of_date_saves_nothing(web):
    preview = web.act("/course/students", pasted=LIST, preview="yes")
    web.act(f"/course/students/{ANNA}", action="edit", record_book="210003")
    assert "has changed since you saw" in web.act(preview.url, row_1="0").text
    assert len(names(web)) == 3


def test_issuing_to_a_list_asks_the_same_questions(web):
    preview = web.act("/course/issue/piston-duty", pasted=LIST, preview="yes")
    assert "Save the list and issue" in preview.text and len(names(web)) == 3
    assert "Students who have their task: 3." in web.act(preview.url, row_1="0").text
    assert "may be one person" not in web.client.get("/course/review").text


def test_search_sorting_and_groups(web):
    web.act("/course/students", pasted="name\tgroup\trecord_book\nЯрема Зразок\tГ-2\t99001\nІван Зразок\tГ-2\t100200\n")
    assert rows(web, group="Г-2") == ["5", "4"]
    assert rows(web, group="Г-2", sort="-name") == rows(web, q="зраз", sort="record_book") == ["4", "5"]
    assert (rows(web, q="0020"), rows(web, q="anna g-1"), rows(web, q="<nobody>")) == (["5"], ["1"], [])
    assert "Students: 5" in web.client.get("/course/students").text


def test_remove_closes_the_link_and_bringing_back_opens_it(web):
    place, page = web.place(ANNA), f"/course/students/{ANNA}"
    web.send(ANNA, "hand_in", web.workbook(ANNA))
    assert "Score: 100" in text_of(web.act(page, action="remove"))
    assert (web.client.get(place).status_code, rows(web)) == (404, ["3", "2"])
    assert "Students with a mark: 0 of 2" in web.client.get("/course").text
    assert "Anna" not in web.client.get(CLASS).text
    web.act(page, action="bring_back")
    assert "Your mark: 100" in web.client.get(place).text


def test_a_merge_and_its_undoing(web):
    place, page = web.place(BORYS), f"/course/students/{ANNA}"
    web.send(ANNA, "check", web.workbook(ANNA))
    web.send(BORYS, "hand_in", web.workbook(BORYS))
    merged = text_of(web.act(page, action="merge", other=f"#{BORYS}"))
    assert (
        "“A pump working on a pipe network”: the marks were – and 100, and the mark is now 100" in merged
        and "Receipt № 1" in merged
    )
    own = text_of(web.client.get(place))
    assert "Anna Sample" in own and "Your mark: 100" in own and "Checks left: 4 of 5" in own  # Each task has its own.
    web.act(page, action="part", other=str(BORYS))
    assert "Borys Example" in web.client.get(place).text and "Your mark" not in web.client.get(web.place(ANNA)).text


def test_a_refused_edit_keeps_what_was_typed(web):
    page = web.act(f"/course/students/{ANNA}", action="edit", name="123", group="<b>G</b>")
    assert page.status_code == 400 and 'value="&lt;b&gt;G&lt;/b&gt;"' in page.text
    assert web.client.get("/course/students/99").status_code == 404
