import hashlib
import io
import queue
import re
import threading
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest
import time_machine
from openpyxl import load_workbook

import hydrograde
from hydrograde.demo.sample_class import early_slip, half_done
from hydrograde.handing_in import upload_queue
from hydrograde.store.record.course import Course
from hydrograde.store.tables.tasks import current_tasks
from solutions.assignments import KEYS, task_of
from solutions.model.solver import Solution
from tests.helpers import answer_cell, pdf_text
from tests.hydrograde.web.served import ANNA, BORYS, CLASS, KEY, NAMES, text_of


def test_a_check_shows_verdicts_and_hints_and_hands_nothing_in(web):
    page = text_of(web.send(ANNA, "check", web.workbook(ANNA, early_slip)))
    assert "A check does not hand your work in. Checks left: 4 of 5." in page
    assert "✗ wrong" in page and "Right method; the error comes from step" in page
    assert not web.stored()


def test_handing_in_gives_a_receipt_and_the_file_back(web):
    data = web.workbook(ANNA)
    receipt = web.send(ANNA, "hand_in", data, name="C:\\works\\Анна.xlsx")
    assert hashlib.sha256(data).hexdigest() in receipt.text and "Score: 100 out of 100" in text_of(receipt)
    assert web.client.get(f"{receipt.url}/file").content == data
    assert "Score: 100" in pdf_text(web.client.get(f"{receipt.url}/feedback.pdf").content)
    assert "Receipt № 2" in web.send(ANNA, "hand_in", data).text
    assert [each.name for each in web.stored()] == ["Анна.xlsx", "work.xlsx"]
    assert len(list((web.folder / "submissions").glob(f"* {hashlib.sha256(data).hexdigest()[:12]}.xlsx"))) == 1


def test_the_page_lists_attempts_and_the_reason_of_a_changed_mark(web):
    web.send(ANNA, "hand_in", web.workbook(ANNA, half_done))
    web.send(ANNA, "hand_in", web.workbook(ANNA, early_slip))
    web.act(f"{CLASS}/students/{ANNA}", score="77,5", why="Defended <b>orally</b>")
    page = text_of(web.client.get(web.place(ANNA)))
    assert "Receipt № 1" in page and "Receipt № 2" in page
    assert "Your mark: 77.5" in page and "The instructor changed the mark: Defended <b>orally</b>" in page


def test_no_expected_value_or_band_before_release(web):
    power = f"{web.answers(ANNA)['power_a']:.4g}"
    receipt = web.send(ANNA, "hand_in", web.workbook(ANNA, power_a=987.0))
    paths = [str(receipt.url), f"{web.place(ANNA)}/checks/1"]

    def revealed():
        pages = [web.client.get(path).text for path in paths]
        pdf = pdf_text(web.client.get(f"{receipt.url}/feedback.pdf").content)
        return [*("expected" in page for page in pages), *("<svg" in page for page in pages), "Expected" in pdf]

    assert not any(revealed())
    assert power not in text_of(receipt) + web.client.get(f"{web.place(ANNA)}/answers").text
    web.act(f"{CLASS}/release", action="release")
    assert all(revealed())
    assert power in text_of(web.client.get(paths[0]))
    assert web.send(ANNA, "hand_in", web.workbook(ANNA)).status_code == 400
    assert len(web.stored()) == 1


def test_checks_are_limited_even_when_sent_together(web):
    web.set("handing_in", "checks", "2")
    files = [web.workbook(ANNA, power_a=900.0 + each) for each in range(4)]
    with ThreadPoolExecutor(4) as threads:
        statuses = [each.status_code for each in threads.map(lambda data: web.send(ANNA, "check", data), files)]
    assert sorted(statuses) == [200, 200, 400, 400]
    assert web.send(BORYS, "check", web.workbook(BORYS)).status_code == 200


def test_the_same_answers_and_a_bad_file_cost_no_check(web):
    web.send(ANNA, "check", web.workbook(ANNA))
    for data in (b"%PDF-1.7", b"", web.workbook(ANNA, lambda _task: {})):
        assert "No check was used" in web.send(ANNA, "check", data).text
    assert "Score: 100" in web.send(ANNA, "hand_in", web.workbook(ANNA)).text
    assert "Checks left: 4 of 5" in web.client.get(web.place(ANNA)).text


def test_handing_in_is_no_way_around_the_limit(web):
    web.set("handing_in", "checks", "1")
    first = web.send(ANNA, "hand_in", web.workbook(ANNA, half_done))
    score = re.search(r"Score: ([\d.]+)", first.text)[1]
    second = web.send(ANNA, "hand_in", web.workbook(ANNA, power_a="#DIV/0!"))
    assert "Your work is handed in" in second.text and "#DIV/0!" in second.text and "Score" not in second.text
    assert web.client.get(f"{second.url}/feedback.pdf").status_code == 404
    page = text_of(web.client.get(web.place(ANNA)))
    assert f"Your mark: {score} " in page and page.count("A work was handed in") == 1
    assert "does not count" not in web.client.get(first.url).text
    assert hydrograde.export(course=web.folder)[0]["score"] > float(score)

    web.set(f"assignments.{KEY}", "deadline", datetime.now().isoformat())
    with time_machine.travel(time.time() + 60):
        assert "Score" in web.client.get(second.url).text
        late = web.send(ANNA, "hand_in", web.workbook(ANNA)).text
    assert "Your work is handed in" in late and "Score" not in late


def test_a_late_work_is_told_its_penalty(web):
    web.set(f"assignments.{KEY}", "deadline", (datetime.now() - timedelta(hours=1)).isoformat())
    assert "The deadline has passed" in web.client.get(web.place(ANNA)).text
    assert "Score: 90 out" in web.send(ANNA, "hand_in", web.workbook(ANNA)).text


