"""The instructor's accidents cost a student nothing, and the instructor is told."""

import shutil
import time

import pytest

from tests.helpers import ROOT, pdf_text, rows_of
from tests.hydrograde.web.served import ANNA, BORYS, CLASS, KEY, text_of

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("spoil", "told"),
    [
        (lambda text: text.replace("tolerance = 1.0", "tolerance = high"), "course.toml, line {line}"),
        (lambda text: text.replace("tolerance = 1.0", "tolerence = 1.5"), "course.toml, line {line}"),
        (lambda _text: "", "course.toml is empty"),
    ],
)
def test_wrong_settings_leave_the_last_good_ones_in_force(web, spoil, told):
    web.set(f"assignments.{KEY}", "deadline", "2020-01-01")
    web.set("handing_in", "late_penalty", "0.01")
    place, work, path = web.place(ANNA), web.workbook(ANNA), web.folder / "course.toml"
    web.sign_in()
    good = path.read_text(encoding="utf-8")
    path.write_text(spoil(good), encoding="utf-8")
    receipt = web.finished(web.client.post(place, data={"action": "hand_in"}, files={"file": ("work.xlsx", work)}))
    assert "sent after the deadline" in receipt.text and "course.toml" not in receipt.text
    assert web.client.get(f"{place}/sheet.pdf").content.startswith(b"%PDF")
    told = told.format(line=good.splitlines().index("tolerance = 1.0") + 1)
    assert told in text_of(web.client.get(CLASS))
    page = web.client.get("/course/settings").text
    version, form_key = (page.split(f'name="{name}" value="')[1].split('"')[0] for name in ("version", "form_key"))
    mended = web.client.post("/course/settings", data={"form_key": form_key, "version": version, "text": good})
    assert "settings were saved" in mended.text and told not in text_of(mended)


@pytest.fixture
def siphon(web):
    (web.folder / "assignments").mkdir()
    file = web.folder / "assignments" / "siphon.py"
    shutil.copy(ROOT / "examples" / "siphon.py", file)
    web.act("/course/issue/siphon")
    yield file, f"/s/{web.token(ANNA)}/siphon"
    shutil.rmtree(web.folder / "assignments")


@pytest.mark.parametrize(
    ("spoil", "told"),
    [
        (lambda file: file.write_text("def (", encoding="utf-8"), "siphon.py, line 1"),
        (lambda file: file.unlink(), "Put it there"),
    ],
)
def test_so_does_an_own_assignment_that_breaks_or_goes(web, siphon, spoil, told):
    file, place = siphon
    spoil(file)
    receipt = web.client.post(f"{place}/answers", data={"action": "hand_in", "ans_friction": "0.02"})
    assert "Score: 6.5" in web.finished(receipt).text  # 0.3 of 4.6
    assert told in text_of(web.client.get("/course"))


def test_every_page_of_a_changed_assignment_still_opens(web, siphon):
    file, place = siphon
    web.finished(web.client.post(f"{place}/answers", data={"action": "hand_in", "ans_friction": "0.02"}))
    source = file.read_text(encoding="utf-8")
    file.write_text(
        source.replace("def flow(", "def discharge(").replace('("flow",)', '("discharge",)'), encoding="utf-8"
    )
    work = f"/course/assignments/siphon/students/{ANNA}"
    for path in (f"{place}/receipts/1", f"{place}/checks/1", work, "/course/assignments/siphon", "/course/review"):
        assert "new steps: discharge; steps that are gone: flow" in text_of(web.client.get(path)), path
    assert "Your mark: 6.5" in web.client.get(place).text
    file.write_text(source.replace("drop / 3", "drop / 2"), encoding="utf-8")
    assert "other answers: crest_head" in web.client.get("/course/assignments/siphon").text
    web.act("/course/assignments/siphon/regrade", action="regrade", accept_changes="yes")
    assert "has changed" not in web.client.get("/course/assignments/siphon").text


def test_feedback_that_cannot_be_written_is_named_until_it_is(web):
    web.send(BORYS, "hand_in", web.workbook(BORYS))
    blocked = web.folder / "results" / "feedback" / f"G-1 Borys Example - {KEY}.pdf"
    blocked.unlink(missing_ok=True)
    blocked.mkdir(parents=True)
    assert "Score: 40" in web.act(f"{CLASS}/students/{BORYS}", score="40", why="x").text
    web.settle()
    assert blocked.name in text_of(web.client.get(CLASS))
    blocked.rmdir()
    assert blocked.name not in text_of(web.act(f"{CLASS}/regrade", action="regrade"))
    assert "Score: 40" in pdf_text(blocked.read_bytes())


def test_the_servers_backup_catches_up(web):
    web.act(f"{CLASS}/students/{BORYS}", score="40", why="x")
    for _try in range(300):
        if any(rows_of(each, "SELECT score FROM overrides") == [(40,)] for each in web.folder.glob("backups/*.sqlite")):
            return
        time.sleep(0.1)
    pytest.fail("the manual mark reached no backup")


def test_each_groups_sheets_stay_on_the_page(web):
    web.act(f"/course/issue/{KEY}", pasted="name\tgroup\nClara Sample\tG-2\n")
    links = [part.split('"')[0] for part in web.client.get(CLASS).text.split(f"{CLASS}/sheets.pdf")[1:]]
    texts = [pdf_text(web.client.get(f"{CLASS}/sheets.pdf{link}").content) for link in links]
    assert [("Anna Sample" in text, "Clara Sample" in text) for text in texts] == [(False, True), (True, False)]
