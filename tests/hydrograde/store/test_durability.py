"""A killed process, a full disk and two commands at once lose nothing and corrupt nothing."""

import errno
import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from hydrograde.store.record.course import Course

pytestmark = pytest.mark.slow


ROOT = Path(__file__).parents[3]
# Dies without any clean-up at the second call of a function.
KILLED = """
import os, sys, importlib
module = importlib.import_module(sys.argv[1])
real, calls = getattr(module, sys.argv[2]), []
def dying(*arguments, **options):
    calls.append(1)
    return os._exit(9) if len(calls) == 2 else real(*arguments, **options)
setattr(module, sys.argv[2], dying)
from hydrograde.cli import run
run(sys.argv[3:])
"""


def start(*arguments):
    return subprocess.Popen(
        [sys.executable, *arguments],
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )


def query(text):
    with closing(sqlite3.connect("course/course.sqlite")) as db:
        return db.execute(text).fetchall()


def assert_whole():
    assert query("PRAGMA integrity_check") == [("ok",)]
    for name, path in query("SELECT name, path FROM submissions"):
        assert Path("course", path).read_bytes() == Path(name).read_bytes()


@pytest.fixture
def batch(semester):
    for who in "ABC":
        semester.work(who, f"in/{who}.xlsx")
    return semester


@pytest.mark.parametrize(
    "moment",
    [
        ("os", "fsync"),
        ("hydrograde.handing_in.file_results", "result_of"),
        ("hydrograde.store.assessing", "judge_drawings"),
    ],
)
def test_a_command_killed_while_storing_marking_or_recording(batch, moment):
    assert start("-c", KILLED, *moment, "grade", "in", "--course", "course").wait(120) == 9
    assert_whole()
    stored = len(query("SELECT 1 FROM submissions"))
    assert stored >= 1
    assert len(batch.run("status", "--json")["missing"]) == 3 - stored
    batch.grade("in")
    assert (batch.marks(), len(query("SELECT 1 FROM submissions"))) == (dict.fromkeys("ABC", 100), 3)


def test_a_disk_that_fills_under_a_file(batch, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    batch.grade("in/A.xlsx")
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        assert "No space left" in batch.run("grade", "in", status=2)
    assert_whole()
    assert len(list(Path("course/submissions").iterdir())) == 1
    batch.grade("in")
    assert batch.marks() == dict.fromkeys("ABC", 100)


def test_a_disk_that_fills_under_the_record(batch, monkeypatch):
    prepare = Course._prepare

    def with_no_room(course, **options):
        course.db.execute("PRAGMA max_page_count = 1")
        return prepare(course, **options)

    for number in range(12):
        batch.work("A", f"in/more {number}.xlsx", head=50.0 + number)
    with monkeypatch.context() as patch:
        patch.setattr(Course, "_prepare", with_no_room)
        assert "full" in batch.run("grade", "in", status=2)
    assert_whole()
    batch.grade("in")
    assert (batch.marks(), len(query("SELECT 1 FROM submissions"))) == (dict.fromkeys("ABC", 100), 15)


def test_several_commands_at_once(batch):
    Path("late.csv").write_text("name\nSample D", encoding="utf-8")
    commands = (
        ("grade", "in"),
        ("grade", "in"),
        ("issue", "piston-speed", "late.csv"),
        ("issue", "piston-speed", "late.csv"),
    )
    running = [start("-m", "hydrograde", *command, "--course", "course") for command in commands]
    assert [each.wait(180) for each in running] == [0] * 4
    assert_whole()
    assert (batch.marks(), len(query("SELECT 1 FROM submissions"))) == (
        dict.fromkeys("ABC", 100) | {"D": None},
        3,
    )
