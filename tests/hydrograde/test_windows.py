"""What differs on Windows. These run everywhere, and under Wine against the real locks, paths and event loop."""

import mimetypes
import os
import socket
import subprocess
import sys
import threading
from contextlib import ExitStack, contextmanager
from pathlib import Path

import httpx
import pytest
from fastapi import FastAPI
from openpyxl import load_workbook

import hydrograde
from hydrograde.cli import run
from hydrograde.store.record import folder_location
from hydrograde.web.server.listening import Server
from hydrograde.web.server.static_files import OurStaticFiles
from tests.helpers import ROOT, pdf_text

pytestmark = pytest.mark.real_reader


on_windows = pytest.mark.skipif(sys.platform != "win32", reason="It needs Windows")
FEEDBACK = [Path(f"course/results/feedback/{who} - piston-speed.pdf") for who in ("G1 Sample A", "G1 Sample B")]
GRADEBOOK = Path("course/results/gradebook.xlsx")


@pytest.fixture
def opened(monkeypatch):
    """Files as a viewer holds them. Windows itself refuses to replace one that Python has open."""

    @contextmanager
    def holding(*paths):
        replace, held = Path.replace, {Path(path).resolve() for path in paths}

        def refusing(draft, target):
            if Path(target).resolve() in held:
                raise PermissionError(13, "Access is denied", str(draft))
            return replace(draft, target)

        with ExitStack() as files, monkeypatch.context() as patch:
            for path in held:
                files.enter_context(path.open("rb"))
            if sys.platform != "win32":
                patch.setattr(Path, "replace", refusing)
            yield

    return holding


def test_open_feedback_and_gradebook_are_named_and_catch_up_later(semester, opened):
    hydrograde.grade(semester.work("A", "a.xlsx"), semester.work("B", "b.xlsx"), course="course")
    with opened(FEEDBACK[0]), pytest.warns(UserWarning, match="G1 Sample A - piston-speed.pdf"):
        hydrograde.release("piston-speed", course="course")
    assert ["Expected values" in pdf_text(each.read_bytes()) for each in FEEDBACK] == [False, True]
    with opened(GRADEBOOK):
        for score in (50, 60):
            with pytest.warns(UserWarning, match=r"gradebook \(2\).xlsx"):
                hydrograde.override("Sample B", "piston-speed", score=score, why="Paper", course="course")
    semester.run("status")
    assert "Expected values" in pdf_text(FEEDBACK[0].read_bytes())
    assert load_workbook(GRADEBOOK).active["E3"].value == 60


def test_open_exports_and_handouts_stop_nothing(semester, cli, opened):
    semester.run("export", "--statement")
    semester.grade(semester.work("A", "a.xlsx"))
    with opened("course/export/marks.xlsx", "course/export/statement.pdf"):
        said = semester.run("export", "--statement")
    assert all(name in said for name in ("marks (2).xlsx", "statement (2).pdf", "marks.csv"))
    Path(semester.handouts["C"]["sheet"]).unlink()
    Path(semester.handouts["A"]["sheet"]).write_bytes(b"%PDF of an earlier print")
    with opened(semester.handouts["A"]["sheet"]), pytest.warns(UserWarning, match="open in another program"):
        hydrograde.issue("piston-speed", "roster.csv", course="course")
    assert Path(semester.handouts["C"]["sheet"]).is_file()


def test_wildcards_are_expanded_in_paths_alone(semester):
    for who, name in (("A", "[1] a.xlsx"), ("B", "[1] b.xlsx"), ("C", "1 c.xlsx")):
        semester.work(who, f"in [x]/{name}")
    assert [each["student"] for each in semester.grade("in [x]/[1]*.xlsx")] == ["Sample A", "Sample B"]
    assert "There is no file" in semester.run("grade", "*.ods", status=2)
    semester.run("comment", "Sample A", "piston-speed", "*")
    assert hydrograde.history("Sample A", course="course")[-1]["event"].endswith(" *")


def test_redirected_output_is_utf_8_in_any_locale():
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    environment |= {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    command = [sys.executable, "-m", "hydrograde", "solve", "none", "--lang", "uk"]
    said = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, check=False).stderr
    assert "завдання" in said.decode("utf-8").lower()


def test_a_path_that_is_too_long_is_explained(cli, tmp_path, monkeypatch):
    assert "too long" in cli("sheet", "piston-speed", "1", "--out", tmp_path / ("x" * 300), status=2)
    monkeypatch.setattr(folder_location, "_takes_long_paths", lambda: False)
    assert "at most 127 characters" in cli("init", "--course", tmp_path / ("x" * 130), status=2)
    assert not list(tmp_path.iterdir())


def test_a_course_in_a_synced_folder_with_a_cyrillic_name_works_and_its_conflicts_are_told(cli, capsys):
    course = Path("Викладач", "OneDrive - Університет", "осінь")
    assert run(["init", "--course", str(course)]) == 0
    assert "one computer at a time" in capsys.readouterr().err
    (course / "course-LAPTOP.sqlite").touch()
    assert run(["status", "--course", str(course)]) == 0
    assert "second record, course-LAPTOP.sqlite" in capsys.readouterr().err


@contextmanager
def serving():
    app, ready = FastAPI(), threading.Event()
    app.mount("/static", OurStaticFiles())
    server = Server(app, "127.0.0.1", 0, lambda _address: ready.set())
    (thread := threading.Thread(target=server.serve_until_stopped)).start()
    try:
        assert ready.wait(60)
        yield server._address
    finally:
        server.should_exit = True
        thread.join()


def test_the_registry_does_not_decide_the_types_of_our_files(monkeypatch):
    mimetypes.init()
    for suffix in (".js", ".css", ".svg"):
        monkeypatch.setitem(mimetypes.types_map, suffix, "text/plain")
    with serving() as address:
        found = [
            httpx.get(f"{address}/static/{name}", trust_env=False) for name in ("pages.js", "style.css", "icon.svg")
        ]
    assert [each.headers["content-type"].split(";")[0] for each in found] == [
        "text/javascript",
        "text/css",
        "image/svg+xml",
    ]


@on_windows
def test_the_server_goes_on_after_a_failed_accept(monkeypatch):
    set_option, failures = socket.socket.setsockopt, [OSError(22, "The specified network name is no longer available")]

    def failing(connection, level, option, *value):
        if option == 0x700B and failures:  # SO_UPDATE_ACCEPT_CONTEXT, the last step of accepting.
            connection.close()
            raise failures.pop()
        return set_option(connection, level, option, *value)

    monkeypatch.setattr(socket.socket, "setsockopt", failing)
    with serving() as address:
        with pytest.raises(httpx.TransportError):
            httpx.get(f"{address}/static/pages.js", trust_env=False)
        assert httpx.get(f"{address}/static/pages.js", trust_env=False).status_code == 200
