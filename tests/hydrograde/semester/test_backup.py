"""Backups, and the next semester."""

import hashlib
import json
import shutil
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

import pytest

import hydrograde
from hydrograde.setup.opening import open_course
from tests.helpers import ROOT, rows_of

MANIFEST = "hydrograde-backup.json"


def tampered(change, *, signed=True):
    with zipfile.ZipFile("backup.zip") as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(files.pop(MANIFEST))
    change(files)
    if signed:
        manifest["files"] = {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    with zipfile.ZipFile("backup.zip", "w") as archive:
        for name, data in (files | {MANIFEST: json.dumps(manifest)}).items():
            archive.writestr(name, data)


def with_sql(statement):
    def change(files):
        Path("record").write_bytes(files["course.sqlite"])
        with closing(sqlite3.connect("record", isolation_level=None)) as db:
            db.execute(statement)
        files["course.sqlite"] = Path("record").read_bytes()

    return change


def test_a_restored_course_is_the_same_course(semester, cli):
    semester.grade(semester.work("A", "a.xlsx", head=1.5))
    semester.run("comment", "Sample A", "piston-speed", "Look again")
    for _time in range(2):
        semester.run("backup", "course/own.zip")
    assert "programs" not in cli("restore", "course/own.zip", "--course", "new/copy")
    assert hydrograde.history(course="new/copy") == hydrograde.history(course="course")
    assert hydrograde.regrade(course="new/copy") == []
    assert not Path("new/copy/own.zip").exists()
    hydrograde.grade(semester.work("B", "b.xlsx"), course="new/copy")
    assert semester.marks("new/copy") == {"A": 77, "B": 100, "C": None}

    assert "is not empty" in semester.run("restore", "course/own.zip", status=2)
    assert "is not a backup" in semester.run("backup", "roster.csv", status=2)
    assert "not a backup of a course" in cli("restore", "a.xlsx", "--course", "other", status=2)


def test_a_work_that_comes_during_a_backup_leaves_it_whole(semester):
    def meanwhile(items, _what, _total):
        semester.grade(semester.work("B", "b.xlsx"))
        yield from items

    semester.grade(semester.work("A", "a.xlsx"))
    hydrograde.restore(hydrograde.backup("backup.zip", course="course", progress=meanwhile), course="copy")
    assert semester.marks("copy") == {"A": 100, "B": None, "C": None}


@pytest.mark.parametrize(
    ("change", "signed", "cause"),
    [
        *[
            (lambda files, name=name: files.update({name: b"x"}), True, "outside the course's folder")
            for name in ("../escaped", "a/../../escaped", "/escaped", "..\\escaped", "C:escaped", "nul.txt")
        ],
        (lambda files: files.update({"assignments/new.py": b"x"}), False, "was added to it"),
        (lambda files: files.pop("course.toml"), False, "taken out of it"),
        (lambda files: files.update({"course.toml": b"x"}), False, "course.toml in it is damaged"),
        (lambda files: files.update({"course.sqlite": b"x" * 5000}), True, "course.sqlite in it is damaged"),
        (with_sql("UPDATE tasks SET file_name = '../../../escaped'"), True, "course.sqlite in it is damaged"),
        (with_sql("PRAGMA user_version = 99"), True, "newer hydrograde"),
    ],
)
def test_a_bad_archive_leaves_nothing_behind(semester, cli, change, signed, cause):
    semester.run("backup", "backup.zip")
    tampered(change, signed=signed)
    assert cause in cli("restore", "backup.zip", "--course", "deep/copy", status=2)
    assert not list(Path().glob("deep/*")) + list(Path().rglob("*escaped*"))


def test_programs_in_an_archive_are_named_and_not_run(semester, cli):
    semester.run("backup", "backup.zip")
    tampered(lambda files: files.update({"assignments/own.py": b"open('ran', 'w').close()"}))
    assert "It holds programs (own assignments)" in cli("restore", "backup.zip", "--course", "copy")
    with pytest.warns(UserWarning, match="assignments/own.py"):
        hydrograde.restore("backup.zip", course="second")
    assert not Path("ran").exists()


def test_the_next_semester_has_the_settings_and_own_files_and_no_people(semester, cli):
    own = next((ROOT / "examples").rglob("*.py"))
    Path("course/assignments").mkdir(exist_ok=True)
    shutil.copy(own, "course/assignments")
    hydrograde.catalogue("fans", out="course/my fans.csv")
    hydrograde.table("piston-duty", out="mine.xlsx")
    cli("issue", "piston-duty", "roster.csv", "--table", "mine.xlsx", "--course", "course")
    semester.grade(semester.work("A", "a.xlsx"))
    semester.deadline("2020-01-01")
    hydrograde.invite("Sample Assistant", course="course")
    for old, new in (
        ("[catalogues]", '[catalogues]\nfans = "my fans.csv"'),
        ("late_penalty = 10", "deadline = 2021-01-01\nlate_penalty = 20"),
        ('semester = ""', 'semester = "Autumn"'),
    ):
        semester.set(old, new)

    cli("init", "--from", "course", "--course", "spring")
    with open_course(Path("spring")) as spring:
        rules = spring.settings.rules("piston-speed")
        assert (rules.late_penalty, rules.deadline, spring.settings.about.semester) == (20, None, "")
    assert all(
        Path("spring", name).is_file() for name in ("my fans.csv", "tables/piston-duty.xlsx", f"assignments/{own.name}")
    )
    for table in ("students", "marks", "links", "deadlines", "colleagues", "submissions"):
        assert rows_of("spring/course.sqlite", f"SELECT * FROM {table}") == []
    assert not any(b"Sample A" in path.read_bytes() for path in Path("spring").rglob("*") if path.is_file())
    assert hydrograde.grade("a.xlsx", course="spring")[0]["status"] != "graded"
    assert "is not empty" in cli("init", "--from", "course", "--course", "spring", status=2)


@pytest.mark.parametrize("way", ["from", "avoid"])
def test_last_years_fresh_tasks_are_avoided(cli, way):
    """The new course is given the old one's id, so that it would draw the very same tasks."""
    Path("roster.csv").write_text("name\nSample A\nSample B", encoding="utf-8")

    def issued(course, **options):
        with closing(sqlite3.connect(f"{course}/course.sqlite", isolation_level=None)) as db:
            db.execute("UPDATE course SET id = 'same'")
        return {
            each["variant"]
            for each in hydrograde.issue("piston-speed", "roster.csv", course=course, fresh=True, **options)
        }

    for name in ("old", "unrelated"):
        hydrograde.init(course=name)
    assert (old := issued("old")) == issued("unrelated")
    hydrograde.init(course="new", from_course="old" if way == "from" else None)
    assert not old & issued("new", avoid=["old"] * (way == "avoid"))