def test_a_classmates_workbook_is_marked_as_ones_own_and_names_nobody(web):
    receipt = web.send(ANNA, "hand_in", web.workbook(BORYS))
    seen = receipt.text + pdf_text(web.client.get(f"{receipt.url}/feedback.pdf").content)
    assert "issued to another student" in seen and "Borys" not in seen
    assert [(each.student, each.result.status) for each in web.stored()] == [(ANNA, "review")]
    assert "Nothing has been handed in" in web.client.get(web.place(BORYS)).text


def test_typed_answers_are_stored_as_a_workbook_and_stay_text(web):
    typed = {f"ans_{key}": str(value).replace(".", ",") for key, value in web.answers(ANNA).items()}
    receipt = web.client.post(f"{web.place(ANNA)}/answers", data=typed | {"action": "hand_in", "ans_power_a": "=1+1"})
    (stored,) = web.stored()
    assert [key for key, mark in stored.result.step_results.items() if mark.verdict != "correct"] == ["power_a"]
    cell = answer_cell(load_workbook(io.BytesIO(web.client.get(f"{receipt.url}/file").content)), "power_a")
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert 'value="=1+1"' in web.client.get(f"{web.place(ANNA)}/answers").text


def test_a_refused_form_keeps_what_was_typed(web):
    web.set("handing_in", "checks", "0")
    page = web.client.post(f"{web.place(ANNA)}/answers", data={"action": "check", "ans_power_a": "12,5"})
    assert page.status_code == 400 and 'value="12,5"' in page.text


@pytest.mark.parametrize("key", [key for key in KEYS if key != KEY])
@pytest.mark.slow
def test_every_assignment_can_be_typed_and_shown(web, key, tmp_path):
    (tmp_path / "one.csv").write_text(f"name,group\n{NAMES[ANNA]},G-1\n", encoding="utf-8")
    hydrograde.issue(key, tmp_path / "one.csv", course=web.folder)
    with Course(web.folder) as course:
        answers = Solution(task_of(current_tasks(course, key)[0].identity)).answers()
    path = f"/s/{web.token(ANNA)}/{key}/answers"
    form = web.client.get(path).text
    assert set(answers) <= set(re.findall(r'name="ans_(\w+)"', form))
    assert all(f'<option value="{value}"' in form for value in answers.values() if isinstance(value, str))
    typed = {f"ans_{step}": str(value) for step, value in answers.items()}
    assert "Score: 100" in web.finished(web.client.post(path, data=typed | {"action": "hand_in"})).text
    web.sign_in()
    assert "✓" in web.client.get(f"/course/assignments/{key}").text
    assert "expected: " in web.client.get(f"/course/assignments/{key}/students/{ANNA}").text


def test_a_slow_file_gets_its_receipt_and_holds_up_nobody(web, monkeypatch):
    slow = io.BytesIO(web.workbook(BORYS))
    with zipfile.ZipFile(slow, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding.xml", " " * 3_000_000)
    # The slow lane's only process is kept busy until the test lets it go.
    lane, gate, waiting = web.site.upload_queue._slow.pool, threading.Event(), ThreadPoolExecutor(1)
    submit = lane.submit
    monkeypatch.setattr(lane, "submit", lambda item: waiting.submit(lambda: gate.wait(120) and submit(item).result()))
    quick = web.workbook(ANNA)
    monkeypatch.setattr(upload_queue, "RECEIPT_SECONDS", 0)
    try:
        receipt = web.send(BORYS, "hand_in", slow.getvalue())
        assert "Score: 100" in web.finished(web.send(ANNA, "hand_in", quick)).text
        assert "safely stored" in web.client.get(receipt.url).text
    finally:
        gate.set()
    assert "Score: 100" in web.finished(receipt).text


def test_a_bad_file_is_kept_and_its_cause_is_told(web):
    receipt = web.send(ANNA, "hand_in", b"%PDF-1.7 a scan", name="scan.pdf")
    assert "could not be marked" in receipt.text and "scan.pdf: " in receipt.text
    assert "rejected" in web.client.get(web.place(ANNA)).text
    web.sign_in()
    assert NAMES[ANNA] in web.client.get("/course/review").text.partition("Rejected files")[2]


@pytest.mark.slow
def test_a_hand_in_has_its_class_read_for_the_signs_before_a_page_asks(web, monkeypatch):
    read = queue.SimpleQueue()
    monkeypatch.setattr(upload_queue, "read_new_works", lambda _course, key: read.put(key))
    while web.site.upload_queue._comparing:  # The pause after an earlier test's hand-in.
        time.sleep(0.1)
    web.finished(web.send(ANNA, "hand_in", web.workbook(ANNA)))
    assert read.get(timeout=60) == KEY


def test_a_hand_in_counts_from_when_it_came_and_not_from_its_turn_at_the_record(web, monkeypatch):
    turns, hand_in = [], upload_queue.hand_in

    def after_a_wait(*arguments):
        turns.append(datetime.now(UTC))
        time.sleep(0.05)
        return hand_in(*arguments)

    monkeypatch.setattr(upload_queue, "hand_in", after_a_wait)
    web.finished(web.send(ANNA, "hand_in", web.workbook(ANNA)))
    (stored,) = web.stored()
    assert stored.timed and stored.sent <= turns[0] < stored.stored


@pytest.mark.parametrize("action", ["check", "hand_in", ""])
def test_a_file_for_an_assignment_that_the_student_does_not_hold_finds_no_page(web, action):
    place = f"/s/{web.token(ANNA)}/piston-speed"
    assert web.client.post(place, data={"action": action}, files={"file": ("a.xlsx", b"x")}).status_code == 404
    assert web.stored() == []
