"""A class test, from the page that makes it to its marks."""

import shutil
from datetime import UTC, datetime, timedelta

import pytest

import hydrograde
from tests.hydrograde.web.served import ANNA, BORYS, NAMES, form_in, text_of

TEST = "piston-speed-1"


@pytest.fixture
def test(web):
    """Three steps, open from now."""
    web.sign_in()
    page = web.client.get("/course/derive/from/piston-speed")
    address, fields = form_in(page, "data-live")
    fields = {name: it for name, it in fields.items() if name not in ("ask swept_volume", "ask speed", "ask power")}
    page = web.finished(web.client.post(address, data=fields | {"action": "test", "minutes": "20"}))
    assert "have their task: 3" in text_of(page), text_of(page)[:600]
    yield web
    web.settle()
    shutil.rmtree(web.folder / "assignments")


def move(web, opens, closes):
    times = (f"{datetime.now(UTC) + timedelta(minutes=each):%Y-%m-%d %H:%M}+00:00" for each in (opens, closes))
    web.act(f"/course/assignments/{TEST}/test", **dict(zip(("opens", "closes"), times, strict=True)))


def type_in(web, student, **answers):
    place = f"/s/{web.token(student)}/{TEST}"
    _address, fields = form_in(web.client.get(f"{place}/answers"), "ans_head")
    return web.client.post(f"{place}/draft", data=fields | {f"ans_{key}": text for key, text in answers.items()})


def marks(web):
    return {it["student"]: it for it in hydrograde.export(course=web.folder) if it["assignment"] == TEST}


def test_tasks_are_hidden_until_it_opens(test):
    move(test, 30, 50)
    place = f"/s/{test.token(ANNA)}"
    assert "Opens" in text_of(test.client.get(place))
    for page in ("", "/sheet.pdf", "/workbook.xlsx", "/answers", "/practice"):
        assert test.client.get(f"{place}/{TEST}{page}").status_code == 404


def test_what_was_typed_in_time_counts_once_and_nothing_after_does(test):
    type_in(test, ANNA, head="123,4")
    assert "Answers typed: 1" in text_of(test.client.get(f"/course/assignments/{TEST}/test"))
    move(test, -30, -2)
    type_in(test, BORYS, head="5")
    assert "over" in text_of(
        test.client.post(f"/s/{test.token(BORYS)}/{TEST}/answers", data={"action": "hand_in", "ans_head": "5"})
    )
    for _again in range(2):
        found = marks(test)
    assert (found[NAMES[ANNA]]["state"], found[NAMES[BORYS]]["state"]) == ("graded", "missing")
    assert found[NAMES[ANNA]]["variant"].startswith("F-") and len(test.stored()) == 1


def test_a_retake_opens_and_closes_by_the_students_own_deadline(test):
    move(test, -60, -40)
    with pytest.warns(UserWarning, match="retake"):
        hydrograde.reissue(NAMES[ANNA], TEST, course=test.folder)
    place = f"/s/{test.token(ANNA)}/{TEST}/answers"
    for minutes, status in ((90, 404), (10, 200)):
        hydrograde.deadline(
            TEST, datetime.now(UTC) + timedelta(minutes=minutes), student=NAMES[ANNA], course=test.folder
        )
        assert test.client.get(place).status_code == status
    assert "Receipt" in text_of(test.client.post(place, data={"action": "hand_in", "ans_head": "5"}))
