"""Nothing that a student has typed is lost."""

import io
import json
import time

from PIL import Image

import hydrograde
from tests.hydrograde.web.served import ANNA, BORYS, KEY, form_in, text_of


def opened(web, student=ANNA):
    return web.client.get(f"{web.place(student)}/answers")


def filled(page):
    return {name: text for name, text in form_in(page, "ans_")[1].items() if name.startswith("ans_") and text}


def right(web, start=0, stop=None):
    return {f"ans_{key}": str(value) for key, value in list(web.answers(ANNA).items())[start:stop]}


def autosave(web, page, fields, seconds_ago=0):
    times = json.dumps(dict.fromkeys(fields, round(1000 * (time.time() - seconds_ago))))
    data = {"draft": form_in(page, "ans_")[1]["draft"], "times": times, **fields}
    return web.client.post(f"{web.place(ANNA)}/draft", data=data).json()


def handed_in(web):
    return sum(each.entry.value is not None for each in web.stored()[-1].result.step_results.values())


def test_a_blurred_photo_or_a_blank_workbook_leaves_the_form_filled(web):
    autosave(web, opened(web), typed := right(web, 0, 40))
    Image.effect_noise((900, 1200), 30).save(photo := io.BytesIO(), "JPEG")
    web.send(ANNA, "hand_in", photo.getvalue(), "photo.jpg")
    web.send(ANNA, "hand_in", web.client.get(f"{web.place(ANNA)}/workbook.xlsx").content)
    assert (filled(opened(web)), filled(opened(web, BORYS))) == (typed, {})
    assert "typed answers that are not handed in" in web.client.get(web.place(ANNA)).text


def test_what_is_typed_after_a_check_is_handed_in_from_an_old_tab_too(web):
    checked = web.submit(opened(web), "ans_", action="check", **right(web, 0, 20))
    second_tab = opened(web)
    autosave(web, opened(web), right(web, 20, 60))
    again = text_of(web.client.get(checked.url))
    assert "You have typed more since this check" in again and "Hand in these answers" not in again
    for old_tab in (checked, second_tab):
        assert "typed later in another tab" in web.submit(old_tab, "ans_", action="hand_in").text
        assert (handed_in(web), filled(opened(web))) == (60, right(web, 0, 60))
    assert "not handed in" not in web.client.get(web.place(ANNA)).text


def test_older_typing_never_replaces_newer(web):
    page = opened(web)
    autosave(web, page, {"ans_flow_a": "2"})
    late = autosave(web, page, {"ans_flow_a": "1", "ans_head_a": "5"}, seconds_ago=60)
    assert late == filled(opened(web)) == {"ans_flow_a": "2", "ans_head_a": "5"}
    web.submit(opened(web), "ans_", action="check", ans_head_a="")
    assert filled(opened(web)) == {"ans_flow_a": "2"}


def test_an_earlier_check_can_be_handed_in_as_it_was(web):
    first = web.submit(opened(web), "ans_", action="check", **right(web, 0, 3))
    web.submit(opened(web), "ans_", action="check", **right(web, 3, 9))
    web.submit(web.client.get(first.url), "Hand in only the answers of this check", action="hand_in")
    assert (handed_in(web), filled(opened(web))) == (3, right(web, 0, 9))


def test_a_refused_form_is_kept_and_a_newer_workbook_shows_in_it(web):
    web.set("handing_in", "checks", "0")
    assert web.submit(opened(web), "ans_", action="check", ans_flow_a="1", ans_head_a="2").status_code == 400
    web.send(ANNA, "hand_in", web.workbook(ANNA, lambda _task: {"flow_a": 7.5}))
    assert filled(opened(web)) == {"ans_flow_a": "7.5", "ans_head_a": "2"}
    assert "You had typed 1." in opened(web).text


def test_an_old_workbook_that_is_sent_again_replaces_no_newer_typing(web):
    web.send(ANNA, "hand_in", workbook := web.workbook(ANNA, lambda _task: {"flow_a": 7.5}))
    autosave(web, opened(web), {"ans_flow_a": "8"})
    web.send(ANNA, "check", workbook)
    assert filled(opened(web)) == {"ans_flow_a": "8"}


def test_the_answers_to_a_replaced_task_are_not_handed_in_for_the_new_one(web):
    old_tab = opened(web)
    hydrograde.reissue("Anna", KEY, course=web.folder)
    page = web.submit(old_tab, "ans_", action="hand_in", ans_flow_a="1")
    assert "another task" in page.text and not filled(page) and not web.stored()


def test_a_typed_answer_is_named_by_its_step(web):
    page = text_of(web.submit(opened(web), "ans_", action="check", ans_piezometric_head="05.12", ans_flow_a="1"))
    assert "Step 11: “05.12” is not a number" in page and "Answers!" not in page and "spreadsheet" not in page


def test_points_are_kept_too(web):
    page = web.client.get(f"{web.place(ANNA)}/points?chart=network")
    assert web.submit(page, "curve_", curve_network="0 20\r\nten").status_code == 400
    assert form_in(web.client.get(page.url), "curve_")[1]["curve_network"] == "0 20\nten"


def test_one_point_will_do_for_a_perpendicular(web):
    answers, page = web.answers(ANNA), web.client.get(f"{web.place(ANNA)}/points?chart=network")
    web.submit(page, "curve_", curve_point_a=f"{answers['flow_a']} {answers['head_a']}")
    assert hydrograde.drawings(course=web.folder)[0]["drawings"]["point_a"]["verdict"] == "found"
