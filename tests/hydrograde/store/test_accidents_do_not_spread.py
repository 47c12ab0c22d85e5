"""A file of the course is lost or damaged, or a process dies, and nothing else suffers."""

import os
import shutil
import signal
import sqlite3
import threading
from contextlib import closing
from pathlib import Path

import pytest
from openpyxl import load_workbook

import hydrograde
from hydrograde.access.links import by_link, by_sign_in, new_sign_in
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.handing_in import reading
from hydrograde.results import publish
from hydrograde.setup.opening import open_course
from hydrograde.store.tables import access
from tests.helpers import pdf_text, rows_of

pytestmark = pytest.mark.real_reader


KEY, RECORD, SETTINGS = "piston-speed", Path("course/course.sqlite"), Path("course/course.toml")


@pytest.fixture
def marked(semester):
    semester.run("deadline", KEY, "2026-10-01")
    semester.run("grade", semester.work("A", "a.xlsx"), semester.work("B", "b.xlsx"), "--sent", "2026-10-02 12:00")
    return semester


def damage_the_record():
    ((size,),), ((page,),) = (
        rows_of(RECORD, query)
        for query in ("PRAGMA page_size", "SELECT rootpage FROM sqlite_master WHERE name = 'defences'")
    )
    with RECORD.open("r+b") as file:
        file.seek((page - 1) * size)
        file.write(bytes(size))


@pytest.mark.parametrize("left", [None, b"", bytes(900), b"# The settings of this\n"])
def test_lost_settings_are_a_fault_and_never_the_defaults(marked, left):
    SETTINGS.unlink() if left is None else SETTINGS.write_bytes(left)
    for words in (["export"], ["init"], ["issue", KEY, "roster.csv"]):
        assert "hydrograde recover" in marked.run(*words, status=2)
    assert "restored from the last settings" in marked.run("recover")
    assert marked.marks() == {"A": 90, "B": 90, "C": None}


def test_a_damaged_record_replaces_no_backup(marked):
    marked.run("backup", "copy.zip")
    copy = Path("copy.zip").read_bytes()
    damage_the_record()
    marked.run("colleague", "invite", "Sample Helper")
    assert "damaged" in marked.run("backup", "copy.zip", status=2) and Path("copy.zip").read_bytes() == copy
    marked.run("recover")
    assert marked.marks() == {"A": 90, "B": 90, "C": None}


@pytest.mark.parametrize("spoil", [Path.unlink, lambda path: path.write_bytes(path.read_bytes()[:-9] + bytes(9))])
def test_a_lost_file_is_named_with_its_student_and_the_original_mends_it(marked, capsys, spoil):
    marked.run("backup", "copy.zip")
    marked.run("status")
    copy = Path("copy.zip").read_bytes()
    spoil(next(Path("course/submissions").glob("a *")))
    with pytest.warns(UserWarning, match="Sample A: the stored file .* a.xlsx"):
        assert hydrograde.regrade(course="course") == []
    assert [each["student"] for each in marked.run("status", "--json")["lost"]] == ["Sample A"]
    assert "Sample A: the stored file" in marked.run("backup", "copy.zip")
    assert Path("copy.zip").read_bytes() == copy and Path("copy (2).zip").is_file()
    marked.grade("a.xlsx")
    assert (marked.run("status", "--json")["lost"], marked.marks()["A"]) == ([], 90)


@pytest.mark.parametrize("value", ["replace(value, '90', '19')", "'[[1, 2'", "x'ff00'", "NULL"])
def test_a_cache_whose_values_are_damaged_is_rebuilt(marked, value):
    with closing(sqlite3.connect("course/course.sqlite.cache")) as cache, cache:
        assert cache.execute(f"UPDATE entries SET value = {value}").rowcount
    marked.run("override", "Sample B", KEY, "--score", 50, "--why", "Oral")
    assert [cell.value for cell in load_workbook("course/results/gradebook.xlsx")["Summary"]["E"][1:]] == [90, 50]


@pytest.mark.parametrize("lost", [False, True])
def test_recover_revives_nothing_that_was_voided_or_merged(marked, lost):
    older = shutil.copy(next(Path("course/backups").glob("day-*")), "older")
    marked.grade(marked.work("C", "c.xlsx"))
    marked.run("void", "Sample A", KEY, "--why", "A stranger's")
    marked.run("student", "merge", "Sample B", "Sample C")
    before = marked.run("export", "--json")
    if lost:
        shutil.copy(older, next(Path("course/backups").glob("day-*")))
        RECORD.unlink()
    for _time in range(2):
        marked.run("recover")
        assert marked.run("export", "--json") == before
    assert marked.marks() == {"A": None, "B": 100} and len(rows_of(RECORD, "SELECT 1 FROM submissions")) == 3


def killed_reader(_upload):
    os.kill(os.getpid(), signal.SIGTERM)


@pytest.mark.skipif(os.name == "nt", reason="it sends a signal")
@pytest.mark.slow
def test_a_work_whose_reader_is_killed_is_tried_again_and_never_rejected(semester, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(reading, "read_upload", killed_reader)
        assert "will be tried again" in semester.grade(semester.work("A", "a.xlsx"))[0]["message"]
    assert rows_of(RECORD, "SELECT status FROM submissions") == [(None,)]
    assert semester.marks()["A"] == 100


@pytest.mark.slow
def test_a_slow_command_never_writes_over_a_later_ones_feedback(marked, monkeypatch):
    write, later = publish.write_feedback, []

    def overtaken(*arguments):
        if not later:
            options = {"score": 30, "why": "Second", "course": "course"}
            later.append(threading.Thread(target=hydrograde.override, args=["Sample A", KEY], kwargs=options))
            later[0].start()
            later[0].join(2)
        return write(*arguments)

    monkeypatch.setattr(publish, "write_feedback", overtaken)
    hydrograde.override("Sample A", KEY, score=60, why="First", course="course")
    later[0].join()
    assert "Score: 30" in pdf_text(Path(f"course/results/feedback/G1 Sample A - {KEY}.pdf").read_bytes())


def test_restore_signs_everyone_out_and_says_what_became_of_the_links(marked):
    assistant = marked.run("colleague", "invite", "Sample Helper", "--json")["link"].rpartition("/")[2]
    with open_course(Path("course")) as course:
        student, sign_in = access.token(course, 1), new_sign_in(INSTRUCTOR, access.token(course, 0))
        assert by_sign_in(course, sign_in) and by_link(course, assistant)
    marked.run("backup", "copy.zip")
    assert "links are those of the backup's day" in marked.cli("restore", "copy.zip", "--course", "copy")
    with open_course(Path("copy")) as course:
        assert (by_sign_in(course, sign_in), by_link(course, assistant)) == (None, None) and by_link(course, student)
