"""A work's life in the browser: what each side is told, and when."""

import re
import threading

from openpyxl import load_workbook

from hydrograde.demo.sample_class import early_slip
from hydrograde.web.server.debounced import Debounced
from tests.hydrograde.web.served import ANNA, BORYS, CLASS, KEY, MARKUP, text_of

HERS = f"{CLASS}/students/{ANNA}"


def home(web, student):
    return text_of(web.client.get(f"/s/{web.token(student)}"))


def version(web):
    web.sign_in()
    return re.search(r'name="seen" value="([^"]*)"', web.client.get(HERS).text)[1]


def test_the_home_page_tells_what_is_due_and_what_lateness_costs(web):
    web.act(f"{CLASS}/deadline", deadline="2020-01-31T18:00")
    web.act(f"{CLASS}/deadline", deadline="2999-01-31T18:00", student=f"#{BORYS}")
    assert "overdue" in home(web, ANNA) and "handed in now loses 100 %" in home(web, ANNA)
    assert "2999-01-31 18:00 to hand in After the deadline, each day begun costs 10 %" in home(web, BORYS)


def test_a_hand_in_reaches_the_gradebook(web):
    web.finished(web.send(BORYS, "hand_in", web.workbook(BORYS)))
    web.settle()
    rows = [row for sheet in load_workbook(web.folder / "results/gradebook.xlsx") for row in sheet.values]
    assert any("Borys Example" in row and 100 in row for row in rows)


def test_sending_back_and_voiding_give_the_checks_back(web):
    web.set("handing_in", "checks", "1")
    web.finished(web.send(ANNA, "hand_in", web.workbook(ANNA, early_slip)))

    def page():
        return text_of(web.client.get(web.place(ANNA)))

    assert "Checks left: 0" in page()
    for fields, undo in (({"action": "send_back", "text": "<b>Redo</b>"}, "uncomment"), ({"action": "void"}, "unvoid")):
        web.act(HERS, void_why="A stranger's", **fields)
        assert "Checks left: 1" in page()
        assert ("<b>Redo</b>" in home(web, ANNA)) == ("text" in fields)
        web.act(HERS, action=undo)
        assert "Checks left: 0" in page()
    assert "was voided: A stranger's instructor" in text_of(web.client.get("/course/history"))


def test_two_people_do_not_overwrite_each_other_unawares(web):
    seen = version(web)
    web.act(HERS, action="set", score="70", why="First", seen=seen)
    refused = text_of(web.act(HERS, action="set", score="40", why="Second", seen=seen))
    assert "has changed since you opened it" in refused and "First" in refused and "70 out of" in home(web, ANNA)
    web.act(HERS, action="set", score="40", why="Second", seen=version(web))
    assert "40 out of" in home(web, ANNA) and "Manual mark" in text_of(web.client.get(CLASS))


def test_a_mark_of_five_or_less_is_asked_about_first(web):
    asked = web.act(HERS, action="set", score="4", why="On paper", ask="yes")
    assert "five-point scale" in asked.text and "No mark yet" in home(web, ANNA)
    web.act(HERS, score="4", why="On paper")
    assert "4 out of 100" in home(web, ANNA)


def test_release_waits_for_a_later_deadline(web):
    web.act(f"{CLASS}/deadline", deadline="2998-01-01T00:00")
    web.act(f"{CLASS}/deadline", deadline="2999-01-01T00:00", student=f"#{BORYS}")
    assert "or their correction: Anna Sample, Borys Example" in text_of(web.act(f"{CLASS}/release", action="release"))
    assert "or their correction: Borys Example." in text_of(web.act(f"{CLASS}/deadline", deadline="2020-01-01T00:00"))
    receipt = web.finished(web.send(BORYS, "hand_in", web.workbook(BORYS, early_slip)))
    assert "Your work is handed in" in receipt.text and "expected:" not in receipt.text
    assert web.send(ANNA, "hand_in", web.workbook(ANNA)).status_code == 400
    web.act(f"{CLASS}/deadline", student=f"#{BORYS}")
    assert "expected:" in web.client.get(receipt.url).text


def test_a_withdrawn_assignment_leaves_the_students_page_until_it_is_given_back(web):
    assert "Withdrawn:" in web.act(f"{CLASS}/withdraw").text
    assert web.client.get(web.place(ANNA)).status_code == 404
    web.act(f"{CLASS}/withdraw", action="undo")
    assert web.client.get(web.place(ANNA)).status_code == 200


def test_every_page_says_that_a_regrade_is_due(web):
    receipt = web.finished(web.send(ANNA, "hand_in", web.workbook(ANNA)))
    web.act("/course/settings", tolerance="2")
    paths = ["/course", CLASS, HERS, "/course/export", f"/s/{web.token(ANNA)}", web.place(ANNA), receipt.url]
    assert all("regrade is due" in web.client.get(path).text for path in paths)
    web.act(f"{CLASS}/regrade", action="regrade")
    assert not any("regrade is due" in web.client.get(path).text for path in paths)


def test_a_student_is_not_told_whose_variant_their_numbers_fit(web):
    receipt = web.finished(web.send(ANNA, "hand_in", web.workbook(ANNA, **web.answers(BORYS))))
    assert "fit variant" not in receipt.text and "do not follow from this task" in receipt.text
    web.sign_in()
    assert "fit variant" in web.client.get(HERS).text


def test_a_decision_in_the_queue_leads_on_to_the_next_work(web):
    for student in (ANNA, BORYS, MARKUP):
        web.finished(
            web.send(student, "hand_in", web.workbook(student, lambda task: dict.fromkeys(task.method.steps, 7)))
        )
    page = web.act(f"{CLASS}/students/{BORYS}?attempt=2&queue=1", action="keep")
    assert page.url.path == f"/course/assignments/{KEY}/students/{MARKUP}" and 'rel="prev"' in page.text
    assert "Borys Example: The work was reviewed, and its mark stands. Score: 0 out of 100" in text_of(page)
    assert web.act(str(page.url), action="keep").url.path == HERS


def test_a_burst_of_requests_is_acted_on_once():
    done = []
    debounced = Debounced(lambda: done.append(1), 60, 60, lambda: False)
    debounced.ask()
    debounced.ask()
    debounced.flush()
    debounced.flush()
    assert done == [1]


def test_the_gradebook_waits_until_a_rush_is_over():
    answers, done = [False, True, True], threading.Event()
    Debounced(done.set, 0.001, 0, answers.pop).ask()
    assert done.wait(30) and answers == []
