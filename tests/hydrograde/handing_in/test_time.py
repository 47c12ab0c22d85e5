"""Lateness comes from times that a student cannot set, by the calendar of the course's zone."""

import os
import re
import shutil
import time
import zipfile
from pathlib import Path

import pytest

import hydrograde
from tests.helpers import ROOT, rows_of

KEY = "piston-speed"


@pytest.fixture
def computer(monkeypatch):
    """Sets this computer's zone."""
    if not hasattr(time, "tzset"):
        pytest.skip("the zone cannot be changed")

    def move(zone):
        monkeypatch.setenv("TZ", zone)
        time.tzset()

    yield move
    monkeypatch.undo()
    time.tzset()


@pytest.fixture
def kyiv(semester):
    (line,) = re.findall(r"(?m)^timezone = .*", Path("course/course.toml").read_text(encoding="utf-8"))
    semester.set(line, 'timezone = "Europe/Kyiv"')
    return semester


@pytest.mark.parametrize("zone", ["UTC", "America/Los_Angeles", "Asia/Tokyo"])
@pytest.mark.parametrize(
    ("deadline", "a_day_late", "two_days_late"),
    [
        ("2026-10-24", "2026-10-25 23:30", "2026-10-26 00:10"),  # That Sunday has 25 hours.
        ("2026-03-28", "2026-03-29 23:30", "2026-03-30 00:10"),  # And this one has 23.
    ],
)
def test_days_are_the_courses_own_on_any_computer(computer, kyiv, zone, deadline, a_day_late, two_days_late):
    kyiv.run("deadline", KEY, deadline)
    for who, sent in zip("ABC", (f"{deadline} 23:59", a_day_late, two_days_late), strict=True):
        kyiv.grade(kyiv.work(who, f"{who}.xlsx"), "--sent", sent)
        computer(zone)
    assert kyiv.run("regrade", "--json") == []
    assert kyiv.marks() == {"A": 100, "B": 90, "C": 80}


def test_no_files_or_zip_entrys_date_costs_points(semester):
    semester.run("deadline", KEY, "2020-12-01")
    os.utime(semester.work("A", "a.xlsx"), (1_700_000_000,) * 2)
    with zipfile.ZipFile("mail.zip", "w") as archive:
        archive.write(semester.work("B", "b.xlsx"))
    with pytest.warns(UserWarning, match="count as on time: 2"):
        hydrograde.grade("a.xlsx", "mail.zip", course="course")
    assert semester.marks() == {"A": 100, "B": 100, "C": None}


def test_sent_corrects_a_time_either_way_and_the_history_keeps_both(kyiv):
    kyiv.run("deadline", KEY, "2026-12-01")
    work, scores = kyiv.work("A", "a.xlsx"), []
    for sent in ("2026-12-03 10:00", "2026-11-30 09:00", "2026-12-02 08:00"):
        scores += [each["score"] for each in kyiv.grade(work, "--sent", sent)]
    assert scores == [80, 100, 90]
    assert [each["score"] for each in kyiv.grade(work)] == [90]
    told = " ".join(each["event"] for each in kyiv.run("history", "Sample A", "--json"))
    assert "2026-12-03 10:00+02:00 → 2026-11-30 09:00+02:00" in told


def test_a_students_deadline_wins_over_the_groups_and_that_over_everyones_at_once(kyiv):
    kyiv.set("[assignments.piston-speed]\n", "[assignments.piston-speed]\n# Agreed with the dean\n")
    for who in "ABC":
        kyiv.grade(kyiv.work(who, f"{who}.xlsx"), "--sent", "2026-12-05 12:00")
    kyiv.run("deadline", KEY, "2026-12-01")
    assert kyiv.marks() == {"A": 60, "B": 60, "C": 60}
    kyiv.run("deadline", KEY, "2026-12-04", "--student", "Sample A")
    assert "Sample B: 60 → 100" in kyiv.run("deadline", KEY, "2026-12-06", "--group", "g1")
    assert kyiv.marks() == {"A": 90, "B": 100, "C": 60}
    kyiv.run("student", "edit", "Sample C", "--group", "G1")
    kyiv.run("deadline", KEY, "--student", "Sample A", "--clear")
    assert kyiv.marks() == {"A": 100, "B": 100, "C": 60}
    kyiv.run("deadline", KEY, "2026-12-07", "--group", "G1")
    assert kyiv.marks() == {"A": 100, "B": 100, "C": 100}
    kyiv.run("deadline", KEY, "--group", "G1", "--clear")
    kyiv.set("deadline = 2026-12-01", "deadline = 2026-12-02")
    assert kyiv.marks() == {"A": 70, "B": 70, "C": 70}
    assert "# Agreed with the dean" in Path("course/course.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "told"),
    [(["soon"], "is not a date"), (["2027-01-01", "--group", "G9"], "G1, G2"), ([], "a time or --clear")],
)
def test_a_wrong_deadline_is_refused(semester, words, told):
    assert told in semester.run("deadline", KEY, *words, status=2)


def test_a_deadline_can_come_with_the_issue(kyiv):
    kyiv.run("issue", KEY, "roster.csv", "--deadline", "2026-12-01 18:00")
    assert [each["score"] for each in kyiv.grade(kyiv.work("A", "a.xlsx"), "--sent", "2026-12-01 18:01")] == [90]


def test_an_old_course_takes_this_computers_zone_once_and_no_score_changes(cli, computer):
    shutil.copytree(ROOT / "tests/data/formats/course-1-full/course", "course")
    query = "SELECT id, student, assignment, score FROM marks"
    before = rows_of("course/course.sqlite", query)
    for zone in ("Asia/Tokyo", "UTC"):
        computer(zone)
        assert {each["time"][-6:] for each in cli("history", "--course", "course", "--json")} == {"+09:00"}
    assert before and rows_of("course/course.sqlite", query) == before
