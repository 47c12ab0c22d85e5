"""A record is wholly old or wholly new, whatever happens on the way, and is never taken for a new one."""

import os
import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from hydrograde.store.migrations import numbered
from hydrograde.store.record.course import Course
from tests.helpers import ROOT, rows_of

SAMPLE = ROOT / "tests/data/formats/course-1/course.sqlite"
RECORD = Path("course/course.sqlite")
COURSE = ("--course", "course")
# Opens copies of a course in child processes, each killed one SQL statement later than the last.
KILLER = """
import itertools, os, shutil, sqlite3, sys
from pathlib import Path
from hydrograde.store.record.course import Course

Course(shutil.copytree("course", Path("warm")))  # So that no child has to load a library.
connect = sqlite3.connect
for moment in itertools.count():
    folder = shutil.copytree("course", Path("killed", str(moment)))
    if not os.fork():
        statements = itertools.count()
        def dying(*arguments, **options):
            db = connect(*arguments, **options)
            db.execute("PRAGMA cache_size = 1")  # So that changed pages reach the file before the commit.
            db.set_trace_callback(lambda _statement: next(statements) == moment and os._exit(9))
            return db
        sqlite3.connect = dying
        Course(folder)
        os._exit(0)
    if not os.wait()[1]:
        break
"""


@pytest.fixture
def old_course(cli):
    shutil.copytree(SAMPLE.parent, "course")


def dump(path):
    with closing(sqlite3.connect(path)) as db:
        # Each upgrade draws its own secret.
        return numbered.version_of(db), [re.sub("'[0-9a-f]{32}'", "''", line) for line in db.iterdump()]


def test_the_old_record_is_backed_up_first_and_once(cli, old_course):
    cli("status", *COURSE)
    cli("status", *COURSE)
    (backup,) = Path("course/backups").glob("format-1-*.sqlite")
    assert dump(backup) == dump(SAMPLE)
    assert dump(RECORD)[0] == len(numbered.MIGRATIONS) > 1


def test_no_migration_runs_without_its_backup(cli, old_course):
    Path("course/backups").write_text("in the way", encoding="utf-8")
    assert "backups" in cli("status", *COURSE, status=2)
    assert dump(RECORD) == dump(SAMPLE)


def test_a_migration_that_fails_undoes_those_before_it(cli, old_course, monkeypatch):
    monkeypatch.setattr(numbered, "MIGRATIONS", [*numbered.MIGRATIONS, lambda db: db.execute("DROP TABLE absent")])
    assert "Nothing stored was changed" in cli("status", *COURSE, status=2)
    assert dump(RECORD) == dump(SAMPLE)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="it forks")
@pytest.mark.slow
def test_a_kill_before_any_statement_leaves_the_old_record_or_the_new(cli, old_course):
    subprocess.run([sys.executable, "-c", KILLER], env=os.environ | {"PYTHONPATH": str(ROOT)}, check=True)
    with Course(Path("course")):
        pass
    old, new, folders = dump(SAMPLE), dump(RECORD), list(Path("killed").iterdir())
    left = [dump(folder / "course.sqlite") for folder in folders]
    assert left.count(old) > 10 and left.count(new) > 1 and left.count(old) + left.count(new) == len(left)
    cli("status", *COURSE)
    for folder in folders:
        cli("status", "--course", folder)
        assert dump(folder / "course.sqlite") == dump(RECORD)


def test_a_new_column_in_every_table_breaks_nothing(semester, monkeypatch):
    def grow(db):
        for (table,) in db.execute(
            "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'"
        ).fetchall():
            db.execute(f"ALTER TABLE {table} ADD COLUMN later TEXT")

    monkeypatch.setattr(numbered, "MIGRATIONS", [*numbered.MIGRATIONS, grow])
    semester.set("# address =", "address =")
    Path("late.csv").write_text("name\nSample D", encoding="utf-8")
    semester.run("issue", "piston-speed", "late.csv")
    semester.grade(semester.work("A", "a.xlsx"))
    semester.run("override", "Sample B", "piston-speed", "--score", 50, "--why", "On paper")
    semester.run("release", "piston-speed")
    assert semester.marks() == {"A": 100, "B": 50, "C": None, "D": None}
    assert rows_of(RECORD, "SELECT DISTINCT actor FROM marks") == [("instructor",)]


