import re
import shutil

import pytest

import hydrograde
from tests.helpers import pdf_text
from tests.hydrograde.authoring.test_assignments import BY_HAND, SIPHON
from tests.hydrograde.web.served import ANNA, NAMES


@pytest.fixture
def with_siphon(web):
    (web.folder / "assignments").mkdir()
    shutil.copy(SIPHON, web.folder / "assignments")
    yield web
    shutil.rmtree(web.folder / "assignments")


def test_an_authors_file_gets_its_pages_and_its_form(with_siphon, tmp_path):
    web = with_siphon
    web.sign_in()
    assert "/siphon" in web.client.get("/course").text
    (tmp_path / "one.csv").write_text(f"name,group,variant\n{NAMES[ANNA]},G-1,1\n", encoding="utf-8")
    hydrograde.issue("siphon", tmp_path / "one.csv", course=web.folder)
    place = f"/s/{web.token(ANNA)}/siphon"
    (sheet,) = re.findall(r'href="([^"]+sheet[^"]*)"', web.client.get(place).text)
    assert "Head of water's vapour" in pdf_text(web.client.get(sheet).content)
    assert set(re.findall(r'name="ans_(\w+)"', web.client.get(f"{place}/answers").text)) == set(BY_HAND)
    typed = {f"ans_{step}": str(value) for step, value in BY_HAND.items()}
    assert "Score: 100" in web.finished(web.client.post(f"{place}/answers", data=typed | {"action": "hand_in"})).text
    assert "expected: " in web.client.get(f"/course/assignments/siphon/students/{ANNA}").text
