"""What is kept between gradebooks never shows a work as it stood before."""

import shlex
from pathlib import Path

import pytest
from openpyxl import load_workbook

from hydrograde.course.actors import INSTRUCTOR
from hydrograde.course.submission import Clock
from hydrograde.exports.marks import export_gradebook
from hydrograde.results import listing
from hydrograde.setup.opening import open_course
from hydrograde.store.arrivals import Arrival, receive
from hydrograde.store.record.cache import FILE_NAME
from templates.language import Language

KEY, CACHE = "piston-speed", Path("course", FILE_NAME)
CHANGES = [
    "grade a2.xlsx",
    f"override 'Sample A' {KEY} --score 61 --why oral",
    f"override 'Sample A' {KEY} --score 61 --why 'another reason'",
    f"comment 'Sample B' {KEY} 'Look again'",
    f"accept 'Sample C' {KEY}",
    f"defended 'Sample B' {KEY} --score 70",
    f"deadline {KEY} 2020-01-01 --group G1",
    f"void 'Sample B' {KEY} --why slip",
    "grade 'Sample B.xlsx'",
    "student edit 'Sample B' --name 'Sample Renamed'",
    f"withdraw {KEY} --student 'Sample A'",
    f"withdraw {KEY} --student 'Sample A' --undo",
    "student merge 'Sample C' 'Sample A'",
    "student remove 'Sample Renamed'",
]


def cells(path="course/results/gradebook.xlsx"):
    return {sheet.title: list(sheet.values) for sheet in load_workbook(path)}


def written_again():
    with open_course(Path("course")) as course:
        return cells(export_gradebook(course, INSTRUCTOR, Language("en")))


def from_nothing():
    CACHE.unlink()
    return written_again()


@pytest.fixture
def marked(semester):
    same = dict.fromkeys(("head", "useful_power"), 7.0)
    semester.grade(semester.work("A", "a.xlsx", head=1.2), semester.work("B", "b.xlsx"), "--sent", "2021-01-01 10:00")
    semester.grade(semester.work("C", "c.xlsx", **same))
    semester.run("override", "Sample C", KEY, "--score", 50, "--why", "oral")
    semester.grade(semester.work("C", "c2.xlsx"))
    semester.work("A", "a2.xlsx")
    semester.work("C", "Sample B.xlsx", head=1.1)
    return semester


def test_every_change_reaches_the_rows_that_were_kept(marked):
    before = cells()
    for change in CHANGES:
        marked.run(*shlex.split(change))
        assert before != (before := written_again()), change
        assert before == from_nothing(), change
    marked.set("carried_credit = 1.0", "carried_credit = 0.5")
    assert before != written_again() == from_nothing()


def test_only_the_changed_work_is_read_again(marked, monkeypatch):
    read, work = [], listing._work
    monkeypatch.setattr(listing, "_work", lambda *arguments: read.append(arguments[-1]) or work(*arguments))
    marked.run("override", "Sample B", KEY, "--score", 61, "--why", "oral")
    assert read == [2]


@pytest.mark.parametrize(
    "spoil", [lambda: CACHE.write_bytes(b"rubbish" * 999), lambda: (CACHE.unlink(), CACHE.mkdir())]
)
def test_a_cache_that_cannot_be_used_changes_nothing(marked, spoil):
    expected = cells()
    spoil()
    assert written_again() == expected


def test_a_record_that_is_put_back_does_not_get_later_rows(marked):
    record, expected = Path("course/course.sqlite").read_bytes(), cells()
    marked.run("override", "Sample B", KEY, "--score", 61, "--why", "oral")
    Path("course/course.sqlite").write_bytes(record)
    assert written_again() == expected


def test_a_file_that_an_interrupted_command_left_gets_its_feedback(semester):
    with open_course(Path("course")) as course:
        receive(course, Arrival("a.xlsx", Path(semester.work("A", "a.xlsx")).read_bytes(), Clock.NONE))
    semester.run("status")
    semester.run("status")
    assert Path("course/results/feedback/G1 Sample A - piston-speed.pdf").is_file()


def test_a_void_attempt_shows_no_score_and_a_manual_mark_no_penalty(semester):
    semester.set("[assignments.piston-speed]\n", "[assignments.piston-speed]\ndefence_points = 20\nlate_penalty = 10\n")
    semester.grade(semester.work("A", "a.xlsx"), semester.work("B", "b.xlsx"), "--sent", "2021-01-01 10:00")
    semester.run("void", "Sample A", KEY, "--why", "a copy")
    semester.run("override", "Sample B", KEY, "--score", 60, "--why", "oral.")
    semester.run("deadline", KEY, "2020-12-31")
    book = cells()
    assert [row[4:7] for row in book["Summary"][2:]] == [
        (60, "graded", "The instructor set the mark to 60: oral. By its answers alone it scores 72.")
    ]
    assert (book["Summary"][1][4:6], book[KEY][2][2]) == ((None, "void"), None)
