"""The marks on the pages: what the student sees, and what the instructor is asked and told."""

import html
import re

import hydrograde
from hydrograde.demo.sample_class import early_slip, half_done
from solutions.physics.curves import Join
from tests.drawn import EVERY_CHARTS, photo_of, solution
from tests.helpers import task_for
from tests.hydrograde.web.served import ANNA, BORYS, CLASS, KEY, text_of

WORK = f"{CLASS}/students/{ANNA}"


def press(web, page, words, **typed):
    """Sends the form of the button with these words, as a browser does."""
    (form,) = (each for each in re.findall(r"(?s)<form.*?</form>", page.text) if f">{words}" in each)
    hidden = re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', form)
    button = re.findall(rf'name="(\w+)" value="([^"]*)"[^>]*>{words}', form)
    address = re.match(r'<form[^>]*action="([^"]*)"', form)
    fields = {name: html.unescape(value) for name, value in (*hidden, *button)} | typed
    return web.finished(web.client.post(html.unescape(address[1]) if address else page.url, data=fields))


def hand_in(web, student, *how, **changes):
    return text_of(web.finished(web.send(student, "hand_in", web.workbook(student, *how, **changes))))


def marks(web):
    return [(each["score"], each["state"]) for each in hydrograde.export(course=web.folder)][:2]


def test_a_correction_shows_its_mark_after_all_the_checks_were_used(web):
    web.set("handing_in", "checks", "1")
    blank = (web.folder / "handouts" / KEY / f"{web.issued(ANNA).file_name}.xlsx").read_bytes()
    assert "so it is no attempt" in text_of(web.finished(web.send(ANNA, "hand_in", blank)))
    web.send(ANNA, "check", web.workbook(ANNA, half_done))
    assert "Score" not in hand_in(web, ANNA, early_slip)
    web.act(WORK, action="send_back", text="Redo")
    assert "Score: 100" in hand_in(web, ANNA)
    assert "Your mark: 100" in text_of(web.client.get(web.place(ANNA)))


def test_a_work_that_is_sent_back_for_its_chart_ends_with_the_photo_and_gets_its_solutions(web):
    web.set("marking", "drawing_points", "20")
    assert "Score: 80" in hand_in(web, ANNA)
    web.act(WORK, action="send_back", text="Draw the chart")
    web.act(f"{CLASS}/release", action="release")
    assert "expected:" not in web.client.get(f"{web.place(ANNA)}/receipts/1").text
    (handout, *_others) = hydrograde.issue(KEY, web.folder / "roster.csv", course=web.folder)
    drawn = solution(handout["variant"], **dict.fromkeys(task_for(KEY, "1").method.constructions, Join.STRAIGHT))
    web.finished(web.send(ANNA, "hand_in", photo_of(handout, drawn, EVERY_CHARTS), "IMG.jpg"))
    assert marks(web)[0] == (100, "graded")
    assert "expected:" in web.client.get(f"{web.place(ANNA)}/receipts/1").text


def test_each_manual_mark_has_its_own_way_to_be_removed(web):
    hand_in(web, ANNA)
    page = web.act(WORK, action="set", step="power_a", score="0", why="Guessed")
    assert "The instructor gave this step 0 %" in text_of(page) and "Every step is right" not in text_of(page)
    assert "There was no manual mark for the whole work" in text_of(web.act(WORK, action="clear", why="No"))
    assert re.search(r"Anna Sample: [\d.]+ → 100", text_of(press(web, web.client.get(WORK), "Remove the manual mark")))


def test_the_browser_asks_first_if_a_mark_would_fall_and_saves_nothing_until_then(web):
    hand_in(web, ANNA)
    hand_in(web, BORYS)
    settings = (web.folder / "course.toml").read_bytes()
    asked = web.act(f"{CLASS}/deadline", deadline="2020-01-01T10:00", ask_first="yes")
    assert "Anna Sample: 100 → 0" in text_of(asked) and "Borys Example: 100 → 0" in text_of(asked)
    assert (web.folder / "course.toml").read_bytes() == settings and marks(web) == [(100, "graded")] * 2
    web.act(WORK, action="set", score="70", why="Oral")
    asked = press(web, asked, "Change these marks")
    assert "Nothing is saved yet" in text_of(asked) and "Anna" not in text_of(asked)
    assert "Borys Example: 100 → 0" in text_of(press(web, asked, "Change these marks"))
    assert "Nothing had to be changed" in text_of(press(web, asked, "Change these marks"))
    own = web.act(f"{CLASS}/deadline", deadline="2999-01-01T10:00", student=f"#{BORYS}", ask_first="yes")
    assert "Borys Example: 0 → 100" in text_of(own) and "Nothing is saved yet" not in text_of(own)


def test_a_corrected_time_in_a_batch_is_asked_about_too(web):
    web.act(f"{CLASS}/deadline", deadline="2020-01-01T10:00")
    files = [("files", ("a.xlsx", web.workbook(ANNA)))]
    web.act(f"{CLASS}/batch", files=files, ask_first="yes")
    asked = web.act(f"{CLASS}/batch", files=files, sent="2020-01-02T09:00", ask_first="yes")
    assert "Anna Sample: 100 → 90" in text_of(asked) and marks(web)[0] == (100, "graded")
    assert "Anna Sample: 100 → 90" in text_of(press(web, asked, "Change these marks"))
    assert marks(web)[0] == (90, "graded")


def test_marks_that_an_edit_by_hand_has_moved_are_told_once_though_a_student_came_first(web):
    hand_in(web, ANNA)
    web.sign_in()
    web.set(f"assignments.{KEY}", "deadline", "2020-01-01")
    assert "Your mark: 0" in text_of(web.client.get(web.place(ANNA)))
    assert ["Anna Sample: 100 → 0" in text_of(web.client.get(CLASS)) for _time in range(2)] == [True, False]


def test_a_copy_of_the_solutions_is_not_let_in_by_the_key_that_keeps_a_mark(web):
    hand_in(web, ANNA, half_done)
    web.act(f"{CLASS}/release", action="release")
    web.act(f"{CLASS}/batch", files=[("files", ("a.xlsx", web.workbook(ANNA)))])
    page = web.client.get(WORK)
    assert marks(web)[0] == (49, "review") and "KeyK" not in page.text
    assert "Anna Sample: 49 → 100" in text_of(press(web, page, "Count this attempt"))