def test_all_sql_is_in_the_store_and_inserts_name_their_columns():
    sources = {path: path.read_text(encoding="utf-8") for path in (ROOT / "hydrograde").rglob("*.py")}
    speaking = {
        path.relative_to(ROOT / "hydrograde").parts[0]
        for path, text in sources.items()
        if re.search(r"\.db\b|\.execute\w*\(", text)
    }
    inserts = [match for text in sources.values() for match in re.findall(r"INSERT [A-Z ]*INTO \w+ *(.)", text)]
    assert speaking == {"store"}
    assert len(inserts) > 10 and set(inserts) == {"("}


def test_an_archived_course_that_cannot_be_written_is_still_read(cli, old_course, monkeypatch):
    monkeypatch.setattr(os, "access", lambda _path, mode: mode != os.W_OK)
    assert [each["student"] for each in cli("status", *COURSE, "--json")["missing"]] == ["Sample A", "Sample B"]
    assert dump(RECORD) == dump(SAMPLE)


DAMAGE = {
    "emptied": lambda: RECORD.write_bytes(b""),
    "zeroed": lambda: RECORD.write_bytes(bytes(RECORD.stat().st_size)),
    "cut short": lambda: RECORD.write_bytes(RECORD.read_bytes()[:5000]),
    "deleted": RECORD.unlink,
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_lost_record_is_no_new_course_and_its_backup_brings_it_back(semester, damage):
    semester.deadline("2026-10-01")
    semester.grade(semester.work("A", "a.xlsx"), "--sent", "2026-09-30")
    (backup,) = Path("course/backups").glob("*.sqlite")
    earlier = backup.read_bytes()
    semester.grade(semester.work("B", "b.xlsx"), "--sent", "2026-10-02")
    semester.grade(semester.work("A", "c.xlsx", head=1.0), "--sent", "2026-09-30", "--student", "Sample C")
    marks, files = semester.marks(), set(Path("course/submissions").iterdir())
    backup.write_bytes(earlier)
    Path("course/backups/day-2999-01-01.sqlite").write_bytes(b"")  # The newest is of no use.
    DAMAGE[damage]()
    for command in (("issue", "piston-speed", "roster.csv"), ("init",), ("serve",), ("status",)):
        assert f"newest backup is {backup}" in semester.run(*command, status=2)
    assert ["with its time: 2." in semester.run("recover") for _twice in range(2)] == [True, False]
    assert (semester.marks(), set(Path("course/submissions").iterdir())) == (marks, files)
    assert (marks["A"], marks["B"], marks["C"] is None) == (100, 90, False)


def test_a_lost_record_of_the_first_release_has_no_backup_and_says_so(cli, old_course):
    RECORD.write_bytes(b"")
    assert "no backup" in cli("init", *COURSE, status=2)
    assert RECORD.read_bytes() == b""


def test_a_course_whose_making_was_cut_short_is_made_again(cli):
    RECORD.parent.mkdir()
    RECORD.write_bytes(b"")
    cli("init", *COURSE)
    assert cli("export", *COURSE, "--json") == []


def test_a_week_of_backups_is_kept(semester):
    for day in range(10, 30):
        Path(f"course/backups/day-2020-01-{day}.sqlite").touch()
    Path("course/backups/format-1-2019-01-01-000000.sqlite").touch()
    semester.grade(semester.work("A", "a.xlsx"))
    kept = sorted(path.name for path in Path("course/backups").glob("*.sqlite"))
    assert (len(kept), kept[0], kept[-1][:8]) == (8, "day-2020-01-24.sqlite", "format-1")
