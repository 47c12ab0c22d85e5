"""The defence in the browser: one by one, a whole room, and practice."""

import re
from datetime import timedelta

import pytest

import hydrograde
from hydrograde.course import defence
from tests.helpers import pdf_text
from tests.hydrograde.web.served import ANNA, BORYS, CLASS, KEY, MARKUP, NAMES, text_of

pytestmark = pytest.mark.filterwarnings("ignore:.*no marked workbook")


@pytest.fixture
def room(web):
    for student in (ANNA, BORYS):
        web.finished(web.send(student, "hand_in", web.workbook(student)))
    return web


def questions(web, student):
    return next(each for each in hydrograde.defence(KEY, course=web.folder) if each["student"] == NAMES[student])[
        "questions"
    ]


def outcomes(web):
    found = {
        each["student"]: (each["outcome"], each["defence"])
        for each in hydrograde.sitting(KEY, course=web.folder)["students"]
    }
    return [found[NAMES[student]] for student in (ANNA, BORYS)]


def send(web, student, **fields):
    return text_of(web.client.post(f"{web.place(student)}/defence", data=fields))


def test_a_tap_for_each_question_and_then_the_next_student(room):
    place = f"{CLASS}/students/{ANNA}/defence"
    room.sign_in()
    page = room.client.get(place)
    ticket = re.search(r'name="ticket" value="(\d+)"', page.text)[1]
    assert questions(room, ANNA)[2]["text"][:15] in text_of(page)
    assert "Give each question a result" in room.act(place, count=3, ticket=ticket, result_0=100).text
    taps = {"count": 3, "ticket": ticket, "result_0": 100, "result_1": 50, "result_2": 0}
    assert room.act(place, **taps).url.path == f"{CLASS}/students/{BORYS}/defence"
    assert "has been used meanwhile" in room.act(place, **taps | {"result_2": 100}).text
    assert outcomes(room) == [("defended", 50), ("waiting", None)]
    assert "Defence: 50 out of 100" in text_of(room.client.get(room.place(ANNA)))
    room.act(place, action="undo")
    assert outcomes(room)[0] == ("waiting", None)


def test_a_sitting_needs_the_code_takes_one_answer_and_leaves_those_who_failed(room):
    compute, predict, _explain = questions(room, ANNA)
    wrong = questions(room, BORYS)
    assert "No sitting is open" in send(room, ANNA, code="123456")
    room.client.post(f"{CLASS}/defence/sitting", data={"form_key": room.sign_in(), "minutes": 5})
    code = hydrograde.sitting(KEY, course=room.folder)["code"]
    assert "Anna" not in room.client.get(f"{CLASS}/defence/board").text
    assert "Predict" not in send(room, ANNA, code="x") + text_of(room.client.get(f"{room.place(ANNA)}/defence"))
    assert "hand that in first" in send(room, MARKUP, code=code)
    assert "Practice is closed" in room.client.get(f"{room.place(ANNA)}/practice").text
    page = send(room, ANNA, code=f" {code[:3]} {code[3:]}")
    assert "Predict" in page and "Explain" not in page and "Show the answer" not in page
    assert "Predict" in room.client.get(f"{room.place(ANNA)}/defence").text
    assert "you can still answer" in send(room, ANNA, sitting=1, reply_0="about two", reply_1=predict["answer"])
    typed = str(compute["answer"]).replace(".", ",")
    assert "You have passed" in send(room, ANNA, sitting=1, reply_0=typed, reply_1=predict["answer"])
    send(room, BORYS, code=code)
    assert "will talk to you" in send(
        room, BORYS, sitting=1, reply_0=wrong[0]["answer"] * 1.1, reply_1=wrong[1]["answer"]
    )
    assert "will talk to you" in send(room, BORYS, sitting=1, reply_0=wrong[0]["answer"], reply_1=wrong[1]["answer"])
    assert outcomes(room) == [("defended", 100), ("failed", None)]
    assert questions(room, BORYS)[0] != wrong[0]


@pytest.mark.parametrize(("grace", "outcome"), [(2, ("defended", 100)), (0, ("failed", None))])
def test_replies_that_were_held_up_are_kept(room, monkeypatch, grace, outcome):
    monkeypatch.setattr(defence, "GRACE", timedelta(minutes=grace) - timedelta(seconds=2))
    compute, predict, _explain = questions(room, ANNA)
    send(room, ANNA, code=hydrograde.sitting(KEY, course=room.folder, minutes=5)["code"])
    hydrograde.sitting(KEY, course=room.folder, minutes=0)
    assert "If you work the task again" not in room.client.get(f"{room.place(ANNA)}/defence").text
    send(room, ANNA, sitting=1, reply_0=compute["answer"], reply_1=predict["answer"])
    assert outcomes(room)[0] == outcome
    room.sign_in()
    assert "Right replies in a sitting: 2 of 2" in text_of(room.client.get(f"{CLASS}/defence"))


def test_practice_has_explanations_and_needs_a_work(room):
    pages = [text_of(room.client.get(f"{room.place(ANNA)}/practice?number={number}")) for number in (1, 2)]
    assert pages[0] != pages[1] and all(page.count("Show the answer") == 3 for page in pages)
    assert "check it or hand it in first" in room.client.get(f"{room.place(MARKUP)}/practice").text


def test_a_sitting_never_replaces_the_instructors_score(room):
    compute, predict, _explain = questions(room, BORYS)
    hydrograde.defended(NAMES[ANNA], KEY, score=60, course=room.folder)
    code = hydrograde.sitting(KEY, course=room.folder, minutes=5)["code"]
    assert "a sitting is open" not in room.client.get(room.place(ANNA)).text
    assert "already has a score" in send(room, ANNA, code=code)
    send(room, BORYS, code=code)
    hydrograde.defended(NAMES[BORYS], KEY, score=30, course=room.folder)
    send(room, BORYS, sitting=1, reply_0=compute["answer"], reply_1=predict["answer"])
    assert outcomes(room) == [("defended", 60), ("defended", 30)]


def test_points_are_set_in_the_form_and_the_statement_waits_for_the_defence(room, tmp_path):
    saved = text_of(room.act("/course/settings", defence_points="12,5"))
    assert "Points for the defence: 0 → 12.5" in saved and "Marks changed: 2" in saved
    hydrograde.defended(NAMES[ANNA], KEY, score=100, course=room.folder)
    rows = hydrograde.export(course=room.folder, out=tmp_path, statement=True, lang="en")
    assert [each["score"] for each in rows if each["score"]] == [100, 87.5]
    statement = pdf_text((tmp_path / "statement.pdf").read_bytes())
    assert "may still change: 1" in statement and statement.count("not defended yet") == 1
