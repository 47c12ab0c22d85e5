"""What users stored with an earlier release must open, whole, in every later one."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.helpers import pdf_text

FORMATS = Path(__file__).parents[3] / "data" / "formats"


@pytest.mark.parametrize(
    "path", sorted(FORMATS.glob("workbook-*/*.xlsx")), ids=lambda path: f"{path.parent.name}/{path.stem}"
)
def test_a_stored_workbook_still_earns_full_marks(cli, path):
    result = cli("check", path, "--json")
    assert (result["assignment"], result["student"], result["status"], result["score"]) == (
        path.stem,
        "Зразок",
        "graded",
        100,
    )


@pytest.fixture
def course(cli):
    return shutil.copytree(FORMATS / "course-1", Path("course"))


def test_a_stored_course_keeps_its_marks_and_goes_on(cli, course):
    def marks():
        return [
            (each["student"], each["assignment"], each["score"]) for each in cli("export", "--course", course, "--json")
        ]

    # A: a slip worth 2 of 14 points, a day late. B: a manual mark. Nobody has handed in the fan.
    stored = {
        ("Sample A", "piston-speed", 77.1),
        ("Sample B", "piston-speed", 60),
        ("Sample A", "fan-selection", None),
        ("Sample B", "fan-selection", None),
    }
    assert set(marks()) == stored
    assert cli("regrade", "--course", course, "--json") == []
    assert "Defended in part" in pdf_text((course / "results/feedback/Sample B - piston-speed.pdf").read_bytes())
    Path("roster.csv").write_text("name\nSample A\nSample C", encoding="utf-8")
    assert cli("issue", "piston-speed", "roster.csv", "--course", course, "--json")[0]["variant"] == "16"
    assert stored < set(marks())


def test_a_newer_record_says_so(cli, course):
    with closing(sqlite3.connect(course / "course.sqlite")) as db:
        db.execute("PRAGMA user_version = 99")
    assert "newer hydrograde" in cli("status", "--course", course, status=2)


def test_newer_settings_say_so(cli, course):
    (course / "course.toml").write_text("format = 99\nsomething_new = 1", encoding="utf-8")
    assert "newer hydrograde" in cli("status", "--course", course, status=2)


def test_a_course_of_format_7_gives_the_gradebook_that_its_release_gave(cli):
    course = shutil.copytree(FORMATS / "course-7", Path("course"))
    assert cli("regrade", "--course", course, "--json") == []
    written = {sheet.title: list(map(list, sheet.values)) for sheet in load_workbook(course / "results/gradebook.xlsx")}
    assert written == json.loads((course / "gradebook.json").read_text(encoding="utf-8"))
