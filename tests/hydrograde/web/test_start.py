"""The start page, as a double click runs it."""

import os
import re
import subprocess
import sys
from urllib.parse import urljoin

import httpx
import pytest
from starlette.testclient import TestClient

import hydrograde
from hydrograde.web.start import app
from hydrograde.web.start.state import StartPage
from tests.helpers import ROOT, submission, task_for, worked
from tests.hydrograde.web.served import text_of

pytestmark = pytest.mark.slow


START = [sys.executable, "-m", "hydrograde", "start", "--no-browser"]


class Started:
    def __init__(self, home, client):
        self.home, self.client = home, client
        places = dict.fromkeys(("HOME", "USERPROFILE", "LOCALAPPDATA", "XDG_STATE_HOME"), str(home))
        self._options = {"cwd": ROOT, "env": os.environ | places | {"LANGUAGE": "en"}, "encoding": "utf-8"}
        self.process = subprocess.Popen(START, stdout=subprocess.PIPE, **self._options)
        self.link = next(line.strip() for line in self.process.stdout if line.startswith("http"))
        self.address = urljoin(self.link, "/start")
        self.key = re.search(r'name="form_key" value="(\w+)"', client.get(self.link).text)[1]

    def again(self, *words):
        return subprocess.run([*START, *words], stdout=subprocess.PIPE, check=True, **self._options).stdout.split()[-1]

    def act(self, action, files=None, **fields):
        return self.client.post(self.address, data={"form_key": self.key, "action": action, **fields}, files=files)

    def open(self, action, **fields):
        return self.client.get(self.act(action, **fields).headers["refresh"].partition("url=")[2])


@pytest.fixture
def started(tmp_path):
    with httpx.Client(follow_redirects=True, timeout=300, trust_env=False) as client:
        program = Started(tmp_path, client)
        with program.process:
            try:
                yield program
            finally:
                program.again("--stop")


def test_a_lecturers_courses(started):
    course = started.open("new", name="Осень 2026")
    folder = started.home / "hydrograde courses" / "Осень 2026"
    assert "Nothing is issued yet" in text_of(course)
    assert f'href="{started.address}"' in course.text
    assert started.open("open", folder=f'"{folder}"').url == course.url
    assert "is not empty" in text_of(started.act("new", name="Осень 2026"))
    assert "There is no course" in text_of(started.act("open", folder=str(started.home)))

    sample = started.open("sample")
    assert "Students with a mark: 5 of 5" in text_of(sample)
    assert sample.url.port != course.url.port
    started.act("close", folder=str(folder))
    assert started.open("open", folder=str(folder)).url.port == course.url.port

    assert urljoin(started.again(), "/start") == started.address
    assert "has stopped" in text_of(started.act("stop"))
    assert started.process.wait(120) == 0
    with pytest.raises(httpx.TransportError):
        started.client.get(course.url)


def test_a_student_drops_a_workbook_on_the_page_or_on_the_shortcut(started):
    task = task_for("piston-speed", "16")
    (path := started.home / "моя робота.xlsx").write_bytes(submission(task, worked(task, head=1.5), language="uk"))
    for page in (
        started.act("check", {"file": (path.name, path.read_bytes())}),
        started.client.get(started.again(path)),
    ):
        assert "Оцінка: 77" in text_of(page)
        assert 'class="expected"' not in page.text
    assert "notes.pdf" in text_of(started.act("check", {"file": ("notes.pdf", b"%PDF-1.4")}))
    assert "There is no file" in text_of(started.client.get(started.again(started.home / "none.xlsx")))


def test_it_is_for_this_user_alone(started):
    form = {"form_key": started.key, "action": "stop"}
    with httpx.Client(follow_redirects=True, trust_env=False) as stranger:
        refused = [stranger.get(started.link), stranger.get(started.address), stranger.post(started.address, data=form)]
        refused += [stranger.post(urljoin(started.address, f"/program/{what}")) for what in ("link", "stop")]
    refused += [
        started.client.get(started.address, headers={"Host": "elsewhere.example"}),
        started.client.post(started.address, data=form, headers={"Sec-Fetch-Site": "same-site"}),
        started.client.post(started.address, data={"action": "stop"}),
    ]
    assert [each.status_code for each in refused] == [403] * 8
    assert sys.platform == "win32" or not next(started.home.rglob("running.json")).parent.stat().st_mode & 0o077


def test_opening_a_course_to_the_class(tmp_path, monkeypatch):
    """Loopback stands in for the classroom's network."""
    for name in ("HOME", "USERPROFILE", "LOCALAPPDATA", "XDG_STATE_HOME"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setattr(app, "network_addresses", lambda: ["127.0.0.1"])
    hydrograde.init(course=(folder := tmp_path / "autumn"))
    desk = StartPage("secret", stop=list)
    desk.address = "http://testserver"
    with TestClient(app.create_start_app(desk)) as client:
        client.get(desk.new_link())
        form = {"form_key": desk.key("form"), "folder": str(folder)}
        page = client.post("/start", data=form | {"action": "share", "host": "127.0.0.1"})
        address = desk.servers[folder.resolve()].class_address
        assert f'class="qr" role="img" aria-label="{address}"' in page.text
        assert "plain HTTP" in page.text
        assert f'address = "{address}"' in (folder / "course.toml").read_text(encoding="utf-8")
        assert httpx.get(f"{address}/start", trust_env=False).status_code == 404
        assert 'class="qr"' not in client.post("/start", data=form | {"action": "private"}).text
    assert not desk.servers
